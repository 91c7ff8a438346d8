package engine

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/typed/types"
)

type edge struct {
	text  string // as a constant
	value types.Value
}

func integerEdges() (edges []edge) {
	for _, n := range []int64{
		math.MinInt64, -math.MaxInt64, math.MinInt32 - 1, math.MinInt32, -7, -1, 0, 1, 2, 7,
		math.MaxInt32, 1 << 31, 1 << 32, 1<<52 - 1, 1<<53 + 1, math.MaxInt64,
	} {
		edges = append(edges, edge{fmt.Sprintf("(%d)", n), types.Value{Int: n}})
	}
	edges[0].text = "least"
	return edges
}

func realEdges() []edge {
	edges := []edge{{value: types.Value{Real: math.NaN()}}, {value: types.Value{Real: math.Inf(1)}}, {value: types.Value{Real: math.Inf(-1)}}}
	for _, x := range []float64{math.Copysign(0, -1), 0, 5e-324, 0.49999999999999994, -0.5, 2, 2.5, 1<<52 + 1, -1 << 63, 1 << 63, math.MaxFloat64} {
		edges = append(edges, edge{fmt.Sprintf("(%.17e)", x), types.Value{Real: x}})
	}
	return edges
}

// Each statement runs with a and b as variables, and with each as a constant, on
// every pair of edge values. The portable engine says what is right.
func TestEachInstructionAtItsEdges(t *testing.T) {
	needNative(t)
	for kind, statements := range map[*types.Type][]string{
		types.Integer: {
			"x := A + B", "x := A - B", "x := A * B", "x := A div B", "x := A mod B", "x := min(A, B)", "x := max(A, B)",
			"x := -A", "x := abs(A)", "x := sqr(A)", "y := A", "x := ord(odd A)",
			"if A < B then ! 1", "if A >= B then x := 1", "if A = B then ! 1", "if A < B then x := A + B else x := A - B",
			"x := A; x := x + B", "x := A; x := x - x - B", "for n := 1 to 2 do x := A div B + n mod 2", "for n := 1 to 2 do x := A mod B",
			"for x := A to B do begin n := n + 1; if n > 2 then break end", "for x := A downto B do begin n := n + 1; if n > 2 then break end",
			"for x := A to B do if x < maxint - 1 then break; for n := 1 to 2 do y := y + x mod 9",
			"x := low7[A]", "low7[A] := 1", "x := top[A]", "x := table[A, B]", "small := a", "wide := a",
		},
		types.Real: {
			"y := A + B", "y := A - B", "y := A * B", "y := A / B", "y := min(A, B)", "y := max(A, B)",
			"y := -A", "y := abs(A)", "y := sqr(A)", "y := sqrt(A)", "x := trunc(A)", "x := round(A)",
			"if A < B then ! 1", "if A <= B then ! 1", "if A = B then ! 1", "if A <> B then ! 1", "if A > B then x := 1", "if A >= B then y := B",
		},
	} {
		edges := integerEdges()
		if kind == types.Real {
			edges = realEdges()
		}
		for _, statement := range statements {
			t.Run(statement, func(t *testing.T) { compareAtEdges(t, kind, statement, edges) })
		}
	}
}

func compareAtEdges(t *testing.T, kind *types.Type, statement string, edges []edge) {
	type use struct{ a, b []edge }
	seconds := edges
	if !strings.Contains(statement, "B") {
		seconds = edges[:1]
	}
	var arms []string
	var uses []use
	add := func(a, b string, u use) {
		arms = append(arms, fmt.Sprintf("%d: begin %s end", len(arms), strings.NewReplacer("A", a, "B", b).Replace(statement)))
		uses = append(uses, u)
	}
	add("a", "b", use{edges, seconds})
	for _, e := range edges {
		if e.text != "" && !strings.Contains(statement, "[") { // a constant index is the checker's
			add(e.text, "b", use{edges[:1], seconds})
			if len(seconds) > 1 {
				add("a", e.text, use{edges, edges[:1]})
			}
		}
	}
	text := fmt.Sprintf(`const least = -maxint - 1;
var arm: integer; first, second: %s; small: -7..2; wide: -maxint..4294967296;
low7: array[-7..1] of integer; top: array[maxint - 1..maxint] of integer; table: array[0..2, 2147483647..2147483648] of integer;
procedure p(a, b: %[1]s); var x, n: integer; y: real;
begin case arm of %s end; ! x, n, y, low7 end;
p(first, second).`, kind.Name, strings.Join(arms, ";\n"))
	portable, native := newTrial(Register, DefaultLimit), newTrial(Native, DefaultLimit)
	defer native.Forget()
	entries := [...]func(arm int, a, b edge) string{portable.withArguments(t, text, kind), native.withArguments(t, text, kind)}
	for arm, u := range uses {
		for _, a := range u.a {
			for _, b := range u.b {
				if want, got := entries[0](arm, a, b), entries[1](arm, a, b); want != got {
					require.Equal(t, want, got, "%s with a = %v, b = %v", arms[arm], a.value, b.value)
				}
			}
		}
	}
	assert.NotNil(t, native.routines[native.globals.Exact("p")].native.unit)
}

func (s *trial) withArguments(t *testing.T, text string, kind *types.Type) func(arm int, a, b edge) string {
	entry := s.check(t, text)
	return func(arm int, a, b edge) string {
		defer s.Rollback()
		require.NoError(t, s.Assign(s.globals.Exact("arm"), 0, types.Integer, types.Value{Int: int64(arm)}))
		require.NoError(t, s.Assign(s.globals.Exact("first"), 0, kind, a.value))
		require.NoError(t, s.Assign(s.globals.Exact("second"), 0, kind, b.value))
		return s.transcript(t.Context(), entry)
	}
}
