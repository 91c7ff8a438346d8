package check

import (
	"fmt"
	"slices"
	"strconv"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

func (c *checker) expr(x ast.Expr) typed.Expr {
	switch x := x.(type) {
	case *ast.Literal:
		return literal(x)
	case *ast.Name:
		return c.nameAsValue(x)
	case *ast.Paren:
		return c.expr(x.X)
	case *ast.Unary:
		return c.unary(x)
	case *ast.Binary:
		return c.chain(x)
	case *ast.Index:
		return c.subscripts(c.expr(x.X), x)
	case *ast.Field:
		return c.field(c.expr(x.X), x)
	case *ast.Call:
		return c.value(c.call(x, c.lookUp(x.Name, asCallee)), x.Name)
	case *ast.BadExpr:
		c.parts(x.Parts)
	}
	return bad(x.Where())
}

// parts judges what is whole of something unfinished. A name alone may yet
// get its arguments, so only its being declared is checked.
func (c *checker) parts(parts []ast.Expr) {
	for _, part := range parts {
		if name, ok := part.(*ast.Name); ok {
			c.lookUp(name, asValue)
		} else {
			c.expr(part)
		}
	}
}

func (c *checker) quote(x typed.Expr) string { return `"` + c.text.Excerpt(spanOf(x), 40) + `"` }

// literal ignores errors of conversion, which the lexer has ruled out.
func literal(x *ast.Literal) typed.Expr {
	result := &typed.Const{Info: typed.Info{Span: x.Span}}
	switch x.Token.Kind {
	case lexer.Integer:
		result.Type = types.Integer
		result.Value.Int, _ = strconv.ParseInt(x.Token.Text, 10, 64)
	case lexer.Real:
		result.Type = types.Real
		result.Value.Real, _ = strconv.ParseFloat(x.Token.Text, 64)
	default:
		result.Type, result.Value.Text = types.String, x.Token.StringValue()
	}
	return result
}

func (c *checker) nameAsValue(name *ast.Name) typed.Expr {
	m := c.lookUp(name, asValue)
	switch symbol := m.symbol; {
	case symbol != nil && symbol.Kind.Stored():
		return &typed.Var{Info: typed.Info{Span: name.Span, Type: symbol.Type}, Symbol: symbol}
	case symbol != nil && symbol.Kind == typed.Constant:
		return &typed.Const{Info: typed.Info{Span: name.Span, Type: symbol.Type}, Name: symbol.Name, Value: symbol.Value}
	case m.builtin != nil && m.builtin.Value != nil:
		return &typed.Const{Info: typed.Info{Span: name.Span, Type: m.builtin.Type}, Name: m.builtin.Name, Value: *m.builtin.Value}
	case symbol != nil && symbol.Kind == typed.TypeName, m.builtin != nil && m.builtin.IsType():
		c.errorf(diag.Type, name.Span, "%s is a type, not a value", source.Quote(name.Text))
		return bad(name.Span)
	case symbol != nil && symbol.Kind == typed.Procedure:
		return c.noValue(name)
	}
	return c.call(&ast.Call{At: name.At, Name: name}, m)
}

// value rejects the call of a procedure.
func (c *checker) value(call typed.Expr, name *ast.Name) typed.Expr {
	if typeOf(call) == nil {
		return c.noValue(name)
	}
	return call
}

func (c *checker) noValue(procedure *ast.Name) typed.Expr {
	c.errorf(diag.Type, procedure.Span, "%s is a procedure, and has no value", source.Quote(procedure.Text)).
		WithHint(fmt.Sprintf(`run it with "call %s"; only a function can stand in an expression`, source.Shorten(procedure.Text, 30)))
	return bad(procedure.Span)
}

// convert returns x as a value of type want, if it is or can become one.
func convert(x typed.Expr, want *types.Type) (typed.Expr, bool) {
	if typeOf(x) == types.Integer && want == types.Real {
		return &typed.Unary{Info: typed.Info{Span: spanOf(x), Type: want, Calls: x.About().Calls}, Op: ast.ToReal, X: x}, true
	}
	return x, invalid(x) || want == types.Invalid || types.Same(typeOf(x), want)
}

// exprOf checks an expression that must have type want to serve as role.
func (c *checker) exprOf(want *types.Type, written ast.Expr, role string) typed.Expr {
	x, ok := convert(c.expr(written), want)
	if !ok {
		c.errorf(diag.Type, written.Where(), "%s must be %s, not %s", role, describe(want), describe(typeOf(x))).
			WithHint(c.conversionHint(x, want))
		return bad(written.Where())
	}
	return x
}

func (c *checker) conversionHint(x typed.Expr, want *types.Type) string {
	text := c.text.Excerpt(spanOf(x), 30)
	switch have := typeOf(x); {
	case have == types.Real && want == types.Integer:
		return fmt.Sprintf("a real never becomes an integer by itself; write trunc(%s) or round(%[1]s)", text)
	case have.Numeric() && want == types.Boolean:
		return fmt.Sprintf(`compare it with something, as in "%s <> 0"`, text)
	case have == types.Boolean && want == types.Integer:
		return fmt.Sprintf("ord(%s) gives 1 or 0", text)
	case have == types.String && want.Numeric():
		return `a number has no quotes; for text, declare "var s: string"`
	case have.Scalar() && want == types.String:
		return fmt.Sprintf("str(%s) makes a string of it", text)
	}
	return ""
}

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
	return &typed.Unary{Info: typed.Info{Span: x.Span, Type: result, Calls: operand.About().Calls}, Op: x.Op, X: operand}
}

// chain checks a binary operator and those down its left side, without recursion.
func (c *checker) chain(x *ast.Binary) typed.Expr {
	spine := make([]*ast.Binary, 0, 4)
	for ok := true; ok; x, ok = x.Left.(*ast.Binary) {
		spine = append(spine, x)
	}
	result := c.expr(spine[len(spine)-1].Left)
	for _, b := range slices.Backward(spine) {
		result = c.binary(b.Op, b.OpSpan, b.Span, result, c.expr(b.Right))
	}
	return result
}

func (c *checker) binary(op ast.Op, opSpan, span source.Span, left, right typed.Expr) typed.Expr {
	if invalid(left) || invalid(right) {
		return bad(span)
	}
	t := typeOf(left)
	if t.Numeric() && typeOf(right) == types.Real {
		t = types.Real
	}
	l, _ := convert(left, t)
	r, alike := convert(right, t)
	if !alike || !accepts(op, t) {
		c.errorf(diag.Type, opSpan, "%q cannot take %s and %s", c.text.Slice(opSpan), describe(typeOf(left)), describe(typeOf(right))).
			WithHint(c.operatorHint(op, left, right))
		return bad(span)
	}
	if op.Compares() {
		t = types.Boolean
	}
	if op == ast.Div {
		op = ast.Divide
	}
	return &typed.Binary{Info: typed.Info{Span: span, Type: t, Calls: l.About().Calls || r.About().Calls}, Op: op, OpSpan: opSpan, Left: l, Right: r}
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
	}
	return t.Scalar()
}

func (c *checker) operatorHint(op ast.Op, left, right typed.Expr) string {
	other := func(t *types.Type) typed.Expr {
		if typeOf(left) == t {
			return right
		}
		return left
	}
	inner, chained := left.(*typed.Binary)
	switch {
	case !typeOf(left).Scalar() || !typeOf(right).Scalar():
		return "operators work on single values; take the elements or fields one by one"
	case op.Compares() && chained && inner.Op.Compares():
		return `comparisons do not chain; write "a < b and b < c"`
	case op == ast.Or && chained && inner.Op == ast.Equal && typeOf(right) == typeOf(inner.Right):
		return fmt.Sprintf(`each side needs its own comparison, as in "%s or %s = %s"`,
			c.text.Excerpt(inner.Span, 30), c.text.Excerpt(spanOf(inner.Left), 30), c.text.Excerpt(spanOf(right), 30))
	case op == ast.And || op == ast.Or:
		return c.conversionHint(other(types.Boolean), types.Boolean)
	case op == ast.Div || op == ast.Mod:
		return c.conversionHint(other(types.Integer), types.Integer)
	case op == ast.Add && (typeOf(left) == types.String || typeOf(right) == types.String):
		return c.conversionHint(other(types.String), types.String)
	}
	return ""
}
