package engine

import "math"

func (m *Machine) runFast() { //nolint:gocyclo // one case for each instruction
	var result, i int64
	var ok bool
	memory, in, r := m.memory, m.at, m.registers()
enter:
	_ = r[zero] // one nil check for the whole routine
	for {
		switch first := in; in.dispatch {
		case opMove:
			r[in.a] = in.right(r)
			in = first.after
		case opFrame:
			r[in.a] = int64(m.frame) + int64(in.y)
			in = first.after
		case opLoad:
			r[in.a] = memory[in.address(r)]
			in = first.after
		case opStore:
			if i = in.address(r); m.guarded[i>>pageBits] {
				goto help
			}
			memory[i] = in.right(r)
			in = first.after
		case opLoadElement:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[in.address(r)+i]
			in = first.after
		case opStoreElement:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			if i += in.address(r); m.guarded[i>>pageBits] {
				goto help
			}
			memory[i] = in.right(r)
			in = first.after
		case opIndex:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = r[in.b] + i*int64(in.y)
			in = first.after
		case opAdd:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opSubtract:
			if result, ok = subtract(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opMultiply:
			if result, ok = multiply(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opDivide:
			x, y := r[in.b], in.right(r)
			if uint64(x|(y-1)) < math.MaxUint32 {
				r[in.a] = int64(uint32(x) / uint32(y))
			} else if y == 0 || y == -1 && x == math.MinInt64 {
				goto help
			} else {
				r[in.a] = x / y
			}
			in = first.after
		case opMod:
			if in.right(r) == 0 {
				goto help
			}
			r[in.a] = r[in.b] % in.right(r)
			in = first.after
		case opShift:
			r[in.a] = (r[in.b] + r[in.b]>>63&in.k) >> (in.x & 63)
			in = first.after
		case opNegate:
			if r[in.b] == math.MinInt64 {
				goto help
			}
			r[in.a] = -r[in.b]
			in = first.after
		case opAddReal:
			r[in.a] = toCell(toFloat(r[in.b]) + in.real(r))
			in = first.after
		case opSubtractReal:
			r[in.a] = toCell(toFloat(r[in.b]) - in.real(r))
			in = first.after
		case opMultiplyReal:
			r[in.a] = toCell(toFloat(r[in.b]) * in.real(r))
			in = first.after
		case opDivideReal:
			if in.real(r) == 0 {
				goto help
			}
			r[in.a] = toCell(toFloat(r[in.b]) / in.real(r))
			in = first.after
		case opNegateReal:
			r[in.a] = toCell(-toFloat(r[in.b]))
			in = first.after
		case opToReal:
			r[in.a] = toCell(float64(r[in.b]))
			in = first.after
		case opJump:
			if m.stop.Load() {
				goto help
			}
			in = first.after
		case opJumpLess:
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opJumpEqual:
			if m.stop.Load() {
				goto help
			}
			if r[in.b] == in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opJumpOdd:
			if m.stop.Load() {
				goto help
			}
			if r[in.b]&1 != 0 {
				in = first.target
				continue
			}
			in = first.after
		case opJumpLessReal:
			if m.stop.Load() {
				goto help
			}
			if toFloat(r[in.b]) < in.real(r) {
				in = first.target
				continue
			}
			in = first.after
		case opJumpLessEqualReal:
			if m.stop.Load() {
				goto help
			}
			if toFloat(r[in.b]) <= in.real(r) {
				in = first.target
				continue
			}
			in = first.after
		case opJumpEqualReal:
			if m.stop.Load() {
				goto help
			}
			if toFloat(r[in.b]) == in.real(r) {
				in = first.target
				continue
			}
			in = first.after
		case opForUp:
			if m.stop.Load() {
				goto help
			}
			if i = r[in.b]; i < in.right(r) {
				r[in.b] = i + 1
				in = first.target
				continue
			}
			r[in.b] = max(i, i+1)
			in = first.after
		case opForDown:
			if m.stop.Load() {
				goto help
			}
			if i = r[in.b]; i > in.right(r) {
				r[in.b] = i - 1
				in = first.target
				continue
			}
			r[in.b] = min(i, i-1)
			in = first.after
		case opCall:
			callee, frame := m.routines[in.y], m.frame+int(in.x)
			if frame+callee.quickSize > m.stackEnd || m.depth >= maxDepth || m.stop.Load() {
				goto help
			}
			outer := in.staticLink(r, m.frame)
			r = (*window)(memory[frame:])
			r[zero], r[returnLink], r[dynamicLink], r[staticLink] = 0, in.k, int64(m.frame), outer
			for i := callee.firstLocal; i < callee.firstTemporary; i++ {
				r[i] = 0
			}
			m.frame, m.depth = frame, m.depth+1
			in = callee.start
			goto enter
		case opReturn:
			result, in = in.right(r), m.calls[r[returnLink]]
			m.frame, m.depth = int(r[dynamicLink]), m.depth-1
			r = (*window)(memory[m.frame:])
			r[in.a], in = result, in.next
			goto enter
		case opAddJumpLess:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opAddJumpEqual:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] == in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opSubtractJumpLess:
			if result, ok = subtract(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opMultiplyJumpLess:
			if result, ok = multiply(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opLoadJumpLess:
			r[in.a] = memory[in.address(r)]
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opLoadElementJumpLess:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[in.address(r)+i]
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] < in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opLoadElementJumpEqual:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[in.address(r)+i]
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if r[in.b] == in.right(r) {
				in = first.target
				continue
			}
			in = first.after
		case opLoadAdd:
			r[in.a] = memory[in.address(r)]
			in = in.next
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opLoadLoad:
			r[in.a] = memory[in.address(r)]
			in = in.next
			r[in.a] = memory[in.address(r)]
			in = first.after
		case opAddStore:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if i = in.address(r); m.guarded[i>>pageBits] {
				goto help
			}
			memory[i] = in.right(r)
			in = first.after
		case opAddAdd:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opMultiplyAdd:
			if result, ok = multiply(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opAddLoadElement:
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = in.next
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[in.address(r)+i]
			in = first.after
		case opIndexLoad:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = r[in.b] + i*int64(in.y)
			in = in.next
			r[in.a] = memory[in.address(r)]
			in = first.after
		case opIndexLoadElement:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = r[in.b] + i*int64(in.y)
			in = in.next
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[in.address(r)+i]
			in = first.after
		case opStoreElementAdd:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			if i += in.address(r); m.guarded[i>>pageBits] {
				goto help
			}
			memory[i] = in.right(r)
			in = in.next
			if result, ok = add(r[in.b], in.right(r)); !ok {
				goto help
			}
			r[in.a] = result
			in = first.after
		case opStoreElementForUp:
			if i = in.element(r); uint64(i) >= uint64(in.x) {
				goto help
			}
			if i += in.address(r); m.guarded[i>>pageBits] {
				goto help
			}
			memory[i] = in.right(r)
			in = in.next
			if m.stop.Load() {
				goto help
			}
			if i = r[in.b]; i < in.right(r) {
				r[in.b] = i + 1
				in = first.target
				continue
			}
			r[in.b] = max(i, i+1)
			in = first.after
		case opMultiplyRealAddReal:
			r[in.a] = toCell(toFloat(r[in.b]) * in.real(r))
			in = in.next
			r[in.a] = toCell(toFloat(r[in.b]) + in.real(r))
			in = first.after
		case opMultiplyRealMultiplyReal:
			r[in.a] = toCell(toFloat(r[in.b]) * in.real(r))
			in = in.next
			r[in.a] = toCell(toFloat(r[in.b]) * in.real(r))
			in = first.after
		default:
			goto help
		}
	}
help:
	m.at = in
}
