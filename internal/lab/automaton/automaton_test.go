package automaton

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"pl0i/internal/lab/earley"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"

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
		if b := newLinear(g); b != nil && !b.rightwards {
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

func randomRegex(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"a", "b", "c", "[ab]", "[^a]", ".", "[b-c]", "()"}[r.IntN(8)]
	}
	x, y := randomRegex(r, depth-1), randomRegex(r, r.IntN(depth))
	return []string{x + y, y + x, x + "|" + y, "(" + x + ")*", "(" + x + ")+" + y, "(" + x + ")?", "(" + x + "){1,2}", "(" + y + "){2,}"}[r.IntN(8)]
}

func TestRegexAgreesWithGo(t *testing.T) {
	merged := 0
	for seed := range uint64(150) {
		text := randomRegex(rand.New(rand.NewPCG(seed, 0)), 3)
		oracle := regexp.MustCompile("^(?:" + text + ")$")
		g, err := grammar.FromRegex(labtest.Text(text))
		require.NoError(t, err, text)
		pattern, fault := grammar.NewPattern("p", g.Source, source.Span{End: len(text)})
		require.Nil(t, fault)
		nfa, err := NFA(g)
		require.NoError(t, err)
		dfa, err := nfa.DFA(t.Context())
		require.NoError(t, err)
		minimal, _, err := dfa.Minimal(t.Context())
		require.NoError(t, err)
		for _, word := range labtest.Words(4) {
			_, err1 := dfa.Run(labtest.Input(g, word))
			_, err2 := minimal.Run(labtest.Input(g, word))
			if want := oracle.MatchString(word); (err1 == nil) != want || (err2 == nil) != want || word != "" && (pattern.Match(word) == len(word)) != want {
				t.Fatalf("%s on %q: %v, %v", text, word, err1, err2)
			}
		}
		merged += len(dfa.States) - len(minimal.States)
		require.Equal(t, len(minimal.States), residuals(minimal), text)
	}
	assert.Greater(t, merged, 150)
}

// residuals counts the states that differ, by marking pairs: another method than the one under test.
func residuals(a *Automaton) (n int) {
	var differ func(x, y int, seen map[[2]int]bool) bool
	differ = func(x, y int, seen map[[2]int]bool) bool {
		if seen[[2]int{x, y}] {
			return false
		}
		seen[[2]int{x, y}] = true
		s, u := a.States[x], a.States[y]
		return s.Final != u.Final || !slices.Equal(s.Inputs(), u.Inputs()) ||
			slices.ContainsFunc(s.Inputs(), func(on sets.Word) bool { return differ(s.Edges[on][0], u.Edges[on][0], seen) })
	}
	for x := range a.States {
		fresh := true
		for y := range x {
			fresh = fresh && differ(x, y, map[[2]int]bool{})
		}
		if fresh {
			n++
		}
	}
	return n
}

func TestScannerAgreesWithGo(t *testing.T) {
	scanned := 0
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 1))
		texts := []string{"ab", "(" + randomRegex(r, 2) + ")", "(" + randomRegex(r, 2) + ")"}
		g, err := ForScanner(labtest.Read(t, fmt.Sprintf("k0 -> /%s/\nk1 -> /%s/\nk2 -> /%s/", texts[0], texts[1], texts[2])), true)
		require.NoError(t, err)
		nfa, err := NFA(g)
		require.NoError(t, err)
		dfa, err := nfa.DFA(t.Context())
		require.NoError(t, err)
		minimal, _, err := dfa.Minimal(t.Context())
		require.NoError(t, err)
		var oracles []*regexp.Regexp
		for _, text := range texts {
			oracles = append(oracles, regexp.MustCompilePOSIX("^"+text))
		}
		for _, word := range labtest.Words(4) {
			var want []Token
			at := 0
			for stuck := false; !stuck && at < len(word); {
				token := Token{Span: source.Span{Start: at, End: at}}
				for i, oracle := range oracles {
					if end := at + len(oracle.FindString(word[at:])); end > token.Span.End {
						token.Kind, token.Span.End = fmt.Sprint("k", i), end
					}
				}
				if stuck = token.Span.End == at; !stuck {
					want, at = append(want, token), token.Span.End
				}
			}
			for _, a := range []*Automaton{dfa, minimal.Matrix().Automaton} {
				if got, err := a.Scan(t.Context(), labtest.Text(word)); !slices.Equal(want, got) || (err == nil) != (at == len(word)) {
					t.Fatalf("%v on %q: %v, not %v", texts, word, got, want)
				}
			}
			scanned += len(want)
		}
	}
	assert.Greater(t, scanned, 5_000)
}

func TestTransducerWritesWhatTheTreeDoes(t *testing.T) {
	compared := 0
	for seed := uint64(0); seed < 4000; seed += 4 {
		g := labtest.Random(t, seed)
		nfa, err := NFA(g)
		if err != nil || !nfa.Writes {
			continue
		}
		for word, trees := range labtest.Sentences(g, 4) {
			if trees > 1 {
				continue
			}
			tree, err := earley.Parse(t.Context(), g, labtest.Input(g, word))
			require.NoError(t, err)
			output, err := nfa.Translate(t.Context(), labtest.Input(g, word))
			require.NoError(t, err)
			require.Equal(t, tree[0].Output(g), output, "%q in\n%v", word, g)
			compared++
		}
	}
	assert.Greater(t, compared, 300)
}

func FuzzRegex(f *testing.F) {
	for _, text := range []string{"(a|b)*abb", `[^"\d-]{2,3}\x41|ε`, "a{9}{9}(?:.+)?", "[", "a)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := grammar.FromRegex(labtest.Text(text))
		if err != nil {
			span := diag.From(err)[0].Span
			require.True(t, 0 <= span.Start && span.Start <= span.End && span.End <= len(text), err)
			return
		}
		if _, err := NFA(g); err != nil {
			require.ErrorContains(t, err, "limit")
		}
	})
}
