package eval_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
)

// The priorities of the language's reference, lowest first.
const (
	orLevel = iota
	andLevel
	notLevel
	compareLevel
	sumLevel
	productLevel
	factorLevel
)

// A term is a random expression with what it must come to, worked out here
// with big integers and Go's floats, and no code of the interpreter.
type term struct {
	text  string
	level int
	value any    // int64, float64 or bool
	fault string // the first failure, from left to right
}

func (x term) at(level int) string {
	if x.level < level {
		return "(" + x.text + ")"
	}
	return x.text
}

func (x term) real() float64 {
	if n, ok := x.value.(int64); ok {
		return float64(n)
	}
	return x.value.(float64)
}

type terms struct{ *rand.Rand }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (g terms) leaf(real bool) term {
	x := pick(g.Rand, term{text: "k", value: int64(3)}, term{text: "i", value: int64(-7)}, term{text: "big", value: int64(3037000500)},
		term{text: "low", value: int64(math.MinInt64)}, term{text: "maxint", value: int64(math.MaxInt64)}, term{text: "zero", value: int64(0)})
	if n := g.Int64N(12); g.IntN(2) == 0 {
		x = term{text: fmt.Sprint(n), value: n}
	}
	if real {
		x = pick(g.Rand, term{text: "r", value: -2.5}, term{text: "0.1", value: 0.1}, term{text: "3.0", value: 3.0},
			term{text: "1e300", value: 1e300}, term{text: "2e-3", value: 2e-3}, term{text: "0.0", value: 0.0})
	}
	x.level = factorLevel
	return x
}

func (g terms) number(depth int, real bool) term {
	if depth == 0 || g.IntN(6) == 0 {
		return g.leaf(real)
	}
	if g.IntN(6) == 0 {
		return g.signed(g.number(depth-1, real), productLevel)
	}
	op, kinds := pick(g.Rand, "+", "-", "*", "/", "+", "−", "×", "div", "mod", "%"), [2]bool{}
	if real {
		op, kinds = pick(g.Rand, "+", "-", "*", "/"), pick(g.Rand, [2]bool{true, true}, [2]bool{true, false}, [2]bool{false, true})
	}
	left, right := g.number(depth-1, kinds[0]), g.number(depth-1, kinds[1])
	level, rightText := productLevel, right.at(factorLevel)
	if strings.Contains("+-−", op) {
		level, rightText = sumLevel, right.at(productLevel)
	}
	if g.IntN(6) == 0 { // a sign after an operator takes a term after "+", and a factor after "*"
		right = g.signed(right, level+1)
		rightText = right.text
	}
	x := arithmetic(op, left, right)
	x.text, x.level, x.fault = left.at(level)+" "+op+" "+rightText, level, cmp.Or(left.fault, right.fault, x.fault)
	return x
}

func (g terms) signed(x term, takes int) term {
	result := term{text: "+" + x.at(takes), level: sumLevel, value: x.value, fault: x.fault}
	if g.IntN(4) == 0 {
		return result
	}
	if result.text = "-" + x.at(takes); x.value == int64(math.MinInt64) {
		result.fault = cmp.Or(x.fault, "overflow")
	} else if n, ok := x.value.(int64); ok {
		result.value = -n
	} else {
		result.value = -x.real()
	}
	return result
}

func arithmetic(op string, left, right term) term {
	a, leftWhole := left.value.(int64)
	b, rightWhole := right.value.(int64)
	if !leftWhole || !rightWhole {
		x, y := left.real(), right.real()
		if op == "/" && y == 0 {
			return term{value: 0.0, fault: "division by zero"}
		}
		return term{value: map[string]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y}[op]}
	}
	z := new(big.Int)
	if b == 0 && strings.Contains("/ div mod %", op) {
		return term{value: int64(0), fault: "division by zero"}
	}
	map[string]func(x, y *big.Int) *big.Int{
		"+": z.Add, "-": z.Sub, "−": z.Sub, "*": z.Mul, "×": z.Mul, "/": z.Quo, "div": z.Quo, "mod": z.Rem, "%": z.Rem,
	}[op](big.NewInt(a), big.NewInt(b))
	if !z.IsInt64() {
		return term{value: int64(0), fault: "overflow"}
	}
	return term{value: z.Int64()}
}

func (g terms) boolean(depth int) term {
	switch choice := g.IntN(8); {
	case depth == 0:
		return pick(g.Rand, term{"true", factorLevel, true, ""}, term{"false", factorLevel, false, ""}, term{"yes", factorLevel, true, ""})
	case choice == 0:
		x := g.boolean(depth - 1)
		return term{"not " + x.at(notLevel), notLevel, !x.value.(bool), x.fault}
	case choice == 1:
		x := g.number(depth-1, false)
		return term{"odd " + x.at(sumLevel), compareLevel, x.value.(int64)%2 != 0, x.fault}
	case choice == 2:
		left, right := g.boolean(depth-1), g.boolean(depth-1)
		return term{left.at(compareLevel) + " = " + right.at(sumLevel), compareLevel, left.value == right.value, cmp.Or(left.fault, right.fault)}
	case choice < 5:
		return g.comparison(g.number(depth-1, g.IntN(3) == 0), g.number(depth-1, g.IntN(3) == 0))
	}
	left, right, level := g.boolean(depth-1), g.boolean(depth-1), pick(g.Rand, orLevel, andLevel)
	x := term{left.at(level) + []string{" or ", " and "}[level] + right.at(level+1), level, left.value, left.fault}
	if left.value == (level == andLevel) {
		x.value, x.fault = right.value, cmp.Or(left.fault, right.fault)
	}
	return x
}

func (g terms) comparison(left, right term) term {
	less, equal, greater := left.real() < right.real(), left.real() == right.real(), left.real() > right.real()
	if a, ok := left.value.(int64); ok {
		if b, ok := right.value.(int64); ok {
			less, equal, greater = a < b, a == b, a > b
		}
	}
	x := pick(g.Rand, term{text: "=", value: equal}, term{text: "#", value: !equal}, term{text: "<>", value: !equal}, term{text: "<", value: less},
		term{text: "<=", value: less || equal}, term{text: ">", value: greater}, term{text: "≥", value: greater || equal})
	return term{left.text + " " + x.text + " " + right.text, compareLevel, x.value, cmp.Or(left.fault, right.fault)}
}

func TestExpressionsAgreeWithAnIndependentEvaluator(t *testing.T) {
	var out strings.Builder
	session, g := eval.New(eval.Options{Output: &out}), terms{rand.New(rand.NewPCG(1, 2))}
	require.NoError(t, session.Eval(t.Context(), "const k = 3; var i := -7, big := 3037000500, low := -maxint - 1, r := -2.5, yes := true, zero"))
	outcomes := map[string]int{}
	for range 6000 {
		depth := 1 + g.IntN(4)
		x := pick(g.Rand, g.number(depth, false), g.number(depth, true), g.boolean(depth))
		// The engine translates a value, a routine's result and a condition each in its own way.
		forms := []string{"%s", "! %s", "function f: " + map[bool]string{true: "real", false: "integer"}[isReal(x)] + "; var v := %s; return v;\nf"}
		if _, ok := x.value.(bool); ok {
			forms[2] = "if %s then ! true else ! false"
		}
		entry := fmt.Sprintf(pick(g.Rand, forms...), x.text)
		out.Reset()
		err := session.Eval(t.Context(), entry)
		if outcomes[cmp.Or(x.fault, fmt.Sprintf("%T", x.value))]++; x.fault != "" {
			require.ErrorContains(t, err, x.fault, entry)
			continue
		}
		require.NoError(t, err, entry)
		got := strings.TrimSpace(out.String())
		if isReal(x) {
			readBack, err := strconv.ParseFloat(got, 64)
			require.NoError(t, err, entry)
			got = fmt.Sprint(readBack)
		}
		require.Equal(t, fmt.Sprint(x.value), got, entry)
	}
	for _, outcome := range []string{"int64", "float64", "bool", "overflow", "division by zero"} {
		assert.Greater(t, outcomes[outcome], 200, outcome)
	}
}

func isReal(x term) bool {
	_, ok := x.value.(float64)
	return ok
}
