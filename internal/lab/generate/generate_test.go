package generate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/labtest"
)

// run generates the table's parser, and returns what pl0i prints when it runs it on input.
func run(t *testing.T, table *class.Table, input string) string {
	program, err := Parser(table.LL)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, eval.New(eval.Options{Input: strings.NewReader(input), Output: &out}).Eval(t.Context(), program), program)
	return out.String()
}

func TestParsersAgreeWithTheirTables(t *testing.T) {
	words, accepted := labtest.Words(4), 0
	words[0] = "ε"
	for seed := range uint64(300) {
		g := labtest.Random(t, seed)
		table, err := class.Class{K: 1}.Table(t.Context(), g)
		require.NoError(t, err)
		if !table.OK() {
			continue
		}
		lines := strings.Split(run(t, table, strings.Join(words, "\n")+"\n"), "\n")
		for _, word := range words {
			tree, err := table.Parse(t.Context(), labtest.Input(g, word), nil)
			if err != nil {
				require.True(t, strings.HasPrefix(lines[0], "rejected at column"), "%q gives %q in\n%v", word, lines[0], g)
				lines = lines[1:]
				continue
			}
			want := []string{"accepted: " + strings.Trim(fmt.Sprint(tree.LeftParse(g)), "[]")}
			if g.Translates() {
				want = append(want, strings.Join(append([]string{"output:"}, tree.Output(g)...), " "))
			}
			require.Equal(t, want, lines[:len(want)], "%q in\n%v", word, g)
			lines, accepted = lines[len(want):], accepted+1
		}
	}
	assert.Greater(t, accepted, 100)
}

func TestAwkwardNames(t *testing.T) {
	g := labtest.Read(t, `<the list> -> E' e' begin
E' -> "'" | { | ≤ @it's
e' -> <= | <
begin -> // | ε`)
	table, err := class.Class{K: 1}.Table(t.Context(), g)
	require.NoError(t, err)
	assert.Equal(t, "accepted: 1 2 5 7\noutput:\naccepted: 1 4 6 8\noutput: it's\n"+`rejected at column 3: expected "<=" or "<", found "x"`+"\n",
		run(t, table, "'<=//\n≤ <\n{ x\n"))
}
