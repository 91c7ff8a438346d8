package fix_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/check/lint"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/lexer"
)

var (
	programs = flag.String("programs", "../../../examples/*.pl0", "the right programs to make mutants of")
	each     = flag.Int("mutants", 6, "how many to make of each")
)

// A mutant is a program with one word or sign lost, or two letters swapped.
type mutant struct {
	content string
	kind    string
	token   lexer.Token
}

func code(content string) []lexer.Token {
	return slices.DeleteFunc(slices.Collect(lexer.Tokens(content)), func(t lexer.Token) bool { return t.Kind == lexer.Comment })
}

func spelling(content string) (words []string) {
	for _, t := range code(content) {
		words = append(words, strings.ToLower(t.Text))
	}
	return words
}

// mutants picks among all losses of a word or sign, and one swap in each word.
func mutants(content string, random *rand.Rand) (all []mutant) {
	for _, t := range code(content) {
		put := func(text string) string { return diag.Apply(content, []diag.Edit{diag.Replace(t.Span, text)}) }
		kind := "keyword lost"
		switch {
		case t.Kind == lexer.Name && t.Word == lexer.NoWord:
			kind = "name lost"
		case t.Kind == lexer.Integer || t.Kind == lexer.Real || t.Kind == lexer.String:
			continue
		case t.Kind >= lexer.LeftParen || t.Kind == lexer.Becomes:
			kind = "punctuation lost"
		case t.Kind >= lexer.Plus:
			kind = "operator lost"
		}
		all = append(all, mutant{put(" "), kind, t})
		if letters := []rune(t.Text); len(letters) > 1 && (t.Kind == lexer.Name || t.Kind == lexer.Reserved) {
			i := random.IntN(len(letters) - 1)
			letters[i], letters[i+1] = letters[i+1], letters[i]
			all = append(all, mutant{put(string(letters)), "letters swapped", t})
		}
	}
	random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all[:min(len(all), *each)]
}

func errorsOf(t *testing.T, content string) diag.List {
	found, err := lint.File(t.Context(), &source.Text{Name: "p.pl0", FirstLine: 1, Content: content}, lint.Options{})
	require.NoError(t, err)
	return slices.DeleteFunc(found, func(d *diag.Diagnostic) bool { return d.Warning })
}

// apply makes the fix of d, and asserts that d is then gone.
func apply(t *testing.T, content string, d *diag.Diagnostic) (mended string, left diag.List) {
	require.Equal(t, content, d.Source.Content)
	mended = diag.Apply(content, d.Fix)
	left = errorsOf(t, mended)
	for _, again := range left {
		if again.Source.Content == mended && again.Span.Start == diag.Moved(d.Span.Start, d.Fix) {
			assert.NotEqual(t, d.Message, again.Message, "the fix leaves the error in\n%s", mended)
		}
	}
	return mended, left
}

type tally struct{ wrong, single, right, restored int }

func (c tally) String() string {
	share := func(n int) float64 { return 100 * float64(n) / float64(c.wrong) }
	return fmt.Sprintf("%5d wrong; one error %.1f%%, made right %.1f%%, the very tokens back %.1f%%", c.wrong, share(c.single), share(c.right), share(c.restored))
}

// Run with -v to see the figures and each miss, and with -programs for other programs.
func TestEveryFixOfferedToAMutantRemovesItsError(t *testing.T) {
	paths, err := filepath.Glob(*programs)
	require.NoError(t, err)
	random, tallies := rand.New(rand.NewPCG(1, 2)), map[string]tally{}
	for _, path := range paths {
		original, err := source.ReadFile(t.Context(), path, source.Encoding{})
		if err != nil || len(errorsOf(t, original.Content)) > 0 {
			t.Log("not a right program:", path)
			continue
		}
		for _, m := range mutants(original.Content, random) {
			errs := errorsOf(t, m.content)
			if len(errs) == 0 {
				continue
			}
			var right, restored bool
			for i, d := range errs {
				if d.Fix == nil {
					continue
				}
				if mended, left := apply(t, m.content, d); i == 0 {
					right, restored = len(left) == 0, slices.Equal(spelling(mended), spelling(original.Content))
				}
			}
			for _, kind := range [...]string{m.kind, "all"} {
				tallies[kind] = tallies[kind].with(len(errs) == 1, right, restored)
			}
			if testing.Verbose() && (!restored || len(errs) > 1) {
				_, line := original.Line(m.token.Span.Start)
				t.Logf("%s %q, right=%v errors=%d, %s: %s\n%s", m.kind, m.token.Text, right, len(errs), filepath.Base(path), original.Excerpt(line, 70), errs[0].Render(style.Sheet{}))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(tallies)) {
		t.Logf("%-17s %v", kind, tallies[kind])
	}
	all := tallies["all"]
	require.Positive(t, all.wrong)
	assert.GreaterOrEqual(t, 100*all.single, 95*all.wrong) // with room for the chance in a small sample
	assert.GreaterOrEqual(t, 100*all.right, 60*all.wrong)
}

func (c tally) with(single, right, restored bool) tally {
	count := func(yes bool) int {
		if yes {
			return 1
		}
		return 0
	}
	return tally{c.wrong + 1, c.single + count(single), c.right + count(right), c.restored + count(restored)}
}
