package meta

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/text/style"
	"pl0i/internal/typed/builtin"
)

func helpCommands() []command {
	return []command{
		{
			name: "help", usage: "[TOPIC]", takes: aTopic, effect: answers, run: help, summary: "this list, or one topic",
			detail:  `Lists the metacommands, or explains one, or a keyword or a built-in. The topics "language" and "keys" give an overview.`,
			example: ":help while",
		},
		{
			name: "quit", effect: quits, run: func(*call) error { return ErrQuit }, summary: "leave",
			detail: `Ends the conversation. So do Ctrl-D, "exit" and "quit".`, example: ":quit",
		},
	}
}

func (c command) synopsis() string { return strings.TrimSpace(":" + c.name + " " + c.usage) }

// brief is the command's first form, if that fits in width.
func (c command) brief(width int) string {
	first, _, _ := strings.Cut(c.synopsis(), " | ")
	if strings.Count(first, "[") > strings.Count(first, "]") || utf8.RuneCountInString(first) > width {
		return ":" + c.name + " …"
	}
	return first
}

// A page is help that is being laid out.
type page struct {
	strings.Builder
	sheet style.Sheet
}

func (p *page) paragraph(role style.Role, indent, text string) {
	for _, line := range result.Wrap(text, max(1, p.sheet.TextWidth()-len(indent))) {
		p.WriteString(strings.TrimRight(indent+p.sheet.Paint(role, line), " ") + "\n")
	}
}

// row puts text beside term, or under it if term is too long.
func (p *page) row(term, text string, column int) {
	padding := column - utf8.RuneCountInString(term)
	if padding < 1 {
		p.paragraph(style.Strong, "", term)
		term, padding = "", column
	}
	for _, line := range result.Wrap(text, max(1, p.sheet.TextWidth()-column)) {
		p.WriteString(p.sheet.Paint(style.Strong, term) + strings.Repeat(" ", padding) + line + "\n")
		term, padding = "", column
	}
}

func (p *page) article(heading, detail, example, output string) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	for line := range strings.SplitSeq(heading, "\n") {
		p.paragraph(style.Strong, "", line)
	}
	p.paragraph(style.Plain, "  ", detail)
	p.verbatim("For example:", style.Hint, example)
	if output != "" {
		p.verbatim("prints", style.Plain, output)
	}
}

func (p *page) verbatim(caption string, role style.Role, text string) {
	p.paragraph(style.Faint, "  ", caption)
	for line := range strings.SplitSeq(text, "\n") {
		if p.sheet.Width == 0 {
			p.WriteString("    " + p.sheet.Paint(role, line) + "\n")
		} else {
			p.paragraph(role, "    ", line)
		}
	}
}

func help(c *call) error {
	p := &page{sheet: c.Sheet}
	switch name, span := c.topic(); strings.ToLower(name) {
	case "":
		p.overview()
	case "keys":
		for _, key := range keys() {
			p.row(key.term, key.text, min(20, p.sheet.TextWidth()/3))
		}
	case "language":
		for _, r := range summary() {
			p.row(r.term, r.text, len("Read, print  "))
		}
		p.paragraph(style.Faint, "", `Each word has a topic, as in ":help while" and ":help pointer".`)
	default:
		p.explain(c.ctx, strings.ToLower(name))
		if p.Len() == 0 {
			hint := cmp.Or(spell.Hint(spell.Nearest(strings.TrimPrefix(name, ":"), topicNames)), `":help" lists the commands, and ":help language" sums up the language`)
			return c.errorAt(span, "there is no help on %s", source.Quote(name)).WithHint(hint).Err()
		}
	}
	return c.println(strings.TrimSuffix(p.String(), "\n"))
}

// topic takes the first argument, also as "help(sqrt)" has it.
func (c *call) topic() (string, source.Span) {
	name, span := c.word()
	if inside, called := strings.CutPrefix(strings.TrimSuffix(name, ";"), "("); called && strings.HasSuffix(inside, ")") {
		name = strings.Trim(strings.TrimSuffix(inside, ")"), `'"`)
	}
	return name, span
}

func screenCommands() []command {
	return []command{{
		name: "clear", minor: true, effect: answers, summary: "clear the screen", example: ":clear",
		detail: `Clears the screen, and changes nothing else. So do "clear" and Ctrl-L.`,
		run: func(c *call) error {
			if c.Clear != nil {
				c.Clear()
			}
			return nil
		},
	}}
}

// overview fits one screen by giving the views one row between them, and the minor commands another.
func (p *page) overview() {
	column, roomy := 11, p.sheet.TextWidth() >= 72
	if roomy {
		column = 24
	}
	var views, minor []string
	for _, c := range commands() {
		term := ":" + c.name
		if c.isView {
			views = append(views, term)
			continue
		}
		if c.minor {
			minor = append(minor, term)
			continue
		}
		if roomy {
			term = c.brief(column - 1)
		}
		p.row(term, c.summary, column)
	}
	p.row(strings.Join(views, " "), "show a stage of an ENTRY or a procedure", column)
	p.paragraph(style.Faint, "", "Also: "+strings.Join(minor, " "))
	p.paragraph(style.Faint, "", "More: :help language, :help keys, :help while, :help sqrt, :help trace")
}

// explain gives every meaning of name: "type" is a keyword and a metacommand.
// A metacommand's prefix counts only if it means nothing else.
func (p *page) explain(ctx context.Context, name string) {
	for _, t := range topics() {
		if !slices.Contains(strings.Fields(t.names), name) {
			continue
		}
		heading := t.form
		if b := builtin.Find(name); heading == "" && b != nil {
			heading = signatures(b)
		}
		p.article(heading, t.detail, t.example, t.output)
	}
	name = strings.TrimPrefix(name, ":")
	if c, found := findCommand(name); found && (p.Len() == 0 || c.name == name) {
		p.article(c.synopsis(), c.detail, c.transcript(ctx, max(0, p.sheet.Width-len("    "))), "")
	}
}

func signatures(b *builtin.Builtin) string {
	if b.Value != nil {
		return b.Name + " = " + b.Type.Format(*b.Value)
	}
	lines := make([]string, len(b.Forms))
	for i, form := range b.Forms {
		lines[i] = form.Signature(b.Name)
	}
	if b.Name == "length" {
		lines = append(lines, "length(array): integer")
	}
	return strings.Join(lines, "\n")
}

func topicNames(yield func(string) bool) {
	names := []string{"keys", "language"}
	for _, c := range commands() {
		names = append(names, c.name)
	}
	for _, t := range topics() {
		names = append(names, strings.Fields(t.names)...)
	}
	slices.Values(names)(yield)
}
