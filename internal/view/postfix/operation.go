package postfix

import (
	"fmt"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// An operation is an operator or a built-in function in written postfix. No
// checker has seen that, so the types are judged as it is applied.
type operation struct {
	word
	operands int
	op       ast.Op
	function *builtin.Builtin
}

// operationOf returns nil if w is none.
func operationOf(w word) *operation {
	if op := w.unary(); op != ast.NoOp {
		return &operation{word: w, operands: 1, op: op}
	}
	if op := ast.Infix(w.token()); op != ast.NoOp {
		return &operation{word: w, operands: 2, op: op}
	}
	if b := builtin.Find(w.text); b != nil && b.Forms != nil && b.Forms[0].Eval != nil {
		return &operation{word: w, operands: len(b.Forms[0].Params), function: b}
	}
	return nil
}

// apply words the operation on its operands, and gives its result.
func (o *operation) apply(operands []item) (action string, result item, err error) {
	first, last := operands[0], operands[len(operands)-1]
	var t *types.Type
	var value types.Value
	switch {
	case o.function != nil:
		action = o.text + "(" + join(operands, ", ") + ")"
		for _, form := range o.function.Forms {
			if a, b := widened(first, form.Params[0]), widened(last, form.Params[0]); a.datum.Type == form.Params[0] && b.datum.Type == form.Params[0] {
				t = form.Result
				value, err = form.Call(o.text, a.scalar, b.scalar)
				break
			}
		}
	case o.operands == 1:
		if action, t = o.text+" "+first.text, resultType(o.op, first.datum.Type); t != nil {
			value, err = check.ApplyUnary(o.op, first.scalar)
		}
	default:
		action = join(operands, " "+o.text+" ")
		first, last = widened(first, last.datum.Type), widened(last, first.datum.Type)
		if first.datum.Type == last.datum.Type {
			t = resultType(o.op, first.datum.Type)
		}
		op := o.op
		if op == ast.Div {
			op = ast.Divide
		}
		if t != nil {
			value, err = check.ApplyBinary(op, first.datum.Type, first.scalar, last.scalar)
		}
	}
	if t == nil {
		return "", item{}, mismatch(o.word, operands)
	}
	return action, scalar(t, value), err
}

// resultType returns what op gives for operands of the type t, or nil if it does not take them.
func resultType(op ast.Op, t *types.Type) *types.Type {
	is := func(ops ...ast.Op) bool { return slices.Contains(ops, op) }
	switch {
	case op.Compares() && t.Scalar(), is(ast.Odd) && t == types.Integer:
		return types.Boolean
	case is(ast.ToReal) && t == types.Integer:
		return types.Real
	case is(ast.And, ast.Or, ast.Not) && t == types.Boolean, is(ast.Div, ast.Mod) && t == types.Integer, is(ast.Add) && t == types.String,
		is(ast.Add, ast.Subtract, ast.Multiply, ast.Divide, ast.Negate) && t.Numeric():
		return t
	}
	return nil
}

// widened returns an integer as a real, where a real is wanted.
func widened(it item, want *types.Type) item {
	if it.datum.Type == types.Integer && want == types.Real {
		return scalar(types.Real, types.Value{Real: float64(it.scalar.Int)})
	}
	return it
}

func mismatch(w word, operands []item) error {
	return fmt.Errorf("%s does not take %s", source.Quote(w.text), join(operands, " and "))
}
