package attribute

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// maxCells bounds the attributes of one symbol, which are copied for each action.
const maxCells = 10_000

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

func (l *Language) declareAttributes(context.Context) error {
	for range l.grammar.Size() {
		l.shapes = append(l.shapes, &shape{class: classCount})
	}
	l.declareTerminals()
	for _, line := range l.attributes {
		record, errs := l.recordOf(line.fields)
		if l.errors = append(l.errors, errs...); len(errs) > 0 {
			continue
		}
		for _, owner := range line.owners {
			if symbol, ok := l.owner(owner); ok {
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

// recordOf reads attributes as the fields of a record. Like variables, they are integers if they have no type.
func (l *Language) recordOf(fields source.Span) (record *types.Type, errs diag.List) {
	ending := "end; ."
	if !strings.Contains(l.text.Slice(fields), ":") {
		ending = ": integer " + ending
	}
	_, errs = l.code.check(l.code.parse("type attributes = record", fields, ending), func(symbol *typed.Symbol) error {
		record = cmp.Or(record, symbol.Type)
		return nil
	})
	return record, errs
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
	if !line.inherited && l.grammar.IsOutput(symbol) {
		l.refuse(diag.Type, owner.span, "an output symbol has no rules to compute an attribute").WithHint(`declare it with "%inherited"`)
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
		s.cells = append(s.cells, s.record.ScalarAt(offset))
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

// owner finds the nonterminal or the output symbol that gets attributes. The "@" may be left out.
func (l *Language) owner(name word) (grammar.Symbol, bool) {
	_, isNonterminal := l.grammar.Lookup(grammar.Name{Kind: grammar.Nonterminal, Text: name.text})
	if output, found := l.grammar.Lookup(grammar.Name{Kind: grammar.Output, Text: strings.TrimPrefix(name.text, "@")}); found && !isNonterminal {
		return output, true
	}
	return l.lookUp(grammar.Nonterminal, name)
}

// lookUp finds the symbol that a declaration names.
func (l *Language) lookUp(kind grammar.Kind, name word) (grammar.Symbol, bool) {
	symbol, ok := l.grammar.Lookup(grammar.Name{Kind: kind, Text: name.text})
	if !ok {
		noun, known := "nonterminal", l.grammar.Nonterminals
		if kind == grammar.Terminal {
			noun, known = "terminal", l.grammar.Terminals
		}
		l.refuse(diag.Name, name.span, "the rules have no %s %s", noun, source.Quote(name.text)).
			WithHint(spell.Hint(spell.Nearest(name.text, l.grammar.Texts(known))))
	}
	return symbol, ok
}
