package check

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file finds the hint for a value of the wrong type, and warns of one that is suspect.

// adviseConversion gives d the hint, and any edit, that would make x a want.
func (c *checker) adviseConversion(d *diag.Diagnostic, x typed.Expr, want *types.Type) {
	text, span := c.excerpt(x), spanOf(x)
	known, isConst := x.(*typed.Const)
	switch have, want := typeOf(x), want.Base(); {
	case have == types.Real && want == types.Integer:
		// Which of the two is meant is the user's to say, so there is no edit.
		d.Hint = fmt.Sprintf("a real never becomes an integer by itself; write trunc(%s) or round(%[1]s)", text)
	case have.Kind == types.PointerKind || want.Kind == types.PointerKind:
		c.advisePointer(d, x, want)
	case have.Numeric() && want == types.Boolean:
		d.Hint = fmt.Sprintf(`compare it with something, as in "%s <> 0"`, text)
	case have == types.Boolean && want == types.Integer:
		d.Hint = fmt.Sprintf("ord(%s) gives 1 or 0", text)
	case have.Kind == types.EnumKind && want.Numeric():
		d.Hint = fmt.Sprintf("ord(%s) gives its number, counting from 0", text)
	case have == types.Integer && want.Kind == types.EnumKind:
		d.Hint = fmt.Sprintf("write one of its constants, such as %s, or %s(%s) for the one with that number", short(want.Constants[0]), short(want.Name), text)
	case have == types.String && want.Kind == types.EnumKind && isConst:
		d.WithHint("its constants, such as " + short(want.Constants[0]) + ", have no quotes").Propose(replace(span, known.Value.Text))
	case have == types.String && want.Numeric():
		d.Hint = `a number has no quotes; for text, declare "var s: string"`
		if isConst && known.Name == "" && known.Value.Text != "" && strings.Trim(known.Value.Text, "0123456789.") == "" {
			d.Propose(replace(span, known.Value.Text))
		}
	case have.Scalar() && want == types.String:
		d.WithHint(fmt.Sprintf("str(%s) makes a string of it", text)).Propose(before(span, "str("), after(span, ")"))
	}
}

// advisePointer is adviseConversion where either type is a pointer or a class.
func (c *checker) advisePointer(d *diag.Diagnostic, x typed.Expr, want *types.Type) {
	text, span := c.excerpt(x), spanOf(x)
	known, isConst := x.(*typed.Const)
	switch have := typeOf(x); {
	case have.Kind == types.PointerKind && have != types.Nil && want == types.Boolean && !pointsTo(have, want):
		d.WithHint(fmt.Sprintf(`compare it with nil, as in "%s <> nil"`, text)).Propose(after(span, " <> nil"))
	case pointsTo(have, want):
		c.lacksCaret(d, x)
	case want.Kind == types.PointerKind && isConst && have == types.Integer && known.Value.Int == 0:
		d.WithHint(`a pointer to nothing is "nil"`).Propose(replace(span, "nil"))
	case pointsTo(want, have):
		d.Hint = `a pointer gets a block from "new", and "^" after the pointer names that block`
	case have.IsClass() && want.IsClass() && want.Referent.Is(have.Referent):
		d.WithHint(fmt.Sprintf(`if you know that it is one, write "%s as %s"`, text, short(want.Name))).Propose(after(span, " as "+want.Name))
	}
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

func (c *checker) adviseOperands(d *diag.Diagnostic, op ast.Op, left, right typed.Expr) {
	other := func(t *types.Type) typed.Expr {
		if typeOf(left) == t {
			return right
		}
		return left
	}
	l, r := typeOf(left), typeOf(right)
	pointers := l.Kind == types.PointerKind && r.Kind == types.PointerKind
	inner, chained := left.(*typed.Binary)
	switch {
	case !l.Scalar() || !r.Scalar():
		d.Hint = "operators work on single values; take the elements or fields one by one"
	case op.Compares() && chained && inner.Op.Compares():
		d.WithHint(`comparisons do not chain; write "a < b and b < c"`).Propose(before(d.Span, "and "+c.text.Slice(spanOf(inner.Right))+" "))
	case op == ast.Or && chained && inner.Op == ast.Equal && r == typeOf(inner.Right):
		d.WithHint(fmt.Sprintf(`each side needs its own comparison, as in "%s or %s = %s"`, c.excerpt(inner), c.excerpt(inner.Left), c.excerpt(right))).
			Propose(after(d.Span, " "+c.text.Slice(spanOf(inner.Left))+" ="))
	case op == ast.And || op == ast.Or:
		c.adviseConversion(d, other(types.Boolean), types.Boolean)
	case pointers && (op == ast.Equal || op == ast.NotEqual):
		d.Hint = "these two can never point to the same block"
	case pointers:
		d.Hint = `pointers and objects can only be compared, with "=" and "<>"`
	case l.Kind == types.EnumKind && (op == ast.Add || op == ast.Subtract) && r != types.String:
		d.Hint = fmt.Sprintf("succ(%s) is the next value, and pred(%[1]s) the one before", c.excerpt(left))
	case op == ast.Div || op == ast.Mod:
		c.adviseConversion(d, other(types.Integer), types.Integer)
	case op == ast.Add && (l == types.String || r == types.String):
		c.adviseConversion(d, other(types.String), types.String)
	case pointsTo(l, r):
		c.lacksCaret(d, left)
	case r.Kind == types.PointerKind, l.Kind == types.PointerKind, l.Kind == types.EnumKind && op.Compares():
		c.adviseConversion(d, right, l)
	}
}
