// Package attribute takes an attribute grammar and a text, and runs the
// grammar's actions while the text is parsed. An action is PL/0 in which each
// symbol of its rule is a record of attributes, so the checker and the engine
// need to know nothing of grammars. The order of evaluation is the parser's
// own, and an attribute that cannot be computed in it is refused beforehand.
package attribute

import (
	"cmp"
	"context"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/diag"
	"pl0i/internal/engine"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/source"
	"pl0i/internal/spell"
	"pl0i/internal/textio"
	"pl0i/internal/typed"
	"pl0i/internal/types"
)

// maxCells bounds the attributes of one symbol, which are copied for each action.
const maxCells = 10_000

// Options say what the actions run on.
type Options struct {
	Input     *textio.Input
	Output    *textio.Output
	MaxMemory int64 // 0 means the engine's default
	Tree      bool  // keep the derivation tree
}

// A Language is an attribute grammar that has been checked. It runs one text.
type Language struct {
	*notation
	options Options
	code    *code
	lexicon lexicon
	method  method
	shapes  []*shape // of each symbol
	schemes []*scheme

	declarations, opening *typed.Entry // the preamble's two halves
	variables             map[variableKey]*typed.Symbol
	presets               []preset
	errors                diag.List
}

// A shape is the attributes of a symbol, laid out as a record.
type shape struct {
	attributes []attribute
	record     *types.Type
	cells      []*types.Type
	class      class // classCount unless it is a terminal that stands for one
}

type attribute struct {
	types.Field
	inherited bool
	span      source.Span
}

func (s *shape) find(name string) int {
	return slices.IndexFunc(s.attributes, func(a attribute) bool { return a.Name == name })
}

// Load reads and checks an attribute grammar. Mistakes in it are a diag.List.
func Load(ctx context.Context, text *source.Text, options Options) (*Language, error) {
	n, err := readNotation(text)
	if err != nil {
		return nil, err
	}
	options.MaxMemory = cmp.Or(options.MaxMemory, engine.DefaultLimit)
	l := &Language{notation: n, options: options, variables: map[variableKey]*typed.Symbol{}}
	if l.code, err = newCode(text, engine.New(options.MaxMemory, options.Input, options.Output)); err != nil {
		return nil, err
	}
	// Each stage relies on the one before, whose mistakes would only echo in it.
	for _, stage := range []func(context.Context) error{l.checkPreamble, l.declareAttributes, l.chooseMethod, l.checkRules} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
		if len(l.errors) > 0 {
			l.errors.Sort()
			return nil, l.errors
		}
	}
	return l, nil
}

func (l *Language) refuse(kind diag.Kind, span source.Span, format string, args ...any) *diag.Diagnostic {
	d := l.errorf(kind, span, format, args...)
	l.errors = append(l.errors, d)
	return d
}

// checkPreamble checks its statement apart from its declarations, so that Run can set variables in between.
func (l *Language) checkPreamble(context.Context) error {
	if l.preamble == (source.Span{}) {
		return nil
	}
	declarations := l.code.parse("", inside(l.preamble), ".")
	opening := &ast.Entry{Source: declarations.Source, Span: declarations.Span, Program: true}
	if last := len(declarations.Items) - 1; len(declarations.Errors) == 0 {
		declarations.Items, opening.Items = declarations.Items[:last], declarations.Items[last:]
	}
	var errs diag.List
	l.declarations, l.errors = l.code.check(declarations, l.code.declare)
	l.opening, errs = l.code.check(opening, l.code.declare)
	l.errors = append(l.errors, errs...)
	return nil
}

func (l *Language) declareAttributes(context.Context) error {
	for range l.grammar.Size() {
		l.shapes = append(l.shapes, &shape{class: classCount})
	}
	l.declareTerminals()
	for _, line := range l.attributes {
		var record *types.Type
		_, errs := l.code.check(l.code.parse("type attributes = record", line.fields, "end; ."), func(symbol *typed.Symbol) error {
			record = cmp.Or(record, symbol.Type)
			return nil
		})
		if l.errors = append(l.errors, errs...); len(errs) > 0 {
			continue
		}
		for _, owner := range line.owners {
			if symbol, ok := l.lookUp(grammar.Nonterminal, owner); ok {
				l.addAttributes(symbol, owner, line, record.Fields)
			}
		}
	}
	for _, s := range l.shapes {
		if len(s.attributes) > 0 && len(l.errors) == 0 {
			s.layOut()
		}
	}
	return nil
}

func (l *Language) addAttributes(symbol grammar.Symbol, owner word, line attributeLine, fields []types.Field) {
	s, size := l.shapes[symbol], 0
	for _, field := range fields {
		if s.find(field.Name) >= 0 {
			l.refuse(diag.Name, owner.span, "%s already has an attribute %s", source.Quote(owner.text), source.Quote(field.Name))
		}
		s.attributes = append(s.attributes, attribute{field, line.inherited, line.fields})
	}
	for _, a := range s.attributes {
		size += a.Type.Size
	}
	if size > maxCells {
		l.refuse(diag.Type, owner.span, "the attributes of %s pass the limit of 10,000 values", source.Quote(owner.text)).
			WithHint("keep a large array in the preamble, and an index to it in the attribute")
	}
	if line.inherited && symbol == l.grammar.Start {
		l.refuse(diag.Type, owner.span, "the start symbol has no parent to inherit from").
			WithHint("put a new start symbol above it, whose action gives the first value")
	}
}

func (s *shape) layOut() {
	fields := make([]types.Field, len(s.attributes))
	for i, a := range s.attributes {
		fields[i] = a.Field
	}
	s.record = types.NewRecord(fields)
	for i, field := range fields {
		s.attributes[i].Field = field
	}
	for offset := range s.record.Size {
		_, t := s.record.Path(offset, nil)
		s.cells = append(s.cells, t)
	}
}

func (l *Language) declareTerminals() {
	l.lexicon = lexicon{literals: map[string]grammar.Symbol{}, comments: l.comments, ignoreCase: l.ignoreCase}
	for c, name := range l.classes {
		if name.text == "" {
			continue
		}
		symbol, ok := l.lookUp(grammar.Terminal, name)
		if !ok {
			continue
		}
		s := l.shapes[symbol]
		if s.class != classCount {
			l.refuse(diag.Name, name.span, "%s also stands for %s", source.Quote(name.text), s.class.noun()).
				WithHint(`"%real" alone takes whole numbers too`)
		}
		// In the order that evaluation.leaf fills them.
		s.attributes = []attribute{
			{Field: types.Field{Name: "value", Type: class(c).valueType()}},
			{Field: types.Field{Name: "text", Type: types.String}},
			{Field: types.Field{Name: "position", Type: types.Integer}},
		}
		s.class, l.lexicon.classes[c] = class(c), symbol
	}
	for _, terminal := range l.grammar.Terminals {
		if text := l.lexicon.fold(l.grammar.Name(terminal).Text); l.shapes[terminal].class == classCount {
			l.lexicon.literals[text], l.lexicon.longest = terminal, max(l.lexicon.longest, len(text))
		}
	}
}

// lookUp finds the symbol that a declaration names.
func (l *Language) lookUp(kind grammar.Kind, name word) (grammar.Symbol, bool) {
	symbol, ok := l.grammar.Lookup(grammar.Name{Kind: kind, Text: name.text})
	if !ok {
		noun, known := "nonterminal", l.grammar.Nonterminals
		if kind == grammar.Terminal {
			noun, known = "terminal", l.grammar.Terminals
		}
		var names []string
		for _, s := range known {
			names = append(names, l.grammar.Name(s).Text)
		}
		l.refuse(diag.Name, name.span, "the rules have no %s %s", noun, source.Quote(name.text)).
			WithHint(spell.Hint(spell.Nearest(name.text, slices.Values(names))))
	}
	return symbol, ok
}
