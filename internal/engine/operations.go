package engine

import (
	"math"
	"math/bits"
)

// These are small enough for Go to inline into the loop.

func (in *instruction) right(r *window) int64   { return r[in.c] | in.k }
func (in *instruction) real(r *window) float64  { return toFloat(in.right(r)) }
func (in *instruction) address(r *window) int64 { return r[in.b] + int64(in.y) }
func (in *instruction) element(r *window) int64 { return r[in.i] - in.low }

// staticLink returns the frame round a callee: the caller's own if b is 1, or else the one in c.
func (in *instruction) staticLink(r *window, frame int) int64 {
	return r[in.c] + int64(frame*int(in.b))
}

// Each real operation goes through a cell, which keeps Go from fusing a
// multiplication and an addition into one rounding.
func toFloat(cell int64) float64 { return math.Float64frombits(uint64(cell)) }
func toCell(x float64) int64     { return int64(math.Float64bits(x)) }

func add(x, y int64) (sum int64, fits bool) {
	sum = x + y
	return sum, (x^sum)&(y^sum) >= 0
}

func subtract(x, y int64) (difference int64, fits bool) {
	difference = x - y
	return difference, (x^y)&(x^difference) >= 0
}

// multiply corrects the high half for the signs; it must then only repeat the low half's sign.
func multiply(x, y int64) (product int64, fits bool) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return int64(low), int64(high)-x>>63&y-y>>63&x == int64(low)>>63
}
