package page

import (
	"io"
	"strings"
	"sync"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A span is text in one colour. Its role names a class of the style sheet.
type span struct {
	Text string `json:"text"`
	Role string `json:"role,omitzero"`
}

func roleName(role style.Role) string {
	return map[style.Role]string{
		style.Strong: "strong", style.Faint: "faint", style.Error: "error", style.Warning: "warning", style.Hint: "hint",
		style.Prompt: "prompt", style.Keyword: "keyword", style.Number: "number", style.String: "string", style.Comment: "comment",
	}[role]
}

// coloured cuts text where the role of its bytes changes. Colour may be nil.
func coloured(text string, colour func(string) []style.Role) []span {
	if colour == nil {
		return []span{{Text: text}}
	}
	spans, roles, start := []span{}, colour(text), 0
	for i := range text {
		if roles[i] != roles[start] {
			spans, start = append(spans, span{text[start:i], roleName(roles[start])}), i
		}
	}
	if start < len(text) {
		spans = append(spans, span{text[start:], roleName(roles[start])})
	}
	return spans
}

const escape = "\x1b"

// A paint is what a sheet puts round the text of a role.
type paint struct{ before, after, role string }

// Where two roles have one colour, the first of them stands for both.
var paints = sync.OnceValue(func() (all []paint) {
	sheet := style.Coloured(io.Discard)
	for role := style.Strong; roleName(role) != ""; role++ {
		before, after, _ := strings.Cut(sheet.Paint(role, "|"), "|")
		all = append(all, paint{before, after, roleName(role)})
	}
	return all
})

// uncoloured reads the roles back from text that was painted for a terminal.
func uncoloured(text string) (spans []span) {
	for text != "" {
		plain, _, _ := strings.Cut(text, escape)
		next := span{Text: plain}
		if text = text[len(plain):]; plain == "" {
			next, text = cutPainted(text)
		}
		spans = append(spans, span{source.EscapeLines(next.Text), next.Role})
	}
	return spans
}

// cutPainted takes a span from text, which starts with an escape. One that no sheet made is plain text.
func cutPainted(text string) (span, string) {
	for _, p := range paints() {
		if rest, found := strings.CutPrefix(text, p.before); found {
			inside, _, _ := strings.Cut(rest, escape)
			return span{inside, p.role}, strings.TrimPrefix(rest[len(inside):], p.after)
		}
	}
	return span{Text: escape}, text[len(escape):]
}
