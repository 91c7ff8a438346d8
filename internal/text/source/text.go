// Package source takes bytes as people save them and gives lines of UTF-8, and
// it turns offsets in a text into lines and columns. Decoding happens here and
// nowhere else, so every reader of text accepts the same files.
package source

import (
	"fmt"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxSize is the largest file, entry or line, in bytes.
const MaxSize = 64 << 20

// A Span is the bytes of a Text from Start up to End.
type Span struct{ Start, End int }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// After returns the empty span just past s.
func (s Span) After() Span { return Span{s.End, s.End} }

// A Text is some whole lines of an input: a file, or one entry of a conversation.
type Text struct {
	Name      string // the file's name, or "<stdin>"
	FirstLine int    // the number that the first line has in its input
	Content   string // lines separated by "\n"

	lineStarts []int // built on first use: most texts never need a position
	// known is the last place whose column was counted. Counting on from it
	// keeps many errors on one long line from costing the line each.
	known struct{ line, offset, column int }
}

// Slice returns the text that span covers.
func (t *Text) Slice(span Span) string {
	return t.Content[min(span.Start, len(t.Content)):min(span.End, len(t.Content))]
}

// Line returns the number and the span of the line that holds offset.
func (t *Text) Line(offset int) (number int, span Span) {
	if t.lineStarts == nil {
		start := 0
		for line := range strings.SplitSeq(t.Content, "\n") {
			t.lineStarts = append(t.lineStarts, start)
			start += len(line) + 1
		}
	}
	index := sort.SearchInts(t.lineStarts, offset+1) - 1
	span = Span{t.lineStarts[index], len(t.Content)}
	if index+1 < len(t.lineStarts) {
		span.End = t.lineStarts[index+1] - 1
	}
	return t.FirstLine + index, span
}

// Position returns the line of offset, and its column in characters from 1.
func (t *Text) Position(offset int) (line, column int) {
	line, span := t.Line(offset)
	from := &t.known
	if from.column == 0 || from.line != line || offset-span.Start < from.offset-offset {
		from.line, from.offset, from.column = line, span.Start, 1
	}
	if offset >= from.offset {
		from.column += utf8.RuneCountInString(t.Slice(Span{from.offset, offset}))
	} else {
		from.column -= utf8.RuneCountInString(t.Slice(Span{offset, from.offset}))
	}
	from.offset = offset
	return line, from.column
}

// Escape makes text safe to show: control characters and invalid bytes become
// escapes, so that nothing a user wrote can drive the terminal.
func Escape(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\t':
			out.WriteString("    ")
		case r < ' ' || r == 0x7F || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD"):
			fmt.Fprintf(&out, `\x%02x`, text[i])
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp), r == 0xFFFE, r == 0xFFFF: // XML lacks the last two
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// EscapeLines is Escape for source that is shown whole: line ends and tabs stay.
func EscapeLines(text string) string {
	var out strings.Builder
	for text != "" {
		end := strings.IndexAny(text, "\n\t")
		if end < 0 {
			return out.String() + Escape(text)
		}
		out.WriteString(Escape(text[:end]) + text[end:end+1])
		text = text[end+1:]
	}
	return out.String()
}

// Shorten cuts text to at most limit characters, the last being an ellipsis.
func Shorten(text string, limit int) string {
	count, cut := 0, 0
	for i := range text {
		if count == limit-1 {
			cut = i
		}
		if count++; count > limit {
			return text[:cut] + "…"
		}
	}
	return text
}

// Quote puts a user's word in quotes for a message, shortened if it is long.
func Quote(word string) string { return `"` + Shorten(word, 60) + `"` }

// Excerpt returns the text of span on one line, shortened to limit characters.
func (t *Text) Excerpt(span Span, limit int) string {
	text := Shorten(t.Slice(span), limit*4)
	return Shorten(strings.Join(strings.Fields(text), " "), limit)
}

// Count words a number of things, as in "1 error" and "3 errors".
func Count(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%d %s", n, plural)
}

// Bytes words a size in the largest unit that divides it, as in "64 MiB".
func Bytes(n int64) string {
	unit := "bytes"
	for _, larger := range [...]string{"KiB", "MiB", "GiB"} {
		if n >= 1024 && n%1024 == 0 {
			n, unit = n/1024, larger
		}
	}
	return fmt.Sprintf("%d %s", n, unit)
}
