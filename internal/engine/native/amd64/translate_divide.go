package amd64

import (
	"math/bits"

	"pl0i/internal/engine/native"
)

// divide gives the quotient or the remainder.
func (g *generator) divide(left, right operand) {
	switch k := right.value; {
	case right.kind != isConstant || k <= 0:
		g.divideByAny(left, right)
	case k&(k-1) == 0:
		g.divideByPower(left, k)
	default:
		g.divideByConstant(left, k)
	}
}

// divideByAny avoids the 64-bit division where the operands are small enough, as it
// is the slowest instruction of many processors. The 32-bit one gives its result
// soonest, but divisions of reals can overlap, if the next need not wait for this one.
func (g *generator) divideByAny(left, right operand) {
	right = g.apartFromRDX(right)
	if g.in.Right.Low <= 0 && g.in.Right.High >= -1 { // -1 may overflow, and is rare enough to leave as well
		g.move(rax.operand(), right)
		g.unary(inc, rax.operand())
		g.op(cmp, rax.operand(), constant(1))
		g.failIf(above.not(), "if the divisor is 0 or -1")
	}
	width, asReals := int64(32), g.plan.Overlaps(g.at)
	if asReals {
		width = 52 // so that the quotient cannot be rounded up to a whole number
	}
	done, small := g.newLabel(), native.Range{High: 1<<width - 1}
	g.move(rax.operand(), left)
	switch {
	case !g.in.Left.Within(small) || !g.in.Right.Within(small):
		g.move(rdx.operand(), rax.operand())
		g.op(or, rdx.operand(), right)
		g.op(shr, rdx.operand(), constant(width)) // which leaves the 0 that div wants there
		g.jump(equal.not(), g.aside(func() {
			g.plain(cqo)
			g.unary(idiv, right)
			g.jump(always, done)
		}), "if it needs 64 bits")
	case !asReals:
		g.op(xor|narrow, rdx.operand(), rdx.operand())
	}
	if asReals {
		g.divideAsReals(right)
	} else {
		g.unary(div|narrow, right)
	}
	if g.bind(done); g.in.Op == native.Mod {
		g.give(rdx.operand())
	} else {
		g.give(rax.operand())
	}
}

// divideAsReals leaves the quotient of RAX in RAX, or the remainder in RDX, as div would.
func (g *generator) divideAsReals(divisor operand) {
	g.convert(xmm15.operand(), rax.operand())
	g.convert(xmm14.operand(), divisor)
	if g.op(divsd, xmm15.operand(), xmm14.operand()); g.in.Op == native.Mod {
		g.move(rdx.operand(), rax.operand())
	}
	if g.op(cvttsd2si, rax.operand(), xmm15.operand()); g.in.Op == native.Mod {
		g.op(imul, rax.operand(), divisor)
		g.op(sub, rdx.operand(), rax.operand())
	}
}

// apartFromRDX returns o in memory, or in an integer's register that a division does not need.
func (g *generator) apartFromRDX(o operand) operand {
	if o.isReal() {
		g.move(at(rsp, -8), o)
		return at(rsp, -8)
	}
	return g.stored(o, rdx)
}

// divideByPower shifts or masks. That rounds down, so a negative number first gets k - 1 more.
func (g *generator) divideByPower(left operand, k int64) {
	shift, to := constant(int64(bits.TrailingZeros64(uint64(k)))), g.result(rax)
	g.move(to, left)
	signed := g.in.Left.Low < 0 && k > 1
	if signed {
		if g.move(rdx.operand(), to); k > 2 {
			g.op(sar, rdx.operand(), constant(63))
		}
		g.op(shr, rdx.operand(), constant(64-shift.value))
		g.op(add, to, rdx.operand())
	}
	if g.in.Op == native.Divide {
		g.op(sar, to, shift)
	} else if g.op(and, to, g.source(constant(k-1), rax)); signed {
		g.op(sub, to, rdx.operand())
	}
	g.give(to)
}

// divideByConstant multiplies by 2^(64+shift) / k, rounded up, and drops the low
// bits. That is Granlund and Montgomery's method.
func (g *generator) divideByConstant(left operand, k int64) {
	factor, shift := reciprocal(uint64(k))
	left = g.apartFromRDX(left)
	g.move(rax.operand().named("about 1 / "+g.number(k)), constant(factor))
	if g.unary(imulWide, left); factor < 0 { // it was meant to have no sign
		g.op(add, rdx.operand(), left)
	}
	if shift > 0 {
		g.op(sar, rdx.operand(), constant(int64(shift)))
	}
	if g.in.Left.Low < 0 {
		g.move(rax.operand(), left)
		g.op(sar, rax.operand(), constant(63))
		g.op(sub, rdx.operand(), rax.operand())
	}
	if g.in.Op == native.Divide {
		g.give(rdx.operand())
		return
	}
	if fits32(k) {
		g.multiplyBy(rdx.operand(), rdx.operand(), k)
	} else {
		g.op(imul, rdx.operand(), g.stored(constant(k), rax))
	}
	to := g.result(rax)
	g.move(to, left)
	g.op(sub, to, rdx.operand())
	g.give(to)
}

// reciprocal takes the least shift at which the error of rounding up cannot show in
// the quotient of any 64-bit integer. k is at least 3, and no power of two.
func reciprocal(k uint64) (factor int64, shift int) {
	for ; ; shift++ {
		quotient, remainder := bits.Div64(1<<shift, 0, k)
		if k-remainder <= 2<<shift {
			return int64(quotient + 1), shift
		}
	}
}
