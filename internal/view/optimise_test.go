package view_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var objectPrograms = flag.Uint64("objects", 6, "how many random programs with objects to optimise")

func TestOptimisedQuadruplesRunAsTheProgramDoes(t *testing.T) {
	requireSameOutput(t, "quads --optimise", runAsQuadruples, objectSamples(*objectPrograms)...)
}

// A repetitiveProgram has what the optimiser looks for: a few expressions over
// and over, in loops that may have no round, and with aliases. Some of them
// would divide by zero or overflow if they were evaluated out of turn.
type repetitiveProgram struct {
	*integerProgram
	pool []string
}

func (g *repetitiveProgram) value() string {
	return g.oneOf(g.pool...) + g.oneOf("", " + "+g.oneOf(g.pool...), " - i")
}

func (g *repetitiveProgram) statement(depth int) string {
	body := func() string { return g.statement(depth-1) + "; " + g.statement(depth-1) }
	counter := fmt.Sprint("n", depth)
	if depth == 0 || g.IntN(4) == 0 {
		return g.oneOf("! "+g.value(), "! "+g.value(), "i := ("+g.value()+") mod 9", g.oneOf("a", "r", "v[1]", "b")+" := ("+g.value()+") mod 7",
			"if z # 0 then ! a / z", "if z > 0 and a / z > 0 then ! huge * huge", g.oneOf("bump()", "i := 2 * 3"))
	}
	switch g.IntN(7) {
	case 0:
		return fmt.Sprintf("for %s := 1 to z do begin ! b / z, huge + huge; %s end", counter, body())
	case 1:
		return fmt.Sprintf("for %s := 1 to 3 do begin %s; if z = 0 then %s; ! b / z end", counter, body(), g.oneOf("break", "continue"))
	case 2:
		return fmt.Sprintf("begin %s := 0; repeat %s; %[1]s++ until %[1]s >= 2 end", counter, body())
	case 3:
		return fmt.Sprintf("if %s > %s then begin %s end", g.oneOf("1", g.value()), g.oneOf("0", "2"), body())
	}
	return fmt.Sprintf("begin %s := 0; while %[1]s * 2 < abs(%s) mod 5 %s do begin ! %[1]s * 2; %[4]s; %[1]s++ end end", counter, g.value(), g.oneOf("", "and 9 / 3 > 1"), body())
}

func TestOptimiserKeepsTheMeaningAndAddsNoFailure(t *testing.T) {
	t.Parallel()
	changed := map[string]int{}
	for seed := range uint64(60) {
		g := &repetitiveProgram{integerProgram: &integerProgram{Rand: rand.New(rand.NewPCG(seed, 0)), names: []string{"a", "b", "c", "r", "v[1]", "v[c]"}}}
		g.pool = []string{g.expression(2), g.expression(2), g.expression(1)}
		s := sample{strict: true, text: "var a := 5, b := -3, c := 1, huge := maxint, v[2]; i, z;\nprocedure bump; a := a + 1;\n" +
			"procedure p(var r); var n1, n2, n3; begin\n" + g.statement(3) + ";\n" + g.statement(2) + "\nend;\nbegin p(a); p(v[1]); ! a, b, i, v end."}
		want, ended := s.run(t)
		require.True(t, ended, s.text)
		require.Equal(t, want, simulate(t, s, "quads --optimise", runAsQuadruples), s.text)
		for line := range strings.Lines(show(t, subjectOf(t, s.text), "quads --steps")) {
			if strings.HasPrefix(line, "; pass") && !strings.Contains(line, "nothing") {
				changed[line]++
			}
		}
	}
	require.Len(t, changed, 5)
	for pass, count := range changed {
		assert.Greater(t, count, 10, pass)
	}
}

func TestEachPassDoesItsWork(t *testing.T) {
	for text, want := range map[string]string{
		"x := a*b + c*d + e*f":                        "* a b T1; * c d T2; + T1 T2 T1; * e f T2; + T1 T2 x",
		"x := (a + b) * (b + a)":                      "+ a b T1; * T1 T1 x",
		"begin a := a + b; x := a + b end":            "+ a b a; + a b x",
		"x := 7 / (2 - 2)":                            "/ 7 0 x",
		"2 * 3 + 0.5":                                 ":= 6.5 T1",
		"if 1 > 2 then x := 1 else x := 2":            ":= 2 x",
		"begin x := a + 1; x := 2 end":                ":= 2 x",
		"repeat i := i + a * b until i > n":           "* a b T1; + i T1 i; > i n T2; JIF T2 2",
		"while i < n do i := i + a / b":               "< i n T1; JIF T1 7; / a b T1; + i T1 i; < i n T2; JIT T2 4",
		"repeat if b > i then i := 9 / b until i > 0": "> b i T1; JIF T1 4; / 9 b i; > i 0 T1; JIF T1 1",
		"while i < 2 * n do i := i * (i + 1)":         "* 2 n T1; < i T1 T2; JIF T2 7; + i 1 T2; * i T2 i; JMP 2",
	} {
		var rows []string
		for _, row := range rowsOf(show(t, subjectOf(t, text), "quads --optimise")) {
			rows = append(rows, strings.Join(strings.Fields(strings.Join(row[1:], " ")), " "))
		}
		assert.Equal(t, want, strings.Join(rows, "; "), text)
	}
}
