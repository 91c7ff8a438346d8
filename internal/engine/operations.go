package engine

import (
	"math"
	"math/bits"

	"pl0i/internal/runtime/heap"
)

// This file holds the steps that the loop is made of. Each is small enough for
// Go to inline, and one that reports false has changed nothing.

func (in *instruction) right(r *window) int64       { return r[in.c] | in.k }
func (in *instruction) leftReal(r *window) float64  { return toFloat(r[in.b]) }
func (in *instruction) rightReal(r *window) float64 { return toFloat(r[in.c] | in.k) }
func (in *instruction) address(r *window) int64     { return r[in.b] + int64(in.y) }

func toFloat(cell int64) float64 { return math.Float64frombits(uint64(cell)) }
func toCell(x float64) int64     { return int64(math.Float64bits(x)) }

// setReal returns x rounded, which keeps Go from fusing a multiplication with
// the addition after it.
func (in *instruction) setReal(r *window, x float64) float64 {
	r[in.a] = toCell(x)
	return float64(x) //nolint:unconvert // the conversion is the rounding
}

func (in *instruction) add(r *window) bool { return in.addTo(r, r[in.b]) }

func (in *instruction) addTo(r *window, x int64) bool {
	y := r[in.c] | in.k
	sum := x + y
	if (x^sum)&(y^sum) < 0 {
		return false
	}
	r[in.a] = sum
	return true
}

func (in *instruction) subtract(r *window) bool {
	x, y := r[in.b], r[in.c]|in.k
	difference := x - y
	if (x^y)&(x^difference) < 0 {
		return false
	}
	r[in.a] = difference
	return true
}

// multiply corrects the high half for the signs; it must then only repeat the low half's sign.
func (in *instruction) multiply(r *window, x int64) (product int64, ok bool) {
	y := r[in.c] | in.k
	high, low := bits.Mul64(uint64(x), uint64(y))
	if int64(high)-x>>63&y-y>>63&x != int64(low)>>63 {
		return 0, false
	}
	r[in.a] = int64(low)
	return int64(low), true
}

// divide uses 32 bits where they do, as many processors are much quicker at that.
func (in *instruction) divide(r *window) (quotient int64, ok bool) {
	x, y := r[in.b], r[in.c]|in.k
	switch {
	case y == 0:
		return 0, false
	case uint64(x|y) <= math.MaxUint32:
		quotient = int64(uint32(x) / uint32(y))
	case y == -1 && x == math.MinInt64:
		return 0, false
	default:
		quotient = x / y
	}
	r[in.a] = quotient
	return quotient, true
}

// shift divides by 2^x, and k is 2^x - 1: added to a negative number, it rounds towards zero.
func (in *instruction) shift(r *window) {
	x := r[in.b]
	r[in.a] = (x + x>>63&in.k) >> (in.x & 63)
}

// load finds an address that is past the memory on the heap: a "var" parameter
// may stand for a part of a block. So Go's own bounds check is all that this costs.
func (in *instruction) load(r *window, memory []int64, h *heap.Heap, base int64) {
	if cell := base + int64(in.y); uint64(cell) >= uint64(len(memory)) {
		r[in.a] = h.Cells[uint32(cell)]
	} else {
		r[in.a] = memory[cell]
	}
}

// store fails if the cell is on the heap, or its page must first be saved for undo.
func (in *instruction) store(r *window, memory []int64, guarded []bool) bool {
	cell := r[in.b] + int64(in.y)
	if uint64(cell) >= uint64(len(memory)) || guarded[cell>>pageBits] {
		return false
	}
	memory[cell] = r[in.c] | in.k
	return true
}

func (in *instruction) index(r *window) (address int64, ok bool) {
	element := r[in.i] - in.low
	if uint64(element) >= uint64(in.x) {
		return 0, false
	}
	address = r[in.b] + element*int64(in.y)
	r[in.a] = address
	return address, true
}

func (in *instruction) loadElement(r *window, memory []int64, h *heap.Heap, array int64) bool {
	element := r[in.i] - in.low
	if uint64(element) >= uint64(in.x) {
		return false
	}
	in.load(r, memory, h, array+element)
	return true
}

func (in *instruction) storeElement(r *window, memory []int64, guarded []bool) bool {
	element := r[in.i] - in.low
	cell := r[in.b] + int64(in.y) + element
	if uint64(element) >= uint64(in.x) || uint64(cell) >= uint64(len(memory)) || guarded[cell>>pageBits] {
		return false
	}
	memory[cell] = r[in.c] | in.k
	return true
}

// live reports whether I points to a block. Nil fails the same comparison as a dangling pointer.
func (in *instruction) live(r *window, h *heap.Heap) bool {
	return h.Headers[uint32(r[in.i])].Generation == uint32(r[in.i]>>32)
}

func (in *instruction) loadField(r *window, h *heap.Heap) bool {
	if !in.live(r, h) {
		return false
	}
	r[in.a] = h.Cells[uint32(r[in.b])+uint32(in.y)]
	return true
}

func (in *instruction) storeField(r *window, h *heap.Heap) bool {
	cell := uint32(r[in.b]) + uint32(in.y)
	if h.Headers[uint32(r[in.i])].Generation != uint32(r[in.i]>>32) || h.Guarded[cell>>heap.PageBits] {
		return false
	}
	h.Cells[cell] = r[in.c] | in.k
	return true
}

// pin adds change to the count of calls that have a part of I^ by "var".
func (in *instruction) pin(r *window, h *heap.Heap, change int32) bool {
	address := uint32(r[in.i])
	if !in.live(r, h) || h.Guarded[address>>heap.PageBits] {
		return false
	}
	h.Headers[address].Pins += uint32(change)
	return true
}

// cell returns the address that a load or store names, unless its index is out of bounds.
func (in *instruction) cell(r *window) (address int64, ok bool) {
	if in.op != opLoadElement && in.op != opStoreElement {
		return in.address(r), true
	}
	element := r[in.i] - in.low
	return in.address(r) + element, uint64(element) < uint64(in.x)
}

func (in *instruction) less(r *window) bool  { return r[in.b] < r[in.c]|in.k }
func (in *instruction) equal(r *window) bool { return r[in.b] == r[in.c]|in.k }

// countUp steps the variable of a "for", unless that would overflow, and
// reports whether there is another round.
func (in *instruction) countUp(r *window) bool {
	i := r[in.b]
	if i < r[in.c]|in.k {
		r[in.b] = i + 1
		return true
	}
	r[in.b] = max(i, i+1)
	return false
}

func (in *instruction) countDown(r *window) bool {
	i := r[in.b]
	if i > r[in.c]|in.k {
		r[in.b] = i - 1
		return true
	}
	r[in.b] = min(i, i-1)
	return false
}

// choose returns what follows a test.
func (in *instruction) choose(holds bool) *instruction {
	if holds {
		return in.target
	}
	return in.after
}

// staticLink returns the frame round a callee: the caller's own if b is 1, or else the one in c.
func (in *instruction) staticLink(r *window, frame int) int64 {
	return r[in.c] + int64(frame*int(in.b))
}

// makeSpareRoom moves the arguments at frame up, past the routine's arrays and
// records, and clears those. It returns where the frame is now.
func (callee *routine) makeSpareRoom(memory []int64, frame int) int {
	moved := frame + callee.spare
	for i := int(callee.firstLocal) - 1; i >= firstParam; i-- {
		memory[moved+i] = memory[frame+i]
	}
	for ; frame < moved; frame++ {
		memory[frame] = 0
	}
	return moved
}

func windowAt(memory []int64, frame int) *window {
	return (*window)(memory[frame : frame+windowSize : frame+windowSize])
}
