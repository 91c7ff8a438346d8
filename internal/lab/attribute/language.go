// Package attribute takes an attribute grammar and a text, and runs the
// grammar's actions while the text is parsed. An action is PL/0 in which each
// symbol of its rule is a record of attributes, so the checker and the engine
// need to know nothing of grammars. The order of evaluation is the parser's
// own, and an attribute that cannot be computed in it is refused beforehand.
package attribute

import (
	"cmp"
	"context"

	"pl0i/internal/ast"
	"pl0i/internal/engine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// Options say what the actions run on.
type Options struct {
	Input     *textio.Input
	Output    *textio.Output
	MaxMemory int64 // 0 means the engine's default
	Compact   bool  // the rules have no blanks between their symbols
	Tree      bool  // keep the derivation tree
}

// A Language is an attribute grammar that has been checked. It runs one text.
type Language struct {
	*notation
	options    Options
	code       *code
	lexicon    lexicon
	method     method
	shapes     []*shape // of each symbol
	schemes    []*scheme
	translates bool // the grammar has output symbols

	declarations, opening *typed.Entry // the preamble's two halves
	variables             map[variableKey]*typed.Symbol
	presets               []preset
	errors                diag.List
}

// Load reads and checks an attribute grammar. Mistakes in it are a diag.List.
func Load(ctx context.Context, text *source.Text, options Options) (*Language, error) {
	n, err := readNotation(text, options.Compact)
	if err != nil {
		return nil, err
	}
	options.MaxMemory = cmp.Or(options.MaxMemory, engine.DefaultLimit)
	l := &Language{notation: n, options: options, translates: n.grammar.Translates(), variables: map[variableKey]*typed.Symbol{}}
	if l.code, err = newCode(text, string(n.plain), engine.New(options.MaxMemory, options.Input, options.Output)); err != nil {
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

// checkPreamble checks its statements apart from its declarations, so that Run can set variables in between.
func (l *Language) checkPreamble(context.Context) error {
	if l.preamble == (source.Span{}) {
		return nil
	}
	head, tail := l.splitPreamble()
	declarations := l.code.parse("", head, ".")
	if len(declarations.Errors) > 0 && tail.Start == tail.End {
		// The closing brace may stand for the last ";".
		if completed := l.code.parse("", head, "; ."); len(completed.Errors) == 0 {
			declarations = completed
		}
	}
	if l.declarations, l.errors = l.code.check(declarations, l.code.declare); len(l.errors) == 0 {
		l.opening, l.errors = l.code.check(l.code.parse("begin", tail, "end."), l.code.declare)
	}
	return nil
}

// splitPreamble cuts it where its first statement begins.
func (l *Language) splitPreamble() (declarations, statements source.Span) {
	body := inside(l.preamble)
	block, cut := l.code.parse("", body, "."), body.End
	if n := len(block.Items); n > 0 {
		if statement, ok := block.Items[n-1].(ast.Stmt); ok && !isEmpty(statement) {
			_, span := l.code.inFile(block.Source, statement.Where())
			cut = span.Start
		}
	}
	return source.Span{Start: body.Start, End: cut}, source.Span{Start: cut, End: body.End}
}

func isEmpty(statement ast.Stmt) bool { return statement.Where().Start == statement.Where().End }
