package result

import (
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/style"
)

func written(t *testing.T, rows *Table, width int) string {
	var out strings.Builder
	require.NoError(t, rows.Write(&out, style.Sheet{Width: width}))
	return out.String()
}

func TestColumnsAlignByWidthOnTheScreen(t *testing.T) {
	rows := NewTable("NAME", "N", "NOTE").AlignRight(1)
	rows.Add("变量名", "100", "\x1b")
	rows.Add("x", "2")
	assert.Equal(t, `NAME   │   N │ NOTE
───────┼─────┼─────
变量名 │ 100 │ \x1b
x      │   2 │
`, written(t, rows, 0))
}

func TestNarrowScreenWrapsAndLosesNothing(t *testing.T) {
	rows := NewTable("NAME", "VALUE")
	rows.Add(strings.Repeat("中", 30), strings.Repeat("77 ", 40))
	for _, width := range []int{20, 33, 80} {
		out := written(t, rows, width)
		for line := range strings.Lines(out) {
			assert.LessOrEqual(t, uniseg.StringWidth(line), width)
		}
		assert.Equal(t, 30, strings.Count(out, "中"))
		assert.Equal(t, 40, strings.Count(out, "77"))
	}
}
