package check

import (
	"fmt"
	"strings"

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

// adviseConversion gives d the hint, and any edit, that would make x a want.
func (c *checker) adviseConversion(d *diag.Diagnostic, x typed.Expr, want *types.Type) *diag.Diagnostic {
	text, span := c.excerpt(x), spanOf(x)
	known, isConst := x.(*typed.Const)
	switch have, want := typeOf(x), want.Base(); {
	case have == types.Real && want == types.Integer:
		// Which of the two is meant is the user's to say, so there is no edit.
		d.Hint = fmt.Sprintf("a real never becomes an integer by itself; write trunc(%s) or round(%[1]s)", text)
	case have.Numeric() && want == types.Boolean:
		d.Hint = fmt.Sprintf(`compare it with something, as in "%s <> 0"`, text)
	case have.Kind == types.PointerKind && have != types.Nil && want == types.Boolean && !pointsTo(have, want):
		d.WithHint(fmt.Sprintf(`compare it with nil, as in "%s <> nil"`, text)).Propose(after(span, " <> nil"))
	case have == types.Boolean && want == types.Integer:
		d.Hint = fmt.Sprintf("ord(%s) gives 1 or 0", text)
	case have.Kind == types.EnumKind && want.Numeric():
		d.Hint = fmt.Sprintf("ord(%s) gives its number, counting from 0", text)
	case have == types.Integer && want.Kind == types.EnumKind:
		d.Hint = fmt.Sprintf("write one of its constants, such as %s, or %s(%s) for the one with that number", short(want.Constants[0]), short(want.Name), text)
	case have == types.String && want.Kind == types.EnumKind && isConst:
		d.WithHint("its constants, such as " + short(want.Constants[0]) + ", have no quotes").Propose(replace(span, known.Value.Text))
	case pointsTo(have, want):
		c.lacksCaret(d, x)
	case want.Kind == types.PointerKind && isConst && have == types.Integer && known.Value.Int == 0:
		d.WithHint(`a pointer to nothing is "nil"`).Propose(replace(span, "nil"))
	case pointsTo(want, have):
		d.Hint = `a pointer gets a block from "new", and "^" after the pointer names that block`
	case have.IsClass() && want.IsClass() && want.Referent.Is(have.Referent):
		d.WithHint(fmt.Sprintf(`if you know that it is one, write "%s as %s"`, text, short(want.Name))).Propose(after(span, " as "+want.Name))
	case have == types.String && want.Numeric():
		d.Hint = `a number has no quotes; for text, declare "var s: string"`
		if isConst && known.Name == "" && known.Value.Text != "" && strings.Trim(known.Value.Text, "0123456789.") == "" {
			d.Propose(replace(span, known.Value.Text))
		}
	case have.Scalar() && have.Kind != types.PointerKind && want == types.String:
		d.WithHint(fmt.Sprintf("str(%s) makes a string of it", text)).Propose(before(span, "str("), after(span, ")"))
	}
	return d
}

func pointsTo(pointer, block *types.Type) bool {
	return pointer.Referent != nil && pointer.Referent.Type != nil && widening(pointer.Referent.Type, block) != misfit
}

// warnOfDivision warns of a "/" on integers in x, whose value is about to become a real.
func (c *checker) warnOfDivision(x typed.Expr) {
	for x != nil {
		switch node := x.(type) {
		case *typed.Unary:
			x = node.X
		case *typed.Binary:
			if node.Op == ast.Divide && c.text.Slice(node.OpSpan) == "/" && !dividesEvenly(node) {
				c.integerDivision(node)
				return
			}
			if node.Op == ast.Divide || node.Op == ast.Mod {
				return
			}
			c.warnOfDivision(node.Right)
			x = node.Left
		default:
			return
		}
	}
}

func dividesEvenly(x *typed.Binary) bool {
	left, leftKnown := x.Left.(*typed.Const)
	right, rightKnown := x.Right.(*typed.Const)
	return rightKnown && (right.Value.Int == 0 || right.Value.Int == 1 || leftKnown && left.Value.Int%right.Value.Int == 0)
}

func (c *checker) integerDivision(x *typed.Binary) {
	d := c.warnf(diag.Type, x.OpSpan, `"/" on two integers drops the fraction, though the result is used as a real`)
	if known, ok := x.Right.(*typed.Const); ok && known.Name == "" && c.text.Slice(known.Span) == types.IntegerLiteral(known.Value.Int) {
		d.WithHint(fmt.Sprintf(`write "%d.0" to keep the fraction, or "div" to say that you drop it`, known.Value.Int)).Propose(after(known.Span, ".0"))
		return
	}
	d.WithHint(`write "* 1.0 /" to keep the fraction, or "div" to say that you drop it`).Propose(before(x.OpSpan, "* 1.0 "))
}
