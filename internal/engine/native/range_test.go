package native

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

// eachPair gives every two ranges between edge values, with every two such values in them.
func eachPair(visit func(left, right Range, x, y int64)) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -3, -1, 0, 1, 2, 1 << 31, math.MaxInt64}
	each := func(visit func(Range, int64)) {
		for i, low := range edges {
			for j := i; j < len(edges); j++ {
				for _, x := range edges[i : j+1] {
					visit(Range{low, edges[j]}, x)
				}
			}
		}
	}
	each(func(left Range, x int64) { each(func(right Range, y int64) { visit(left, right, x, y) }) })
}

func TestARangeHoldsEveryResultAndCallsNoFailureSafe(t *testing.T) {
	for op, exact := range map[Op]func(z, x, y *big.Int) *big.Int{
		Add: (*big.Int).Add, Subtract: (*big.Int).Sub, Multiply: (*big.Int).Mul, Divide: (*big.Int).Quo, Mod: (*big.Int).Rem,
		Negate: func(z, x, _ *big.Int) *big.Int { return z.Neg(x) },
		Abs:    func(z, x, _ *big.Int) *big.Int { return z.Abs(x) },
		Min:    func(z, x, y *big.Int) *big.Int { return z.SetInt64(min(x.Int64(), y.Int64())) },
		Max:    func(z, x, y *big.Int) *big.Int { return z.SetInt64(max(x.Int64(), y.Int64())) },
	} {
		var z big.Int
		eachPair(func(left, right Range, x, y int64) {
			result, safe := arithmetic(op, left, right)
			fails := y == 0 && (op == Divide || op == Mod) || !exact(&z, big.NewInt(x), big.NewInt(y)).IsInt64()
			if fails && safe || !fails && !result.has(z.Int64()) {
				require.Fail(t, "wrong range", "operation %d on %d in %v and %d in %v: %v, %v", op, x, left, y, right, result, safe)
			}
		})
	}
}

func TestATestKeepsTheValuesThatGiveItsOutcome(t *testing.T) {
	eachPair(func(left, right Range, x, y int64) {
		for test, holds := range [...]bool{Less: x < y, Equal: x == y} {
			if l, r := assuming(Test(test), holds, left, right); !l.has(x) || !r.has(y) {
				require.Fail(t, "value lost", "test %d of %d in %v and %d in %v: %v, %v", test, x, left, y, right, l, r)
			}
		}
	})
}
