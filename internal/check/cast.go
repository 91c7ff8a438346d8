package check

import (
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// classTest checks "object is name" and "object as name".
func (c *checker) classTest(x *ast.Binary, object typed.Expr) typed.Expr {
	name, ok := x.Right.(*ast.Name)
	if !ok || invalid(object) {
		return bad(x.Span)
	}
	if t := typeOf(object); !t.IsClass() && t != types.Nil {
		d := c.errorf(diag.Type, x.OpSpan, "%q needs an object, not %s", x.Op.String(), describe(t))
		if x.Op == ast.Is {
			d.WithHint(`to compare, write "="`).Propose(replace(x.OpSpan, "="))
		}
		return bad(x.Span)
	}
	if x.Op == ast.Is && c.inSight(name.Text) == nil && strings.EqualFold(name.Text, "nil") {
		c.errorf(diag.Type, x.OpSpan, `"is" needs a class after it`).WithHint(`to compare, write "="`).Propose(replace(x.OpSpan, "="))
		return bad(x.Span)
	}
	return c.cast(x.Op, x.Span, object, c.classNamed(name))
}

func (c *checker) cast(op ast.Op, span source.Span, object typed.Expr, class *typed.Class) typed.Expr {
	switch {
	case class == nil:
		return bad(span)
	case !related(typeOf(object), class.Type):
		c.errorf(diag.Type, span, "%s can never be a %s", describe(typeOf(object)), short(class.Name())).
			WithHint("an object is of its own class and of that class's ancestors, and of no other")
		return bad(span)
	case op == ast.Is:
		return &typed.Is{Info: about(span, types.Boolean, object), Object: object, Class: class}
	}
	return &typed.As{Info: about(span, class.Type, object), Object: object, Class: class}
}
