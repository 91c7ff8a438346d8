package typed

import (
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// Whole returns what x is, or is an element or field of. For a place that is a
// Var, or a Deref if it lies on the heap.
func Whole(x Expr) Expr {
	for {
		switch part := x.(type) {
		case *Index:
			x = part.Array
		case *Field:
			x = part.Record
		default:
			return x
		}
	}
}

// Root returns the variable that x is, or is an element or field of. It is nil
// if x lies on the heap, or is not a place.
func Root(x Expr) *Var {
	root, _ := Whole(x).(*Var)
	return root
}

// OnHeap returns the block that x is, or is an element or field of, or nil.
func OnHeap(x Expr) *Deref {
	block, _ := Whole(x).(*Deref)
	return block
}

// IsPlace reports whether x has cells of its own.
func IsPlace(x Expr) bool { return Root(x) != nil || OnHeap(x) != nil }

// Declared returns the type that a place was declared with, which may be a range.
func Declared(x Expr) *types.Type {
	switch x := x.(type) {
	case *Var:
		return x.Symbol.Type
	case *Index:
		return x.Array.About().Type.Elem
	case *Field:
		return x.Field.Type
	case *Deref:
		return x.Pointer.About().Type.Referent.Type
	default:
		return x.About().Type
	}
}

// Copied reports whether a place is a variant's field or a part of one. As a
// "var" argument it is copied in, and assigned back when the call returns.
func Copied(x Expr) bool {
	for {
		switch part := x.(type) {
		case *Index:
			x = part.Array
		case *Field:
			if part.Field.Variant != nil {
				return true
			}
			x = part.Record
		default:
			return false
		}
	}
}

// Written returns x as an error quotes it. A "self" that was left out has no text of its own.
func Written(x Expr, text *source.Text) string {
	if v, ok := x.(*Var); ok && v.Symbol.Owner != nil && v.Symbol == v.Symbol.Owner.Self() {
		return v.Symbol.Name
	}
	return text.Excerpt(x.Where(), 40)
}
