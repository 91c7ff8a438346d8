package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/types"
)

// ApplyUnary works out op on a known value, as in a constant.
func ApplyUnary(op ast.Op, x types.Value) (types.Value, error) { return foldUnary(op, x) }

// ApplyBinary works out op on two known values of type t, as in a constant.
func ApplyBinary(op ast.Op, t *types.Type, a, b types.Value) (types.Value, error) {
	if op == ast.And && a.Int == 0 || op == ast.Or && a.Int != 0 {
		return a, nil
	}
	return foldBinary(op, t, a, b)
}
