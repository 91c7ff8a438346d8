package check

import (
	"cmp"
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

// This file reports a name that means nothing, and guesses what was meant.

func (c *checker) undeclared(name *ast.Name, use purpose) meaning {
	switch {
	case c.stop != nil:
	case c.Assume && use == asValue:
		symbol := c.place(name, &typed.Symbol{Kind: typed.Variable, Type: types.Integer, Used: true, Assumed: true}, nil)
		c.declareGlobal(symbol, nil)
		c.outermost.visible = everything
		return meaning{symbol: symbol}
	case c.scope.damaged, c.outermost.damaged, c.unknown[name.Text]:
	case c.unfinished && use == asCallee && c.routine != nil: // it may yet be declared
	default:
		c.reported(name)
		d := c.errorf(diag.Name, name.Span, "%s is not declared", source.Quote(name.Text)).WithCode(diag.Undeclared)
		if len(c.errors) <= diag.MaxShown {
			c.explainUndeclared(d, name, use)
		}
	}
	return meaning{}
}

// reported notes that name has had its error, so that its other uses get none.
func (c *checker) reported(name *ast.Name) {
	if c.unknown == nil {
		c.unknown = map[string]bool{}
	}
	c.unknown[name.Text] = true
}

func (c *checker) explainUndeclared(d *diag.Diagnostic, name *ast.Name, use purpose) {
	for s := c.scope; s != nil; s = s.parent {
		if later := s.Exact(name.Text); later != nil {
			d.WithNote("it is declared only later", later.Source, later.Span).WithHint("move that declaration up")
			return
		}
	}
	if hint := c.outOfPlace(typed.Fold(name.Text)); hint != "" {
		if d.Hint = hint; name.Text == "_" {
			d.Code = diag.Uncoded // declaring it is no cure
		}
		return
	}
	if local := c.localElsewhere(name.Text); local != nil {
		d.WithNote(fmt.Sprintf("this one belongs to %s, and is known only there", source.Quote(local.Owner.Name)), local.Source, local.Span).
			WithHint("to share it, declare it in a block around both")
		return
	}
	d.Suggest(name.Text, c.declaredNames)
	foreign(d, name, use)
	if d.Hint == "" {
		d.Hint = c.declareHint(name.Text, use)
	}
}

// localElsewhere looks for name inside the routines that are in sight.
func (c *checker) localElsewhere(name string) *typed.Symbol {
	for symbol := range c.symbolsInScope {
		if symbol.Routine == nil {
			continue
		}
		for _, local := range symbol.Routine.Symbols {
			if local.Name == name && local.Kind != typed.Result {
				return local
			}
		}
	}
	return nil
}

// outOfPlace returns the hint for a name that has a meaning, but not here.
func (c *checker) outOfPlace(folded string) string {
	switch {
	case folded == "result" && c.routine != nil:
		return `only a function has a result; for a variable of that name, write "var result"`
	case folded == "self":
		return `only a method has "self"; its body starts as in "procedure T.m;"`
	case folded == "_" && c.routine == nil && !c.program:
		return "it is the last value that an expression printed, and none has yet"
	case folded == "_":
		return `it is the last value only at the prompt; copy it first, as in "var last := _"`
	}
	return ""
}

func (c *checker) declareHint(name string, use purpose) string {
	advice := [...]string{
		asValue:  fmt.Sprintf(`declare it first, with "var %s"`, source.Shorten(name, 30)),
		asCallee: `declare it first, with "procedure" or "function"`,
		asType:   "the types are integer, real, boolean, string, arrays, records, and those that \"type\" declares",
	}[use]
	if known := spell.Nearest(name, languageWords); len(name) > 3 && known != "" && !strings.EqualFold(known, name) {
		return spell.Hint(known) + " If not, " + advice
	}
	return cmp.Or(c.UnknownHint, advice)
}

// symbolsInScope yields the innermost first. It passes over a huge table, so
// that an error's cost does not grow with the session.
func (c *checker) symbolsInScope(yield func(*typed.Symbol) bool) {
	const hugeTable = 2000
	for s := c.scope; s != nil; s = s.parent {
		if s.Len() > hugeTable {
			continue
		}
		for _, symbol := range s.Symbols() {
			if !yield(symbol) {
				return
			}
		}
	}
}

func (c *checker) declaredNames(yield func(string) bool) {
	if c.routine != nil && c.user.Class != nil {
		for name := range memberNames(c.user.Class) {
			if !yield(name) {
				return
			}
		}
	}
	if c.function() != nil && !yield("result") {
		return
	}
	for symbol := range c.symbolsInScope {
		if (symbol.Routine == nil || symbol.Routine.Decl.Op == ast.NoOp) && !yield(symbol.Name) {
			return
		}
	}
}

func languageWords(yield func(string) bool) {
	names := builtin.Names()
	for _, word := range lexer.Words() {
		names = append(names, word.String())
	}
	for _, name := range names {
		if !yield(name) {
			return
		}
	}
}

// explainAssumptions adds a note to each type error that is about a name with
// no declaration, as nothing in the text says why that is an integer.
func (c *checker) explainAssumptions() {
	assumed := map[string]bool{}
	for _, symbol := range c.entry.Declared {
		assumed[symbol.Name] = symbol.Assumed
	}
	for _, d := range c.errors {
		if name := d.Source.Slice(d.Span); d.Kind == diag.Type && assumed[name] {
			d.Notes = append(d.Notes, diag.Note{Message: fmt.Sprintf("%s is not declared, so the view takes it for an integer", source.Quote(name))})
		}
	}
}
