package grammar

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// This file knows the many ways in which books and word processors spell each sign.

// Lazy compiles a pattern when it is first used, so that a program that reads no grammar starts no later for it.
func Lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Unquote returns what stands between the quotes that text starts with, and
// the length with the quotes, which is 0 if there are none or they stay open.
func Unquote(text string) (inside string, length int) {
	if !isQuote(text) {
		return "", 0
	}
	open, start := utf8.DecodeRuneInString(text)
	quote := strings.NewReplacer("‘", "’", "“", "”").Replace(string(open))
	for end := start; ; end += len(quote) {
		i := strings.Index(text[end:], quote)
		if i < 0 {
			return "", 0
		}
		if end += i + len(quote); !strings.HasPrefix(text[end:], quote) {
			return strings.ReplaceAll(text[start:end-len(quote)], quote+quote, quote), end
		}
	}
}

func isQuote(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return strings.ContainsRune(`'"‘“`, r)
}

func isLetter(r rune) bool { return unicode.IsLetter(r) || r == '_' }

func isNamePart(r rune) bool { return isLetter(r) || unicode.IsNumber(r) }

// IsEmptyWord reports whether a word that stands alone is a spelling of ε.
func IsEmptyWord(word string) bool { return isEmptyWord(word) || isEmptyAlone(word) }

// isEmptyAlone knows the spellings that could be a terminal beside other symbols.
func isEmptyAlone(word string) bool {
	return slices.Contains([]string{"∈", "∊", "Є", "є", "𝜖", "Ɛ", "ℇ", "Epsilon", "EPSILON", "<empty>", "<epsilon>", "<ε>"}, word)
}

// isCommonTerminal knows the words that a grammar without blanks may well mean whole.
func isCommonTerminal(word string) bool {
	return slices.Contains([]string{"num", "number", "int", "digit", "letter", "ident", "true", "false", "null"}, word)
}

func isEmptyWord(word string) bool {
	return slices.Contains([]string{"ε", "ϵ", "ɛ", "𝜀", "λ", "eps", "epsilon", "%empty"}, word)
}

func arrowLength(text string) int {
	for _, spelling := range [...]string{"->", "→", "::=", "-->", "⟶", "–>", "—>", "−>"} {
		if strings.HasPrefix(text, spelling) {
			return len(spelling)
		}
	}
	return 0
}

// angledLength returns the length of the name like <if statement> that text starts with, or 0.
func angledLength(text string) int {
	if !strings.HasPrefix(text, "<") {
		return 0
	}
	for i, r := range text[1:] {
		switch {
		case r == '>' && i > 0 && text[i] != ' ' && text[i] != '-':
			return i + len("<>")
		case i > 0 && strings.ContainsRune(suffixes, r) && strings.HasPrefix(text[i+2:], ">"):
		case !isLetter(r) && (i == 0 || !unicode.IsNumber(r) && !strings.ContainsRune(" \u00a0-'", r)):
			return 0
		}
	}
	return 0
}

// leadingArrowLength measures a sign that is an arrow only straight after a
// left side, and elsewhere a terminal.
func leadingArrowLength(text string, ebnf bool) int {
	for _, spelling := range [...]string{"=>", "⇒", ":=", ":"} {
		if strings.HasPrefix(text, spelling) {
			return len(spelling)
		}
	}
	if ebnf && strings.HasPrefix(text, "=") {
		return 1
	}
	return 0
}

func barLength(text string) int {
	if r, size := utf8.DecodeRuneInString(text); r == '|' || r == '∣' || r == '｜' {
		return size
	}
	return 0
}

// preambleLength measures what a line starts with and is no part of its rule:
// a number such as "1." or "(1)", or a whole comment after "//".
func preambleLength(line string) int {
	text := strings.TrimLeftFunc(line, unicode.IsSpace)
	if strings.HasPrefix(text, "//") {
		return len(line)
	}
	number := strings.TrimPrefix(text, "(")
	rest := strings.TrimLeft(number, "0123456789")
	if rest == number || rest == "" || !strings.Contains(".)", rest[:1]) && strings.IndexFunc(rest, unicode.IsSpace) != 0 {
		return 0
	}
	rule := strings.TrimLeftFunc(strings.TrimLeft(rest, ".)"), unicode.IsSpace)
	first, _ := utf8.DecodeRuneInString(rule)
	if !isLetter(first) && first != '<' || !strings.ContainsAny(rule, ">→⟶=") {
		return 0
	}
	return len(line) - len(rule)
}

const primes = "'’′"

func plainPrimes(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(name, "’", "'"), "′", "'")
}

// primedLetter returns the character that text starts with, and its primes and subscripts if it is a capital.
func primedLetter(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if !unicode.IsUpper(first) {
		return text[:size]
	}
	return text[:len(text)-len(strings.TrimLeft(text[size:], primes+"₀₁₂₃₄₅₆₇₈₉"))]
}
