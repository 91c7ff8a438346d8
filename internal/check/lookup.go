package check

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/builtin"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/spell"
	"pl0i/internal/typed"
	"pl0i/internal/types"
	"pl0i/lexer"
)

// A meaning is a symbol, a built-in, or neither for a name that has been reported.
type meaning struct {
	symbol  *typed.Symbol
	builtin *builtin.Builtin
}

// A purpose is what a name is looked up for.
type purpose uint8

const (
	asValue purpose = iota
	asCallee
	asType
)

// lookUp tries the exact spelling through all scopes and then any letter case;
// each time, what is in sight before routines declared later. Built-ins come last.
func (c *checker) lookUp(name *ast.Name, use purpose) meaning {
	folded := typed.Fold(name.Text)
	for _, exact := range [...]bool{true, false} {
		for _, later := range [...]bool{false, true} {
			for s := c.scope; s != nil; s = s.parent {
				symbol, rival := c.search(s, name.Text, folded, exact, later)
				if symbol == nil || use == asType && symbol.Kind != typed.TypeName && isBuiltinType(name.Text) {
					continue
				}
				if c.user != nil && (symbol.Owner == nil || !exact || later) {
					c.user.Uses[folded] = true
				}
				if rival != nil {
					c.ambiguous(name, symbol.Name, rival.Name)
					return meaning{}
				}
				c.markUsed(symbol)
				return meaning{symbol: symbol}
			}
		}
	}
	if c.user != nil {
		c.user.Uses[folded] = true
	}
	if b := builtin.Find(name.Text); b != nil {
		if use == asValue && b.Value == nil && (c.scope.damaged || c.outermost.damaged) {
			return meaning{} // a lost declaration may have shadowed it
		}
		return meaning{builtin: b}
	}
	return c.undeclared(name, use)
}

func isBuiltinType(name string) bool {
	b := builtin.Find(name)
	return b != nil && b.IsType()
}

func (c *checker) search(s *scope, name, folded string, exact, later bool) (found, rival *typed.Symbol) {
	for _, symbol := range s.Spellings(folded) {
		inSight := symbol.Order < s.horizon
		if old := c.replaced[symbol]; old != nil && !inSight {
			// A statement before the new declaration still means the old
			// symbol. A routine outlives the entry, so it means the new one.
			if inSight = true; c.routine == nil {
				symbol = old
			}
		}
		switch {
		case exact && symbol.Name != name, inSight == later, later && symbol.Routine == nil:
		case found == nil:
			found = symbol
		default:
			rival = symbol
		}
	}
	return found, rival
}

func (c *checker) markUsed(symbol *typed.Symbol) {
	if c.user != nil && symbol.Owner == nil {
		c.user.Needs[symbol.Name] = true
	}
	switch {
	case symbol.Used, c.routine != nil && symbol.Routine == c.routine:
	case symbol.Owner == nil:
		c.globals.Use(symbol)
	default:
		symbol.Used = true
	}
}

func (c *checker) ambiguous(name *ast.Name, first, second string) {
	c.errorf(diag.Name, name.Span, "%s could be %s or %s", source.Quote(name.Text), source.Quote(min(first, second)), source.Quote(max(first, second))).
		WithHint("spell it exactly as it is declared")
}

func (c *checker) undeclared(name *ast.Name, use purpose) meaning {
	switch {
	case c.Assume && use == asValue:
		symbol := c.place(name, &typed.Symbol{Kind: typed.Variable, Type: types.Integer, Used: true, Assumed: true}, nil)
		c.declareGlobal(symbol)
		c.outermost.horizon = everything
		return meaning{symbol: symbol}
	case c.scope.damaged, c.outermost.damaged, c.unknown[name.Text]:
	case c.unfinished && use == asCallee && c.routine != nil: // it may yet be declared
	default:
		if c.unknown == nil {
			c.unknown = map[string]bool{}
		}
		c.unknown[name.Text] = true
		d := c.errorf(diag.Name, name.Span, "%s is not declared", source.Quote(name.Text))
		if len(c.errors) <= diag.MaxShown {
			c.explainUndeclared(d, name, use)
		}
	}
	return meaning{}
}

// foreignNames holds what other languages call things that PL/0 has.
var foreignNames = [...]struct{ names, hint string }{
	{"printf println puts echo cout", `print with "!" or "write", as in "! x"`},
	{"scanf input cin gets", `read with "?" or "read", as in "? x"`},
	{"len size strlen", `write "length"`},
	{"int long", `the type is "integer"; trunc(x) makes one of a real`},
	{"float double", `the type is "real"`},
	{"bool", `the type is "boolean"`},
	{"char", `a character is a "string" of length 1`},
	{"endif endwhile done od", `a statement needs no closing word; group several with "begin … end"`},
}

func (c *checker) explainUndeclared(d *diag.Diagnostic, name *ast.Name, use purpose) {
	for s := c.scope; s != nil; s = s.parent {
		if later := s.Exact(name.Text); later != nil {
			d.WithNote("it is declared only later", later.Source, later.Span).WithHint("move that declaration up")
			return
		}
	}
	if d.Hint = spell.Hint(spell.Nearest(name.Text, c.declaredNames)); d.Hint != "" {
		return
	}
	for _, foreign := range &foreignNames {
		if strings.Contains(" "+foreign.names+" ", " "+typed.Fold(name.Text)+" ") && (use != asValue || foreign.names[0] == 'e') {
			d.Hint = foreign.hint
			return
		}
	}
	short := source.Shorten(name.Text, 30)
	advice := [...]string{
		asValue:  fmt.Sprintf(`declare it first, with "var %s"`, short),
		asCallee: fmt.Sprintf(`declare it first, with "procedure %s; …"`, short),
		asType:   "the types are integer, real, boolean, string, arrays and records",
	}[use]
	if d.Hint = advice; len(name.Text) > 3 {
		if known := spell.Nearest(name.Text, languageWords); known != "" && !strings.EqualFold(known, name.Text) {
			d.Hint = spell.Hint(known) + " If not, " + advice
		}
	}
}

// declaredNames yields the names in scope, innermost first. It passes over a
// huge table, so that an error's cost does not grow with the session.
func (c *checker) declaredNames(yield func(string) bool) {
	const hugeTable = 2000
	for s := c.scope; s != nil; s = s.parent {
		if s.Len() > hugeTable {
			continue
		}
		for _, symbol := range s.Symbols() {
			if !yield(symbol.Name) {
				return
			}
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

func (c *checker) typeNamed(name *ast.Name) *types.Type {
	switch m := c.lookUp(name, asType); {
	case m.symbol != nil && m.symbol.Kind == typed.TypeName:
		return m.symbol.Type
	case m.builtin != nil && m.builtin.IsType():
		return m.builtin.Type
	case m != meaning{}:
		c.errorf(diag.Type, name.Span, "%s is a %s, not a type", source.Quote(name.Text), m.noun())
	}
	return types.Invalid
}

func (m meaning) noun() string {
	switch {
	case m.symbol != nil:
		return m.symbol.Kind.Noun()
	case m.builtin.IsType():
		return "type"
	case m.builtin.Value != nil:
		return "built-in constant"
	}
	return "built-in function"
}
