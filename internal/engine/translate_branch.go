package engine

import (
	"math"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/types"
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
		c.jump(to, instruction{op: choose(sense, opJumpOdd, opJumpEven), a: c.operand(unary.X)})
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
	for i := len(operands) - 1; i > 0; i-- {
		c.branch(operands[i], decisive, choose(sense == decisive, to, done))
	}
	c.branch(operands[0], sense, to)
	c.bind(done)
}

func choose[T opcode | label | int32](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func (c *compiler) jumpIf(value register, sense bool, to label) {
	c.jump(to, instruction{op: choose(sense, opJumpNotEqualConst, opJumpEqualConst), a: value})
}

// truth makes a value of a test that jumps to its label if it holds.
func (c *compiler) truth(to register, test func(yes label)) {
	yes, done := c.newLabel(), c.newLabel()
	test(yes)
	c.emit(instruction{op: opConst, a: to})
	c.goTo(done)
	c.bind(yes)
	c.emit(instruction{op: opConst, a: to, k: 1})
	c.bind(done)
}

var opposites = [...]ast.Op{
	ast.Equal: ast.NotEqual, ast.NotEqual: ast.Equal,
	ast.Less: ast.GreaterEqual, ast.GreaterEqual: ast.Less,
	ast.Greater: ast.LessEqual, ast.LessEqual: ast.Greater,
}

// compare jumps if (left op right) is sense.
func (c *compiler) compare(op ast.Op, left register, right typed.Expr, sense bool, to label) {
	t := typeOf(right)
	if t == types.Real {
		c.compareReals(op, left, c.operand(right), sense, to)
		return
	}
	if !sense {
		op = opposites[op]
	}
	if t == types.String {
		c.compareWithConstant(op, c.order(left, c.operand(right)), 0, to)
		return
	}
	if k, ok := c.constant(right); ok && k != math.MinInt64 && k != math.MaxInt64 {
		c.compareWithConstant(op, left, k, to)
		return
	}
	in := instruction{a: left, b: c.operand(right), op: [...]opcode{
		ast.Equal: opJumpEqual, ast.NotEqual: opJumpNotEqual,
		ast.Less: opJumpLess, ast.Greater: opJumpLess,
		ast.LessEqual: opJumpLessEqual, ast.GreaterEqual: opJumpLessEqual,
	}[op]}
	c.jump(to, mirrored(op, in))
}

// mirrored turns a > b into b < a.
func mirrored(op ast.Op, in instruction) instruction {
	if op == ast.Greater || op == ast.GreaterEqual {
		in.a, in.b = in.b, in.a
	}
	return in
}

// compareWithConstant needs k to have a neighbour on each side.
func (c *compiler) compareWithConstant(op ast.Op, left register, k int64, to label) {
	in := [...]instruction{
		ast.Equal:        {op: opJumpEqualConst, k: k},
		ast.NotEqual:     {op: opJumpNotEqualConst, k: k},
		ast.Less:         {op: opJumpLessEqualConst, k: k - 1},
		ast.LessEqual:    {op: opJumpLessEqualConst, k: k},
		ast.Greater:      {op: opJumpGreaterEqualConst, k: k + 1},
		ast.GreaterEqual: {op: opJumpGreaterEqualConst, k: k},
	}[op]
	in.a = left
	c.jump(to, in)
}

// compareReals keeps sense in the instruction: with a NaN, "not less" is not "greater or equal".
func (c *compiler) compareReals(op ast.Op, left, right register, sense bool, to label) {
	in := instruction{a: left, b: right, y: choose[int32](sense != (op == ast.NotEqual), 1, 0), op: [...]opcode{
		ast.Equal: opJumpEqualReal, ast.NotEqual: opJumpEqualReal,
		ast.Less: opJumpLessReal, ast.Greater: opJumpLessReal,
		ast.LessEqual: opJumpLessEqualReal, ast.GreaterEqual: opJumpLessEqualReal,
	}[op]}
	c.jump(to, mirrored(op, in))
}
