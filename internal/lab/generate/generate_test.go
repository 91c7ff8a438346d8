package generate

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/lab/attribute"
	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/labtest"
	"pl0i/internal/lab/lr"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
)

// run returns what pl0i prints when it runs a program on input.
func run(t *testing.T, program, input string) string {
	var out strings.Builder
	require.NoError(t, eval.New(eval.Options{Input: strings.NewReader(input), Output: &out}).Eval(t.Context(), program), program)
	return out.String()
}

func TestParsersAgreeWithTheirTables(t *testing.T) {
	words := labtest.Words(3)
	words[0] = "ε"
	for _, way := range []struct {
		class class.Class
		write func(*class.Table) (string, error)
	}{
		{class.Class{K: 1}, Descent}, {class.Class{K: 2}, Descent}, {class.Class{K: 1}, TableDriven}, {class.Class{K: 2}, TableDriven},
		{class.Class{Method: lr.Strong, K: 1}, TableDriven}, {class.Class{Method: lr.Strong, K: 2}, TableDriven},
	} {
		accepted := 0
		for seed := range uint64(150) {
			g := labtest.Random(t, seed)
			table, err := way.class.Table(t.Context(), g)
			require.NoError(t, err)
			if !table.OK() {
				continue
			}
			program, err := way.write(table)
			require.NoError(t, err)
			lines := strings.Split(run(t, program, strings.Join(words, "\n")+"\n"), "\n")
			for _, word := range words {
				tree, err := table.Parse(t.Context(), labtest.Input(g, word), nil)
				if err != nil {
					require.True(t, strings.HasPrefix(lines[0], "rejected at column"), "%v: %q gives %q in\n%v", way.class, word, lines[0], g)
					lines = lines[1:]
					continue
				}
				want := []string{"accepted: " + strings.Trim(fmt.Sprint(table.RuleOrder(tree)), "[]")}
				if g.Translates() {
					want = append(want, strings.Join(append([]string{"output:"}, tree.Output(g)...), " "))
				}
				require.Equal(t, want, lines[:len(want)], "%v: %q in\n%v", way.class, word, g)
				lines, accepted = lines[len(want):], accepted+1
			}
		}
		assert.Greater(t, accepted, 40)
	}
}

func TestScannersAgreeWithTheirMatrices(t *testing.T) {
	words, tokens := labtest.Words(4)[1:], 0
	for seed := range uint64(80) {
		g, err := automaton.ForScanner(labtest.Random(t, seed), true)
		require.NoError(t, err)
		nfa, err := automaton.NFA(g)
		if err != nil {
			continue
		}
		dfa, err := nfa.DFA(t.Context())
		require.NoError(t, err)
		want := ""
		for _, word := range words {
			found, err := dfa.Scan(t.Context(), labtest.Text(word))
			for _, token := range found {
				want, tokens = want+token.Kind+" "+word[token.Span.Start:token.Span.End]+"\n", tokens+1
			}
			if faults := diag.From(err); faults != nil {
				want += fmt.Sprintf("lexical error at column %d: %s\n", faults[0].Span.Start+1, faults[0].Message)
			}
		}
		for _, write := range []func(*automaton.Matrix) string{MatrixScanner, StateScanner, DirectScanner} {
			require.Equal(t, want, run(t, write(dfa.Matrix()), strings.Join(words, "\n")+"\n"), "%v", g)
		}
	}
	assert.Greater(t, tokens, 1000)
}

func TestTranslatorsPrintWhatTheirGrammarsDo(t *testing.T) {
	read := func(name string) string {
		content, err := os.ReadFile("../../../examples/grammars/" + name)
		require.NoError(t, err)
		return string(content)
	}
	for _, c := range []struct{ grammar, text string }{
		{read("calculator-ll.attr"), "18 - 2*(4+6/-3)"},
		{read("rectangles.attr"), read("house.txt")},
		{read("rectangles.attr"), "var i, j; BEGIN\n while i < 3 do begin j := 0;\n while j < i do begin pis(10*i+j); j := j+1; end; i := i+1; end; end."},
		{`%parser ll 2
%name id
%real r
%string s
%comment (* *)
%comment //
%inherited x: real; t: string for @v
%inherited up: array[1..2] of integer for L'
%synthesized n for S L'
%preamble { var line := 7; line += 1 }
S -> { L'.up[2] := line } L' @done
L' -> id = r @v { v.x := r.value; @v.t := id.text } L' { L'0.n := L'1.n + 1 }
    | id : s { ! s.value, s.position // a remark
      } L'
    | ε { L'.n := L'.up[2] }`, "a = 1.25e1 (* x *) b2 : 'it''s' c = 3 // y"},
	} {
		var want strings.Builder
		output := textio.NewOutput(&want)
		language, err := attribute.Load(t.Context(), labtest.Text(c.grammar), attribute.Options{Output: output})
		require.NoError(t, err)
		outline, err := language.Outline(t.Context(), 1)
		require.NoError(t, err)
		program, err := Translator(outline)
		require.NoError(t, err)
		_, err = language.Run(t.Context(), labtest.Text(c.text))
		require.NoError(t, cmp.Or(err, output.Flush()))
		assert.NotEmpty(t, want.String())
		assert.Equal(t, want.String(), run(t, program, c.text))
	}
}

func TestAwkwardNames(t *testing.T) {
	g := labtest.Read(t, `<the list> -> E' e' begin
E' -> "'" | { | ≤ @it's
e' -> <= | <
begin -> // | ε`)
	table, err := class.Class{K: 1}.Table(t.Context(), g)
	require.NoError(t, err)
	for _, write := range []func(*class.Table) (string, error){Descent, TableDriven} {
		program, err := write(table)
		require.NoError(t, err)
		assert.Equal(t, "accepted: 1 2 5 7\noutput:\naccepted: 1 4 6 8\noutput: it's\n"+`rejected at column 3: expected "<=" or "<", found "x"`+"\n",
			run(t, program, "'<=//\n≤ <\n{ x\n"))
	}
}
