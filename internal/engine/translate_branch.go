package engine

import (
	"math"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// branch jumps if the boolean x is sense, without ever making it a value.
func (c *compiler) branch(x typed.Expr, sense bool, to label) {
	top := c.top
	unary, _ := x.(*typed.Unary)
	binary, _ := x.(*typed.Binary)
	switch cell, known := c.constant(x); {
	case known:
		if (cell != 0) == sense {
			c.goTo(to)
		}
	case c.plain || unary == nil && binary == nil:
		c.jumpIf(c.operand(x), sense, to)
	case unary != nil && unary.Op == ast.Not:
		c.branch(unary.X, !sense, to)
	case unary != nil:
		c.jump(to, sense, instruction{op: opJumpOdd, b: c.operand(unary.X)})
	case binary.Op.Compares():
		c.compare(binary.Op, c.operandBefore(binary.Left, binary.Right), binary.Right, sense, to)
	default:
		c.branchChain(binary, sense, to)
	}
	c.top = top
}

// branchChain handles a run of "and" or a run of "or".
func (c *compiler) branchChain(x *typed.Binary, sense bool, to label) {
	operands := []typed.Expr{x.Right} // last first
	for left, ok := x.Left.(*typed.Binary); ok && left.Op == x.Op; left, ok = x.Left.(*typed.Binary) {
		x, operands = left, append(operands, left.Right)
	}
	operands = append(operands, x.Left)
	decisive, done := x.Op == ast.Or, c.newLabel()
	decided := done
	if sense == decisive {
		decided = to
	}
	for i := len(operands) - 1; i > 0; i-- {
		c.branch(operands[i], decisive, decided)
	}
	c.branch(operands[0], sense, to)
	c.bind(done)
}

func (c *compiler) jumpIf(boolean register, sense bool, to label) {
	c.jump(to, !sense, instruction{op: opJumpEqual, b: boolean})
}

// truth makes a value of a test that jumps to its label if it holds.
func (c *compiler) truth(to register, test func(yes label)) {
	yes, done := c.newLabel(), c.newLabel()
	test(yes)
	c.set(to, value{})
	c.goTo(done)
	c.bind(yes)
	c.set(to, value{constant: 1})
	c.bind(done)
}

// compare jumps if (left op right) is sense.
func (c *compiler) compare(op ast.Op, left register, right typed.Expr, sense bool, to label) {
	switch typeOf(right) {
	case types.Real:
		c.compareReals(op, left, right, sense, to)
	case types.String:
		c.compareIntegers(op, c.order(left, c.operand(right)), value{}, sense, to)
	default:
		c.compareIntegers(op, left, c.value(right), sense, to)
	}
}

// compareIntegers makes all six comparisons of "less" and "equal".
func (c *compiler) compareIntegers(op ast.Op, left register, right value, sense bool, to label) {
	in := instruction{op: opJumpLess, b: left}.with(right)
	switch {
	case op == ast.Equal || op == ast.NotEqual:
		in.op, sense = opJumpEqual, sense == (op == ast.Equal)
	case op == ast.Less || op == ast.GreaterEqual:
		sense = sense == (op == ast.Less)
	case right.register != zero: // a > b is b < a
		in.b, in.c, sense = in.c, in.b, sense == (op == ast.Greater)
	case in.k < math.MaxInt64: // a <= k is a < k+1
		in.k, sense = in.k+1, sense == (op == ast.LessEqual)
	default: // every integer is at most maxint, as 0 is less than 1
		in.b, in.k, sense = zero, 1, sense == (op == ast.LessEqual)
	}
	c.jump(to, sense, in)
}

// compareReals needs a third test: with a NaN, "not less" is not "greater or equal".
func (c *compiler) compareReals(op ast.Op, left register, right typed.Expr, sense bool, to label) {
	in := instruction{op: [...]opcode{
		ast.Equal: opJumpEqualReal, ast.NotEqual: opJumpEqualReal,
		ast.Less: opJumpLessReal, ast.Greater: opJumpLessReal,
		ast.LessEqual: opJumpLessEqualReal, ast.GreaterEqual: opJumpLessEqualReal,
	}[op], b: left}
	if op == ast.Greater || op == ast.GreaterEqual {
		in.b, in.c = c.operand(right), left
	} else {
		in = in.with(c.value(right))
	}
	c.jump(to, sense != (op == ast.NotEqual), in)
}
