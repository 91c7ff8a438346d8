package amd64

import (
	"unsafe"

	"pl0i/internal/engine/native"
)

// translate is the table of translations.
func (g *generator) translate(in *native.Instruction) { //nolint:gocyclo // one case for each instruction
	left, right := g.read(in.Left), g.read(in.Right)
	switch in.Op {
	case native.Nop:
	case native.Move:
		g.give(right)
	case native.Frame:
		g.frameAddress(in.Offset)
	case native.Load, native.LoadElement:
		g.loadCell(left)
	case native.Store, native.StoreElement:
		g.storeCell(left, right)
	case native.Element:
		g.element(left)
	case native.Copy:
		g.copyCells(left, right)

	case native.Add:
		g.sum(add, sub, left, right)
	case native.Subtract:
		g.sum(sub, add, left, right)
	case native.Multiply:
		g.multiply(left, right)
	case native.Divide, native.Mod:
		g.divide(left, right)
	case native.Negate, native.Abs:
		g.negate(left)
	case native.Min:
		g.extreme(greater, left, right)
	case native.Max:
		g.extreme(less, left, right)

	case native.AddReal:
		g.realArithmetic(addsd, left, right)
	case native.SubtractReal:
		g.realArithmetic(subsd, left, right)
	case native.MultiplyReal:
		g.realArithmetic(mulsd, left, right)
	case native.DivideReal:
		g.divideReal(left, right)
	case native.NegateReal:
		g.mask(xorps, left, signBit)
	case native.AbsReal:
		g.mask(andps, left, ^signBit)
	case native.MinReal:
		g.extremeReal(minsd, orps, left, right)
	case native.MaxReal:
		g.extremeReal(maxsd, andps, left, right)
	case native.Sqrt:
		g.sqrt(left)
	case native.ToReal:
		g.toReal(left)
	case native.Trunc:
		g.trunc(left)
	case native.Round:
		g.round(left)

	case native.Within:
		g.checkedIndex()
	case native.Check:
		g.checkPointer()
	case native.LoadField:
		g.checkPointer()
		g.give(g.heapCell(left, in.Offset))
	case native.StoreField:
		g.checkPointer()
		g.storeOnHeap(left, in.Offset, right)
	case native.Pin:
		g.pin()
	case native.New:
		g.allocate()
	case native.Dispose:
		g.dispose()
	case native.Descends:
		g.lookUpClass(left)
		g.op(sub, rax.operand(), constant(1))
		g.give(rax.operand())

	case native.Branch:
		g.branch(g.compare(left, right))
	case native.Compare:
		g.compared = g.compare(left, right)
	case native.Select:
		g.choose(g.compared, left, right)

	case native.Enter:
		g.enter(g.plan.Routine)
	case native.Call:
		g.callRoutine()
	case native.Return:
		g.leave(right)
	case native.Helper:
		g.help()
	default:
		g.save()
		g.exit(native.Left, 0)
	}
}

// compare sets the flags, and returns the condition under which the test holds.
func (g *generator) compare(left, right operand) condition {
	switch g.in.Test {
	case native.Odd:
		g.op(test|narrow, g.stored(left, rax), constant(1))
		return equal.not()
	case native.LessReal: // the other way round, so that a NaN makes it fail
		g.op(ucomisd, g.held(right, xmm15), g.stored(left, xmm14))
		return above
	case native.LessEqualReal:
		g.op(ucomisd, g.held(right, xmm15), g.stored(left, xmm14))
		return below.not()
	case native.EqualReal:
		g.move(xmm15.operand(), left)
		g.op(cmpeqsd, xmm15.operand(), g.stored(right, xmm14))
		g.move(rax.operand(), xmm15.operand())
		g.op(test, rax.operand(), rax.operand())
		return equal.not()
	default:
	}
	holds := less
	if left.kind == isConstant {
		left, right, holds = right, left, greater
	}
	if g.compareIntegers(left, right); g.in.Test == native.Equal {
		return equal
	}
	return holds
}

func (g *generator) compareIntegers(left, right operand) {
	right = g.source(right, rdx)
	if left.kind != inMemory || right.kind != isConstant && right.kind != inRegister {
		left = g.held(left, rax)
	}
	g.op(cmp, left, right)
}

// branch jumps for the way that goes back or away, and falls into the other.
func (g *generator) branch(holds condition) {
	jumps, falls := g.in.Target, g.in.Next
	if jumps == g.following || falls <= g.at {
		jumps, falls, holds = falls, jumps, holds.not()
	}
	if jumps <= g.at && !g.direct(jumps) && g.direct(falls) { // one jump for each round, and not two
		jumps, falls, holds = falls, jumps, holds.not()
	}
	g.jump(holds, g.way(jumps))
	g.goTo(falls)
}

// choose gives ifHolds or ifFails, and keeps the flags for the next Select.
func (g *generator) choose(holds condition, ifFails, ifHolds operand) {
	if !g.resultNeeded() {
		return
	}
	to := g.result(rax)
	if to.is(ifHolds) {
		ifHolds, ifFails, holds = ifFails, ifHolds, holds.not()
	}
	g.move(to, ifFails)
	g.moveIf(holds, to, g.stored(ifHolds, rdx))
	g.give(to)
}

// enter checks that there is room for the frame. A routine's arrays and records go
// where the caller has put the arguments, so those move up.
func (g *generator) enter(r *native.Routine) {
	if r.IsEntry() {
		return // nothing calls it
	}
	spare := int64(r.Spare)
	g.op(lea, rax.operand().named("the end of the frame"), at(frame, spare+int64(g.plan.Size)))
	g.op(cmp, rax.operand(), field(unsafe.Offsetof(native.Context{}.Limit)).named("the end of the stack"))
	g.jump(greater, g.labelAt(g.Runtime.Decline))
	if spare == 0 {
		return
	}
	for slot := r.FirstLocal - 1; slot >= native.StaticLink; slot-- {
		g.move(indexed(memory, frame, 3, 8*(int64(slot)+spare)), g.cell(slot))
	}
	const mostUnrolled = 32
	if spare > mostUnrolled {
		g.op(lea, rdi.operand().named("its arrays and records"), indexed(memory, frame, 3, 0))
		g.move(rcx.operand(), constant(spare))
		g.move(rax.operand(), constant(0))
		g.plain(repStosq)
	} else {
		g.move(xmm15.operand(), constant(0))
		for cell := int64(0); cell < spare; cell += 2 { // one more is the frame's zero
			g.op(movups, indexed(memory, frame, 3, 8*cell).named("its arrays and records"), xmm15.operand())
		}
	}
	g.op(add, frame.operand(), constant(spare))
}

func (g *generator) callRoutine() {
	var name string
	if g.in.Virtual {
		g.lookUpClass(g.heapCell(g.read(g.in.Index), 0).named("the object's class"))
	} else if g.listing {
		name = g.Names.Routine(g.in.Callee)
	}
	g.op(add, frame.operand().named("the callee's frame"), constant(g.in.Offset))
	switch address, known := g.Callee(g.in.Callee); {
	case g.in.Virtual:
		g.unary(callTo, rax.operand().named("its method"))
	case g.in.Callee == g.plan.Routine.Number:
		g.call(g.starts[0], name)
	case known:
		g.call(g.labelAt(address), name)
	default:
		g.unary(callTo, image(native.TableEntry(g.in.Callee)).named(name))
	}
	g.code.Calls[g.here()] = g.at
	g.op(sub, frame.operand(), constant(g.in.Offset))
	g.give(rax.operand())
}

func (g *generator) leave(result operand) {
	if !g.in.Void {
		g.move(rax.operand(), result)
	}
	if spare := g.plan.Routine.Spare; spare > 0 {
		g.op(sub, frame.operand(), constant(int64(spare)))
	}
	g.plain(ret)
}
