package debugger

import (
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
)

// isExpression reports whether the line is to be printed, with no "print".
// Programs call their variables n, s and p, which are short for commands too: so
// "n" and "n 3" step, while "n + 1" and "s[3]" print.
func (c *call) isExpression(isCommand bool) bool {
	line := c.text.Content[c.name.Start:c.rest.End]
	after := strings.TrimLeftFunc(line, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	word := typed.Fold(line[:len(line)-len(after)])
	if word == "" || unicode.IsDigit(rune(word[0])) {
		return !isCommand && strings.ContainsAny(line[:1], `0123456789("'+-`)
	}
	spellings := c.viewFrom(c.frame(), word).scope.Spellings(word)
	isValue := slices.ContainsFunc(spellings, func(s *typed.Symbol) bool { return s.Kind != typed.Procedure })
	rest := strings.TrimSpace(after)
	switch {
	case !isCommand:
		return len(spellings) > 0 || builtin.Find(word) != nil || word == "not" || word == "odd" || goesOn(rest)
	case !isValue:
		return false
	case len(word) > len(c.text.Slice(c.name)): // "n1" is no "next 1"
		return true
	case rest == "":
		return word != c.command.name && c.command.yields()
	case strings.HasPrefix(rest, "("):
		return slices.ContainsFunc(spellings, func(s *typed.Symbol) bool { return s.Kind == typed.Function })
	case c.command.name == "print" && after != rest && len(rest) > 1 && strings.Contains("+-", rest[:1]):
		return rest[1] == ' ' // "p -x" prints -x
	}
	return goesOn(rest)
}

// goesOn reports whether rest can only be the rest of an expression.
func goesOn(rest string) bool {
	word, _, more := strings.Cut(strings.ToLower(rest), " ")
	if more && slices.Contains([]string{"div", "mod", "and", "or", "is", "as"}, word) {
		return true
	}
	return strings.IndexAny(rest, "([.^↑+-*/%=#<>≠≤≥") == 0 || strings.HasPrefix(rest, ":=")
}
