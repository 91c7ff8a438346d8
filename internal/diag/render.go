package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"pl0i/internal/source"
	"pl0i/internal/style"
)

const (
	// MaxShown is how many diagnostics of one file are shown before a count.
	MaxShown = 20

	defaultWindow = 100 // characters of a long line that are quoted
)

// Render returns MaxShown diagnostics at most, and a count of the rest.
// Warnings get only the room that errors leave.
func (l List) Render(sheet style.Sheet) string {
	var out strings.Builder
	spare, shown := MaxShown, 0
	for _, d := range l {
		if !d.Warning {
			spare--
		}
	}
	for _, d := range l {
		if d.Warning {
			spare--
		}
		if shown < MaxShown && (!d.Warning || spare >= 0) {
			out.WriteString(d.Render(sheet))
			shown++
		}
	}
	if len(l) > MaxShown {
		fmt.Fprintf(&out, "… and %d more\n", len(l)-MaxShown)
	}
	return out.String()
}

// Render returns the headline, the quoted line with its carets, the notes and the hint.
func (d *Diagnostic) Render(sheet style.Sheet) string {
	role := style.Error
	if d.Warning {
		role = style.Warning
	}
	r := renderer{sheet: sheet, digits: digits(d.Source, d.Span)}
	for _, note := range d.Notes {
		if note.Source != nil {
			r.digits = max(r.digits, digits(note.Source, note.Span))
		}
	}
	fmt.Fprintf(&r.out, "%s: %s %s\n", Place(d.Source, d.Span),
		sheet.Paint(role, d.label()), sheet.Paint(style.Strong, source.Escape(d.Message)))
	r.quote(d.Source, d.Span, role)
	for _, note := range d.Notes {
		r.remark(style.Plain, note.Message)
		if note.Source != nil {
			r.quote(note.Source, note.Span, style.Hint)
		}
	}
	if d.Hint != "" {
		r.remark(style.Hint, d.Hint)
	}
	return r.out.String()
}

func digits(text *source.Text, span source.Span) int {
	line, _ := text.Line(span.Start)
	return len(strconv.Itoa(line))
}

type renderer struct {
	out    strings.Builder
	sheet  style.Sheet
	digits int // of the widest line number
}

func (r *renderer) gutter(number, mark string) string {
	return r.sheet.Paint(style.Faint, fmt.Sprintf("  %*s %s", r.digits, number, mark)) + " "
}

func (r *renderer) remark(role style.Role, text string) {
	r.out.WriteString(r.gutter("", "=") + r.sheet.Paint(role, source.Escape(text)) + "\n")
}

func (r *renderer) quote(text *source.Text, span source.Span, role style.Role) {
	window := defaultWindow
	if r.sheet.Width > 0 {
		window = max(20, r.sheet.Width-r.digits-8)
	}
	number, line := text.Line(span.Start)
	start := min(span.Start, line.End)
	end := max(start, min(span.End, line.End))
	before, marked, after := clip(text.Content[line.Start:start], text.Content[start:end], text.Content[end:line.End], window)
	before, marked, after = source.Escape(before), source.Escape(marked), source.Escape(after)
	carets := strings.Repeat("^", max(1, uniseg.StringWidth(marked)))
	r.out.WriteString(strings.TrimRight(r.gutter(strconv.Itoa(number), "|")+before+marked+after, " ") + "\n")
	r.out.WriteString(r.gutter("", "|") + strings.Repeat(" ", uniseg.StringWidth(before)) + r.sheet.Paint(role, carets) + "\n")
}

// clip cuts the three parts of a line down to about window characters.
func clip(before, marked, after string, window int) (string, string, string) {
	count := utf8.RuneCountInString
	if count(before)+count(marked)+count(after) <= window {
		return before, marked, after
	}
	if count(marked) > window/2 {
		marked, after = source.Shorten(marked, window/2), ""
	}
	room := window - count(marked)
	if keep := room - min(count(after), room/3); count(before) > keep {
		cut := len(before)
		for range keep - 1 {
			_, size := utf8.DecodeLastRuneInString(before[:cut])
			cut -= size
		}
		before = "…" + before[cut:]
	}
	return before, marked, source.Shorten(after, max(1, room-count(before)))
}
