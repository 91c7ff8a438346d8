package example

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/labtest"
)

func TestShortestAgreesWithBruteForce(t *testing.T) {
	const longest, n = 5, 12
	finite := 0
	for seed := range uint64(400) {
		g := labtest.Random(t, seed)
		rank := strings.Join(slices.Collect(g.Texts(g.Terminals)), "")
		want := slices.SortedFunc(maps.Keys(labtest.Sentences(g, longest)), func(a, b string) int {
			return cmp.Or(len(a)-len(b), slices.CompareFunc([]rune(a), []rune(b), func(x, y rune) int { return strings.IndexRune(rank, x) - strings.IndexRune(rank, y) }))
		})
		words, err := Shortest(t.Context(), g, n)
		require.NoError(t, err, "%v", g)
		var got []string
		for _, word := range words {
			if word.Len() <= longest {
				got = append(got, strings.ReplaceAll(g.Labels(word.Symbols()), " ", ""))
			}
		}
		require.Equal(t, want[:min(len(want), n)], got, "%v", g)
		if len(words) < n {
			finite++
		}
	}
	assert.Greater(t, finite, 50)
}
