package lexer_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"pl0i/lexer"
)

// FuzzTokens checks that the tokens of any text lie in order, that each is the
// text of its span, and that nothing visible is lost between them.
func FuzzTokens(f *testing.F) {
	for _, seed := range []string{
		"const max = 10; var x; begin x := max * (2 + 3); ! x end.",
		"1..5 1.5e-3 72R4 10do 99999999999999999999 1e999 x.y 1.",
		`'it''s' "a\n\u00e9\q" 'open`,
		"{ a } (* b\n*) /* c */ // d\n# e\nx # y\nx # two words\n{ open",
		"a ≠ b ≤ c × d − e “f” ：＝ ； && || ** \u00a0\ufeff",
		"\xff\xfe { \x81} } '\xe8' \x00",
	} {
		f.Add(seed)
	}
	blank := func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }
	f.Fuzz(func(t *testing.T, text string) {
		end := 0
		for token := range lexer.Tokens(text) {
			require.NotEmpty(t, token.Text)
			require.Empty(t, strings.TrimFunc(text[end:token.Span.Start], blank))
			require.Equal(t, text[token.Span.Start:token.Span.End], token.Text)
			require.True(t, token.Kind != lexer.Bad || token.Fault != nil, "a bad token says what is wrong")
			end = token.Span.End
		}
		require.Empty(t, strings.TrimFunc(text[end:], blank))
	})
}
