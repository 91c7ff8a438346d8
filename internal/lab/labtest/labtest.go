// Package labtest gives the lab's tests random grammars, and their languages by
// brute force. It uses no set, table or parser, so it can judge them all.
package labtest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/source"
)

// Text returns content as a file.
func Text(content string) *source.Text {
	return &source.Text{Name: "test", FirstLine: 1, Content: content}
}

// Read returns the grammar that content holds.
func Read(t testing.TB, content string) *grammar.Grammar {
	g, err := grammar.Read(Text(content), grammar.Options{})
	require.NoError(t, err, content)
	return g
}

// Random returns a small grammar over a, b and c. One in four has the output symbols @x and @y.
func Random(t testing.TB, seed uint64) *grammar.Grammar {
	r := rand.New(rand.NewPCG(seed, 0))
	nonterminals := []string{"S", "A", "B", "C"}[:1+r.IntN(4)]
	symbols := append([]string{"a", "b", "c", "a", "b"}, nonterminals...)
	if seed%4 == 0 {
		symbols = append(symbols, "@x", "@y")
	}
	var text strings.Builder
	for _, left := range nonterminals {
		for range 1 + r.IntN(3) {
			fmt.Fprintf(&text, "\n%s ->", left)
			for range r.IntN(4) {
				text.WriteString(" " + symbols[r.IntN(len(symbols))])
			}
		}
	}
	return Read(t, text.String())
}

// Words returns all the words over a, b and c of at most some length, without blanks.
func Words(longest int) []string {
	words := []string{""}
	for i := 0; len(words[i]) < longest; i++ {
		words = append(words, words[i]+"a", words[i]+"b", words[i]+"c")
	}
	return words
}

// Input returns a word of letters as a parser takes it.
func Input(g *grammar.Grammar, word string) parsing.Input {
	return parsing.Split(g, Text(strings.Join(strings.Split(word, ""), " ")))
}

// A Language gives each word the number of its trees, where 2 stands for more than one.
type Language map[string]int

// Sentences derives the words of at most some length. Each terminal must be one letter.
func Sentences(g *grammar.Grammar, longest int) Language { return derive(g, longest, false) }

// Translations is Sentences with the output symbols left in, as if they were terminals.
func Translations(g *grammar.Grammar, longest int) Language { return derive(g, longest, true) }

func derive(g *grammar.Grammar, longest int, withOutput bool) Language {
	languages := make([]Language, g.Size())
	for s := range languages {
		switch name := g.Name(grammar.Symbol(s)); {
		case name.Kind == grammar.Output && !withOutput:
			languages[s] = Language{"": 1}
		case name.Kind != grammar.Nonterminal:
			languages[s] = Language{name.Text: 1}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, left := range g.Nonterminals {
			all := Language{}
			for _, rule := range g.RulesOf(left) {
				words := Language{"": 1}
				for _, item := range rule.Items {
					words = concat(words, languages[item.Symbol], longest)
				}
				for word, trees := range words {
					all[word] = min(all[word]+trees, 2)
				}
			}
			changed = changed || !maps.Equal(all, languages[left])
			languages[left] = all
		}
	}
	return languages[g.Start]
}

func concat(heads, tails Language, longest int) Language {
	words := Language{}
	for head, m := range heads {
		for tail, n := range tails {
			if len(head)+len(tail) <= longest {
				words[head+tail] = min(words[head+tail]+m*n, 2)
			}
		}
	}
	return words
}

// Yield returns the terminals of a tree, and fails the test unless it is a derivation from the start symbol.
func Yield(t testing.TB, g *grammar.Grammar, tree *parsing.Node) (word string) {
	require.Equal(t, g.Start, tree.Symbol)
	tree.Walk(g, func(n *parsing.Node) {
		switch name := g.Name(n.Symbol); name.Kind {
		case grammar.Terminal:
			word += name.Text
		case grammar.Nonterminal:
			var children []grammar.Symbol
			for _, child := range n.Children {
				children = append(children, child.Symbol)
			}
			require.Equal(t, n.Symbol, n.Rule.Left)
			require.Equal(t, n.Rule.Right, children)
		}
	}, nil)
	return word
}
