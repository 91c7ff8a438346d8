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

	// A Field is one field of a record.
	Field struct {
		Info
		Record Expr
		Field  types.Field
	}

	// A Unary is Negate, Not, Odd or ToReal.
	Unary struct {
		Info
		Op ast.Op
		X  Expr
	}

	// A Binary has operands of one scalar type; "div" has become Divide. A
	// long sum nests to the left without limit, so walk it with Chain.
	Binary struct {
		Info
		Op          ast.Op
		OpSpan      source.Span
		Left, Right Expr
	}

	// A Call calls a function or, with no Type, a procedure. The argument of
	// a Reference parameter is a place.
	Call struct {
		Info
		Callee *Symbol
		Args   []Expr
	}

	// A Builtin calls a built-in function.
	Builtin struct {
		Info
		Name string
		Form *builtin.Form
		Args []Expr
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

// Root returns the variable that x is, or is an element or field of. It is nil
// if x is not a place.
func Root(x Expr) *Var {
	for {
		switch part := x.(type) {
		case *Var:
			return part
		case *Index:
			x = part.Array
		case *Field:
			x = part.Record
		default:
			return nil
		}
	}
}
