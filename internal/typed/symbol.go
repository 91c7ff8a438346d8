// Package typed is the checked tree: every name is a symbol with an address,
// every expression has a type, and every conversion is explicit. The engine
// and all views read this one tree, and none of them looks up a name.
package typed

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Kind is what a name was declared as.
type Kind uint8

// The kinds of symbol.
const (
	Constant Kind = iota
	TypeName
	Procedure
	Function
	Variable
	Parameter
	Reference // a "var" parameter: its cell holds an address
	Result    // where a function's result is kept; it has the function's name
)

func (k Kind) String() string {
	return [...]string{"const", "type", "procedure", "function", "var", "param", "var param", "result"}[k]
}

// Noun returns the kind as a message words it.
func (k Kind) Noun() string {
	return [...]string{"constant", "type", "procedure", "function", "variable", "parameter", "parameter", "result"}[k]
}

// Stored reports whether a symbol of this kind has cells.
func (k Kind) Stored() bool { return k >= Variable }

// LinkCells is how many cells come before the variables in Wirth's frame.
const LinkCells = 3

// A Symbol is one declaration of a name.
type Symbol struct {
	Name   string
	Kind   Kind
	Type   *types.Type // a function's is its result's; a procedure has none
	Value  types.Value // of a constant
	Source *source.Text
	Span   source.Span
	Used   bool
	Order  int // of declaration within its scope
	Rank   int // the Order of the first declaration that this one stands in for

	// Assumed marks a variable that nothing declares, which a view took for an integer.
	Assumed bool

	Owner *Routine // in whose block it is declared; nil for a global
	Level int      // of that block; 0 is outermost
	// Address is the offset in the block's frame, in Wirth's layout. For a
	// global it is set by LayOut.
	Address int
	// Cell is where the engine keeps a global variable.
	Cell int

	// Routine is a procedure or function's latest translation. It may be
	// replaced, but only by one with the same signature.
	Routine *Routine
}

// Size returns the cells that s takes in its block's frame.
func (s *Symbol) Size() int {
	switch {
	case s.Kind == Reference:
		return 1
	case s.Kind.Stored():
		return s.Type.Size
	}
	return 0
}

// LayOut gives symbols their addresses in one frame, and returns its size.
func LayOut(symbols []*Symbol) int {
	size := LinkCells
	for _, s := range symbols {
		if s.Kind.Stored() {
			s.Address, size = size, min(size+s.Size(), types.MaxSize)
		}
	}
	return size
}

// A Routine is a checked procedure or function.
type Routine struct {
	Name   string
	Source *source.Text
	Decl   *ast.RoutineDecl
	Parent *Routine // nil if it is global
	Level  int      // of its own block
	Params []*Symbol
	Result *Symbol // nil for a procedure; Used if the function assigns to its name
	// Symbols holds the parameters, the result and the declarations, in that order.
	Symbols   []*Symbol
	FrameSize int
	// Body starts with the initial values. It is nil until there is one.
	Body *Block
	// For a global routine, Needs holds the globals that it names, and Uses
	// each name (as Fold gives it) whose meaning in it a new global could change.
	Needs, Uses map[string]bool
}

// SameSignature reports whether a call that suits r suits other too.
func (r *Routine) SameSignature(other *Routine) bool {
	if (r.Result == nil) != (other.Result == nil) || r.Result != nil && !types.Same(r.Result.Type, other.Result.Type) {
		return false
	}
	return slices.EqualFunc(r.Params, other.Params, func(a, b *Symbol) bool {
		return a.Kind == b.Kind && types.Same(a.Type, b.Type)
	})
}

// Fold returns the spelling that all letter cases of a name share.
func Fold(name string) string { return strings.ToLower(name) }

// A Scope is the symbol table of one block. The zero value is empty.
type Scope struct {
	byFolded map[string][]*Symbol
	next     int
}

// Next returns the Order that the next declaration gets.
func (s *Scope) Next() int { return s.next }

// Len returns about how many names there are: spellings of one name count once.
func (s *Scope) Len() int { return len(s.byFolded) }

// Spellings returns the symbols whose names fold to folded.
func (s *Scope) Spellings(folded string) []*Symbol { return s.byFolded[folded] }

// Declares reports whether name is declared in any letter case, and whether as
// a routine with parameters. That is all the parser asks of a symbol table.
func (s *Scope) Declares(name string) (declared, takesArguments bool) {
	spellings := s.Spellings(Fold(name))
	return len(spellings) > 0, slices.ContainsFunc(spellings, func(symbol *Symbol) bool {
		return symbol.Routine != nil && len(symbol.Routine.Params) > 0
	})
}

// Exact returns the symbol spelt just so, or nil.
func (s *Scope) Exact(name string) *Symbol {
	for _, symbol := range s.byFolded[Fold(name)] {
		if symbol.Name == name {
			return symbol
		}
	}
	return nil
}

// Put enters symbol, in the place of any of the same name.
func (s *Scope) Put(symbol *Symbol) {
	symbol.Rank = symbol.Order
	if old := s.Exact(symbol.Name); old != nil {
		symbol.Rank = old.Rank
	}
	s.Restore(symbol)
}

// Restore enters symbol with the Rank that it has.
func (s *Scope) Restore(symbol *Symbol) {
	if s.byFolded == nil {
		s.byFolded = map[string][]*Symbol{}
	}
	s.Remove(symbol.Name)
	folded := Fold(symbol.Name)
	s.byFolded[folded] = append(s.byFolded[folded], symbol)
	s.next = max(s.next, symbol.Order+1)
}

// Remove takes out the symbol spelt name, if there is one.
func (s *Scope) Remove(name string) {
	folded := Fold(name)
	if rest := slices.DeleteFunc(s.byFolded[folded], func(old *Symbol) bool { return old.Name == name }); len(rest) > 0 {
		s.byFolded[folded] = rest
	} else {
		delete(s.byFolded, folded)
	}
}

// Symbols returns all the symbols in order of declaration.
func (s *Scope) Symbols() []*Symbol {
	all := make([]*Symbol, 0, len(s.byFolded))
	for _, spellings := range s.byFolded {
		all = append(all, spellings...)
	}
	SortByOrder(all)
	return all
}

// SortByOrder puts symbols of one scope in order of declaration.
func SortByOrder(symbols []*Symbol) {
	slices.SortFunc(symbols, func(a, b *Symbol) int { return cmp.Compare(a.Rank, b.Rank) })
}
