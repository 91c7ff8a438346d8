package amd64

import (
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
