package types

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRealsPrintInTheirShortestForm(t *testing.T) {
	for want, x := range map[string]float64{
		"3.0": 3, "0.1": 0.1, "0.0001": 1e-4, "1e-05": 1e-5, "100000000000000000000.0": 1e20, "1e+21": 1e21,
		"-0.0": math.Copysign(0, -1), "-inf": math.Inf(-1), "nan": math.NaN(),
	} {
		assert.Equal(t, want, Real.Format(Value{Real: x}))
	}
}

func TestStringLiteralPicksItsQuotes(t *testing.T) {
	assert.Equal(t, `'it''s \'`, StringLiteral(`it's \`))
	assert.Equal(t, `"a\n\"\\"`, StringLiteral("a\n\"\\"))
}

func point(name string) *Type {
	return NewRecord([]Field{{Name: name, Type: Integer}, {Name: "v", Type: NewArray(1, 2, Real)}})
}

func TestSameGoesByStructure(t *testing.T) {
	assert.True(t, Same(point("x").Named("a"), point("X")))
	assert.False(t, Same(point("x"), point("y")))
	assert.False(t, Same(NewArray(0, 1, Real), NewArray(1, 2, Real)))
	assert.False(t, Same(NewArray(0, 1, Real), NewArray(0, 1, Integer)))
}

func TestPathNamesACell(t *testing.T) {
	grid := NewArray(-1, 0, NewArray(5, 6, point("x")))
	assert.Equal(t, "array[-1..0, 5..6] of record x: integer; v: array[1..2] of real end", grid.String())
	path, scalar := grid.Path(grid.Size-1, nil)
	assert.Equal(t, "[0, 6].v[2]", path)
	assert.Same(t, Real, scalar)
}

func TestHugeSizesDoNotOverflow(t *testing.T) {
	huge := NewArray(math.MinInt64, math.MaxInt64, Integer)
	assert.Equal(t, MaxSize, huge.Size)
	assert.Equal(t, MaxSize, NewArray(1, 1<<30, huge).Size)
}
