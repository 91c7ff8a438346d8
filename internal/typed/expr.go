package typed

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// An Expr is a checked expression. Parentheses and a plus sign leave no node.
// One with an error is a Const of the type Invalid, in a tree that never runs.
//
//sumtype:decl
type Expr interface {
	Node
	About() *Info
}

// Info is what every expression knows of itself.
type Info struct {
	Span source.Span
	// Type is never a range, but its base: see Declared. A value that suits a
	// pointer or a class keeps its own type, which may be Nil or a descendant.
	Type *types.Type
	// Calls says that evaluating it calls a function, which may change any variable.
	Calls bool
}

// About returns i.
func (i *Info) About() *Info { return i }

// Where returns the span.
func (i *Info) Where() source.Span { return i.Span }

type (
	// A Const is a literal or, if it has a Name, a constant.
	Const struct {
		Info
		Name  string
		Value types.Value
	}

	// A Var is a variable, a parameter or a function's result.
	Var struct {
		Info
		Symbol *Symbol
	}

	// An Index is one subscript of an array; m[i, j] is two.
	Index struct {
		Info
		Array, Index Expr
	}

	// A Char is one character of a string.
	Char struct {
		Info
		String, Index Expr
	}

	// A Field is one field of a record; that of an object is one of a Deref.
	// A field in a variant is checked, like a Deref, at the load or store itself.
	Field struct {
		Info
		Record Expr
		Field  *types.Field
	}

	// A Unary is Negate, Not, Odd or ToReal.
	Unary struct {
		Info
		Op ast.Op
		X  Expr
	}

	// A Binary has operands of one scalar type; "div" has become Divide.
	// Enumerations and pointers are compared as their cells are. A
	// long sum nests to the left without limit, so walk it with Chain.
	Binary struct {
		Info
		Op          ast.Op
		OpSpan      source.Span
		Left, Right Expr
	}

	// A Call calls a function or, with no Type, a procedure. Methods, declared
	// operators and conversions are called so too. The argument of a Reference
	// parameter is a place: see Copied.
	//
	// A method's first argument is its object, which must be neither nil nor
	// freed once all the arguments are evaluated. In "T.Create(…)" it is a New,
	// which is evaluated last. A constructor is a function that returns self.
	Call struct {
		Info
		Callee *Symbol
		Args   []Expr
		// Chosen says that Callee is an overload, an operator or a conversion.
		Chosen bool
		// Virtual calls, in place of Callee, what the object's class has in Callee's Slot.
		Virtual bool
		// Frees frees the object after the call: this is "o.Destroy" or, if it
		// also SkipsNil and so does nothing for nil, "o.Free".
		Frees, SkipsNil bool
	}

	// A Builtin calls a built-in function. "eof", "now" and "pending" have no
	// Eval, as they ask the machine. "str" of an enumeration has a Form of its own.
	Builtin struct {
		Info
		Name string
		Form *builtin.Form
		Args []Expr
	}

	// A RangeCheck is the cell of X, and an error unless Range contains it. It
	// serves stores, arguments and results, and also "colour(n)", "succ" and
	// "pred", where X is an integer and the Type is not.
	RangeCheck struct {
		Info
		X     Expr
		Range *types.Type
	}

	// An Ord is the cell of an enumeration, as an integer. It needs no code.
	Ord struct {
		Info
		X Expr
	}

	// A Deref is the block that Pointer points to: a place, whatever Pointer
	// is. Pointer is evaluated when the place is found, but must be neither nil
	// nor freed at the load or store itself.
	Deref struct {
		Info
		Pointer Expr
	}

	// A New makes a block of its Type's Referent, all zero, and gives the pointer.
	// "new(p)" is an Assign of one. Its Span is the place where the block is allocated.
	New struct {
		Info
		Class *Class // if the block is an object
	}

	// An Is asks whether Object is of Class or a descendant. It is false for
	// nil, and an error for a freed object.
	Is struct {
		Info
		Object Expr
		Class  *Class
	}

	// An As gives Object, and is an error unless that is nil or Is of Class.
	As struct {
		Info
		Object Expr
		Class  *Class
	}

	// A ClassName is the name of the class of Object, which must be neither nil nor freed.
	ClassName struct {
		Info
		Object Expr
	}
)

// Chain returns b and the Binary nodes down its left side, innermost first.
// Evaluate the first one's Left, and then each one's Right and Op in turn.
func (b *Binary) Chain() []*Binary {
	chain := make([]*Binary, 0, 4)
	for ok := true; ok; b, ok = b.Left.(*Binary) {
		chain = append(chain, b)
	}
	slices.Reverse(chain)
	return chain
}

// NewConst returns a value of type t that has no name.
func NewConst(span source.Span, t *types.Type, value types.Value) *Const {
	return &Const{Info: Info{Span: span, Type: t}, Value: value}
}
