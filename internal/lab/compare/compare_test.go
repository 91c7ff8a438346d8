package compare

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/labtest"
)

func TestShortestDifferenceAgreesWithBruteForce(t *testing.T) {
	const longest = 5
	lengths := map[int]bool{}
	for seed := range uint64(300) {
		a := labtest.Random(t, seed)
		if len(a.RulesOf(a.Rules[len(a.Rules)-1].Left)) < 2 {
			continue
		}
		grammars := [2]*grammar.Grammar{a, a.With(a.Rules[:len(a.Rules)-1])}
		languages := [2]labtest.Language{labtest.Sentences(a, longest), labtest.Sentences(grammars[1], longest)}
		for _, word := range labtest.Words(longest) {
			if (languages[0][word] > 0) == (languages[1][word] > 0) {
				continue
			}
			result, err := Languages(t.Context(), a, grammars[1])
			require.NoError(t, err)
			found := strings.ReplaceAll(grammars[result.Only].Labels(result.Word), " ", "")
			require.True(t, result.Differ && len(found) == len(word), "%q against %q in\n%v", found, word, a)
			require.True(t, languages[result.Only][found] > 0 && languages[1-result.Only][found] == 0)
			lengths[len(word)] = true
			break
		}
	}
	assert.Greater(t, len(lengths), 4)
}

func TestEqualLanguages(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want Result
	}{
		{"S -> a S | b", "S -> A b\nA -> A a | ε", Result{Exact: true}},
		{"S -> a S b | ε", "S -> a T | ε\nT -> S b", Result{Length: 40}},
		{"S -> S a S", "S -> b S", Result{Exact: true}},
	} {
		got, err := Languages(t.Context(), labtest.Read(t, c.a), labtest.Read(t, c.b))
		require.NoError(t, err)
		assert.Equal(t, c.want, got, c.a)
	}
}
