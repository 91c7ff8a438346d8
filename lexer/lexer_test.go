package lexer_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/lexer"
)

func tokens(text string) []lexer.Token { return slices.Collect(lexer.Tokens(text)) }

// split shows how text divides, with each comment as "…".
func split(text string) string {
	var pieces []string
	for _, token := range tokens(text) {
		if token.Kind == lexer.Comment {
			token.Text = "…"
		}
		pieces = append(pieces, token.Text)
	}
	return strings.Join(pieces, " ")
}

func TestWhereTokensEnd(t *testing.T) {
	for text, want := range map[string]string{
		"x:=x+1;":                "x := x + 1 ;",
		"a<=b<>c>=d":             "a <= b <> c >= d",
		"1..5":                   "1 .. 5",
		"x := 1.":                "x := 1 .",
		"1.5e-3-2":               "1.5e-3 - 2",
		"10do":                   "10 do",
		"1else":                  "1 else",
		"a--b":                   "a - - b",
		"počet_2+变量":             "počet_2 + 变量",
		"a\u00a0+\u200bb":        "a + b",
		`'it''s''{'"a\"b"`:       `'it''s''{' "a\"b"`,
		"a{b}c(*d*)e/*f*/g//h":   "a … c … e … g …",
		"{ a { b } c":            "… c",
		"(*) a *) b":             "… b",
		"a { b\nc } d":           "a … … d",
		"{ \x81} } a":            "… a",
		"x # y":                  "x # y",
		"(x) # 0 then":           "( x ) # 0 then",
		"x # y and z":            "x # y and z",
		"if mod # 0":             "if mod # 0",
		"x # prints 3":           "x …",
		"x; # y":                 "x ; …",
		"x\n# y":                 "x …",
		"#!/usr/bin/env pl0i\n1": "… 1",
	} {
		assert.Equal(t, want, split(text), text)
	}
}

func TestSpellingsShareAKind(t *testing.T) {
	for kind, spellings := range map[lexer.Kind]string{
		lexer.Equal: "= ==", lexer.NotEqual: "# <> != ≠", lexer.LessEqual: "<= ≤", lexer.GreaterEqual: ">= ≥",
		lexer.Minus: "- − –", lexer.Times: "* × ∗", lexer.Slash: "/ ÷", lexer.Becomes: ":= ≔",
		lexer.Integer: "0 007 9223372036854775807", lexer.Real: "1.0 2e3 2E-3", lexer.FieldDot: ".x", lexer.Dot: ".",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			token := tokens("a " + spelling)[1]
			assert.Equal(t, kind, token.Kind, spelling)
			assert.Nil(t, token.Fault, spelling)
		}
	}
}

func TestKeywordsIgnoreCaseAndOnlyWirthsAreReserved(t *testing.T) {
	var reserved []string
	for _, word := range lexer.Words() {
		token := tokens(strings.ToUpper(word.String()))[0]
		assert.Equal(t, word, max(token.Word, token.Soft))
		if token.Kind == lexer.Reserved {
			reserved = append(reserved, word.String())
		}
		assert.Equal(t, lexer.NoWord, tokens(word.String() + "_")[0].Word)
	}
	assert.Equal(t, "const var procedure call begin end if then while do odd", strings.Join(reserved, " "))
}

func TestStringValues(t *testing.T) {
	for text, want := range map[string]string{
		`''`: "", `'it''s'`: "it's", `'a\n'`: `a\n`, `"a\n\t\"\\"`: "a\n\t\"\\", `"\u00e9'"`: "é'",
	} {
		assert.Equal(t, want, tokens(text)[0].StringValue(), text)
	}
}

func TestAWrongTokenIsOneTokenAndSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		"72R4":                "cannot start with a digit",
		"0x1F":                "decimal digits",
		"9223372036854775808": "too large for an integer",
		"1e999":               "too large for a real",
		"'open; x":            "not closed",
		`"\q"`:                `unknown escape "\q"`,
		"'\xe8'":              "--encoding",
		"po\xe8et":            "--encoding",
		"“a b”":               "straight quotes",
		"：＝":                  `write ":="`,
		"&&":                  `write "and"`,
		"===":                 `write "="`,
		"=<":                  `write "<="`,
		"€":                   "U+20AC",
	} {
		all := tokens(text)
		require.Len(t, all, 1, text)
		require.NotNil(t, all[0].Fault, text)
		assert.Contains(t, all[0].Fault.Message+" "+all[0].Fault.Hint, want)
	}
}

func TestACommentStaysOpenFromLineToLine(t *testing.T) {
	var scanner lexer.Lexer
	scanner.Feed("  (* a", 100)
	scanner.Next()
	opener, open := scanner.OpenComment(), scanner.InComment()
	require.True(t, open)
	assert.Equal(t, 102, opener.Span.Start)

	scanner.Feed("} *) x", 107)
	assert.Equal(t, "} *)", scanner.Next().Text)
	assert.True(t, scanner.Next().First, "only a comment comes before it")
	open = scanner.InComment()
	assert.False(t, open)
}
