// Package deep takes a state grammar and a word, and gives the run of a deep
// pushdown automaton on it. In a state, the leftmost nonterminal that has a rule
// there is rewritten, even if it lies below the top of the stack. One machine
// makes the moves; the deep LL table or a backtracking search picks the rules.
package deep

import (
	"fmt"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A Grammar is one .state file.
type Grammar struct {
	Name     string // the file's, without folder and extension
	Source   *source.Text
	Rules    []*Rule
	Warnings diag.List
	Notes    []string // on how the file was read

	start    *state
	axiom    *symbol
	limit    int       // on depth; 0 for none
	parts    []*state  // the states that hand the input to another grammar
	recovery []*symbol // where the input resumes after an error in one of those
	// terminals holds those of the grammar's own rules. Grammars that are tied
	// together share the symbols.
	terminals map[string]*symbol
	patterns  []grammar.Pattern
	settings  []string // its lines that are no rules, in the lab's own notation
}

// A Rule is (from, left) -> (to, right). The right side is never empty.
type Rule struct {
	Number int // from 1, in the order of its file

	from, to *state
	left     *symbol
	right    []*symbol
}

func (r *Rule) String() string {
	return fmt.Sprintf("(%s, %s) -> (%s, %s)", r.from.name, r.left.name, r.to.name, spelt(r.right))
}

type state struct {
	name    string
	grammar *Grammar
	final   bool
	rules   map[*symbol][]*Rule
	part    *Grammar // that runs when a rule enters this state
	mark    *symbol  // lies on the stack under that run
}

// A symbol is a terminal, a nonterminal, or the mark under a part's stack.
type symbol struct {
	name        string
	number      int // tells it from the others of its family
	nonterminal bool
	alphabet    map[*symbol]bool // the terminals that a nonterminal's text may hold
	resume      *state           // of a mark
}

func (s *symbol) terminal() bool { return !s.nonterminal && s.resume == nil }

func spelt(symbols []*symbol) string { return strings.Join(namesOf(symbols), " ") }

func namesOf(symbols []*symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = s.name
	}
	return names
}

// Family returns g and every grammar that it can hand the input to.
func (g *Grammar) Family() []*Grammar {
	family, seen := []*Grammar{g}, map[*Grammar]bool{g: true}
	for i := 0; i < len(family); i++ {
		for _, s := range family[i].parts {
			if !seen[s.part] {
				family, seen[s.part] = append(family, s.part), true
			}
		}
	}
	return family
}

// alphabet returns the terminals that a nonterminal could give if every rule
// applied in every state, which are at least those that it does give.
func (g *Grammar) alphabet(nonterminal *symbol) map[*symbol]bool {
	if nonterminal.alphabet != nil {
		return nonterminal.alphabet
	}
	rules := map[*symbol][]*Rule{}
	for _, rule := range g.Rules {
		rules[rule.left] = append(rules[rule.left], rule)
	}
	reached := map[*symbol]bool{nonterminal: true}
	for queue := []*symbol{nonterminal}; len(queue) > 0; queue = queue[1:] {
		for _, rule := range rules[queue[0]] {
			for _, s := range rule.right {
				if !reached[s] {
					reached[s], queue = true, append(queue, s)
				}
			}
		}
	}
	nonterminal.alphabet = reached
	return reached
}
