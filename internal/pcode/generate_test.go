package pcode_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/pcode"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/parser"
)

func compile(t testing.TB, text string, style pcode.Style) *pcode.Program {
	session := eval.New(eval.Options{})
	entry, errs := session.Declare(parser.Program(&source.Text{Name: "p.pl0", FirstLine: 1, Content: text}))
	require.Empty(t, errs)
	globals, _ := session.Globals()
	return pcode.Generate(pcode.Unit{Globals: globals, Entry: entry, Style: style})
}

func listing(t testing.TB, program *pcode.Program, bare bool) string {
	lines, err := program.List(bare)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, lines.Write(&out, style.Sheet{}))
	return out.String()
}

func TestGeneratedCode(t *testing.T) {
	for _, c := range []struct {
		name, text string
		style      pcode.Style
		want       string
	}{
		{"a nested routine calls its parent by way of the jump", "procedure p; procedure q; call p; call q; call p.", pcode.Wirth,
			"0 JMP 0 9|1 JMP 0 6|2 JMP 0 3|3 INT 0 3|4 CAL 2 1|5 OPR 0 0|6 INT 0 3|7 CAL 0 3|8 OPR 0 0|9 INT 0 3|10 CAL 0 6|11 OPR 0 0|"},
		{"a sign takes the term", "const k = 2; var x; while odd x do x := -x * k.", pcode.Wirth,
			"0 JMP 0 1|1 INT 0 4|2 LOD 0 3|3 OPR 0 6|4 JPC 0 11|5 LOD 0 3|6 LIT 0 2|7 OPR 0 4|8 OPR 0 1|9 STO 0 3|10 JMP 0 2|11 OPR 0 0|"},
		{"wirth's input and output", "var x; begin ? x; ! x mod 2 end.", pcode.Wirth,
			"0 JMP 0 1|1 INT 0 4|2 OPR 0 16|3 STO 0 3|4 LOD 0 3|5 LIT 0 2|6 OPR 0 7|7 OPR 0 14|8 OPR 0 15|9 OPR 0 0|"},
		{"kiv's input and output", "var x; begin ? x; ! x mod 2 end.", pcode.KIV,
			"0 JMP 0 1|1 INT 0 4|2 REA 0 0|3 STO 0 3|4 LOD 0 3|5 LIT 0 2|6 OPR 0 6|7 WRI 0 0|8 RET 0 0|"},
		{"a function that always has a result keeps no flag", "function f(n); f := n; ! f(7).", pcode.KIV,
			"0 JMP 0 7|1 JMP 0 2|2 INT 0 5|3 LOD 0 3|4 STO 0 4|5 LOD 0 4|6 RTV 0 1|7 INT 0 3|8 INT 0 3|9 LIT 0 7|10 INT 0 -4|11 CAL 0 2|12 WRI 0 0|13 RET 0 0|"},
	} {
		got := listing(t, compile(t, c.text, c.style), true)
		assert.Equal(t, c.want, strings.ReplaceAll(got, "\n", "|"), c.name)
	}
}

func TestListingShowsItsSource(t *testing.T) {
	program := compile(t, "var x := 1;\nprocedure p;\nbegin\n  x := 2\nend;\n\ncall p.", pcode.KIV)
	assert.Equal(t, `   0 JMP 0 6
; var x := 1;
; procedure p;
   1 JMP 0 2
   2 INT 0 3
; begin
;   x := 2
   3 LIT 0 2
   4 STO 1 3
; end;
   5 RET 0 0
   6 INT 0 4
; var x := 1;
   7 LIT 0 1
   8 STO 0 3
; call p.
   9 CAL 0 2
  10 RET 0 0
`, listing(t, program, false))

	require.Len(t, program.Entries(), 1)
	for routine, address := range program.Entries() {
		var out strings.Builder
		lines, err := program.ListRoutine(routine, true)
		require.NoError(t, err)
		require.NoError(t, lines.Write(&out, style.Sheet{}))
		assert.Equal(t, "1 JMP 0 2\n2 INT 0 3\n3 LIT 0 2\n4 STO 1 3\n5 RET 0 0\n", out.String())
		assert.Equal(t, 2, address)
	}
}
