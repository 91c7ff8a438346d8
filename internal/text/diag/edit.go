package diag

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
	for _, e := range InOrder(edits) {
		out.WriteString(text[done:e.Span.Start])
		out.WriteString(e.Text)
		done = e.Span.End
	}
	out.WriteString(text[done:])
	return out.String()
}

// InOrder returns edits in the order of the text.
func InOrder(edits []Edit) []Edit {
	return slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
}

// Replace returns the edit that puts text in the place of span.
func Replace(span source.Span, text string) Edit { return Edit{span, text} }

// Insert returns the edit that adds text at offset.
func Insert(offset int, text string) Edit { return Edit{source.Span{Start: offset, End: offset}, text} }

// Moved returns where offset lies once the edits are made. One inside an
// edit goes to the start of its text.
func Moved(offset int, edits []Edit) int {
	shift := 0
	for _, e := range InOrder(edits) {
		if offset < e.Span.End {
			return min(offset, e.Span.Start) + shift
		}
		shift += len(e.Text) - (e.Span.End - e.Span.Start)
	}
	return offset + shift
}

// Inverse returns the edits that take edits back, once they are made in text.
func Inverse(text string, edits []Edit) (back []Edit) {
	shift := 0
	for _, e := range InOrder(edits) {
		back = append(back, Edit{source.Span{Start: e.Span.Start + shift, End: e.Span.Start + shift + len(e.Text)}, text[e.Span.Start:e.Span.End]})
		shift += len(e.Text) - (e.Span.End - e.Span.Start)
	}
	return back
}

// Mended returns d's Source with its Fix made, and where each edit's text lies in that.
func (d *Diagnostic) Mended() (*source.Text, []source.Span) {
	var spans []source.Span
	for _, e := range Inverse(d.Source.Content, d.Fix) {
		spans = append(spans, e.Span)
	}
	return &source.Text{Name: d.Source.Name, FirstLine: d.Source.FirstLine, Content: Apply(d.Source.Content, d.Fix)}, spans
}

// Respell returns the edit that puts a word or sign in the place of span in
// text, with a blank on each side where it would run into a neighbour.
func Respell(text string, span source.Span, with string) Edit {
	joins := func(left, right string) bool {
		l, _ := utf8.DecodeLastRuneInString(left)
		r, _ := utf8.DecodeRuneInString(right)
		return isLetter(l) && isLetter(r)
	}
	span = source.Span{Start: min(span.Start, len(text)), End: min(span.End, len(text))}
	if joins(text[:span.Start], with) {
		with = " " + with
	}
	if joins(with, text[span.End:]) {
		with += " "
	}
	return Edit{span, with}
}

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
