package automaton

import "pl0i/internal/lab/grammar"

// A Transition of a pushdown automaton with one state replaces the top of its stack.
// Input and Output are empty or have one symbol.
type Transition struct {
	Input  []grammar.Symbol
	Top    grammar.Symbol
	Push   []grammar.Symbol // the new top first
	Output []grammar.Symbol
}

// Pushdown returns the automaton that accepts g's sentences by empty stack: it
// expands a nonterminal, matches a terminal, and writes an output symbol.
func Pushdown(g *grammar.Grammar) (all []Transition) {
	for _, rule := range g.Rules {
		t := Transition{Top: rule.Left}
		for _, item := range rule.Items {
			t.Push = append(t.Push, item.Symbol)
		}
		all = append(all, t)
	}
	for _, s := range g.Terminals {
		all = append(all, Transition{Input: []grammar.Symbol{s}, Top: s})
	}
	for s := range grammar.Symbol(g.Size()) {
		if g.IsOutput(s) {
			all = append(all, Transition{Top: s, Output: []grammar.Symbol{s}})
		}
	}
	return all
}
