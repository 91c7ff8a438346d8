package amd64

import (
	"math"
)

const signBit int64 = math.MinInt64

// realArithmetic rounds after each operation, as the portable engine does: none is fused.
func (g *generator) realArithmetic(m mnemonic, left, right operand) {
	if (m == addsd || m == mulsd) && g.result(xmm15).is(right) {
		left, right = right, left
	}
	if m == mulsd && right.is(constant(int64(math.Float64bits(2)))) {
		m, right = addsd, left
	}
	to := g.result(xmm15, right)
	if left.is(right) {
		to = g.result(xmm15)
		right = to
	}
	g.move(to, left)
	g.op(m, to, g.stored(right, xmm14))
	g.give(to)
}

func (g *generator) divideReal(left, right operand) {
	if right.kind != isConstant || right.value&^signBit == 0 {
		g.move(rax.operand(), right)
		g.op(add, rax.operand(), rax.operand()) // drops the sign
		g.failIf(equal, "if the divisor is 0.0")
	}
	g.realArithmetic(divsd, left, right)
}

// mask changes the sign bit of x.
func (g *generator) mask(m mnemonic, x operand, bits int64) {
	to := g.result(xmm15)
	g.move(to, x)
	g.move(xmm14.operand(), constant(bits).named("a mask for the sign"))
	g.op(m, to, xmm14.operand())
	g.give(to)
}

// extremeReal asks both ways round and merges the answers, which differ only for 0.0 and -0.0.
func (g *generator) extremeReal(m, merge mnemonic, left, right operand) {
	first, second := xmm15.operand(), xmm14.operand()
	g.move(first, left)
	g.move(second, right)
	g.op(ucomisd, first, second)
	g.failIf(unordered, "if one is NaN")
	g.op(m, first, second)
	if left.isInteger() {
		g.move(at(rsp, -8), left)
		left = at(rsp, -8)
	}
	g.op(m, second, g.stored(left, xmm14))
	g.op(merge, first, second)
	g.give(first)
}

// round adds the greatest real below a half, away from zero, and cuts off the fraction.
func (g *generator) round(x operand) {
	sum, other := xmm15.operand(), xmm14.operand()
	g.move(sum, x)
	g.move(other, constant(signBit).named("a mask for the sign"))
	g.op(andps, sum, other)
	g.move(other, constant(int64(math.Float64bits(0.5)-1)))
	g.op(orps, sum, other)
	g.op(addsd, sum, g.stored(x, xmm14))
	g.truncate(g.result(rax, x), sum)
}

func (g *generator) sqrt(x operand) {
	g.op(ucomisd, g.held(x, xmm15), g.realConstant(constant(0)))
	g.failIf(below, "if it is negative or NaN")
	to := g.result(xmm15)
	g.move(to, x)
	g.op(sqrtsd, to, to)
	g.give(to)
}

func (g *generator) toReal(x operand) {
	if x.kind == isConstant {
		g.give(constant(int64(math.Float64bits(float64(x.value)))))
		return
	}
	to := g.result(xmm15)
	g.convert(to, g.stored(x, rax))
	g.give(to)
}

// convert first clears to, or the conversion would wait for its old value.
func (g *generator) convert(to, integer operand) {
	g.move(to, constant(0))
	g.op(cvtsi2sd, to, integer)
}

func (g *generator) trunc(x operand) { g.truncate(g.result(rax, x), g.stored(x, xmm15)) }

// truncate leaves when it gets the least integer, which is the processor's word for "too large".
func (g *generator) truncate(to, x operand) {
	g.op(cvttsd2si, to, x)
	g.op(cmp, to, constant(1))
	g.failIf(overflow, "if it is too large")
	g.give(to)
}
