package diag

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/text/source"
)

// An Edit puts Text in the place of Span, in the Source of its diagnostic. An
// empty Span inserts, and an empty Text deletes.
type Edit struct {
	Span source.Span
	Text string
}

// Propose adds one candidate, made of edits that do not overlap, and returns d.
func (d *Diagnostic) Propose(edits ...Edit) *Diagnostic {
	d.Candidates = append(d.Candidates, edits)
	return d
}

// Apply returns text with the edits made. They must not overlap.
func Apply(text string, edits []Edit) string {
	var out strings.Builder
	done := 0
	for _, e := range inOrder(edits) {
		out.WriteString(text[done:e.Span.Start])
		out.WriteString(e.Text)
		done = e.Span.End
	}
	out.WriteString(text[done:])
	return out.String()
}

func inOrder(edits []Edit) []Edit {
	return slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
}
