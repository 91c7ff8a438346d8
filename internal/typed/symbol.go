// Package typed is the checked tree: every name is a symbol with an address,
// every expression has a type, and every conversion is explicit. The engine
// and all views read this one tree, and none of them looks up a name.
package typed

import (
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

// A Symbol is one declaration of a name. Overloads share a name. A method is a
// global routine with a name such as "TShape.move", and an operator one such as "operator +".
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
	// Fixed marks a Variable that was declared as a constant array or record.
	// Ordinary assignments give it its value, where an initial value would stand.
	Fixed bool
	// Listed marks a Constant that its enumeration declares.
	Listed bool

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

	// Alias marks a type's name that is a second one for a built-in type, an enumeration or a class.
	Alias bool
	// Class is set for the name of a class.
	Class *Class
	// Referent is what a "^" before this type's name points to.
	Referent *types.Referent
}

// KindName returns the kind as a table words it.
func (s *Symbol) KindName() string {
	switch {
	case s.Fixed:
		return Constant.String()
	case s.IsMethod():
		return "method"
	}
	return s.Kind.String()
}

// Noun returns the kind as a message words it.
func (s *Symbol) Noun() string {
	switch {
	case s.Fixed:
		return Constant.Noun()
	case s.IsMethod():
		return "method"
	case s.Routine != nil && s.Routine.Decl.Op != ast.NoOp:
		return "operator"
	case s.Class != nil:
		return "class"
	}
	return s.Kind.Noun()
}

// IsMethod reports whether s names a method.
func (s *Symbol) IsMethod() bool { return s.Routine != nil && s.Routine.Class != nil }

// Lists reports whether s is the declaration of an enumeration.
func (s *Symbol) Lists() bool {
	return s.Kind == TypeName && s.Type.Kind == types.EnumKind && !s.Type.IsRange() && !s.Alias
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
