package deep

import (
	"path/filepath"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

const ruleShape = `a rule is written "(p, A) -> (q, a A b)"`

// Is reports whether text is a state grammar, by its name or by a rule in it.
func Is(text *source.Text) bool {
	if filepath.Ext(text.Name) == ".state" {
		return true
	}
	for line := range strings.Lines(text.Content) {
		switch content := (word{text: line}).trimmed(); {
		case strings.HasPrefix(content.text, "start-nonterm:"):
			return true
		case strings.HasPrefix(content.text, "("):
			r := reader{g: &Grammar{Source: text}}
			r.rule(content)
			return len(r.rules) > 0
		}
	}
	return false
}

// Read reads a .state file. Open gives the text of each file that a "use:" line names.
// With compact, the symbols of a right side need no blanks between them.
func Read(text *source.Text, compact bool, open func(path string) (*source.Text, error)) (*Grammar, error) {
	l := &library{compact: compact, open: open, grammars: map[string]*Grammar{}, terminals: map[string]*symbol{}}
	return l.read(text)
}

// A library is what the files of one family share.
type library struct {
	compact   bool
	open      func(path string) (*source.Text, error)
	grammars  map[string]*Grammar
	terminals map[string]*symbol
	symbols   int
}

func (l *library) newSymbol(name string) *symbol {
	l.symbols++
	return &symbol{name: name, number: l.symbols}
}

func (l *library) terminal(name string) *symbol {
	if l.terminals[name] == nil {
		l.terminals[name] = l.newSymbol(name)
	}
	return l.terminals[name]
}

// A word is a piece of a text.
type word struct {
	text string
	span source.Span
}

func (w word) slice(from, to int) word {
	return word{w.text[from:to], source.Span{Start: w.span.Start + from, End: w.span.Start + to}}
}

func (w word) trimmed() word {
	end := len(strings.TrimRightFunc(w.text, unicode.IsSpace))
	return w.slice(end-len(strings.TrimLeftFunc(w.text[:end], unicode.IsSpace)), end)
}

func (w word) cut(separator string) (before, after word, found bool) {
	i := strings.Index(w.text, separator)
	if i < 0 {
		return w.trimmed(), w.slice(len(w.text), len(w.text)), false
	}
	return w.slice(0, i).trimmed(), w.slice(i+len(separator), len(w.text)).trimmed(), true
}

func (w word) fields() []word {
	var words []word
	end := 0
	for field := range strings.FieldsSeq(w.text) {
		start := end + strings.Index(w.text[end:], field)
		end = start + len(field)
		words = append(words, w.slice(start, end))
	}
	return words
}

func whole(text *source.Text) word { return word{text.Content, source.Span{End: len(text.Content)}} }

// A reader collects the lines of one file, and then ties their names together.
type reader struct {
	*library
	g      *Grammar
	errors diag.List
	states map[string]*state

	start, final, recover []word
	// What the thesis's settings say: the halves of the start, and the names that it declares.
	thesis map[string][]word
	uses   []use
	rules  []writtenRule
}

type use struct{ state, path word }

type writtenRule struct {
	from, left, to word
	right          []word
}

func baseName(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (l *library) read(text *source.Text) (*Grammar, error) {
	r := &reader{library: l, states: map[string]*state{}, thesis: map[string][]word{}}
	r.g = &Grammar{Name: baseName(text.Name), Source: text, terminals: map[string]*symbol{}}
	l.grammars[filepath.Clean(text.Name)] = r.g
	offset := 0
	for line := range strings.SplitSeq(text.Content, "\n") {
		content := whole(text).slice(offset, offset+len(line)).trimmed()
		if offset += len(line) + 1; !strings.HasPrefix(content.text, "token") { // a regular expression may hold "#"
			content, _, _ = content.cut("#")
		}
		switch {
		case strings.HasPrefix(content.text, "(") || strings.HasPrefix(content.text, "<"):
			r.rule(content)
		case content.text != "":
			r.setting(content)
		}
	}
	if len(r.errors) == 0 {
		r.link()
	}
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	return r.g, nil
}

func (r *reader) errorf(kind diag.Kind, at source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(kind, r.g.Source, at, format, args...)
	r.errors = append(r.errors, d)
	return d
}

// rule reads "(p, A) -> (q, a A b)", or "<p>A -><q>a A b" as the thesis has it.
func (r *reader) rule(line word) {
	head, body, found := line.cut("->")
	for _, arrow := range []string{"→", "::=", "⟶", "-->"} {
		if before, after, ok := line.cut(arrow); ok && (!found || len(before.text) < len(head.text)) {
			head, body, found = before, after, true
		}
	}
	if !found {
		r.errorf(diag.Syntax, line.span, `this rule has no "->"`).WithHint(ruleShape)
		return
	}
	from, left, ok := r.pair(head)
	if !ok {
		return
	}
	to, right, ok := r.pair(body)
	switch {
	case !ok:
	case len(left) != 1:
		r.errorf(diag.Syntax, head.span, "the left side is a state and one nonterminal").WithHint(ruleShape)
	case len(right) == 0, len(right) == 1 && (right[0].text == "ε" || right[0].text == "λ" || right[0].text == "ϵ"):
		r.errorf(diag.Syntax, body.span, "a state grammar has no empty right sides").
			WithHint("give the rules that lead here an alternative without " + source.Quote(left[0].text))
	default:
		r.rules = append(r.rules, writtenRule{from, left[0], to, right})
	}
}

// pair reads "(state, symbols)".
func (r *reader) pair(w word) (name word, symbols []word, ok bool) {
	if name, rest, found := w.cut(">"); found && strings.HasPrefix(w.text, "<") && len(name.text) > 1 {
		return name.slice(1, len(name.text)).trimmed(), rest.fields(), true
	}
	switch {
	case !strings.HasPrefix(w.text, "("):
		r.errorf(diag.Syntax, w.span, `expected "(" and a state`).WithHint(ruleShape)
		return name, nil, false
	case !strings.HasSuffix(w.text, ")"):
		r.errorf(diag.Syntax, w.span.After(), `expected ")" to end this side of the rule`).WithHint(ruleShape)
		return name, nil, false
	}
	name, rest, found := w.slice(1, len(w.text)-1).cut(",")
	if !found || len(name.fields()) != 1 {
		r.errorf(diag.Syntax, w.span, `expected one state and a comma after "("`).WithHint(ruleShape)
		return name, nil, false
	}
	return name, rest.fields(), true
}
