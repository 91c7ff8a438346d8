package engine

import (
	"math"
	"math/bits"
)

// runFast runs instructions until one needs help: it fails, touches a page
// that undo has not saved, or does work that is written in Go. The loop calls
// no function, which lets the compiler keep its state in machine registers.
// It leaves m.pc at the instruction, which has had no effect.
func (m *Machine) runFast() { //nolint:gocyclo // one case per instruction
	memory, code, pc := m.memory, m.routines[m.slot].code, m.pc
	r := (*window)(memory[m.frame:])
	for {
		in := &code[pc]
		switch in.op {
		case opMove:
			r[in.a] = r[in.b]
		case opConst:
			r[in.a] = in.k
		case opFrame:
			r[in.a] = int64(m.frame) + int64(in.y)

		case opLoadGlobal:
			r[in.a] = memory[in.y]
		case opLoad:
			r[in.a] = memory[r[in.b]+int64(in.y)]
		case opLoadElement:
			i := r[in.b] - in.k
			if uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[int64(in.y)+i]
		case opLoadElementAt:
			i := r[in.b] - in.k
			if uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = memory[r[in.c]+int64(in.y)+i]
		case opStoreGlobal:
			if m.guarded[in.y>>pageBits] {
				goto help
			}
			memory[in.y] = r[in.a]
		case opStore:
			at := r[in.b] + int64(in.y)
			if m.guarded[at>>pageBits] {
				goto help
			}
			memory[at] = r[in.a]
		case opStoreElement:
			i := r[in.b] - in.k
			at := int64(in.y) + i
			if uint64(i) >= uint64(in.x) || m.guarded[at>>pageBits] {
				goto help
			}
			memory[at] = r[in.a]
		case opStoreElementAt:
			i := r[in.b] - in.k
			at := r[in.c] + int64(in.y) + i
			if uint64(i) >= uint64(in.x) || m.guarded[at>>pageBits] {
				goto help
			}
			memory[at] = r[in.a]
		case opScale:
			i := r[in.b] - in.k
			if uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = i * int64(in.y)
		case opIndex:
			i := r[in.b] - in.k
			if uint64(i) >= uint64(in.x) {
				goto help
			}
			r[in.a] = r[in.c] + i*int64(in.y)

		case opAdd:
			sum, ok := add(r[in.b], r[in.c])
			if !ok {
				goto help
			}
			r[in.a] = sum
		case opSubtract:
			x, y := r[in.b], r[in.c]
			if (x^y)&(x^(x-y)) < 0 {
				goto help
			}
			r[in.a] = x - y
		case opMultiply:
			product, ok := multiply(r[in.b], r[in.c])
			if !ok {
				goto help
			}
			r[in.a] = product
		case opDivide:
			x, y := r[in.b], r[in.c]
			if y == 0 || y == -1 && x == math.MinInt64 {
				goto help
			}
			r[in.a] = x / y
		case opMod:
			y := r[in.c]
			if y == 0 {
				goto help
			}
			r[in.a] = r[in.b] % y
		case opNegate:
			if r[in.b] == math.MinInt64 {
				goto help
			}
			r[in.a] = -r[in.b]
		case opAddConst:
			sum, ok := add(r[in.b], in.k)
			if !ok {
				goto help
			}
			r[in.a] = sum
		case opMultiplyConst:
			product, ok := multiply(r[in.b], in.k)
			if !ok {
				goto help
			}
			r[in.a] = product
		case opDivideConst:
			r[in.a] = r[in.b] / in.k
		case opModConst:
			r[in.a] = r[in.b] % in.k
		case opDivideShift: // k is 2^x - 1, which makes a negative number round toward zero
			x := r[in.b]
			r[in.a] = (x + x>>63&in.k) >> (in.x & 63)

		case opAddReal:
			r[in.a] = toCell(toFloat(r[in.b]) + toFloat(r[in.c]))
		case opSubtractReal:
			r[in.a] = toCell(toFloat(r[in.b]) - toFloat(r[in.c]))
		case opMultiplyReal:
			r[in.a] = toCell(toFloat(r[in.b]) * toFloat(r[in.c]))
		case opDivideReal:
			if toFloat(r[in.c]) == 0 {
				goto help
			}
			r[in.a] = toCell(toFloat(r[in.b]) / toFloat(r[in.c]))
		case opNegateReal:
			r[in.a] = toCell(-toFloat(r[in.b]))
		case opToReal:
			r[in.a] = toCell(float64(r[in.b]))
		case opAddRealConst:
			r[in.a] = toCell(toFloat(r[in.b]) + toFloat(in.k))
		case opMultiplyRealConst:
			r[in.a] = toCell(toFloat(r[in.b]) * toFloat(in.k))

		case opCall:
			callee, frame := m.routines[in.y], m.frame+int(in.x)
			if frame+callee.quickSize > m.stackEnd || m.depth >= maxDepth || m.stop.Load() {
				goto help
			}
			r = (*window)(memory[frame:])
			r[returnLink], r[dynamicLink] = in.k, int64(m.frame)
			for i := callee.firstLocal; i < callee.firstTemporary; i++ {
				r[i] = 0
			}
			m.frame, m.slot, m.depth = frame, int(in.y), m.depth+1
			code, pc = callee.code, 0
			continue
		case opReturn:
			result := r[in.a]
			m.slot, pc = splitReturnLink(r[returnLink])
			m.frame, m.depth = int(r[dynamicLink]), m.depth-1
			r, code = (*window)(memory[m.frame:]), m.routines[m.slot].code
			r[code[pc].a] = result

		case opJump:
			goto jump
		case opJumpEqual:
			if r[in.a] == r[in.b] {
				goto jump
			}
		case opJumpNotEqual:
			if r[in.a] != r[in.b] {
				goto jump
			}
		case opJumpLess:
			if r[in.a] < r[in.b] {
				goto jump
			}
		case opJumpLessEqual:
			if r[in.a] <= r[in.b] {
				goto jump
			}
		case opJumpEqualConst:
			if r[in.a] == in.k {
				goto jump
			}
		case opJumpNotEqualConst:
			if r[in.a] != in.k {
				goto jump
			}
		case opJumpLessEqualConst:
			if r[in.a] <= in.k {
				goto jump
			}
		case opJumpGreaterEqualConst:
			if r[in.a] >= in.k {
				goto jump
			}
		case opJumpOdd:
			if r[in.a]&1 != 0 {
				goto jump
			}
		case opJumpEven:
			if r[in.a]&1 == 0 {
				goto jump
			}
		case opJumpEqualReal:
			if (toFloat(r[in.a]) == toFloat(r[in.b])) == (in.y != 0) {
				goto jump
			}
		case opJumpLessReal:
			if (toFloat(r[in.a]) < toFloat(r[in.b])) == (in.y != 0) {
				goto jump
			}
		case opJumpLessEqualReal:
			if (toFloat(r[in.a]) <= toFloat(r[in.b])) == (in.y != 0) {
				goto jump
			}
		case opForUp:
			if i := r[in.a]; i < r[in.b] {
				r[in.a] = i + 1
				goto jump
			} else if i != math.MaxInt64 {
				r[in.a] = i + 1
			}
		case opForDown:
			if i := r[in.a]; i > r[in.b] {
				r[in.a] = i - 1
				goto jump
			} else if i != math.MinInt64 {
				r[in.a] = i - 1
			}
		default:
			goto help
		}
		pc++
		continue
	jump:
		if pc = int(in.x); m.stop.Load() {
			goto help
		}
	}
help:
	m.pc = pc
}

func add(x, y int64) (sum int64, ok bool) {
	sum = x + y
	return sum, (x^sum)&(y^sum) >= 0
}

func multiply(x, y int64) (product int64, ok bool) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	product = int64(low)
	return product, int64(high)-x>>63&y-y>>63&x == product>>63
}

func toFloat(cell int64) float64 { return math.Float64frombits(uint64(cell)) }
func toCell(x float64) int64     { return int64(math.Float64bits(x)) }
