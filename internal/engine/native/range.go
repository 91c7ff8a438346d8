package native

import (
	"math"
	"math/bits"
)

// A Range is the integers from Low to High.
type Range struct{ Low, High int64 }

// Known reports whether r is one value, which is then r.Low.
func (r Range) Known() bool { return r.Low == r.High }

// Within reports whether all of r lies in other.
func (r Range) Within(other Range) bool { return other.Low <= r.Low && r.High <= other.High }

func (r Range) empty() bool      { return r.Low > r.High }
func (r Range) has(k int64) bool { return r.Low <= k && k <= r.High }

func (r Range) join(other Range) Range { return Range{min(r.Low, other.Low), max(r.High, other.High)} }
func (r Range) meet(other Range) Range { return Range{max(r.Low, other.Low), min(r.High, other.High)} }

// without takes other off r, if it is one value at an end of r.
func (r Range) without(other Range) Range {
	switch {
	case !other.Known():
	case r == other:
		return Range{1, 0}
	case r.Low == other.Low:
		r.Low++
	case r.High == other.Low:
		r.High--
	}
	return r
}

// widen returns a range that holds r and grown, and that can grow only twice more.
func (r Range) widen(grown Range) Range {
	switch {
	case grown.Low >= r.Low:
	case grown.Low >= 0:
		r.Low = 0
	default:
		r.Low = math.MinInt64
	}
	if grown.High > r.High {
		r.High = math.MaxInt64
	}
	return r
}

// corners applies an operation that is monotonic in each operand. Where that
// overflows it gives the nearest integer, and the result is not exact.
func corners(a, b Range, operation func(x, y int64) (int64, bool)) (result Range, exact bool) {
	result, exact = Range{math.MaxInt64, math.MinInt64}, true
	for _, x := range [...]int64{a.Low, a.High} {
		for _, y := range [...]int64{b.Low, b.High} {
			z, fits := operation(x, y)
			result, exact = result.join(Range{z, z}), exact && fits
		}
	}
	return result, exact
}

// farthest returns the least integer if sign is negative, and else the greatest.
func farthest(sign int64) int64 { return sign>>63 ^ math.MaxInt64 }

func sum(x, y int64) (int64, bool) {
	if z := x + y; (x^z)&(y^z) >= 0 {
		return z, true
	}
	return farthest(x), false
}

func difference(x, y int64) (int64, bool) {
	if z := x - y; (x^y)&(x^z) >= 0 {
		return z, true
	}
	return farthest(x), false
}

func product(x, y int64) (int64, bool) {
	if high, low := bits.Mul64(uint64(x), uint64(y)); int64(high)-x>>63&y-y>>63&x == int64(low)>>63 {
		return int64(low), true
	}
	return farthest(x ^ y), false
}

// arithmetic returns what op can give if it does not fail, and whether it is sure not to.
func arithmetic(op Op, left, right Range) (result Range, safe bool) {
	switch {
	case op == Add:
		return corners(left, right, sum)
	case op == Subtract:
		return corners(left, right, difference)
	case op == Multiply:
		return corners(left, right, product)
	case op == Negate:
		return corners(Range{}, left, difference)
	case op == Abs:
		negated, safe := corners(Range{}, left, difference)
		return Range{0, max(left.High, negated.High)}, safe
	case op == Min:
		return Range{min(left.Low, right.Low), min(left.High, right.High)}, true
	case op == Max:
		return Range{max(left.Low, right.Low), max(left.High, right.High)}, true
	case op == Divide && right.Low > 0:
		return corners(left, right, func(x, y int64) (int64, bool) { return x / y, true })
	case op == Mod && right.Low > 0:
		return left.join(Range{}).meet(Range{1 - right.High, right.High - 1}), true
	case op == Mod:
		return left.join(Range{}), false
	}
	return anything(), false
}

// assuming returns what is left of the operands of a test if its outcome is holds.
// One of them is empty if it cannot be.
func assuming(test Test, holds bool, left, right Range) (Range, Range) {
	switch {
	case test == Less && holds && (right.High == math.MinInt64 || left.Low == math.MaxInt64):
		return Range{1, 0}, right
	case test == Less && holds:
		return Range{left.Low, min(left.High, right.High-1)}, Range{max(right.Low, left.Low+1), right.High}
	case test == Less:
		return Range{max(left.Low, right.Low), left.High}, Range{right.Low, min(right.High, left.High)}
	case test == Equal && holds:
		return left.meet(right), left.meet(right)
	case test == Equal:
		return left.without(right), right.without(left)
	}
	return left, right
}
