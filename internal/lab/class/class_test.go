package class

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/labtest"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
)

func TestEachParserAcceptsJustTheDerivedWords(t *testing.T) {
	const longest = 4
	classes := []Class{{"", 1}, {"", 2}, {"", 3}, {lr.Strong, 1}, {lr.Strong, 2}, {lr.LR0, 1}, {lr.SLR, 1}, {lr.LALR, 1}, {lr.LR1, 1}}
	accepted := map[Class]int{}
	for seed := range uint64(400) {
		g := labtest.Random(t, seed)
		language := labtest.Sentences(g, longest)
		for _, c := range classes {
			table, err := c.Table(t.Context(), g)
			require.NoError(t, err)
			if !table.OK() {
				continue
			}
			for _, word := range labtest.Words(longest) {
				tree, err := table.Parse(t.Context(), labtest.Input(g, word), nil)
				if trees := language[word]; trees > 1 || (err == nil) != (trees == 1) {
					t.Fatalf("%v on %q, which has %d trees: %v\n%v", c, word, trees, err, g)
				}
				if err == nil {
					require.Equal(t, word, labtest.Yield(t, g, tree))
					accepted[c]++
				}
			}
		}
	}
	for _, c := range classes {
		assert.Greater(t, accepted[c], 100, "too few words were tried on %v", c)
	}
}

// LL writes an output symbol when it pops it, and LR splices at reductions.
func TestBothDirectionsTranslateAlike(t *testing.T) {
	compared := 0
	for seed := uint64(0); seed < 2000; seed += 4 {
		g := labtest.Random(t, seed)
		down, _ := Class{"", 2}.Table(t.Context(), g)
		up, _ := Class{lr.LR1, 1}.Table(t.Context(), g)
		if !down.OK() || !up.OK() || !g.Translates() {
			continue
		}
		for word := range labtest.Sentences(g, 5) {
			popped := []string{}
			_, err := down.Parse(t.Context(), labtest.Input(g, word), func(step parsing.Step) {
				if step.Action.Move == parsing.Emit {
					popped = append(popped, g.Name(step.Stack[len(step.Stack)-1].Symbol).Text)
				}
			})
			require.NoError(t, err)
			tree, err := up.Parse(t.Context(), labtest.Input(g, word), nil)
			require.NoError(t, err)
			require.Equal(t, popped, tree.Output(g), "%q in\n%v", word, g)
			compared++
		}
	}
	assert.Greater(t, compared, 100)
}

func TestTheMethodsWithStatesDifferAsInTheBooks(t *testing.T) {
	for text, want := range map[string]struct {
		weakest              lr.Method
		lr0States, lr1States int
	}{
		"S -> C C\nC -> c C | d":                             {lr.LR0, 7, 10},
		"E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id":    {lr.SLR, 12, 22},
		"S -> L = R | R\nL -> * R | id\nR -> L":              {lr.LALR, 10, 14},
		"S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c": {lr.LR1, 13, 14},
	} {
		fits := false
		for _, method := range []lr.Method{lr.LR0, lr.SLR, lr.LALR, lr.LR1} {
			table, err := Class{method, 1}.Table(t.Context(), labtest.Read(t, text))
			require.NoError(t, err)
			fits = fits || method == want.weakest
			assert.Equal(t, fits, table.OK(), "%s on %s", method, text)
			if method == lr.LR1 {
				assert.Len(t, table.Rows, want.lr1States, text)
			} else {
				assert.Len(t, table.Rows, want.lr0States, text)
			}
		}
	}
}

func TestLongInputNeedsNoDeepRecursion(t *testing.T) {
	const depth = 50_000
	g := labtest.Read(t, "S -> a S b | ε")
	word := strings.Repeat("a", depth) + strings.Repeat("b", depth)
	for _, c := range []Class{{"", 1}, {lr.LALR, 1}} {
		table, err := c.Table(t.Context(), g)
		require.NoError(t, err)
		tree, err := table.Parse(t.Context(), labtest.Input(g, word), nil)
		require.NoError(t, err)
		assert.Len(t, table.RuleOrder(tree), depth+1)

		_, err = table.Parse(t.Context(), labtest.Input(g, word+"b"), nil)
		assert.Equal(t, 2*len(word), diag.From(err)[0].Span.Start, "the rejection points at the last symbol")
	}
}
