package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A cost says how well a value fits a type: the less, the better.
type cost int

const (
	exactly   cost = 0
	widened   cost = 1 // for each step up to an ancestor
	converted cost = 2 * mostMembers
	misfit    cost = 3 * converted
)

// widening returns the cost of taking a have for a want with no declared operator.
func widening(have, want *types.Type) cost {
	switch have, want = have.Base(), want.Base(); {
	case have == want, have == types.Invalid, want == types.Invalid, have == types.Nil && want.Kind == types.PointerKind:
		return exactly
	case have == types.Integer && want == types.Real:
		return widened
	case have.IsClass() && want.IsClass() && have.Referent.Is(want.Referent):
		return widened * cost(have.Referent.Distance(want.Referent))
	case types.Same(have, want):
		return exactly
	}
	return misfit
}

// related reports whether a value of one of the types can be taken for the other.
func related(a, b *types.Type) bool { return widening(a, b) != misfit || widening(b, a) != misfit }

// widen returns x as a value of type want, if it can become one with no declared operator.
func (c *checker) widen(x typed.Expr, want *types.Type) (typed.Expr, bool) {
	switch {
	case typeOf(x) == want:
		return x, true
	case widening(typeOf(x), want) == misfit:
		return x, false
	case typeOf(x) == types.Integer && want == types.Real:
		c.warnOfDivision(x)
		return &typed.Unary{Info: about(spanOf(x), want, x), Op: ast.ToReal, X: x}, true
	case want.IsRange():
		return inRange(x, want), true
	}
	c.follow(typeOf(x))
	return x, true
}

// inRange returns x, which is checked to lie in an Ordinal type t unless that is plain.
func inRange(x typed.Expr, t *types.Type) typed.Expr {
	if known, ok := x.(*typed.Const); invalid(x) || ok && known.Type == t.Base() && t.Contains(known.Value.Int) {
		return x
	}
	return &typed.RangeCheck{Info: about(spanOf(x), t, x), X: x, Range: t}
}

// conversion returns the "operator :=" that best makes a want of a have, and its cost.
func (c *checker) conversion(have, want *types.Type) (best *typed.Symbol, least cost) {
	least = misfit
	for _, operator := range c.operators(ast.Convert) {
		if r := operator.Routine; len(r.Params) == 1 && types.Same(r.Result.Type.Base(), want.Base()) {
			if price := converted + widening(have, r.Params[0].Type); price < least {
				best, least = operator, price
			}
		}
	}
	return best, least
}

// coerce is widen for a store, a result or an argument, where a declared conversion may help.
func (c *checker) coerce(x typed.Expr, want *types.Type) (typed.Expr, bool) {
	if widened, ok := c.widen(x, want); ok {
		return widened, true
	}
	operator, _ := c.conversion(typeOf(x), want)
	if operator == nil {
		return x, false
	}
	x, _ = c.widen(x, operator.Routine.Params[0].Type)
	call := c.callOf(spanOf(x), operator, []typed.Expr{x})
	call.Chosen = true
	return c.widen(call, want)
}

// exprOf checks an expression that must have type want to serve as role.
func (c *checker) exprOf(want *types.Type, written ast.Expr, role string) typed.Expr {
	x, ok := c.widen(c.expr(written), want)
	if !ok {
		return c.unsuited(x, want, written, role)
	}
	return x
}

func (c *checker) unsuited(x typed.Expr, want *types.Type, written ast.Expr, role string) typed.Expr {
	c.adviseConversion(c.errorf(diag.Type, written.Where(), "%s must be %s, not %s", role, describe(want), describe(typeOf(x))), x, want)
	return bad(written.Where())
}
