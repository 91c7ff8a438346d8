package engine

import (
	"math"
	"math/bits"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// constant returns the cell of a number or boolean that is known now.
func (c *compiler) constant(x typed.Expr) (cell int64, ok bool) {
	if c.plain {
		return 0, false
	}
	switch x := x.(type) {
	case *typed.Const:
		return scalarCell(x.Type, x.Value), x.Type != types.String
	case *typed.RangeCheck:
		cell, ok = c.constant(x.X)
		return cell, ok && x.Range.Contains(cell)
	case *typed.Unary:
		operand, isConst := x.X.(*typed.Const)
		switch {
		case isConst && x.Op == ast.ToReal:
			return toCell(float64(operand.Value.Int)), true
		case isConst && x.Op == ast.Negate && operand.Value.Int != math.MinInt64:
			return scalarCell(x.Type, types.Value{Int: -operand.Value.Int, Real: -operand.Value.Real}), true
		}
	default:
	}
	return 0, false
}

func scalarCell(t *types.Type, v types.Value) int64 {
	if t == types.Real {
		return toCell(v.Real)
	}
	return v.Int
}

// operand returns a register that holds the scalar x: the variable's own, if it has one.
func (c *compiler) operand(x typed.Expr) register {
	if ord, ok := x.(*typed.Ord); ok && !c.plain {
		x = ord.X
	}
	if v, ok := x.(*typed.Var); ok && !c.plain {
		return c.fetch(c.variable(v.Symbol))
	}
	return c.copyOf(x)
}

// value is operand for a place where a constant can stand as well.
func (c *compiler) value(x typed.Expr) value {
	if cell, ok := c.constant(x); ok {
		return value{constant: cell}
	}
	return value{register: c.operand(x)}
}

func (c *compiler) copyOf(x typed.Expr) register {
	to := c.temporary()
	c.into(to, x)
	return to
}

// operandBefore is operand for a value that must survive the evaluation of later.
func (c *compiler) operandBefore(x, later typed.Expr) register {
	return c.lasting(x, later.About().Calls)
}

func (c *compiler) lasting(x typed.Expr, callsFollow bool) register {
	if callsFollow {
		return c.copyOf(x)
	}
	return c.operand(x)
}

// into evaluates the scalar x. It writes to only at the very end, so to may be
// a variable that x reads.
func (c *compiler) into(to register, x typed.Expr) {
	top := c.top
	if cell, ok := c.constant(x); ok {
		c.set(to, value{constant: cell})
		return
	}
	switch x := x.(type) {
	case *typed.Const:
		c.literal(to, x.Type, x.Value)
	case *typed.Unary:
		c.unary(to, x)
	case *typed.Binary:
		c.chain(to, x)
	case *typed.Call:
		c.call(x, inRegister(to))
	case *typed.Builtin:
		c.builtin(to, x)
	case *typed.Char:
		c.character(to, x)
	case *typed.Ord:
		c.into(to, x.X)
	case *typed.RangeCheck:
		if x.X.Where() == x.Span {
			c.unprobed = x.X
		}
		c.into(to, x.X)
		c.within(to, x)
	case *typed.New:
		c.allocate(to, x)
	case *typed.Is:
		c.is(to, x)
	case *typed.As:
		c.as(to, x)
	case *typed.ClassName:
		c.className(to, x)
	case *typed.Var, *typed.Index, *typed.Field, *typed.Deref:
		c.load(to, c.place(x))
	}
	c.probeValue(x, to)
	c.top = top
}

// within checks that a register lies in the range of x.
func (c *compiler) within(held register, x *typed.RangeCheck) {
	c.emitAt(c.about(x.Span, x), instruction{op: opWithin, b: held, low: x.Range.Low, k: x.Range.High})
}

// withinDeclared checks that a register may be stored in the place x.
func (c *compiler) withinDeclared(held register, x typed.Expr) {
	c.within(held, &typed.RangeCheck{Info: *x.About(), X: x, Range: typed.Declared(x)})
}

func (c *compiler) unary(to register, x *typed.Unary) {
	in := instruction{op: opNegate, a: to, b: c.operand(x.X)}
	switch {
	case x.Op == ast.Not:
		c.truth(to, func(yes label) { c.jumpIf(in.b, false, yes) })
		return
	case x.Op == ast.Odd:
		c.truth(to, func(yes label) { c.jump(yes, true, instruction{op: opJumpOdd, b: in.b}) })
		return
	case x.Op == ast.ToReal:
		in.op = opToReal
	case x.Type == types.Real:
		in.op = opNegateReal
	}
	c.emitAt(siteOf(x.Span), in)
}

// chain evaluates x and the operators down its left side, in one temporary.
func (c *compiler) chain(to register, x *typed.Binary) {
	links, running := x.Chain(), c.temporary()
	top := c.top
	var left register
	for i, link := range links {
		result, right, from := running, link.Right, operatorSite(link.Span, link.Op)
		if link == x && link.Op != ast.And && link.Op != ast.Or {
			result = to
		}
		if i == 0 {
			first := link.Left
			if _, ok := c.constant(first); ok && (link.Op == ast.Add || link.Op == ast.Multiply) {
				first, right, from.swapped = right, first, true
			}
			left = c.operandBefore(first, right)
		}
		c.binary(result, left, right, from)
		if left, c.top = result, top; link != x {
			c.probeValue(link, result)
		}
	}
	c.move(to, left)
}

var (
	integerOps = [...]opcode{ast.Add: opAdd, ast.Subtract: opSubtract, ast.Multiply: opMultiply, ast.Divide: opDivide, ast.Mod: opMod}
	realOps    = [...]opcode{ast.Add: opAddReal, ast.Subtract: opSubtractReal, ast.Multiply: opMultiplyReal, ast.Divide: opDivideReal}
)

// binary computes left from.op right.
func (c *compiler) binary(to, left register, right typed.Expr, from site) {
	t := typeOf(right)
	switch {
	case from.op == ast.And || from.op == ast.Or:
		done := c.newLabel()
		c.move(to, left)
		c.jumpIf(to, from.op == ast.Or, done)
		c.into(to, right)
		c.bind(done)
	case from.op.Compares():
		c.truth(to, func(yes label) { c.compare(from.op, left, right, true, yes) })
	case t == types.String:
		c.join(to, left, c.operand(right), from.span())
	default:
		c.arithmetic(to, left, c.value(right), t, from)
	}
}

// arithmetic picks the cheapest instruction, and the one most often fused.
func (c *compiler) arithmetic(to, left register, right value, t *types.Type, from site) {
	in := instruction{op: integerOps[from.op], a: to, b: left}.with(right)
	switch {
	case t == types.Real:
		in.op = realOps[from.op]
	case in.op == opSubtract && in.k > 0:
		in.op, in.k = opAdd, -in.k
	case in.op == opDivide && in.k > 0 && in.k&(in.k-1) == 0:
		in.op, in.x, in.k = opShift, int32(bits.TrailingZeros64(uint64(in.k))), in.k-1
	}
	commutes := from.op == ast.Add || from.op == ast.Multiply
	if code := c.out.code; commutes && !c.plain && in.c != zero && len(code) > 0 && code[len(code)-1].a == in.c {
		in.b, in.c, from.swapped = in.c, in.b, !from.swapped // the fresh result goes on the left
	}
	c.emitAt(from, in)
}

// cannotFail reports whether x is plainly free of errors and side effects.
func (c *compiler) cannotFail(x typed.Expr) bool {
	_, isVariable := x.(*typed.Var)
	_, isConstant := c.constant(x)
	return isVariable || isConstant
}
