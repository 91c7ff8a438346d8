package transform

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/labtest"
)

func TestTextbookResults(t *testing.T) {
	for _, c := range []struct {
		step       Step
		from, want string
	}{
		{Step{Kind: LeftRecursion}, "A -> A x | y", "A -> y A'\nA' -> x A' | ε"},
		{Step{Kind: LeftRecursion}, "S -> A a | b\nA -> A c | S d | ε", "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε"},
		{Step{Kind: LeftRecursion}, "E -> E + n @+ | n", "E -> n E'\nE' -> + n @+ E' | ε"},
		{Step{Kind: LeftFactor}, "A -> x y | x z | w", "A -> x A' | w\nA' -> y | z"},
		{Step{Kind: RightFactor}, "E -> E + n | n", "E -> E' n\nE' -> E + | ε"},
		{Step{Substitute, "A"}, "S -> b A\nA -> b c | d", "S -> b b c | b d"},
		{Step{Substitute, "A in B"}, "S -> A B\nB -> A\nA -> c | d", "S -> A B\nB -> c | d\nA -> c | d"},
		{Step{Absorb, "B"}, "S -> B b c\nB -> b a | ε", "S -> B' c\nB' -> b a b | b"},
		{Step{Kind: Useless}, "S -> a | A B\nA -> a\nB -> B b", "S -> a"},
		{Step{Kind: Epsilon}, "S -> a S b | ε", "S' -> S | ε\nS -> a S b | a b"},
		{Step{Kind: Unit}, "S -> A | s\nA -> S | a", "S -> a | s\nA -> s | a"},
	} {
		got, err := Apply(t.Context(), labtest.Read(t, c.from), c.step)
		require.NoError(t, err)
		assert.Equal(t, c.want+"\n", got.String(), c.step)
	}
}

// shapes says what must hold of each rule once a transformation has been made.
var shapes = map[Kind]func(*grammar.Grammar, *grammar.Rule) bool{
	LeftRecursion: func(g *grammar.Grammar, rule *grammar.Rule) bool { return g.LeftCorners().Loop(rule.Left) == nil },
	LeftFactor: func(g *grammar.Grammar, rule *grammar.Rule) bool {
		return len(rule.Items) == 0 || !slices.ContainsFunc(g.RulesOf(rule.Left), func(other *grammar.Rule) bool {
			return other != rule && len(other.Items) > 0 && other.Items[0].Symbol == rule.Items[0].Symbol
		})
	},
	Useless: func(g *grammar.Grammar, rule *grammar.Rule) bool {
		return g.Productive()[rule.Left] && g.Reachable()[rule.Left]
	},
	Epsilon: func(g *grammar.Grammar, rule *grammar.Rule) bool { return len(rule.Items) > 0 || rule.Left == g.Start },
	Unit: func(g *grammar.Grammar, rule *grammar.Rule) bool {
		return len(rule.Items) != 1 || !g.IsNonterminal(rule.Items[0].Symbol)
	},
}

func TestEachKeepsTheLanguageAndTheTranslation(t *testing.T) {
	steps := []Step{
		{Kind: LeftRecursion}, {Kind: LeftFactor}, {Kind: RightFactor}, {Kind: Useless}, {Kind: Epsilon}, {Kind: Unit},
		{Substitute, "A"}, {Substitute, "S in S"}, {Absorb, "A"}, {Absorb, "S b"},
	}
	words := func(g *grammar.Grammar) []string { return slices.Sorted(maps.Keys(labtest.Translations(g, 4))) }
	changes := map[Step]int{}
	for seed := range uint64(500) {
		g := labtest.Random(t, seed)
		want := words(g)
		for _, step := range steps {
			changed, err := Apply(t.Context(), g, step)
			if err != nil {
				inapplicable := step.Argument != "" || step.Kind == LeftRecursion && g.Translates()
				require.True(t, inapplicable || !g.Productive()[g.Start], "%v: %v\n%v", step, err, g)
				continue
			}
			reread := labtest.Read(t, changed.String())
			require.Equal(t, want, words(reread), "%v made\n%v\nof\n%v", step, changed, g)
			for _, rule := range reread.Rules {
				require.True(t, shapes[step.Kind] == nil || shapes[step.Kind](reread, rule), "%v left %s\nof\n%v", step, reread.Show(rule), g)
			}
			if changed.String() != g.String() {
				changes[step]++
			}
		}
	}
	for _, step := range steps {
		assert.Greater(t, changes[step], 10, "%v was hardly tried", step)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		step       Step
		from, want string
	}{
		{Step{Kind: Useless}, "S -> S a", "derives no word"},
		{Step{Substitute, "Trem"}, "S -> Term\nTerm -> a", `did you mean "Term"?`},
		{Step{Absorb, "A c"}, "S -> A b\nA -> a", `no rule has the terminal "c" right after A`},
		{Step{Kind: LeftRecursion}, "E -> @+ E + n | n", "an output symbol has to be written before it"},
		{Step{Kind: Epsilon}, "S ->" + strings.Repeat(" A b", 40) + "\nA -> a | ε", "limit of 10,000 rules"},
	} {
		_, err := Apply(t.Context(), labtest.Read(t, c.from), c.step)
		assert.ErrorContains(t, err, c.want)
	}
}
