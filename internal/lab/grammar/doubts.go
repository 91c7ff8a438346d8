package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

const (
	mostDoubts = 5
	// mostCompared bounds the pairs of names that are tried for a slip of the fingers.
	mostCompared = 50_000
)

// Doubts words what was probably not meant as it was read. Whatever has no rule
// is a terminal, so a slip gives no error, only another grammar. A terminal in
// quotes is never in doubt.
func (g *Grammar) Doubts(options Options) []string {
	var doubts []string
	unquoted := g.unquotedTerminals()
	if i := slices.IndexFunc(unquoted, g.runsTogether); i >= 0 && !options.Compact {
		return []string{source.Quote(unquoted[i]) + " is read as one terminal. Put blanks between symbols, or add --compact."}
	}
	brackets := slices.Contains(unquoted, "{") || slices.Contains(unquoted, "[")
	if brackets && !options.EBNF && strings.Contains(g.Source.Content, "::=") {
		doubts = append(doubts, "Brackets are read as terminals. If they mean repetition and option, add --ebnf.")
	}
	for i := 0; i < len(unquoted) && len(doubts) < mostDoubts; i++ {
		if doubt := g.doubt(unquoted[i], i*len(g.Nonterminals) < mostCompared); doubt != "" {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

func (g *Grammar) unquotedTerminals() (names []string) {
	seen := make([]bool, g.Size())
	for _, rule := range g.Rules {
		for _, item := range rule.Items {
			if name := g.names[item.Symbol]; name.Kind == Terminal && !seen[item.Symbol] && !isQuote(g.Source.Slice(item.Span)) {
				seen[item.Symbol], names = true, append(names, name.Text)
			}
		}
	}
	return names
}

// runsTogether reports whether a terminal looks like "aSb" or "+TE'": its
// capitals are all one-letter nonterminals, and it has one at least.
func (g *Grammar) runsTogether(terminal string) bool {
	capitals := 0
	for i, r := range terminal {
		if !unicode.IsUpper(r) {
			continue
		}
		_, plain := g.symbols[Name{Nonterminal, string(r)}]
		_, primed := g.symbols[Name{Nonterminal, primedLetter(terminal[i:])}]
		if capitals++; !plain && !primed {
			return false
		}
	}
	return capitals > 0 && primedLetter(terminal) != terminal
}

func (g *Grammar) doubt(terminal string, compare bool) string {
	if slices.Contains([]string{"e", "Є", "є", "∈", "Λ", "Epsilon", "EPSILON", "lambda", "empty", "~"}, terminal) && g.standsForEmpty(terminal) {
		return fmt.Sprintf("%s is read as a terminal. The empty word is ε or eps.", source.Quote(terminal))
	}
	doubt := source.Quote(terminal) + " has no rule, so it is a terminal"
	if compare && len(terminal) > len("abc") {
		nearest := spell.Nearest(terminal, g.Texts(g.Nonterminals))
		if nearest != "" && looksAlike(nearest, terminal) && !strings.Contains(nearest, terminal) {
			return doubt + "; " + spell.Hint(nearest)
		}
	}
	if angledLength(terminal) > 0 || isCapital(terminal) && isCapital(g.names[g.Start].Text) {
		return doubt + "."
	}
	return ""
}

// standsForEmpty reports whether a terminal is only ever a whole alternative
// that ends a list, in a grammar that has no empty one.
func (g *Grammar) standsForEmpty(terminal string) bool {
	symbol := g.symbols[Name{Terminal, terminal}]
	return !slices.ContainsFunc(g.Rules, func(rule *Rule) bool {
		alone := len(rule.Right) == 1 && len(g.rulesOf[rule.Left]) > 1
		return len(rule.Right) == 0 || slices.Contains(rule.Right, symbol) && !alone
	}) && slices.ContainsFunc(g.Rules, func(rule *Rule) bool {
		last := len(rule.Right) - 1
		return last > 0 && rule.Right[last] == rule.Left && slices.ContainsFunc(g.rulesOf[rule.Left], func(other *Rule) bool { return other.Right[0] == symbol })
	})
}

// looksAlike reports whether two names start alike, and are both in capitals or both not.
func looksAlike(a, b string) bool {
	return a[0] == b[0] && (strings.ToUpper(a) == a) == (strings.ToUpper(b) == b)
}

// isCapital reports whether name is like A or E'.
func isCapital(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && primedLetter(name) == name
}
