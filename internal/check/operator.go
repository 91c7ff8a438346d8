package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// longestCallChain bounds how deep a row of declared operators nests, as each is a call round the one before.
const longestCallChain = 10_000

func (c *checker) unary(x *ast.Unary) typed.Expr {
	var operand typed.Expr
	result := types.Boolean
	switch x.Op {
	case ast.Not:
		operand = c.exprOf(types.Boolean, x.X, `the operand of "not"`)
	case ast.Odd:
		operand = c.exprOf(types.Integer, x.X, `the operand of "odd"`)
	default:
		operand = c.expr(x.X)
		if result = typeOf(operand); !result.Numeric() && !invalid(operand) {
			if call := c.declaredOperator(x.Op, x.Span, operand); call != nil {
				return call
			}
			c.errorf(diag.Type, x.X.Where(), "a sign needs a number, not %s", describe(result))
			return bad(x.Span)
		}
		if x.Op == ast.Identity {
			return operand
		}
	}
	if invalid(operand) {
		return bad(x.Span)
	}
	return &typed.Unary{Info: about(x.Span, result, operand), Op: x.Op, X: operand}
}

// chain checks a binary operator and those down its left side, without recursion.
func (c *checker) chain(x *ast.Binary) typed.Expr {
	spine := make([]*ast.Binary, 0, 4)
	for ok := true; ok; x, ok = x.Left.(*ast.Binary) {
		spine = append(spine, x)
	}
	result, nested := c.expr(spine[len(spine)-1].Left), 0
	for _, b := range slices.Backward(spine) {
		if b.Op == ast.Is || b.Op == ast.As {
			result = c.classTest(b, result)
		} else {
			result = c.binary(b.Op, b.OpSpan, b.Span, result, c.expr(b.Right))
		}
		if _, flat := result.(*typed.Binary); flat || invalid(result) {
			continue
		}
		if nested++; nested > longestCallChain {
			c.errorf(diag.Type, b.OpSpan, "this expression has too many declared operators in a row").WithHint("the limit is 10,000")
			result = bad(b.Span)
		}
	}
	return result
}

func (c *checker) binary(op ast.Op, opSpan, span source.Span, left, right typed.Expr) typed.Expr {
	if invalid(left) || invalid(right) {
		return bad(span)
	}
	t := operandType(op, typeOf(left), typeOf(right))
	if t == nil {
		if call := c.declaredOperator(op, span, left, right); call != nil {
			return call
		}
		d := c.errorf(diag.Type, opSpan, "%q cannot take %s and %s", c.text.Slice(opSpan), describe(typeOf(left)), describe(typeOf(right)))
		c.adviseOperands(d, op, left, right)
		return bad(span)
	}
	if typeOf(left) != typeOf(right) {
		left, _ = c.widen(left, t)
		right, _ = c.widen(right, t)
	}
	if op.Compares() {
		t = types.Boolean
	}
	if op == ast.Div {
		op = ast.Divide
	}
	x := c.binaries.next()
	x.Info, x.Op, x.OpSpan, x.Left, x.Right = about(span, t, left, right), op, opSpan, left, right
	return x
}

// operandType returns the type in which the built-in op works on a left and a right, or nil if it does not.
func operandType(op ast.Op, left, right *types.Type) *types.Type {
	t := left
	if left != right && widening(right, left) == misfit {
		t = right
	}
	if !accepts(op, t) || t != left && widening(left, t) == misfit {
		return nil
	}
	return t
}

func accepts(op ast.Op, t *types.Type) bool {
	switch op {
	case ast.Add:
		return t.Numeric() || t == types.String
	case ast.Subtract, ast.Multiply, ast.Divide:
		return t.Numeric()
	case ast.Div, ast.Mod:
		return t == types.Integer
	case ast.And, ast.Or:
		return t == types.Boolean
	case ast.Equal, ast.NotEqual:
		return t.Scalar()
	}
	return t.Scalar() && t.Kind != types.PointerKind
}

// operators returns the declarations of op that are in sight or, with none, those that come later.
func (c *checker) operators(op ast.Op) []*typed.Symbol {
	name := spelling{"operator " + op.String(), true}
	c.noteUse(name.text)
	for _, later := range [...]bool{false, true} {
		for s := range c.blocksWith(name) {
			if found := c.search(nil, s, name, name.text, later); len(found) > 0 {
				return c.overloadsOf(meaning{symbol: found[0], block: s, later: later}).routines
			}
		}
	}
	return nil
}

// declaredOperator returns the call that op on operands stands for, or nil if no declaration fits.
func (c *checker) declaredOperator(op ast.Op, span source.Span, operands ...typed.Expr) typed.Expr {
	best := c.best(overloads{routines: c.operators(op)}, operands)
	switch {
	case len(best) > 1:
		c.ambiguousCall(span, best[0].routine.Name, best)
		return bad(span)
	case len(best) == 1:
		args := make([]typed.Expr, len(operands))
		for i, param := range best[0].routine.Routine.Params {
			args[i], _ = c.coerce(operands[i], param.Type)
		}
		call := c.callOf(span, best[0].routine, args)
		call.Chosen = true
		return call
	case op != ast.NotEqual:
		return nil
	}
	equal := c.declaredOperator(ast.Equal, span, operands...)
	if equal == nil || invalid(equal) {
		return equal
	}
	return &typed.Unary{Info: about(span, types.Boolean, equal), Op: ast.Not, X: equal}
}

// operatorHeader checks what an operator may take and give.
func (c *checker) operatorHeader(r *typed.Routine) {
	decl, op, params := r.Decl, r.Decl.Op, r.Params
	wanted, sign := 2, source.Quote(op.String())
	if op == ast.Negate || op == ast.Identity || op == ast.Convert {
		wanted = 1
	}
	if len(params) != wanted {
		c.errorf(diag.Type, decl.Header, "the operator %s takes %s, not %d", sign, source.Count(wanted, "parameter", "parameters"), len(params))
		return
	}
	for _, group := range decl.Params {
		if group.ByRef || group.Type == nil {
			c.errorf(diag.Type, group.Span, `an operator's parameter has its type written, and no "var"`)
			return
		}
	}
	first, last, result := params[0].Type.Base(), params[wanted-1].Type.Base(), r.Result.Type
	switch {
	case first == types.Invalid || last == types.Invalid || result == types.Invalid:
	case op.Compares() && result != types.Boolean:
		c.errorf(diag.Type, decl.Header, "a comparison gives a boolean, not %s", describe(result))
	case op == ast.Convert && widening(first, result) != misfit:
		c.errorf(diag.Type, decl.Header, "%s can be stored in %s already", describe(first), describe(result)).WithHint("the built-in rules cannot be replaced")
	case wanted == 2 && operandType(op, first, last) != nil, wanted == 1 && op != ast.Convert && first.Numeric():
		c.errorf(diag.Type, decl.Header, "the built-in %s takes these types already", sign).
			WithHint("the built-in rules cannot be replaced; give it a parameter of another type, such as a record")
	}
}
