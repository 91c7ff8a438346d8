package check

import (
	"cmp"
	"fmt"
	"slices"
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
	case c.Assume && use == asValue:
		symbol := c.place(name, &typed.Symbol{Kind: typed.Variable, Type: types.Integer, Used: true, Assumed: true}, nil)
		c.declareGlobal(symbol)
		c.outermost.visible = everything
		return meaning{symbol: symbol}
	case c.scope.damaged, c.outermost.damaged, c.unknown[name.Text]:
	case c.unfinished && use == asCallee && c.routine != nil: // it may yet be declared
	default:
		if c.unknown == nil {
			c.unknown = map[string]bool{}
		}
		c.unknown[name.Text] = true
		d := c.errorf(diag.Name, name.Span, "%s is not declared", source.Quote(name.Text)).WithCode(diag.Undeclared)
		if len(c.errors) <= diag.MaxShown {
			c.explainUndeclared(d, name, use)
		}
	}
	return meaning{}
}

// foreignNames holds what other languages call things, and what PL/0 has instead.
var foreignNames = [...]struct {
	use         purpose
	names, hint string
}{
	{asCallee, "printf println puts putchar echo writestr writeint writechar", `print with "!" or "write", as in "! x"`},
	{asCallee, "read readln scanf input gets getchar readint readchar", `reading is a statement, as in "? x" or "read(x)"`},
	{asCallee, "len size strlen", `write "length"`},
	{asCallee, "int floor", "trunc(x) and round(x) make an integer of a real"},
	{asCallee, "float double", "an integer becomes a real where one is needed, as in x / 2.0"},
	{asCallee, "pow power", "there is no power function; multiply, or use sqr(x)"},
	{asCallee, "inc dec succ pred", `write "x := x + 1" or "x := x - 1"`},
	{asCallee, "exit halt", `"return" leaves a procedure, or the program`},
	{asCallee, "switch", `the statement reads "case x of 1: …; 2: … end"`},
	{asValue, "none null nil", "there is no empty value; a variable starts as 0, false or ''"},
	{asValue, "endif endwhile od", `a statement needs no closing word; group several with "begin … end"`},
	{asType, "int long longint shortint word byte cardinal", `the type is "integer"`},
	{asType, "float double single", `the type is "real"`},
	{asType, "bool", `the type is "boolean"`},
	{asType, "char", `a character is a "string" of length 1`},
}

func (c *checker) explainUndeclared(d *diag.Diagnostic, name *ast.Name, use purpose) {
	for s := c.scope; s != nil; s = s.parent {
		if later := s.Exact(name.Text); later != nil {
			d.WithNote("it is declared only later", later.Source, later.Span).WithHint("move that declaration up")
			return
		}
	}
	if local := c.localElsewhere(name.Text); local != nil {
		d.WithNote(fmt.Sprintf("this one belongs to %s, and is known only there", source.Quote(local.Owner.Name)), local.Source, local.Span).
			WithHint("to share it, declare it in a block around both")
		return
	}
	if d.Suggest(name.Text, c.declaredNames).Meant == "" {
		d.Hint = c.foreignHint(typed.Fold(name.Text), use)
	}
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
			if local.Name == name {
				return local
			}
		}
	}
	return nil
}

func (c *checker) foreignHint(folded string, use purpose) string {
	if folded == "result" && c.routine != nil && c.routine.Result != nil {
		return fmt.Sprintf(`declare it with "var", or give the result by "return x" or "%s := x"`, source.Shorten(c.routine.Name, 30))
	}
	for _, foreign := range &foreignNames {
		if foreign.use == use && slices.Contains(strings.Fields(foreign.names), folded) {
			return foreign.hint
		}
	}
	return ""
}

func (c *checker) declareHint(name string, use purpose) string {
	advice := [...]string{
		asValue:  fmt.Sprintf(`declare it first, with "var %s"`, source.Shorten(name, 30)),
		asCallee: `declare it first, with "procedure" or "function"`,
		asType:   "the types are integer, real, boolean, string, arrays and records",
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
	for symbol := range c.symbolsInScope {
		if !yield(symbol.Name) {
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
