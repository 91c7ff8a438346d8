package asm

import (
	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// tree converts an integer expression, and refuses any other.
func (t *translator) tree(x typed.Expr) *node {
	if what := uncovered(x); what != "" {
		t.refuse(x.About().Span, what)
		return immediate(0)
	}
	switch x := x.(type) {
	case *typed.Const:
		return immediate(x.Value.Int)
	case *typed.Var:
		return &node{operand: "[" + x.Symbol.Name + "]"}
	case *typed.Unary: // of integers, only a minus
		if literal, ok := x.X.(*typed.Const); ok {
			return immediate(-literal.Value.Int)
		}
		return combine(ast.Multiply, t.tree(x.X), immediate(-1))
	}
	chain := x.(*typed.Binary).Chain()
	result := t.tree(chain[0].Left)
	for _, link := range chain {
		result = combine(link.Op, result, t.tree(link.Right))
	}
	return result
}

// uncovered names what the machine lacks for the top of x, if anything.
func uncovered(x typed.Expr) string {
	switch x := x.(type) {
	case *typed.Call:
		return "calls"
	case *typed.Builtin:
		return "built-in functions"
	case *typed.Index:
		return "arrays"
	case *typed.Field:
		return "records"
	case *typed.Var:
		if x.Symbol.Kind == typed.Reference {
			return "var parameters"
		}
		if x.Type == types.Boolean {
			return "boolean variables"
		}
	}
	return [...]string{
		types.RealKind: "reals", types.BooleanKind: "boolean values outside a condition", types.StringKind: "strings",
		types.ArrayKind: "arrays", types.RecordKind: "records",
	}[x.About().Type.Kind]
}
