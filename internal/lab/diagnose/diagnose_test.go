package diagnose

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/labtest"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/sets"
)

func letters(g *grammar.Grammar, word sets.Word) string {
	return strings.ReplaceAll(g.Labels(word.Symbols()), " ", "")
}

func TestSurveyAgreesWithBruteForce(t *testing.T) {
	const longest = 5
	found := 0
	for seed := range uint64(150) {
		g := labtest.Random(t, seed)
		survey, err := NewSurvey(t.Context(), g, g, example.Thorough)
		require.NoError(t, err)
		for _, verdict := range survey.Verdicts {
			table, err := verdict.Class.Table(t.Context(), g)
			require.NoError(t, err)
			require.Equal(t, table.OK(), verdict.Answer == Yes, "%v of\n%v", verdict.Class, g)
		}
		shortest := longest + 1
		for word, trees := range labtest.Sentences(g, longest) {
			if trees > 1 {
				shortest = min(shortest, len(word))
			}
		}
		if survey.Ambiguous() != Yes {
			require.Greater(t, shortest, longest, "an ambiguity was missed in\n%v", g)
			continue
		}
		a := survey.Ambiguity
		require.Equal(t, shortest, min(a.Sentence.Len(), longest+1), "%v", g)
		require.NotEqual(t, a.Trees[0].LeftParse(g), a.Trees[1].LeftParse(g))
		for _, tree := range a.Trees {
			require.Equal(t, letters(g, a.Sentence), labtest.Yield(t, g, tree))
		}
		found++
	}
	assert.Greater(t, found, 20)
}

func TestExamplesAreSentencesThatMeetTheLookahead(t *testing.T) {
	const longest = 5
	checked := 0
	for seed := range uint64(200) {
		g := labtest.Random(t, seed)
		language := labtest.Sentences(g, longest)
		clean := len(PropertiesOf(g).Unproductive)+len(PropertiesOf(g).Unreachable) == 0
		for _, c := range []class.Class{{K: 1}, {K: 2}, {Method: lr.Strong, K: 1}, {Method: lr.SLR, K: 1}, {Method: lr.LALR, K: 1}} {
			table, err := c.Table(t.Context(), g)
			require.NoError(t, err)
			for _, conflict := range Conflicts(table) {
				for _, choice := range conflict.Choices(t.Context(), table) {
					s := choice.Sentence
					if s == nil {
						// LL and LALR lookaheads are exact, so each of their actions is needed somewhere.
						require.False(t, clean && (c.TopDown() || c.Method == lr.LALR), "%v %v in\n%v", c, choice.Action, g)
						continue
					}
					require.Equal(t, conflict.Lookaheads[0], (s.Rest + sets.WordOf(grammar.End)).Cut(c.K))
					if word := letters(g, s.Read+s.Rest); len(word) <= longest {
						require.Contains(t, language, word, "%v", g)
						checked++
					}
				}
			}
		}
	}
	assert.Greater(t, checked, 1000)
}

func TestKindsAndAdvice(t *testing.T) {
	ll, strong, lalr := class.Class{K: 1}, class.Class{Method: lr.Strong, K: 1}, class.Class{Method: lr.LALR, K: 1}
	for _, c := range []struct {
		class  class.Class
		text   string
		kind   Kind
		advice string
	}{
		{ll, "S -> S a | b", FirstFirst, "--left-recursion"},
		{ll, "S -> a b | a c", FirstFirst, "--left-factor"},
		{ll, "S -> A | a c\nA -> a b", FirstFirst, `--substitute "A in S" --left-factor`},
		{ll, "S -> B b c\nB -> b a | ε", FirstFollow, `--absorb "B b" --left-factor`},
		{strong, "E -> E + n | n", ReduceReduce, "--right-factor"},
		{lalr, "S -> A a b | a a c\nA -> a", ShiftReduce, "--substitute A"},
		{lalr, "S -> A a b | a c\nA -> ε", ShiftReduce, "--epsilon"},
	} {
		table, err := c.class.Table(t.Context(), labtest.Read(t, c.text))
		require.NoError(t, err)
		conflict := Conflicts(table)[0]
		advice, _ := NewAdviser(table).Advise(t.Context(), conflict)
		var steps []string
		for _, step := range advice.Steps {
			steps = append(steps, step.String())
		}
		assert.Equal(t, c.kind, conflict.Kind, c.text)
		assert.Equal(t, c.advice, strings.Join(steps, " "), c.text)
		assert.Zero(t, advice.Left, c.text)
	}
}

// LL(1) lies within LR(1), and strong LL(k) within LL(k). Useless rules must not make it seem otherwise.
func TestClassesAgree(t *testing.T) {
	onlyFull := 0
	for seed := range uint64(300) {
		g := labtest.Random(t, seed)
		if seed == 0 {
			g = labtest.Read(t, "S -> a A a a | b A b a\nA -> b | ε")
		}
		survey, err := NewSurvey(t.Context(), g, g.Useful(), example.Quick)
		require.NoError(t, err)
		classes := survey.Classes()
		if slices.Contains(classes, class.Class{K: 1}) {
			require.Contains(t, classes, class.Class{Method: lr.LR1, K: 1}, "%v", g)
		}
		if slices.Contains(survey.Full, Yes) {
			require.NotContains(t, slices.Collect(maps.Values(labtest.Sentences(g, 5))), 2, "%v", g)
		}
		if len(survey.Full) > 0 && survey.Full[0] == Yes && !slices.Contains(classes, class.Class{K: 2}) {
			onlyFull++
		}
	}
	assert.Positive(t, onlyFull)
}
