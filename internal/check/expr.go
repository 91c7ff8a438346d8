package check

import (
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
		return c.literal(x)
	case *ast.Name:
		return c.nameAsValue(x, c.lookUp(x, asValue))
	case *ast.Paren:
		return c.expr(x.X)
	case *ast.Unary:
		return c.unary(x)
	case *ast.Binary:
		return c.chain(x)
	case *ast.Index:
		return c.subscripts(c.subscripted(x), x)
	case *ast.Field:
		selected := asCall(x)
		return c.value(c.selection(selected), selected)
	case *ast.Deref:
		return c.deref(c.expr(x.X), x)
	case *ast.Call:
		return c.value(c.call(x), x)
	case *ast.Inherited:
		if call := c.passOn(x.Span); call != nil && call.Type != nil {
			return call
		}
		c.errorf(diag.Type, x.Span, "no ancestor has such a function, so there is no value to inherit")
	case *ast.ListValue, *ast.RecordValue:
		c.errorf(diag.Type, x.Where(), "only a constant array or record can have such a value").
			WithHint(`give the constant a type, as in "const a: array[1..2] of integer = (1, 2)"`)
	case *ast.BadExpr:
		c.parts(x.Parts)
	}
	return bad(x.Where())
}

// valueOrType is expr where the name of a type may stand too. It returns one or the other.
func (c *checker) valueOrType(x ast.Expr) (typed.Expr, *types.Type) {
	name, ok := x.(*ast.Name)
	if !ok {
		return c.expr(x), nil
	}
	m := c.lookUp(name, asValue)
	if t := m.typ(); t != nil {
		return nil, t
	}
	return c.nameAsValue(name, m), nil
}

// subscripted checks what stands before the brackets of x, which may be meant for a call's.
func (c *checker) subscripted(x *ast.Index) typed.Expr {
	name, ok := x.X.(*ast.Name)
	if !ok {
		return c.expr(x.X)
	}
	m := c.lookUp(name, asValue)
	if m.builtin != nil && m.builtin.IsRoutine() && !m.builtin.Yields || m.symbol != nil && m.symbol.Routine != nil && len(m.symbol.Routine.Params) == len(x.Indices) && !isMarked(m.symbol) {
		d := c.errorf(diag.Type, name.Span, "%s is a %s, not an array", source.Quote(name.Text), m.noun()).
			WithHint(`its arguments go in round brackets, as in "` + short(name.Text) + `(…)"`)
		c.swapBrackets(d, name.Span, x.Span, "(", ")")
		return bad(name.Span)
	}
	return c.nameAsValue(name, m)
}

// parts judges what is whole of something unfinished. A name alone may yet
// get its arguments, so only its being declared is checked.
func (c *checker) parts(parts []ast.Expr) {
	for _, part := range parts {
		switch part := part.(type) {
		case *ast.Name:
			c.lookUp(part, asValue)
		case *ast.Field: // and so may a method
			if base, t := c.valueOrType(part.X); t == nil && !typeOf(base).IsClass() {
				c.field(base, asCall(part))
			}
		case *ast.Call:
			if part.Receiver == nil || hasBrackets(part) {
				c.call(part)
			}
		case *ast.Inherited, *ast.ListValue, *ast.RecordValue:
		default:
			c.expr(part)
		}
	}
}

// literal ignores errors of conversion, which the lexer has ruled out.
func (c *checker) literal(x *ast.Literal) typed.Expr {
	t, value := types.String, types.Value{}
	switch x.Kind {
	case lexer.Integer:
		t = types.Integer
		value.Int, _ = strconv.ParseInt(x.Text, 10, 64)
	case lexer.Real:
		t = types.Real
		value.Real, _ = strconv.ParseFloat(x.Text, 64)
	default:
		value.Text = x.StringValue()
	}
	return c.known(x.Span, t, "", value)
}

func (c *checker) nameAsValue(name *ast.Name, m meaning) typed.Expr {
	switch symbol := m.symbol; {
	case symbol != nil && symbol.Kind.Stored():
		return c.variable(name.Span, symbol)
	case symbol != nil && symbol.Kind == typed.Constant:
		return c.known(name.Span, symbol.Type, symbol.Name, symbol.Value)
	case m.builtin != nil && m.builtin.Value != nil:
		return c.known(name.Span, m.builtin.Type, m.builtin.Name, *m.builtin.Value)
	case m.typ() == types.Invalid:
		return bad(name.Span)
	case m.typ() != nil:
		if d := c.errorf(diag.Type, name.Span, "%s is a type, not a value", source.Quote(name.Text)); m.typ().IsClass() {
			d.WithHint(`to make an object, write "` + short(name.Text) + `.Create"`).Propose(after(name.Span, ".Create"))
		}
		return bad(name.Span)
	}
	x := &ast.Call{At: name.At, Name: name}
	if m.symbol != nil && m.symbol.Kind == typed.Procedure && c.overloadsOf(m).single() {
		return c.noValue(x)
	}
	return c.value(c.callMeant(x, m), x)
}
