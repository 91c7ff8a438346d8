package deep

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// derive returns the words of at most longest symbols, by rewriting sentential
// forms as the definition says. It shares nothing with the automaton.
func derive(g *Grammar, longest int) map[string]bool {
	words, seen := map[string]bool{}, map[string]bool{}
	var visit func(s *state, form []*symbol)
	visit = func(s *state, form []*symbol) {
		key := s.name + ":" + spelt(form)
		if len(form) > longest || seen[key] {
			return
		}
		seen[key] = true
		depth := 0
		for i, x := range form {
			if !x.nonterminal {
				continue
			}
			if depth++; g.limit > 0 && depth > g.limit {
				return
			}
			for _, rule := range s.rules[x] {
				for _, next := range withParts(rule.to.part, slices.Concat(form[:i], rule.right, form[i+1:]), longest) {
					visit(rule.to, next)
				}
			}
			if len(s.rules[x]) > 0 {
				return
			}
		}
		if depth == 0 && s.final {
			words[spelt(form)] = true
		}
	}
	visit(g.start, []*symbol{g.axiom})
	return words
}

// withParts puts each word of part after the terminals that form begins with.
func withParts(part *Grammar, form []*symbol, longest int) [][]*symbol {
	if part == nil {
		return [][]*symbol{form}
	}
	at := 0
	for at < len(form) && !form[at].nonterminal {
		at++
	}
	var forms [][]*symbol
	for word := range derive(part, longest-len(form)) {
		var inner []*symbol
		for name := range strings.FieldsSeq(word) {
			inner = append(inner, &symbol{name: name})
		}
		forms = append(forms, slices.Concat(form[:at], inner, form[at:]))
	}
	return forms
}

func randomGrammar(random *rand.Rand, settings string) string {
	pick := func(letters string) byte { return letters[random.IntN(len(letters))] }
	file := "start: p S\n" + settings + []string{"", "final: q r\n", "limit: 2\n"}[random.IntN(3)]
	for _, left := range []string{"p, S", "q, A", "r, B", "", "", ""} {
		if left == "" {
			left = fmt.Sprintf("%c, %c", pick("pqr"), pick("AB"))
		}
		right := ""
		for range 1 + random.IntN(3) {
			right += fmt.Sprintf(" %c", pick("aabbAB"))
		}
		file += fmt.Sprintf("(%s) -> (%c,%s)\n", left, pick("pqr"), right)
	}
	return file
}

// lockstepGrammar has states that take turns at two depths, as real ones do.
// Chance alone seldom gives such a grammar a table.
func lockstepGrammar(random *rand.Rand) string {
	one := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	terminals := func() string { return one("", "", "a", "b") }
	return fmt.Sprintf(`start: p S
		(p, S) -> (%s, A %s B)
		(q, A) -> (%s, a %s A %s)
		(q, A) -> (f, b %s)
		(r, B) -> (%s, a %s B %s)
		(r, B) -> (%s, b B)
		(f, B) -> (f, %s)`, one("q", "r"), terminals(), one("r", "r", "q"), terminals(), terminals(), terminals(),
		one("q", "q", "r"), terminals(), terminals(), one("q", "r", "dead"), one("a", "b"))
}

func allWords(longest int) []string {
	words := []string{""}
	for i := 0; len(words[i]) < 2*longest-1; i++ {
		words = append(words, strings.TrimSpace(words[i]+" a"), strings.TrimSpace(words[i]+" b"))
	}
	return words
}

func TestBothParsersAgreeWithBruteForce(t *testing.T) {
	const longest = 7
	random := rand.New(rand.NewPCG(8, 8))
	byTable, bySearch, deepByTable, withPart := 0, 0, 0, 0
	for round := range 500 {
		files := []string{randomGrammar(random, []string{"", "", "use: r b.state\n"}[round%3]), "start: p S\n(p, S) -> (p, b)\n(p, S) -> (p, a S)"}
		if round%5 == 0 {
			files[0] = lockstepGrammar(random)
		}
		g, err := readFiles(files...)
		require.NoError(t, err)
		language := derive(g, longest)
		if len(language) == 0 {
			continue
		}
		tables, err := Tables(t.Context(), g)
		require.NoError(t, err)
		for _, word := range allWords(longest) {
			for _, given := range [][]*Table{nil, tables} {
				run, err := parseWith(t.Context(), g, text("in", word), given, DefaultBound)
				require.NoError(t, err)
				require.Equal(t, language[word], run.Accepted(), "%q in\n%s", word, files[0])
				if !run.Accepted() {
					continue
				}
				steps := slices.Collect(run.steps(longest))
				require.Equal(t, "accept", steps[len(steps)-1].Action)
				if run.Backtracked != "" {
					bySearch++
					continue
				}
				if byTable++; slices.ContainsFunc(steps, func(s Step) bool { return s.Depth > 1 }) {
					deepByTable++
				}
				if slices.ContainsFunc(steps, func(s Step) bool { return s.Grammar == "b" }) {
					withPart++
				}
			}
		}
	}
	t.Logf("accepted: %d by search, %d by table (%d of them below the top, %d with a part)", bySearch, byTable, deepByTable, withPart)
	assert.Positive(t, min(bySearch, byTable, deepByTable, withPart), "the sample must reach every kind of run")
}

func TestFactoringKeepsTheLanguage(t *testing.T) {
	factored := 0
	for seed := range uint64(300) {
		g, err := readFiles(randomGrammar(rand.New(rand.NewPCG(seed, 2)), ""))
		require.NoError(t, err)
		changed, err := g.LeftFactor(t.Context())
		if err != nil {
			require.ErrorContains(t, err, "cannot be factored")
			continue
		}
		again, err := readFiles(changed.String())
		require.NoError(t, err)
		require.Equal(t, derive(g, 7), derive(again, 7), "%v", g)
		factored += min(len(again.Rules)-len(g.Rules), 1)
	}
	assert.Greater(t, factored, 5)
}

func TestErrorsExpectOnlyWhatCanCome(t *testing.T) {
	g, offered := load(t, "declaration.state"), 0
	words := derive(g, 17)
	starts := func(prefix []string) bool {
		for word := range words {
			if strings.HasPrefix(word+" ", strings.Join(prefix, " ")+" ") {
				return true
			}
		}
		return false
	}
	terminals := []string{"type", "id", "=", "l-int", ";"}
	for word := range derive(g, 11) {
		symbols := strings.Fields(word)
		for n := range symbols {
			var want []string
			for _, next := range terminals {
				if starts(append(symbols[:n:n], next)) {
					want = append(want, next)
				}
			}
			for _, backtrack := range []bool{false, true} {
				message := parse(t, g, strings.Join(symbols[:n], " ")+" ? id id id id id id id id id id", Options{Backtrack: backtrack}).Errors[0].Message
				got := slices.DeleteFunc(slices.Clone(terminals), func(name string) bool { return !strings.Contains(message, `"`+name+`"`) })
				require.Equal(t, want, got, "after %v", symbols[:n])
				offered += len(got)
			}
		}
	}
	assert.Greater(t, offered, 200)
}
