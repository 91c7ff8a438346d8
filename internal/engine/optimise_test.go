package engine

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALoopCachesOuterVariablesAndFusesItsInstructions(t *testing.T) {
	r := runProgram(t, `var n, steps;
procedure halve;
  while n > 1 do begin n := n / 2; steps := steps + 1 end;
begin n := 40; call halve; ! n, steps end.`, Optimised)
	assert.Equal(t, "1 5\n", r.transcript)
	assert.Equal(t, `
 0 + r4 = [r0 + 32768]                    ; while n > 1 do begin n …
 1 + r5 = [r0 + 32769]                    ; while n > 1 do begin n …
 2   test r4 < 2 ? 6 : 3                  ; while n > 1 do begin n …
 3   r4 = r4 / 2^1                        ; n / 2
 4 + r5 = r5 + 1                          ; steps + 1
 5   test r4 < 2 ? 6 : 3                  ; while n > 1 do begin n …
 6   [r0 + 32768] = r4                    ; while n > 1 do begin n …
 7   [r0 + 32769] = r5                    ; while n > 1 do begin n …
 8   return 0                             ; halve
`, "\n"+r.machine.routines[r.globals.Exact("halve")].String())
}

func TestOptimisationsKeepTheMeaningAtTheirEdges(t *testing.T) {
	const head = "var g, i; x: real; a: array[1..3] of integer;\n"
	for name, test := range map[string]struct{ program, want string }{
		"a var parameter is the cached variable": {
			"procedure p(var v); while g < 9 do begin g := g + 1; v := v * 2 end; begin p(g); ! g end.", "14\n",
		},
		"a return from a loop that caches": {
			"function f: integer; while true do begin g := g + 1; if g = 3 then return 7 end; ! f(), g.", "7 3\n",
		},
		"a break from a loop that caches": {
			"procedure p; for i := 1 to 9 do if i = 4 then break; begin p(); ! i end.", "4\n",
		},
		"a row that stays, and one that moves": {
			"m: array[1..3, 1..3] of integer; begin g := 2; i := 2; for i := 2 to 3 do m[g + 1, i] := m[g + 1, i - 1] + m[i, 2] + 5; ! m end.",
			"[[0, 0, 0], [0, 0, 0], [0, 5, 15]]\n",
		},
		"a bad row that the loop never comes to": {
			"m: array[1..3, 1..3] of integer; procedure p; for i := 1 to 3 do if g > 0 then m[g, i] := 1; begin p(); ! i end.", "4\n",
		},
		"a bad row that it does come to": {
			"m: array[1..3, 1..3] of integer; begin g := 3; for i := 1 to 3 do begin ! i; m[g + 1, i] := 1 end end.", "1\np.pl0:2:80: runtime error: index 4 is",
		},
		"a shifted subscript out of bounds": {"begin i := 3; ! a[i + 1] end.", "index 4 is outside the bounds 1..3"},
		"a shifted subscript overflows":     {"begin i := maxint; ! a[i + 1] end.", "overflow: 9223372036854775807 + 1"},
		"a lowered subscript overflows":     {"begin i := -maxint; a[i - 2] := 1 end.", "overflow: -9223372036854775807 - 2"},
		"a constant is subtracted":          {"begin i := -maxint; ! i - 5 end.", "overflow: -9223372036854775807 - 5"},
		"operands change places":            {"begin i := maxint; g := 2; ! i + g * g end.", "overflow: 9223372036854775807 + 4"},
		"a negative number is halved":       {"begin i := -7; ! i / 2, i / 8, i mod 2 end.", "-3 0 -1\n"},
		"the least integer is divided":      {"begin i := -maxint - 1; g := -1; ! i mod g; ! i / g end.", "overflow: -9223372036854775808 / -1"},
		"abs overflows":                     {"begin i := -maxint - 1; ! abs(i) end.", "abs(-9223372036854775808): integer overflow"},
		"sqrt of a negative number":         {"begin x := -1; ! sqrt(x) end.", "it needs a number that is not negative"},
		"trunc at its ends":                 {"begin x := -maxint; ! trunc(x); ! trunc(-x) end.", "-9223372036854775808\n"},
	} {
		t.Run(name, func(t *testing.T) {
			optimised := runProgram(t, head+test.program, Optimised).transcript
			assert.Contains(t, optimised, test.want)
			assert.Equal(t, runProgram(t, head+test.program, Plain).transcript, optimised)
		})
	}
}

func TestAVariableManyBlocksOut(t *testing.T) {
	const depth = 12
	text := "procedure p; var v; procedure show; ! v;" + strings.Repeat("procedure q;", depth) +
		"begin v := v + 2; call show end;" + strings.Repeat("call q;", depth-1) + "begin v := 40; call q end; call p."
	assert.Equal(t, "42\n", runProgram(t, text, Optimised).transcript)
}
