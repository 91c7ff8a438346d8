package diag

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

func errorAt(content, marked string) *Diagnostic {
	start := strings.Index(content, marked)
	text := &source.Text{Name: "p", FirstLine: 9, Content: content}
	return Errorf(Name, text, source.Span{Start: start, End: start + len(marked)}, "wrong")
}

func TestCaretsFollowTheWidthOnTheScreen(t *testing.T) {
	d := errorAt("first\n\t中 + 变量", "变量").WithHint("mend it")
	d.WithNote("see", d.Source, source.Span{End: 5})
	assert.Equal(t, `p:10:6: name error: wrong
  10 |     中 + 变量
     |          ^^^^
     = see
   9 | first
     | ^^^^^
     = mend it
`, d.Render(style.Sheet{}))
}

func TestLongLineIsQuotedAsAWindow(t *testing.T) {
	filler := strings.Repeat("1 + ", 500)
	lines := strings.Split(errorAt(filler+"bad"+filler, "bad").Render(style.Sheet{Width: 60}), "\n")
	quoted := []rune(lines[1])
	require.LessOrEqual(t, len(quoted), 60)
	assert.Equal(t, "bad", string(quoted[strings.Index(lines[2], "^^^"):][:3]))
	assert.Equal(t, 2, strings.Count(lines[1], "…"))
}

func TestListShowsErrorsBeforeWarningsAndCountsTheRest(t *testing.T) {
	var list List
	for i := range MaxShown + 5 {
		d := errorAt("x", "x")
		d.Warning = i < MaxShown
		list = append(list, d)
	}
	shown := list.Render(style.Sheet{})
	assert.Equal(t, 5, strings.Count(shown, "error:"))
	assert.Equal(t, MaxShown-5, strings.Count(shown, "warning:"))
	assert.Contains(t, shown, "and 5 more")
}
