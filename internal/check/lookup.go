package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// A meaning is a symbol, a built-in, a member of "self", or none for a name that has been reported.
type meaning struct {
	symbol  *typed.Symbol
	builtin *builtin.Builtin
	member  *member
	// For a routine, block is where it was found, and later says that it is declared further down.
	block *scope
	later bool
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

// find tries the exact spelling through all scopes and then any letter case; each
// time, what is in sight before routines declared later. In a method the members
// come just before the globals. Built-ins come last.
func (c *checker) find(name *ast.Name, use purpose) (m meaning, found bool) {
	folded := typed.Fold(name.Text)
	if c.routine == nil && c.user == nil && c.Listen == nil {
		// Most names in a conversation are this: a global with nothing to hide it, and no one to tell.
		if all := c.outermost.Spellings(folded); len(all) == 1 && all[0].Used && all[0].Order < c.outermost.visible && use != asType {
			return meaning{symbol: all[0], block: &c.outermost}, true
		}
	}
	var room [2]*typed.Symbol
	spellings := [...]spelling{{name.Text, true}, {folded, false}}
	for _, spelt := range spellings {
		for _, later := range [...]bool{false, true} {
			for s := range c.blocksWith(spelt) {
				if s == &c.outermost && !later && use != asType {
					if member := c.memberOfSelf(name, spelt); member != nil {
						return meaning{member: member}, true
					}
				}
				symbols := c.search(room[:0], s, spelt, folded, later)
				if len(symbols) == 0 || use == asType && symbols[0].Kind != typed.TypeName && isBuiltinType(name.Text) {
					continue
				}
				if s == &c.outermost || !spelt.exact || later {
					c.noteUse(folded)
				}
				return c.found(name, symbols, meaning{symbol: symbols[0], block: s, later: later}), true
			}
		}
	}
	c.noteUse(folded)
	return c.findBuiltIn(name, folded, use)
}

// found accepts m for name, unless symbols holds another that it could as well be.
func (c *checker) found(name *ast.Name, symbols []*typed.Symbol, m meaning) meaning {
	symbol := m.symbol
	for _, rival := range symbols[1:] {
		if rival.Name != symbol.Name && (rival.Routine == nil || symbol.Routine == nil || !slices.ContainsFunc(symbols, isMarked)) {
			c.ambiguous(name, symbol.Name, rival.Name)
			return meaning{}
		}
	}
	if c.user != nil && c.user.NamesResult && symbol.Owner == nil && typed.Fold(symbol.Name) == "result" && c.function() != nil {
		c.errorf(diag.Name, name.Span, "%s would no longer be the result of %s", source.Quote(name.Text), source.Quote(c.function().Name))
		return meaning{}
	}
	if len(symbols) == 1 { // of overloads, only the one that is chosen is used
		c.markUsed(symbol)
	}
	c.tell(Resolution{Name: name, Symbol: symbol, Later: m.later})
	return m
}

func (c *checker) findBuiltIn(name *ast.Name, folded string, use purpose) (m meaning, found bool) {
	switch {
	case folded == "result" && use != asType && c.function() != nil:
		c.user.NamesResult = true
		c.markUsed(c.function().Result)
		c.tell(Resolution{Name: name, Builtin: &builtin.Builtin{Name: folded, Usage: folded}})
		return meaning{symbol: c.function().Result}, true
	case folded == "_" && use == asValue && c.routine == nil && !c.program && c.globals.Last != nil:
		last, err := c.globals.Last()
		if err != nil {
			c.errorf(diag.Runtime, name.Span, "%v", err).Cause = err
		}
		return meaning{symbol: last}, last != nil || err != nil
	}
	b := builtin.Find(name.Text)
	if b != nil && b.Yields && c.Assume && use == asValue {
		b = nil
	}
	c.tell(Resolution{Name: name, Builtin: b})
	if b != nil && use == asValue && b.Value == nil && (c.scope.damaged || c.outermost.damaged) {
		return meaning{}, true // a lost declaration may have shadowed it
	}
	if b != nil && b.Yields && use == asCallee && c.unfinished && c.routine != nil {
		return meaning{}, true // and one that is still to be typed may yet
	}
	return meaning{builtin: b}, b != nil
}

// function returns the innermost routine round this place that has a result to name.
func (c *checker) function() *typed.Routine {
	r := c.routine
	for r != nil && (r.Result == nil || r.Constructor) {
		r = r.Parent
	}
	return r
}

// noteUse records that a new global of that name could change what the routine in hand means.
func (c *checker) noteUse(folded string) {
	if c.user != nil {
		c.user.Uses[folded] = true
	}
}

// follow is noteUse for the name that a pointer or class type follows.
func (c *checker) follow(t *types.Type) {
	if c.user != nil && t.Referent != nil {
		c.user.Uses[typed.Fold(t.Referent.Name)] = true
	}
}

func (c *checker) tell(r Resolution) {
	if c.Listen != nil {
		c.Listen(r)
	}
}

// tellDeclared tells the listener what name has meant up to its declaration.
func (c *checker) tellDeclared(name *ast.Name) {
	if symbol := c.inSight(name.Text); symbol != nil {
		c.tell(Resolution{Name: name, Symbol: symbol, Declares: true})
	}
}

// inSight returns a symbol that name could mean, or nil. It leaves no trace.
func (c *checker) inSight(name string) *typed.Symbol {
	for _, spelt := range spellingsOf(name) {
		for s := range c.blocksWith(spelt) {
			if symbols := c.search(nil, s, spelt, typed.Fold(name), false); len(symbols) > 0 {
				return symbols[0]
			}
		}
	}
	return nil
}

func isBuiltinType(name string) bool {
	b := builtin.Find(name)
	return b != nil && b.IsType()
}

func (c *checker) markUsed(symbol *typed.Symbol) {
	if c.user != nil && symbol.Owner == nil && !symbol.IsMethod() {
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
		WithHint("spell it exactly as it is declared").Propose(replace(name.Span, first)).Propose(replace(name.Span, second))
}

// typ returns the type that m names, or nil.
func (m meaning) typ() *types.Type {
	switch {
	case m.symbol != nil && m.symbol.Kind == typed.TypeName:
		return m.symbol.Type
	case m.builtin != nil && m.builtin.IsType():
		return m.builtin.Type
	}
	return nil
}

// noun words what m is, with no article.
func (m meaning) noun() string {
	switch {
	case m.symbol != nil:
		return m.symbol.Noun()
	case m.member != nil && m.member.field != nil:
		return "field"
	case m.member != nil:
		return "method"
	case m.builtin.IsType():
		return "type"
	case m.builtin.Value != nil:
		return "built-in constant"
	}
	return "built-in function"
}
