package amd64

import (
	"math"
	"math/bits"

	"pl0i/internal/engine/native"
)

const ifOverflow = "if it overflows"

// sum adds or subtracts. Where that changes an operand, a failure first undoes it.
func (g *generator) sum(m, inverse mnemonic, left, right operand) {
	if m == add && (left.kind == isConstant || g.result(rax).is(right)) {
		left, right = right, left
	}
	to := g.result(rax, right)
	if right = g.source(right, rdx); g.in.Safe && m == add && left.isInteger() && !to.is(left) && right.kind != inMemory && right.kind != inPool {
		if address := at(left.base, right.value); right.kind == isConstant {
			g.op(lea, to, address.named(left.name))
		} else {
			g.op(lea, to, indexed(left.base, right.base, 0, 0).named(left.name))
		}
		g.give(to)
		return
	}
	g.move(to, left)
	g.op(m, to, right)
	switch {
	case g.in.Safe:
	case to.is(left):
		g.jump(overflow, g.aside(func() { g.op(inverse, to, right); g.fail() }), ifOverflow)
	default:
		g.failIf(overflow, ifOverflow)
	}
	g.give(to)
}

func (g *generator) multiply(left, right operand) {
	if left.kind == isConstant || right.kind != isConstant && g.result(rax).is(right) {
		left, right = right, left
	}
	to, k := g.result(rax, left, right), right.value
	if g.in.Safe {
		to = g.result(rax)
	}
	switch small := right.kind == isConstant && fits32(k); {
	case small && k == 2:
		g.move(to, left)
		g.op(add, to, to)
	case small && g.in.Safe && (k == 3 || k == 5 || k == 9):
		from := g.held(left, rax)
		g.op(lea, to, indexed(from.base, from.base, uint8(bits.TrailingZeros64(uint64(k-1))), 0).named(from.name))
	case small:
		g.multiplyBy(to, g.stored(left, rax), k)
	default:
		g.move(to, left)
		g.op(imul, to, g.stored(right, rdx))
	}
	if !g.in.Safe {
		g.failIf(overflow, ifOverflow)
	}
	g.give(to)
}

// negate is also abs, which then takes back the negation of a positive number.
func (g *generator) negate(x operand) {
	to := g.result(rax, x)
	g.move(to, x)
	if g.unary(neg, to); !g.in.Safe {
		g.failIf(overflow, ifOverflow)
	}
	if g.in.Op == native.Abs {
		g.moveIf(negative, to, g.stored(x, rdx))
	}
	g.give(to)
}

// extreme is min or max: it takes right if left is worse.
func (g *generator) extreme(worse condition, left, right operand) {
	to := g.result(rax)
	if to.is(right) {
		left, right = right, left
	}
	g.move(to, left)
	right = g.stored(right, rdx)
	g.op(cmp, to, right)
	g.moveIf(worse, to, right)
	g.give(to)
}

// divide gives the quotient or the remainder.
func (g *generator) divide(left, right operand) {
	switch k := right.value; {
	case right.kind != isConstant || k <= 0:
		g.divideByAny(left, g.stored(right, rdx))
	case k&(k-1) == 0:
		g.divideByPower(left, k)
	default:
		g.divideByConstant(left, k)
	}
}

// divideByAny uses 32 bits where they do, as many processors are much quicker at that.
func (g *generator) divideByAny(left, right operand) {
	if right.is(rdx.operand()) { // the division needs RDX
		g.move(at(rsp, -8), right)
		right = at(rsp, -8)
	}
	if g.in.Right.Low <= 0 { // -1 may overflow, and is rare enough to leave as well
		g.move(rax.operand(), right)
		g.unary(inc, rax.operand())
		g.op(cmp, rax.operand(), constant(1))
		g.failIf(above.not(), "if the divisor is 0 or -1")
	}
	done, short := g.newLabel(), native.Range{High: math.MaxUint32}
	g.move(rax.operand(), left)
	if g.in.Left.Within(short) && g.in.Right.Within(short) {
		g.op(xor|narrow, rdx.operand(), rdx.operand())
	} else {
		g.move(rdx.operand(), rax.operand())
		g.op(or, rdx.operand(), right)
		g.op(shr, rdx.operand(), constant(32))
		g.jump(equal.not(), g.aside(func() {
			g.plain(cqo)
			g.unary(idiv, right)
			g.jump(always, done)
		}), "if it needs 64 bits")
	}
	g.unary(div|narrow, right)
	g.bind(done)
	if g.in.Op == native.Mod {
		g.give(rdx.operand())
	} else {
		g.give(rax.operand())
	}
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
	if left = g.stored(left, rdx); left.is(rdx.operand()) {
		g.move(at(rsp, -8), left)
		left = at(rsp, -8)
	}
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
