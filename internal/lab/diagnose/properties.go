package diagnose

import (
	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/grammar"
)

// Properties are what can be said of a grammar's symbols without a table.
type Properties struct {
	Nullable, Unreachable, Unproductive []grammar.Symbol
	// Each loop is a path from a nonterminal back to itself. One that lies on an earlier loop gets none of its own.
	Cycles, LeftRecursion [][]grammar.Symbol
	Regular               bool
}

// PropertiesOf examines g.
func PropertiesOf(g *grammar.Grammar) Properties {
	reachable := g.Reachable()
	return Properties{
		Nullable:      those(g.Nonterminals, g.Nullable(), true),
		Unreachable:   append(those(g.Nonterminals, reachable, false), those(g.Terminals, reachable, false)...),
		Unproductive:  those(g.Nonterminals, g.Productive(), false),
		Cycles:        loops(g, g.Units()),
		LeftRecursion: loops(g, g.LeftCorners()),
		Regular:       automaton.Irregularity(g) == nil,
	}
}

func those(symbols []grammar.Symbol, property []bool, want bool) (found []grammar.Symbol) {
	for _, s := range symbols {
		if property[s] == want {
			found = append(found, s)
		}
	}
	return found
}

func loops(g *grammar.Grammar, relation grammar.Relation) (found [][]grammar.Symbol) {
	shown := make([]bool, g.Size())
	for _, s := range g.Nonterminals {
		if shown[s] {
			continue
		}
		if loop := relation.Loop(s); loop != nil {
			found = append(found, loop)
			for _, member := range loop {
				shown[member] = true
			}
		}
	}
	return found
}
