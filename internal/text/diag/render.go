package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

const (
	// MaxShown is how many diagnostics of one file are shown before a count.
	MaxShown = 20

	defaultWindow = 100 // characters of a long line that are quoted
)

// Render returns any error as it is shown: its diagnostics, or else one line.
func Render(err error, sheet style.Sheet) string {
	if list := From(err); list != nil {
		return list.Render(sheet)
	}
	return fmt.Sprintln(sheet.Paint(style.Error, "pl0i:"), source.Escape(err.Error()))
}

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

// Render returns the headline, the quoted line with its carets, the notes, the
// hint and the mended lines.
func (d *Diagnostic) Render(sheet style.Sheet) string {
	r := d.renderer(sheet)
	r.headline(d)
	r.quote(d.Source, d.Span, d.role())
	r.remarks(d)
	return r.out.String()
}

// RenderUnder is Render for a line that stands just above on the screen, after
// a prompt of that many columns: the carets come first, and no quotation.
func (d *Diagnostic) RenderUnder(sheet style.Sheet, promptWidth int) string {
	r := d.renderer(sheet)
	before, marked, _ := split(d.Source, d.Span)
	r.out.WriteString(strings.Repeat(" ", promptWidth) + r.carets(before, marked, d.role()))
	r.headline(d)
	r.remarks(d)
	return r.out.String()
}

func (d *Diagnostic) role() style.Role {
	if d.Warning {
		return style.Warning
	}
	return style.Error
}

func (d *Diagnostic) renderer(sheet style.Sheet) *renderer {
	r := &renderer{sheet: sheet, digits: digits(d.Source, d.Span), mended: d.mendedLines()}
	for _, line := range r.mended {
		r.digits = max(r.digits, digits(line.text, line.span))
	}
	for _, note := range d.Notes {
		if note.Source != nil {
			r.digits = max(r.digits, digits(note.Source, note.Span))
		}
	}
	return r
}

// headline is one line, unless a screen is too narrow for it.
func (r *renderer) headline(d *Diagnostic) {
	r.out.WriteString(Place(d.Source, d.Span) + ": " + r.sheet.Paint(d.role(), d.label()))
	separator := " "
	if r.sheet.Width > 0 && uniseg.StringWidth(d.String()) > r.sheet.Width {
		separator = "\n  "
	}
	for _, line := range r.wrap(d.Message, 2) {
		r.out.WriteString(separator + r.sheet.Paint(style.Strong, line))
	}
	r.out.WriteString("\n")
}

func (r *renderer) wrap(text string, indent int) []string {
	if r.sheet.Width == 0 {
		return []string{source.Escape(text)}
	}
	return result.Wrap(source.Escape(text), r.sheet.Width-indent)
}

func (r *renderer) remarks(d *Diagnostic) {
	for _, note := range d.Notes {
		r.remark(style.Plain, note.Message)
		if note.Source != nil {
			r.quote(note.Source, note.Span, style.Hint)
		}
	}
	if d.Hint != "" {
		r.remark(style.Hint, d.Hint)
	}
	if len(r.mended) > 0 {
		r.remark(style.Hint, "try this:")
	}
	for _, line := range r.mended {
		r.line(line.text, line.span)
	}
}

// A place is a span in the text that it points into.
type place struct {
	text *source.Text
	span source.Span
}

// mendedLines returns a place in each of the first lines that d's Fix changes.
func (d *Diagnostic) mendedLines() (lines []place) {
	const mostShown = 4
	if len(d.Fix) == 0 {
		return nil
	}
	text, spans := d.Mended()
	shownTo := -1
	for _, span := range spans {
		if put := text.Slice(span); strings.Contains(put, "\n") { // a line of its own stands for itself
			span.Start += len(put) - len(strings.TrimLeft(put, "\n"))
			span.End = max(span.Start, span.End-len(put)+len(strings.TrimRight(put, " \t\n")))
		}
		for span.Start <= span.End && len(lines) < mostShown {
			_, line := text.Line(span.Start)
			if line.Start > shownTo {
				lines, shownTo = append(lines, place{text, span}), line.Start
			}
			span.Start = line.End + 1
		}
	}
	return lines
}

func digits(text *source.Text, span source.Span) int {
	line, _ := text.Line(span.Start)
	return len(strconv.Itoa(line))
}

type renderer struct {
	out    strings.Builder
	sheet  style.Sheet
	digits int // of the widest line number
	mended []place
}

func (r *renderer) gutter(number, mark string) string {
	return r.sheet.Paint(style.Faint, fmt.Sprintf("  %*s %s", r.digits, number, mark)) + " "
}

func (r *renderer) remark(role style.Role, text string) {
	mark := "="
	for _, line := range r.wrap(text, r.digits+len("   = ")) {
		r.out.WriteString(r.gutter("", mark) + r.sheet.Paint(role, line) + "\n")
		mark = " "
	}
}

func (r *renderer) quote(text *source.Text, span source.Span, role style.Role) {
	before, marked := r.line(text, span)
	r.out.WriteString(r.gutter("", "|") + r.carets(before, marked, role))
}

// line writes the line that span starts in, and returns the parts of it up to the span's end.
func (r *renderer) line(text *source.Text, span source.Span) (before, marked string) {
	window := defaultWindow
	if r.sheet.Width > 0 {
		window = max(20, r.sheet.Width-r.digits-8)
	}
	number, _ := text.Line(span.Start)
	before, marked, after := split(text, span)
	before, marked, after = clip(before, marked, after, window)
	r.out.WriteString(strings.TrimRight(r.gutter(strconv.Itoa(number), "|")+source.Escape(before+marked+after), " ") + "\n")
	return before, marked
}

// split cuts the line that span starts in at the span's two ends.
func split(text *source.Text, span source.Span) (before, marked, after string) {
	_, line := text.Line(span.Start)
	start := min(span.Start, line.End)
	end := max(start, min(span.End, line.End))
	return text.Content[line.Start:start], text.Content[start:end], text.Content[end:line.End]
}

func (r *renderer) carets(before, marked string, role style.Role) string {
	width := func(text string) int { return uniseg.StringWidth(source.Escape(text)) }
	return strings.Repeat(" ", width(before)) + r.sheet.Paint(role, strings.Repeat("^", max(1, width(marked)))) + "\n"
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
