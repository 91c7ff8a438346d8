package lint

import (
	"context"
	"errors"
	"slices"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A Mending is what comes of applying all the fixes of a text.
type Mending struct {
	Fixed diag.List // in the order applied, each pointing into the text as it then was
	Left  diag.List // of the mended text
	// rounds holds the texts on the way, each with the edits that make the next.
	rounds []round
}

type round struct {
	text  string
	edits []diag.Edit
}

// Mend applies the fixes of text, and then those of the errors that this brings to light.
func Mend(ctx context.Context, text *source.Text, options Options) (m Mending, err error) {
	const mostRounds = 10
	for {
		if m.Left, err = File(ctx, text, options); err != nil || len(m.rounds) == mostRounds {
			return m, err
		}
		var edits []diag.Edit
		for _, d := range m.Left {
			if d.Fix != nil && d.Source == text && !shareALine(text, edits, d.Fix) {
				edits, m.Fixed = append(edits, d.Fix...), append(m.Fixed, d)
			}
		}
		if edits == nil {
			return m, nil
		}
		m.rounds = append(m.rounds, round{text.Content, edits})
		text = &source.Text{Name: text.Name, FirstLine: text.FirstLine, Content: diag.Apply(text.Content, edits)}
	}
}

// shareALine reports whether two fixes might disturb each other: each was tried alone.
func shareALine(text *source.Text, some, others []diag.Edit) bool {
	lines := func(e diag.Edit) (first, last int) {
		first, _ = text.Line(e.Span.Start)
		last, _ = text.Line(e.Span.End)
		return first, last
	}
	return slices.ContainsFunc(some, func(a diag.Edit) bool {
		return slices.ContainsFunc(others, func(b diag.Edit) bool {
			aFirst, aLast := lines(a)
			bFirst, bLast := lines(b)
			return aFirst <= bLast && bFirst <= aLast
		})
	})
}

// ErrChanged says that a file no longer holds the text that was mended.
var ErrChanged = errors.New("it has changed since it was read")

// Apply makes the edits in saved, which is the same text with the line ends
// that its file has. A new line gets the end of the one that it is added to.
func (m Mending) Apply(saved string) (string, error) {
	for _, r := range m.rounds {
		edits := diag.InOrder(r.edits)
		in := cursor{text: r.text, saved: saved}
		for i, e := range edits {
			edits[i].Span = source.Span{Start: in.seek(e.Span.Start), End: in.seek(e.Span.End)}
			edits[i].Text = strings.ReplaceAll(e.Text, "\n", in.lineEnd())
		}
		if in.seek(len(strings.TrimRight(r.text, "\n"))); in.lost {
			return "", ErrChanged
		}
		saved = diag.Apply(saved, edits)
	}
	return saved, nil
}

// A cursor moves through a text and its saved form in step.
type cursor struct {
	text, saved string
	at, savedAt int
	lost        bool // the two differ in more than line ends
}

// seek moves on to offset in the text, and returns the same place in the saved form.
func (c *cursor) seek(offset int) int {
	for ; c.at < offset && !c.lost; c.at++ {
		rest := c.saved[c.savedAt:]
		if c.text[c.at] == '\n' {
			rest = strings.TrimLeft(rest, "\x00\x1a") // what DOS ends a file with
			c.savedAt = len(c.saved) - len(rest) + len(lineEndAt(rest))
			c.lost = rest != "" && lineEndAt(rest) == ""
		} else if c.lost = rest == "" || rest[0] != c.text[c.at]; !c.lost {
			c.savedAt++
		}
	}
	return c.savedAt
}

// lineEnd returns the end of the cursor's line, or else the text's first.
func (c *cursor) lineEnd() string {
	for _, rest := range [...]string{c.saved[c.savedAt:], c.saved} {
		if i := strings.IndexAny(rest, "\r\n"); i >= 0 {
			return lineEndAt(rest[i:])
		}
	}
	return "\n"
}

func lineEndAt(text string) string {
	for _, end := range [...]string{"\r\n", "\n", "\r"} {
		if strings.HasPrefix(text, end) {
			return end
		}
	}
	return ""
}
