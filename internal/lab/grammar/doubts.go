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

// Doubts words what was guessed, and what was probably not meant as it was read.
// Whatever has no rule is a terminal, so a slip gives no error, only another
// grammar. A terminal in quotes is never in doubt.
func (g *Grammar) Doubts() []string {
	doubts := slices.Clone(g.guesses)
	if g.Notation != Rules {
		return doubts
	}
	if doubt := g.RunTogether(); doubt != "" {
		return append(doubts, doubt)
	}
	unquoted := g.unquotedTerminals()
	if !g.options.EBNF && g.mayBeEBNF(unquoted) && !slices.ContainsFunc(doubts, func(doubt string) bool { return strings.HasSuffix(doubt, addEBNF) }) {
		doubts = append(doubts, "Brackets and suffixes are read as parts of terminals. If they mean repetition and option, "+addEBNF)
	}
	for i := 0; i < len(unquoted) && len(doubts) < mostDoubts; i++ {
		if doubt := g.doubt(unquoted[i], i*len(g.Nonterminals) < mostCompared); doubt != "" {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

const addEBNF = "add --ebnf."

// RunTogether returns the doubt about a terminal that looks like several symbols, or "".
func (g *Grammar) RunTogether() string {
	lefts := map[string]bool{}
	for name := range g.Texts(g.Nonterminals) {
		lefts[name] = true
	}
	if g.options.Compact {
		return ""
	}
	return RunTogether(g.unquotedTerminals(), lefts)
}

// RunTogether is that method for any notation.
func RunTogether(terminals []string, lefts map[string]bool) string {
	if i := slices.IndexFunc(terminals, func(word string) bool { return runsTogether(word, lefts) }); i >= 0 {
		return source.Quote(terminals[i]) + " is read as one terminal. Put blanks between symbols, or add --compact."
	}
	return ""
}

var suffixedWord = Lazy(`^[\pL_]+[*+?]$|^[\[{]\pL.*[\]}]$|^\)[*+?]$`)

func (g *Grammar) mayBeEBNF(terminals []string) bool {
	brackets := slices.Contains(terminals, "{") || slices.Contains(terminals, "[")
	return brackets && strings.Contains(g.Source.Content, "::=") || slices.ContainsFunc(terminals, suffixedWord().MatchString)
}

// unquotedTerminals returns those that were written out bare, and that no pattern defines.
func (g *Grammar) unquotedTerminals() (names []string) {
	seen := make([]bool, g.Size())
	for _, p := range g.Patterns {
		seen[g.symbols[Name{Terminal, p.Name}]] = true
	}
	for _, rule := range g.Rules {
		for _, item := range rule.Items {
			if name := g.names[item.Symbol]; name.Kind == Terminal && !seen[item.Symbol] && plainPrimes(g.Source.Slice(item.Span)) == name.Text {
				seen[item.Symbol], names = true, append(names, name.Text)
			}
		}
	}
	return names
}

func (g *Grammar) doubt(terminal string, compare bool) string {
	switch {
	case slices.Contains([]string{"e", "Λ", "lambda", "empty", "EMPTY", "~", "^", "&", "null", "NULL", "nil"}, terminal) && g.standsForEmpty(terminal):
		return fmt.Sprintf("%s is read as a terminal. The empty word is ε or eps.", source.Quote(terminal))
	case isDots(terminal) && terminal != "..":
		return source.Quote(terminal) + " is read as a terminal. A range is written as in 0 | ... | 9 or [0-9]."
	case g.quoting && g.options.EBNF && !strings.ContainsFunc(terminal, isNamePart):
		return source.Quote(terminal) + " is read as a terminal, though it is not in quotes."
	case terminal == "//" || terminal == "/*" || terminal == "(*":
		return source.Quote(terminal) + ` is read as a terminal. A comment after a rule starts with "#".`
	}
	doubt := source.Quote(terminal) + " has no rule, so it is a terminal"
	if compare && len(terminal) > len("abc") {
		nearest := spell.Nearest(terminal, g.Texts(g.Nonterminals))
		if nearest != "" && looksAlike(nearest, terminal) && !strings.Contains(nearest, terminal) {
			return doubt + "; " + spell.Hint(nearest)
		}
	}
	if angledLength(terminal) > 0 || !g.ranged && isCapital(terminal) && isCapital(g.names[g.Start].Text) {
		return doubt + "."
	}
	return ""
}

// standsForEmpty reports whether a terminal is only ever a whole alternative, and
// not one among single symbols, in a grammar that has no empty one. The letter
// "e" is a common terminal, so it must also end a list.
func (g *Grammar) standsForEmpty(terminal string) bool {
	symbol, found := g.symbols[Name{Terminal, terminal}], false
	for _, rule := range g.Rules {
		if len(rule.Right) == 0 || len(rule.Right) > 1 && slices.Contains(rule.Right, symbol) {
			return false
		}
		found = found || rule.Right[0] == symbol && slices.ContainsFunc(g.rulesOf[rule.Left], func(other *Rule) bool {
			return len(other.Right) > 1 && (terminal != "e" || other.Right[len(other.Right)-1] == other.Left)
		})
	}
	return found
}

// looksAlike reports whether two names start alike, and are both in capitals or both not.
func looksAlike(a, b string) bool {
	return a[0] == b[0] && (strings.ToUpper(a) == a) == (strings.ToUpper(b) == b)
}

// isCapital reports whether name is like A, E' or A1.
func isCapital(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && strings.Trim(name[len(primedLetter(name)):], "0123456789'") == ""
}
