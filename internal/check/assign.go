package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// target checks an expression that is stored into.
func (c *checker) target(x ast.Expr) typed.Expr {
	switch x := x.(type) {
	case *ast.Name:
		return c.nameAsTarget(x)
	case *ast.Field:
		return c.field(c.target(x.X), x)
	case *ast.Index:
		element := c.subscripts(c.target(x.X), x)
		if _, char := element.(*typed.Char); !char {
			return element
		}
		c.errorf(diag.Type, x.Span, "a string's characters cannot be changed").WithHint(`build a new string with "+"`)
	case *ast.BadExpr:
		c.parts(x.Parts)
	default:
		c.errorf(diag.Type, x.Where(), "only a variable, an element or a field can be given a value")
	}
	return bad(x.Where())
}

func (c *checker) nameAsTarget(name *ast.Name) typed.Expr {
	m := c.lookUp(name, asValue)
	symbol := m.symbol
	for r := c.routine; r != nil && symbol != nil && symbol.Kind == typed.Function; r = r.Parent {
		if r.Decl == symbol.Routine.Decl {
			symbol, r.Result.Used = r.Result, true
		}
	}
	if symbol != nil && symbol.Kind.Stored() {
		return &typed.Var{Info: typed.Info{Span: name.Span, Type: symbol.Type}, Symbol: symbol}
	}
	if m == (meaning{}) || c.scope.damaged || c.unknown[name.Text] {
		return bad(name.Span)
	}
	d := c.errorf(diag.Type, name.Span, "cannot assign to %s %s", m.noun(), source.Quote(name.Text))
	switch {
	case m.builtin != nil:
		d.Hint = `declare a variable of that name first, with "var ` + name.Text + `"`
	case symbol.Kind == typed.Constant:
		d.Hint = "declare it with var to change it"
	case symbol.Kind == typed.Function:
		d.Hint = "a function's name takes a value only inside that function"
	default:
		d.Hint = "only a variable can be given a value"
	}
	return bad(name.Span)
}

// storable returns value as one that target can hold.
func (c *checker) storable(target, value typed.Expr) typed.Expr {
	converted, ok := convert(value, typeOf(target))
	if !ok {
		c.errorf(diag.Type, spanOf(value), "cannot store %s in %s, which is %s", describe(typeOf(value)), c.quote(target), describe(typeOf(target))).
			WithHint(c.conversionHint(value, typeOf(target)))
	}
	return converted
}

func (c *checker) assign(s *ast.Assign) typed.Stmt {
	target := c.target(s.Target)
	var value typed.Expr
	if s.Value == nil {
		value = &typed.Const{Info: typed.Info{Span: source.Span{Start: s.Span.End - 1, End: s.Span.End}, Type: types.Integer}, Value: types.Value{Int: 1}}
	} else {
		value = c.expr(s.Value)
	}
	if t := typeOf(target); s.Op != ast.NoOp && t != types.Invalid && !accepts(s.Op, t) {
		c.errorf(diag.Type, s.Span, "%q does not work on %s", s.Op.String(), describe(t))
		value = bad(s.Span)
	}
	return &typed.Assign{At: s.At, Target: target, Op: s.Op, Value: c.storable(target, value)}
}
