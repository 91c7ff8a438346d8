package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file checks the labels of "case", in a statement or a record.

type placedLabel struct {
	typed.Label
	span source.Span
}

func (c *checker) label(bounds ast.Range, t *types.Type, role string) (label placedLabel, ok bool) {
	value := func(x ast.Expr) (types.Value, bool) { return c.fold(c.exprOf(t, x, role)) }
	label.Low, ok = value(bounds.Low)
	label.High, label.span = label.Low, bounds.Low.Where()
	if bounds.High != nil && ok {
		label.High, ok = value(bounds.High)
		label.span = label.span.To(bounds.High.Where())
	}
	if ok && compare(label.Low, label.High) > 0 {
		c.errorf(diag.Type, label.span, "this range is empty").WithHint("the lower bound comes first")
		ok = false
	}
	return label, ok && t != types.Invalid
}

// requireDistinct reports each value that two labels share, and so has two of what they label.
func (c *checker) requireDistinct(all []placedLabel, t *types.Type, what string) {
	slices.SortStableFunc(all, func(a, b placedLabel) int { return compare(a.Low, b.Low) })
	for i := 1; i < len(all); i++ {
		if first, second := all[i-1], all[i]; compare(second.Low, first.High) <= 0 {
			shared := source.Shorten(t.Describe(second.Low), 40)
			if first.span.Start > second.span.Start {
				first, second = second, first
			}
			c.errorf(diag.Type, second.span, "%s has %s already", shared, what).WithNote("it is this one", c.text, first.span)
		}
	}
}
