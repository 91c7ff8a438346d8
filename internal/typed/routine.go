package typed

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Routine is a checked procedure, function, method or operator. A few are
// made by the checker and are in no scope, so find them through the calls.
type Routine struct {
	Name   string
	Source *source.Text
	// Decl is its declaration; for a method with no body, its header in the class.
	Decl   *ast.RoutineDecl
	Parent *Routine // nil if it is global
	Level  int      // of its own block
	Params []*Symbol
	Result *Symbol // nil for a procedure; Used if the function names it
	// Symbols holds the parameters, the result and the declarations, in that order.
	Symbols   []*Symbol
	FrameSize int
	// Body starts with the initial values. It is nil until there is one.
	Body *Block
	// For a global routine, Needs holds the globals that it names, and Uses
	// each name (as Fold gives it) whose meaning in it a new global could change.
	Needs, Uses map[string]bool

	Overload bool // it is marked so, or is an operator
	// NamesResult says that "result" in it is a result, which no new global may capture.
	NamesResult bool
	Method
}

// Method is what a routine has if it is one. Its first parameter is then "self".
type Method struct {
	Class *Class
	// Header is where its class declares it, in the class's Source.
	Header *ast.RoutineDecl
	// A Virtual method has a Slot in the VMT. An Abstract one never has a Body.
	Virtual, Abstract bool
	Slot              int
	Constructor       bool
}

// Self returns a method's first parameter, and nil for any other routine.
func (r *Routine) Self() *Symbol {
	if r.Class == nil {
		return nil
	}
	return r.Params[0]
}

// WrittenParams returns the parameters but for "self".
func (r *Routine) WrittenParams() []*Symbol {
	if r.Class == nil {
		return r.Params
	}
	return r.Params[1:]
}

// Signature tells r from its overloads, as in "show(real)" or "operator +(complex, real)".
func (r *Routine) Signature() string {
	var params []string
	for _, param := range r.WrittenParams() {
		params = append(params, param.Type.String())
	}
	return r.Name + "(" + strings.Join(params, ", ") + ")"
}

// SameSignature reports whether a call that suits r suits other too, given an object for each.
func (r *Routine) SameSignature(other *Routine) bool {
	if (r.Result == nil) != (other.Result == nil) || r.Constructor != other.Constructor ||
		r.Result != nil && !r.Constructor && !types.Same(r.Result.Type, other.Result.Type) {
		return false
	}
	return slices.EqualFunc(r.WrittenParams(), other.WrittenParams(), func(a, b *Symbol) bool {
		return a.Kind == b.Kind && types.Same(a.Type, b.Type)
	})
}

// Rivals reports whether r and other are too alike to be overloads of one name.
func (r *Routine) Rivals(other *Routine) bool {
	if r.Decl.Op == ast.Convert && other.Decl.Op == ast.Convert && !types.Same(r.Result.Type.Base(), other.Result.Type.Base()) {
		return false
	}
	return slices.EqualFunc(r.WrittenParams(), other.WrittenParams(), func(a, b *Symbol) bool { return types.Same(a.Type, b.Type) })
}

// Creates returns the New of "T.Create(…)", and nil for any other call.
func (x *Call) Creates() *New {
	if len(x.Args) == 0 {
		return nil
	}
	object, _ := x.Args[0].(*New)
	return object
}
