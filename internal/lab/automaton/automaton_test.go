package automaton

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/labtest"
)

func TestDFAAcceptsJustTheDerivedWords(t *testing.T) {
	leftLinears, nondeterministic := 0, 0
	for seed := range uint64(600) {
		g := labtest.Random(t, seed)
		nfa, err := NFA(g)
		if err != nil {
			require.ErrorContains(t, err, "not regular")
			continue
		}
		dfa, err := nfa.DFA(t.Context())
		require.NoError(t, err)
		require.True(t, dfa.Deterministic())
		language := labtest.Sentences(g, 4)
		for _, word := range labtest.Words(4) {
			if _, err := dfa.Run(labtest.Input(g, word)); (err == nil) != (language[word] > 0) {
				t.Fatalf("%q gives %v in\n%v", word, err, g)
			}
		}
		if !rightLinear(g) {
			leftLinears++
		}
		if !nfa.Deterministic() {
			nondeterministic++
		}
	}
	assert.Greater(t, min(leftLinears, nondeterministic), 20)
}

func TestExponentialDFAIsRefused(t *testing.T) {
	text := "S -> a S | b S | a A0\nA20 -> ε"
	for i := range 20 {
		text += fmt.Sprintf("\nA%d -> a A%d | b A%[2]d", i, i+1)
	}
	nfa, err := NFA(labtest.Read(t, text))
	require.NoError(t, err)
	_, err = nfa.DFA(t.Context())
	assert.ErrorContains(t, err, "limit of 10,000 states")
}
