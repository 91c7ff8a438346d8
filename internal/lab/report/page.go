// Package report takes what the lab has worked out and lays it out for people:
// rules, tables, steps and trees, as blocks with a blank line between them.
package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A Page writes about one grammar. After a write has failed it writes no more.
type Page struct {
	// Draw, if set, takes each table, tree and paragraph, and lays it out itself.
	Draw func(result.Result) error

	out   io.Writer
	sheet style.Sheet
	g     *grammar.Grammar
	begun bool
	err   error
}

// New returns an empty page.
func New(out io.Writer, sheet style.Sheet, g *grammar.Grammar) *Page {
	return &Page{out: out, sheet: sheet, g: g}
}

// Err returns the error of the write that failed, if one did.
func (p *Page) Err() error { return p.err }

// drew hands r to Draw, and reports whether there is one.
func (p *Page) drew(r result.Result) bool {
	if p.Draw != nil && p.err == nil {
		p.err = p.Draw(r)
	}
	return p.Draw != nil
}

func (p *Page) line(role style.Role, text string) {
	if p.drew(result.Line(role, text)) {
		return
	}
	p.raw(p.sheet.Paint(role, source.Escape(strings.TrimRight(text, " "))) + "\n")
}

func (p *Page) raw(text string) {
	if p.err == nil {
		_, p.err = io.WriteString(p.out, text)
	}
}

// block sets what follows apart from what came before.
func (p *Page) block() {
	if p.begun && p.Draw == nil {
		p.line(style.Plain, "")
	}
	p.begun = true
}

// hanging writes lead and then text, whose further lines start under its first.
func (p *Page) hanging(role style.Role, lead, text string) {
	if p.drew(result.Line(role, lead+text)) {
		return
	}
	const leastRoom = 20
	indent := uniseg.StringWidth(lead)
	for _, line := range result.Wrap(text, max(p.sheet.TextWidth()-indent, leastRoom)) {
		p.line(role, lead+line)
		lead = strings.Repeat(" ", indent)
	}
}

// Say writes a paragraph.
func (p *Page) Say(role style.Role, format string, args ...any) {
	p.block()
	p.hanging(role, "", fmt.Sprintf(format, args...))
}

func (p *Page) table(t *result.Table) {
	if p.block(); !p.drew(t) && p.err == nil {
		p.err = t.Write(p.out, p.sheet)
	}
}

// Rules lists the rules under their numbers, on a screen in as many columns as fit.
func (p *Page) Rules() {
	if p.Draw != nil {
		rules := result.NewTable("", "RULE").AlignRight(0)
		for _, rule := range p.g.Rules {
			rules.Add(strconv.Itoa(rule.Number), p.g.Spelling(rule.Left)+" -> "+p.g.RightSide(rule))
		}
		p.table(rules)
		return
	}
	const gap, shortestColumn = 4, 3
	p.block()
	digits := len(strconv.Itoa(len(p.g.Rules)))
	var leads, lines []string
	for i, rule := range p.g.Rules {
		leads = append(leads, fmt.Sprintf("%*d  %s -> ", digits, rule.Number, p.g.Spelling(rule.Left)))
		lines = append(lines, leads[i]+p.g.RightSide(rule))
	}
	width := widest(lines) + gap
	columns := (p.sheet.Width + gap) / width
	if columns < 2 {
		for i, rule := range p.g.Rules {
			p.hanging(style.Plain, leads[i], p.g.RightSide(rule))
		}
		return
	}
	height := max((len(lines)+columns-1)/columns, min(len(lines), shortestColumn))
	for row := range height {
		text := ""
		for i := row; i < len(lines); i += height {
			text += padded(lines[i], width)
		}
		p.line(style.Plain, text)
	}
}

func padded(text string, width int) string {
	return text + strings.Repeat(" ", max(width-uniseg.StringWidth(text), 0))
}

func (p *Page) word(w sets.Word) string { return cmp.Or(p.g.Labels(w.Symbols()), grammar.Epsilon) }

func (p *Page) words(words []sets.Word) []string {
	labels := make([]string, len(words))
	for i, w := range words {
		labels[i] = p.word(w)
	}
	return labels
}

// series lists words, with bars between them if some have several symbols.
func (p *Page) series(words []string) string {
	if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, " ") }) {
		return strings.Join(words, " ")
	}
	return p.join(words, " | ")
}

// join keeps each item from being broken across the lines of a screen.
func (p *Page) join(items []string, separator string) string {
	items = slices.Clone(items)
	for i := 0; p.sheet.Width > 0 && i < len(items); i++ {
		if uniseg.StringWidth(items[i]) < p.sheet.Width/2 { // a longer one may not fit at all
			items[i] = strings.ReplaceAll(items[i], " ", "\u00a0")
		}
	}
	return strings.Join(items, separator)
}

// Doubts notes what in the grammar was probably not meant as it was read.
func (p *Page) Doubts(doubts []string) {
	if len(doubts) > 0 {
		p.block()
	}
	for _, doubt := range doubts {
		p.hanging(style.Warning, "Note: ", doubt)
	}
}

// mostRows is how many steps are shown of a parse, a run or a set's growth.
const mostRows = 1000

func (p *Page) cutShort(shown, all int, things string) {
	if all > shown {
		p.line(style.Faint, fmt.Sprintf("… only the first %d of %d %s are shown", shown, all, things))
	}
}

// Turn makes the rest of the page speak of a grammar that was made from the first.
func (p *Page) Turn(g *grammar.Grammar) { p.g = g }

// Example shows a sentence under what was said of it.
func (p *Page) Example(sentence string) { p.hanging(style.Hint, "  ", sentence) }

// Picture shows lines as they are, under a title.
func (p *Page) Picture(title string, lines []string) {
	p.Say(style.Strong, "%s", title)
	for _, line := range lines {
		p.line(style.Plain, line)
	}
}

// Words lists sentences, one on each line.
func (p *Page) Words(words []sets.Word) {
	for _, word := range words {
		p.line(style.Plain, p.word(word))
	}
}

// List shows items under a title, if there are any.
func (p *Page) List(title string, items []string) {
	if len(items) > 0 {
		p.Say(style.Strong, "%s", title)
	}
	for _, item := range items {
		p.hanging(style.Plain, "  ", item)
	}
}
