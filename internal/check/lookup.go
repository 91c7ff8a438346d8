package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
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

// lookUp returns what name means, and reports it if that is nothing.
func (c *checker) lookUp(name *ast.Name, use purpose) meaning {
	if c.stopped(name.Span) {
		return meaning{}
	}
	if m, found := c.find(name, use); found {
		return m
	}
	return c.undeclared(name, use)
}

// find tries the exact spelling through all scopes and then any letter case;
// each time, what is in sight before routines declared later. Built-ins come last.
func (c *checker) find(name *ast.Name, use purpose) (m meaning, found bool) {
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
					return meaning{}, true
				}
				c.markUsed(symbol)
				c.tell(Resolution{Name: name, Symbol: symbol, Later: later})
				return meaning{symbol: symbol}, true
			}
		}
	}
	if c.user != nil {
		c.user.Uses[folded] = true
	}
	b := builtin.Find(name.Text)
	c.tell(Resolution{Name: name, Builtin: b})
	if b != nil && use == asValue && b.Value == nil && (c.scope.damaged || c.outermost.damaged) {
		return meaning{}, true // a lost declaration may have shadowed it
	}
	return meaning{builtin: b}, b != nil
}

func (c *checker) tell(r Resolution) {
	if c.Listen != nil {
		c.Listen(r)
	}
}

// tellDeclared tells the listener what name has meant up to its declaration.
func (c *checker) tellDeclared(name *ast.Name) {
	for _, exact := range [...]bool{true, false} {
		for s := c.scope; s != nil; s = s.parent {
			if symbol, _ := c.search(s, name.Text, typed.Fold(name.Text), exact, false); symbol != nil {
				c.tell(Resolution{Name: name, Symbol: symbol, Declares: true})
				return
			}
		}
	}
}

func isBuiltinType(name string) bool {
	b := builtin.Find(name)
	return b != nil && b.IsType()
}

func (c *checker) search(s *scope, name, folded string, exact, later bool) (found, rival *typed.Symbol) {
	for _, symbol := range s.Spellings(folded) {
		inSight := symbol.Order < s.visible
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
