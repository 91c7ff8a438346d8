package deep

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

const ruleShape = `a rule is written "(p, A) -> (q, a A b)"`

// Is reports whether text is a state grammar, by its name or by a rule in it.
func Is(text *source.Text) bool {
	if filepath.Ext(text.Name) == ".state" {
		return true
	}
	for line := range strings.Lines(text.Content) {
		if r := (reader{g: &Grammar{Source: text}}); strings.HasPrefix(line, "(") {
			r.rule(word{text: line}.trimmed())
			return len(r.rules) > 0
		}
	}
	return false
}

// Read reads a .state file. Open gives the text of each file that a "use:" line names.
func Read(text *source.Text, open func(path string) (*source.Text, error)) (*Grammar, error) {
	l := &library{open: open, grammars: map[string]*Grammar{}, terminals: map[string]*symbol{}}
	return l.read(text)
}

// A library is what the files of one family share.
type library struct {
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
	uses                  []use
	rules                 []writtenRule
}

type use struct{ state, path word }

type writtenRule struct {
	from, left, to word
	right          []word
}

func baseName(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (l *library) read(text *source.Text) (*Grammar, error) {
	r := &reader{library: l, states: map[string]*state{}}
	r.g = &Grammar{Name: baseName(text.Name), Source: text, terminals: map[string]*symbol{}}
	l.grammars[filepath.Clean(text.Name)] = r.g
	offset := 0
	for line := range strings.SplitSeq(text.Content, "\n") {
		content, _, _ := whole(text).slice(offset, offset+len(line)).cut("#")
		if offset += len(line) + 1; strings.HasPrefix(content.text, "(") {
			r.rule(content)
		} else if content.text != "" {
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

func (r *reader) setting(line word) {
	key, value, found := line.cut(":")
	values, keys := value.fields(), []string{"start", "final", "limit", "use", "recover"}
	switch {
	case !found || len(key.fields()) != 1:
		r.errorf(diag.Syntax, line.span, "this line is neither a rule nor a setting").WithHint(ruleShape + `, a setting "start: s S"`)
	case !slices.Contains(keys, key.text):
		d := r.errorf(diag.Syntax, key.span, "there is no setting %s", source.Quote(key.text))
		if d.Hint = spell.Hint(spell.Nearest(key.text, slices.Values(keys))); d.Hint == "" {
			d.Hint = "the settings are " + strings.Join(keys, ", ")
		}
	case key.text == "start" && r.start != nil, key.text == "limit" && r.g.limit != 0:
		r.errorf(diag.Syntax, key.span, "%s is set twice", source.Quote(key.text))
	case key.text == "start":
		if r.start = values; len(values) != 2 {
			r.errorf(diag.Syntax, line.span, `"start:" takes a state and a nonterminal`).WithHint(`as in "start: s S"`)
		}
	case len(values) == 0:
		r.errorf(diag.Syntax, line.span, "nothing follows %s", source.Quote(line.text))
	case key.text == "limit":
		var err error
		if r.g.limit, err = strconv.Atoi(value.text); err != nil || r.g.limit < 1 {
			r.errorf(diag.Syntax, value.span, "the limit is a depth, so a whole number from 1").WithHint("leave the line out to allow any depth")
		}
	case key.text == "final":
		r.final = append(r.final, values...)
	case key.text == "recover":
		r.recover = append(r.recover, values...)
	case len(values) == 1:
		r.uses = append(r.uses, use{word{baseName(value.text), value.span}, value})
	default:
		r.uses = append(r.uses, use{values[0], value.slice(len(values[0].text), len(value.text)).trimmed()})
	}
}

// rule reads "(p, A) -> (q, a A b)".
func (r *reader) rule(line word) {
	head, body, found := line.cut("->")
	for _, arrow := range []string{"→", "::="} {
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
	case len(right) == 0, len(right) == 1 && (right[0].text == "ε" || right[0].text == "λ"):
		r.errorf(diag.Syntax, body.span, "a state grammar has no empty right sides").
			WithHint("give the rules that lead here an alternative without " + source.Quote(left[0].text))
	default:
		r.rules = append(r.rules, writtenRule{from, left[0], to, right})
	}
}

// pair reads "(state, symbols)".
func (r *reader) pair(w word) (name word, symbols []word, ok bool) {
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
