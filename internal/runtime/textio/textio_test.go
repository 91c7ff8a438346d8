package textio

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

func inputOf(content string) *Input {
	return &Input{Lines: (&source.Text{FirstLine: 1, Content: content}).Lines()}
}

func read(t *testing.T, in *Input, wanted *types.Type) string {
	value, err := in.Read(t.Context(), wanted, "x")
	require.NoError(t, err)
	return wanted.Format(value)
}

func TestWordsCrossLinesAndAStringTakesTheRest(t *testing.T) {
	in := inputOf("\n +7\n\n−2 TRUE  two words\n\n1 dropped\n2\n \n")
	assert.Equal(t, "7", read(t, in, types.Integer))
	assert.Equal(t, "-2.0", read(t, in, types.Real))
	assert.Equal(t, "true", read(t, in, types.Boolean))
	assert.Equal(t, "two words", read(t, in, types.String))
	assert.Empty(t, read(t, in, types.String))
	assert.Equal(t, "1", read(t, in, types.Integer))
	require.NoError(t, in.DropLine(t.Context()))
	for _, want := range []bool{false, true} {
		atEnd, err := in.AtEnd(t.Context())
		require.NoError(t, err)
		if assert.Equal(t, want, atEnd); !atEnd {
			assert.Equal(t, "2", read(t, in, types.Integer))
		}
	}
}

func TestBadValuesAreNamed(t *testing.T) {
	for _, c := range []struct {
		wanted     *types.Type
		word, want string
	}{
		{types.Integer, "1.5", "not an integer"},
		{types.Integer, "9223372036854775808", "too large"},
		{types.Integer, "", "end of input"},
		{types.Real, "inf", "not a real"},
		{types.Real, "0x1p2", "not a real"},
		{types.Real, "3,5", "such as 2.5"},
		{types.Boolean, "1", "neither true nor false"},
		{types.String, "\xe8", "--encoding"},
	} {
		_, err := inputOf(c.word).Read(t.Context(), c.wanted, "x")
		assert.ErrorContains(t, err, c.want, c.word)
	}
}

func TestRejectedValueDropsItsLineAndIsAskedForAgain(t *testing.T) {
	in, rejected := inputOf("abc 1\n2\n"), 0
	in.Reject = func(error) { rejected++ }
	assert.Equal(t, "2", read(t, in, types.Integer))
	assert.Equal(t, 1, rejected)
}

func TestOtherTextStartsOnALineOfItsOwn(t *testing.T) {
	var out strings.Builder
	o := NewOutput(&out)
	require.NoError(t, o.Fixed(2.5, 6, 2))
	require.NoError(t, o.Value(t.Context(), types.Datum{Type: types.Integer, Cells: []int64{7}}))
	_, err := o.Write([]byte("table\n"))
	require.NoError(t, err)
	require.NoError(t, o.CloseLine())
	require.NoError(t, o.Flush())
	assert.Equal(t, "  2.50 7\ntable\n", out.String())
	assert.ErrorContains(t, o.Fixed(1, maxWidth+1, 0), "limit")
	assert.ErrorContains(t, o.Fixed(1, 1, -1), "decimals")
}
