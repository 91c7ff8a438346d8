package earley

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/labtest"
	"pl0i/internal/text/diag"
)

func TestTreesAgreeWithBruteForce(t *testing.T) {
	const longest = 4
	var counts [3]int
	for seed := range uint64(300) {
		g := labtest.Random(t, seed)
		language := labtest.Sentences(g, longest)
		for _, word := range labtest.Words(longest) {
			trees, err := Parse(t.Context(), g, labtest.Input(g, word))
			if len(trees) != language[word] || (diag.From(err) != nil) != (len(trees) == 0) {
				t.Fatalf("%q has %d trees, not %d (%v), in\n%v", word, language[word], len(trees), err, g)
			}
			for _, tree := range trees {
				require.Equal(t, word, labtest.Yield(t, g, tree))
			}
			if counts[len(trees)]++; len(trees) == 2 {
				require.NotEqual(t, trees[0].LeftParse(g), trees[1].LeftParse(g))
			}
		}
	}
	assert.Greater(t, min(counts[1], counts[2]), 100)
}

func TestLongAmbiguousInputAndItsTimeOut(t *testing.T) {
	g := labtest.Read(t, "S -> S S | S | a | ε")
	in := labtest.Input(g, strings.Repeat("a", 200))
	trees, err := Parse(t.Context(), g, in)
	require.NoError(t, err)
	assert.Len(t, trees, 2)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Parse(ctx, g, in)
	assert.ErrorIs(t, err, context.Canceled)
}
