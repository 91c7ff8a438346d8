package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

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
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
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
