package amd64

import (
	"math"
	"math/bits"

	"pl0i/internal/engine/native"
)

const ifGuarded = "if undo still needs a copy"

func (g *generator) frameAddress(offset int64) {
	if g.resultNeeded() {
		to := g.result(rax)
		g.op(lea, to, at(frame, offset))
		g.give(to)
	}
}

// checkedIndex returns the instruction's index, in a register if it is no constant.
// It tests only the bounds that the index could pass.
func (g *generator) checkedIndex() operand {
	const why = "if outside the bounds"
	index, known, bounds := g.read(g.in.Index), g.in.Index.Range, g.in.Bounds
	if index.kind == isConstant && known.Within(bounds) {
		return index
	}
	index = g.held(index, rdx)
	switch tooLow, tooHigh := known.Low < bounds.Low, known.High > bounds.High; {
	case tooLow && tooHigh: // with no sign, a number below zero is a huge one
		distance := index
		if bounds.Low != 0 {
			distance = g.plus(rax, index.base, -bounds.Low).operand()
		}
		g.op(cmp, distance, g.source(constant(bounds.High-bounds.Low), rax))
		g.failIf(above, why)
	case tooLow:
		g.op(cmp, index, g.source(constant(bounds.Low), rax))
		g.failIf(less, why)
	case tooHigh:
		g.op(cmp, index, g.source(constant(bounds.High), rax))
		g.failIf(greater, why)
	}
	return index
}

// plus emits to = from + k, where from may be noRegister. It wraps round.
func (g *generator) plus(to, from register, k int64) register {
	switch {
	case from == noRegister:
		g.move(to.operand(), constant(k))
	case !fits32(k):
		g.move(to.operand(), from.operand())
		g.op(add, to.operand(), g.stored(constant(k), to))
	case k != 0:
		g.op(lea, to.operand(), at(from, k))
	default:
		g.move(to.operand(), from.operand())
	}
	return to
}

// total returns a + b + offset as a register, or noRegister, and an offset. It may use RAX.
func (g *generator) total(a, b operand, offset int64) (register, int64) {
	if b.kind == isConstant {
		a, b = b, a
	}
	switch {
	case b.kind == isConstant:
		return noRegister, offset + a.value + b.value
	case a.kind == isConstant:
		return g.held(b, rax).base, offset + a.value
	case a.is(rax.operand()) || b.is(rax.operand()):
		if a.is(rax.operand()) {
			a = b
		}
		g.op(add, rax.operand(), g.stored(a, rdx))
	default:
		g.op(lea, rax.operand(), indexed(g.held(a, rax).base, b.base, 0, 0))
	}
	return rax, offset
}

// cellNumber returns the number of the cell that the instruction loads or stores. It may use RAX and RDX.
func (g *generator) cellNumber(base operand) (register, int64) {
	index := constant(0)
	if g.in.Op == native.LoadElement || g.in.Op == native.StoreElement {
		index = g.checkedIndex()
	}
	number, offset := g.total(base, index, g.in.Offset-g.in.Bounds.Low)
	if !fits32(offset) || !fits32(8*offset) {
		return g.plus(rax, number, offset), 0
	}
	return number, offset
}

func (g *generator) cellName() string {
	if g.listing {
		return g.Names.Cell(g.in)
	}
	return ""
}

// access emits near for a cell of the machine's memory. If the address may be a
// pointer plus an offset instead, it emits far for that, out of the way.
func (g *generator) access(base operand, near func(number register, offset int64), far func(address operand, offset int64)) {
	number, offset := g.cellNumber(base)
	if !g.in.Far {
		near(number, offset)
		return
	}
	if number == noRegister {
		number, offset = g.plus(rax, number, offset), 0
	}
	done := g.newLabel()
	g.op(cmp, number.operand(), constant(math.MaxInt32))
	g.jump(greater, g.aside(func() { far(number.operand(), offset); g.jump(always, done) }), "if it is on the heap")
	near(number, offset)
	g.bind(done)
}

func (g *generator) loadCell(base operand) {
	if g.resultNeeded() || g.in.Op == native.LoadElement {
		g.access(base,
			func(number register, offset int64) { g.give(indexed(memory, number, 3, 8*offset).named(g.cellName())) },
			func(address operand, offset int64) { g.give(g.heapCell(address, offset)) })
	}
}

// preserve has Go save the page of a cell, unless that is known to be done.
func (g *generator) preserve(number register, offset int64) {
	if !g.in.Safe {
		g.op(shr, g.plus(rdx, number, offset).operand().named("its page"), constant(native.PageBits))
		g.op(cmpByte, indexed(guarded, rdx, 0, 0), constant(0))
		g.jump(equal.not(), g.aside(func() { g.exit(native.Guarded, g.labels[g.retry]) }), ifGuarded)
	}
}

func (g *generator) storeCell(base, value operand) {
	g.access(base, func(number register, offset int64) {
		g.preserve(number, offset)
		g.moveThrough(rdx, indexed(memory, number, 3, 8*offset).named(g.cellName()), value)
	}, func(address operand, offset int64) { g.storeOnHeap(address, offset, value) })
}

// copyCells does a short copy within the machine's memory, and has Go do any other.
func (g *generator) copyCells(to, from operand) {
	const longest = 32 // cells, which lie on two pages at most
	last := g.in.Bounds.High - g.in.Bounds.Low
	if last >= longest {
		g.help()
		return
	}
	done := g.newLabel()
	if g.in.Far {
		g.move(rax.operand(), to)
		g.op(or, rax.operand(), g.source(from, rdx))
		g.op(cmp, rax.operand(), constant(math.MaxInt32))
		g.jump(greater, g.aside(func() { g.help(); g.jump(always, done) }), "if one is on the heap")
	}
	start := func(base operand, offset int64, scratch register) (register, int64) {
		if base = g.held(base, scratch); !fits32(8*offset) || !fits32(8*(offset+last)) {
			return g.plus(scratch, base.base, offset), 0
		}
		return base.base, offset
	}
	target, targetOffset := start(to, g.in.Offset, rax)
	g.preserve(target, targetOffset)
	g.preserve(target, targetOffset+last)
	source, sourceOffset := start(from, g.in.Bounds.Low, rdx)
	for cell := range last + 1 {
		g.move(xmm15.operand(), indexed(memory, source, 3, 8*(sourceOffset+cell)))
		g.move(indexed(memory, target, 3, 8*(targetOffset+cell)), xmm15.operand())
	}
	g.bind(done)
}

// element finds where an element of several cells starts.
func (g *generator) element(base operand) {
	index, size := g.checkedIndex(), g.in.Offset
	switch {
	case index.kind == isConstant:
		index.value *= size
	case size == 1:
	case size == 2 || size == 3 || size == 5 || size == 9:
		g.op(lea, rax.operand(), indexed(index.base, index.base, uint8(bits.TrailingZeros64(uint64(size-1))), 0))
		index = rax.operand()
	case size&(size-1) == 0:
		g.move(rax.operand(), index)
		g.op(shl, rax.operand(), constant(int64(bits.TrailingZeros64(uint64(size)))))
		index = rax.operand()
	default:
		g.multiplyBy(rax.operand(), index, size)
		index = rax.operand()
	}
	number, offset := g.total(base, index, -g.in.Bounds.Low*size)
	g.give(g.plus(g.result(rax).base, number, offset).operand())
}
