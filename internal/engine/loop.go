package engine

import (
	"math"

	"pl0i/internal/runtime/heap"
)

// runFast runs from in until an instruction needs help, and returns that one
// undone: it fails, calls Go, must save a page, or found m.stop set.
func (m *Machine) runFast(in *instruction) *instruction {
	for {
		if in = m.loop(in); !m.stepQuickly(in) {
			return in
		}
		in = in.next
	}
}

// stepQuickly does the usual cases of the steps on the heap that are too long to be in the loop.
func (m *Machine) stepQuickly(in *instruction) bool {
	switch h := &m.heap; {
	case in.op == opNew:
		pointer, ok := h.QuickNew(h.Sites[in.x])
		if ok {
			m.registers()[in.a] = pointer
		}
		return ok
	case in.op == opDispose:
		return h.QuickFree(m.memory[m.frame+int(in.i)], h.Sites[in.x])
	case in.far && (in.op == opStore || in.op == opStoreElement):
		r := m.registers()
		if cell, inBounds := in.cell(r); inBounds && cell >= heap.FirstPointer && !h.Guarded[uint32(cell)>>heap.PageBits] {
			h.Cells[uint32(cell)] = in.right(r)
			return true
		}
	}
	return false
}

// loop calls nothing, so Go keeps its variables in the processor's registers.
//
// On amd64 the dispatch, from the load of the opcode to the indirect jump, should
// lie within one 32-byte block: across a 64-byte line, programs take a quarter longer
// on average. After a change here, look with "go tool objdump -s 'Machine..loop$' pl0i".
func (m *Machine) loop(in *instruction) *instruction { //nolint:gocyclo // one case for each instruction
	memory, guarded := m.memory, m.guarded
	r := windowAt(memory, m.frame)
	var callee *routine
enter:
	_ = r[zero] // one nil check for the whole routine
	for {
		switch in.dispatch {
		case opMove:
			r[in.a] = in.right(r)
			in = in.after
		case opFrame:
			r[in.a] = int64(m.frame) + int64(in.y)
			in = in.after
		case opLoad:
			in.load(r, memory, &m.heap, r[in.b])
			in = in.after
		case opStore:
			if !in.store(r, memory, guarded) {
				return in
			}
			in = in.after
		case opLoadElement:
			if !in.loadElement(r, memory, &m.heap, r[in.b]) {
				return in
			}
			in = in.after
		case opStoreElement:
			if !in.storeElement(r, memory, guarded) {
				return in
			}
			in = in.after
		case opIndex:
			if _, ok := in.index(r); !ok {
				return in
			}
			in = in.after
		case opAdd:
			if !in.add(r) {
				return in
			}
			in = in.after
		case opSubtract:
			if !in.subtract(r) {
				return in
			}
			in = in.after
		case opMultiply:
			if _, ok := in.multiply(r, r[in.b]); !ok {
				return in
			}
			in = in.after
		case opDivide:
			if _, ok := in.divide(r); !ok {
				return in
			}
			in = in.after
		case opMod:
			divisor := in.right(r)
			if divisor == 0 {
				return in
			}
			r[in.a] = r[in.b] % divisor
			in = in.after
		case opShift:
			in.shift(r)
			in = in.after
		case opNegate:
			if r[in.b] == math.MinInt64 {
				return in
			}
			r[in.a] = -r[in.b]
			in = in.after
		case opAbs:
			if r[in.b] == math.MinInt64 {
				return in
			}
			r[in.a] = max(r[in.b], -r[in.b])
			in = in.after
		case opMin:
			r[in.a] = min(r[in.b], in.right(r))
			in = in.after
		case opMax:
			r[in.a] = max(r[in.b], in.right(r))
			in = in.after
		case opAddReal:
			in.setReal(r, in.leftReal(r)+in.rightReal(r))
			in = in.after
		case opSubtractReal:
			in.setReal(r, in.leftReal(r)-in.rightReal(r))
			in = in.after
		case opMultiplyReal:
			in.setReal(r, in.leftReal(r)*in.rightReal(r))
			in = in.after
		case opDivideReal:
			if in.rightReal(r) == 0 {
				return in
			}
			in.setReal(r, in.leftReal(r)/in.rightReal(r))
			in = in.after
		case opNegateReal:
			in.setReal(r, -in.leftReal(r))
			in = in.after
		case opAbsReal:
			in.setReal(r, math.Abs(in.leftReal(r)))
			in = in.after
		case opSqrt:
			if !(in.leftReal(r) >= 0) {
				return in
			}
			in.setReal(r, math.Sqrt(in.leftReal(r)))
			in = in.after
		case opToReal:
			in.setReal(r, float64(r[in.b]))
			in = in.after
		case opTrunc:
			if !(math.Abs(in.leftReal(r)) < 1<<63) {
				return in
			}
			r[in.a] = int64(in.leftReal(r))
			in = in.after
		case opWithin:
			if r[in.b] < in.low || r[in.b] > in.k {
				return in
			}
			in = in.after
		case opCheck:
			if !in.live(r, &m.heap) {
				return in
			}
			in = in.after
		case opLoadField:
			if !in.loadField(r, &m.heap) {
				return in
			}
			in = in.after
		case opStoreField:
			if !in.storeField(r, &m.heap) {
				return in
			}
			in = in.after
		case opPin:
			if !in.pin(r, &m.heap, 1) {
				return in
			}
			in = in.after
		case opUnpin:
			if !in.pin(r, &m.heap, -1) {
				return in
			}
			in = in.after
		case opDescends:
			lineage := m.classes[r[in.b]].lineage
			if lineage == nil {
				return in
			}
			if r[in.a] = 0; int(in.x) < len(lineage) && lineage[in.x] == in.k {
				r[in.a] = 1
			}
			in = in.after
		case opCall:
			goto call
		case opCallVirtual:
			goto callVirtual
		case opReturn:
			goto leave
		case opJump:
			if m.stop.Load() {
				return in
			}
			in = in.after
		case opJumpLess:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.less(r))
		case opJumpEqual:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.equal(r))
		case opJumpOdd:
			if m.stop.Load() {
				return in
			}
			in = in.choose(r[in.b]&1 != 0)
		case opForUp:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.countUp(r))
		case opForDown:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.countDown(r))
		case opJumpLessReal:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.leftReal(r) < in.rightReal(r))
		case opJumpLessEqualReal:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.leftReal(r) <= in.rightReal(r))
		case opJumpEqualReal:
			if m.stop.Load() {
				return in
			}
			in = in.choose(in.leftReal(r) == in.rightReal(r))

		case opAddJumpLess:
			if m.stop.Load() || !in.add(r) {
				return in
			}
			in = in.choose(in.next.less(r))
		case opAddJumpEqual:
			if m.stop.Load() || !in.add(r) {
				return in
			}
			in = in.choose(in.next.equal(r))
		case opAddForUp:
			if m.stop.Load() || !in.add(r) {
				return in
			}
			in = in.choose(in.next.countUp(r))
		case opAddAdd:
			if !in.add(r) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opAddStore:
			if !in.add(r) {
				return in
			}
			if !in.next.store(r, memory, guarded) {
				return in.next
			}
			in = in.after
		case opAddLoadElement:
			if !in.add(r) {
				return in
			}
			if !in.next.loadElement(r, memory, &m.heap, r[in.next.b]) {
				return in.next
			}
			in = in.after
		case opAddCall:
			if !in.add(r) {
				return in
			}
			in = in.next
			goto call
		case opAddReturn:
			if !in.add(r) {
				return in
			}
			in = in.next
			goto leave
		case opSubtractJumpLess:
			if m.stop.Load() || !in.subtract(r) {
				return in
			}
			in = in.choose(in.next.less(r))
		case opSubtractJumpEqual:
			if m.stop.Load() || !in.subtract(r) {
				return in
			}
			in = in.choose(in.next.equal(r))
		case opMultiplyJumpLess:
			if m.stop.Load() {
				return in
			}
			if _, ok := in.multiply(r, r[in.b]); !ok {
				return in
			}
			in = in.choose(in.next.less(r))
		case opMultiplyJumpEqual:
			if m.stop.Load() {
				return in
			}
			if _, ok := in.multiply(r, r[in.b]); !ok {
				return in
			}
			in = in.choose(in.next.equal(r))
		case opShiftJumpLess:
			if m.stop.Load() {
				return in
			}
			in.shift(r)
			in = in.choose(in.next.less(r))
		case opSubtractAdd:
			if !in.subtract(r) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opMoveMove:
			r[in.a] = in.right(r)
			r[in.next.a] = in.next.right(r)
			in = in.after
		case opMoveCall:
			r[in.a] = in.right(r)
			in = in.next
			goto call
		case opLoadLoad:
			in.load(r, memory, &m.heap, r[in.b])
			in.next.load(r, memory, &m.heap, r[in.next.b])
			in = in.after
		case opLoadAdd:
			in.load(r, memory, &m.heap, r[in.b])
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opLoadAddStore:
			in.load(r, memory, &m.heap, r[in.b])
			if !in.next.add(r) {
				return in.next
			}
			if !in.next.next.store(r, memory, guarded) {
				return in.next.next
			}
			in = in.after
		case opLoadJumpLess:
			if m.stop.Load() {
				return in
			}
			in.load(r, memory, &m.heap, r[in.b])
			in = in.choose(in.next.less(r))
		case opLoadElementLoadElement:
			if !in.loadElement(r, memory, &m.heap, r[in.b]) {
				return in
			}
			if !in.next.loadElement(r, memory, &m.heap, r[in.next.b]) {
				return in.next
			}
			in = in.after
		case opLoadElementJumpLess:
			if m.stop.Load() || !in.loadElement(r, memory, &m.heap, r[in.b]) {
				return in
			}
			in = in.choose(in.next.less(r))
		case opLoadElementJumpEqual:
			if m.stop.Load() || !in.loadElement(r, memory, &m.heap, r[in.b]) {
				return in
			}
			in = in.choose(in.next.equal(r))
		case opIndexIndex:
			if _, ok := in.index(r); !ok {
				return in
			}
			if _, ok := in.next.index(r); !ok {
				return in.next
			}
			in = in.after
		case opStoreElementAdd:
			if !in.storeElement(r, memory, guarded) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opStoreElementAddJumpLess:
			if m.stop.Load() || !in.storeElement(r, memory, guarded) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.choose(in.next.next.less(r))
		case opStoreElementForUp:
			if m.stop.Load() || !in.storeElement(r, memory, guarded) {
				return in
			}
			in = in.choose(in.next.countUp(r))
		case opAddRealJumpLessEqualReal:
			if m.stop.Load() {
				return in
			}
			in.setReal(r, in.leftReal(r)+in.rightReal(r))
			in = in.choose(in.next.leftReal(r) <= in.next.rightReal(r))
		case opCheckCall:
			if !in.live(r, &m.heap) {
				return in
			}
			in = in.next
			goto call
		case opCheckCallVirtual:
			if !in.live(r, &m.heap) {
				return in
			}
			in = in.next
			goto callVirtual
		case opLoadFieldJumpEqual:
			if m.stop.Load() || !in.loadField(r, &m.heap) {
				return in
			}
			in = in.choose(in.next.equal(r))
		case opLoadFieldJumpLess:
			if m.stop.Load() || !in.loadField(r, &m.heap) {
				return in
			}
			in = in.choose(in.next.less(r))
		case opLoadFieldLoadField:
			if !in.loadField(r, &m.heap) {
				return in
			}
			if !in.next.loadField(r, &m.heap) {
				return in.next
			}
			in = in.after
		case opLoadFieldAdd:
			if !in.loadField(r, &m.heap) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opLoadFieldCall:
			if !in.loadField(r, &m.heap) {
				return in
			}
			in = in.next
			goto call
		case opLoadLoadField:
			in.load(r, memory, &m.heap, r[in.b])
			if !in.next.loadField(r, &m.heap) {
				return in.next
			}
			in = in.after
		case opPinAdd:
			if !in.pin(r, &m.heap, 1) {
				return in
			}
			if !in.next.add(r) {
				return in.next
			}
			in = in.after
		case opUnpinReturn:
			if !in.pin(r, &m.heap, -1) {
				return in
			}
			in = in.next
			goto leave
		case opAddStoreField:
			if !in.add(r) {
				return in
			}
			if !in.next.storeField(r, &m.heap) {
				return in.next
			}
			in = in.after
		case opStoreFieldStoreField:
			if !in.storeField(r, &m.heap) {
				return in
			}
			if !in.next.storeField(r, &m.heap) {
				return in.next
			}
			in = in.after

		case opMultiplyAdd:
			x, ok := in.multiply(r, r[in.b])
			if !ok {
				return in
			}
			if !in.next.addTo(r, x) {
				return in.next
			}
			in = in.after
		case opDivideMultiply:
			x, ok := in.divide(r)
			if !ok {
				return in
			}
			if _, ok := in.next.multiply(r, x); !ok {
				return in.next
			}
			in = in.after
		case opIndexLoad:
			x, ok := in.index(r)
			if !ok {
				return in
			}
			in.next.load(r, memory, &m.heap, x)
			in = in.after
		case opIndexLoadElement:
			x, ok := in.index(r)
			if !ok {
				return in
			}
			if !in.next.loadElement(r, memory, &m.heap, x) {
				return in.next
			}
			in = in.after
		case opMultiplyRealAddReal:
			x := in.setReal(r, in.leftReal(r)*in.rightReal(r))
			in.next.setReal(r, x+in.next.rightReal(r))
			in = in.after
		case opMultiplyRealMultiplyReal:
			x := in.setReal(r, in.leftReal(r)*in.rightReal(r))
			in.next.setReal(r, x*in.next.rightReal(r))
			in = in.after
		case opSubtractRealAddReal:
			x := in.setReal(r, in.leftReal(r)-in.rightReal(r))
			in.next.setReal(r, x+in.next.rightReal(r))
			in = in.after
		default:
			return in
		}
	}

callVirtual:
	if methods := m.classes[m.heap.Cells[uint32(r[in.i])]].methods; int(in.y) < len(methods) {
		callee = methods[in.y]
		goto push
	}
	return in

call:
	callee = in.callee
push:
	if frame := m.frame + int(in.x); frame+callee.quickSize <= m.stackEnd && m.depth < maxDepth && !m.stop.Load() {
		outer := in.staticLink(r, m.frame)
		if callee.spare > 0 {
			frame = callee.makeSpareRoom(memory, frame)
		}
		r = windowAt(memory, frame)
		r[zero], r[returnLink], r[dynamicLink], r[staticLink] = 0, in.k, int64(m.frame), outer
		for local := callee.firstLocal; local < callee.firstTemporary; local++ {
			r[local] = 0
		}
		m.frame, m.depth, in = frame, m.depth+1, callee.start
		goto enter
	}
	return in

leave:
	result, caller := in.right(r), m.calls[r[returnLink]]
	m.frame, m.depth = int(r[dynamicLink]), m.depth-1
	r = windowAt(memory, m.frame)
	r[caller.a], in = result, caller.next
	goto enter
}
