package lr

import (
	"slices"

	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
)

// Places returns where in the rules the parser is when it rightly takes one of
// a cell's actions, and how those places nest, so that an example can be found.
// Accepting is taken to be the end of a rule of the start symbol.
func (t *Table) Places(cell parsing.Cell, action parsing.Action) (example.Parser, []example.Place) {
	g, next := t.Sets.Grammar, cell.Lookahead.Symbols()[0]
	var parser example.Parser
	from := t.predecessors()
	if t.Method == Strong {
		parser = example.Stateless(g)
	} else {
		parser = t.nesting(from)
	}
	switch {
	case action.Move == parsing.Accept:
		var places []example.Place
		for _, rule := range g.RulesOf(g.Start) {
			places = append(places, example.Place{State: parser.Initial, Rule: rule, Dot: len(rule.Right)})
		}
		return parser, places
	case action.Move != parsing.Reduce:
		return parser, parser.Callers(cell.Row, next)
	case t.Method != Strong:
		return parser, placesOf(from, cell.Row, Item{Rule: action.Rule, Dot: len(action.Rule.Right)})
	case len(action.Rule.Right) == 0:
		return parser, []example.Place{{State: cell.Row, Rule: action.Rule}}
	}
	return parser, []example.Place{{State: example.Anywhere, Rule: action.Rule, Dot: len(action.Rule.Right)}}
}

func (t *Table) nesting(from [][]int) example.Parser {
	return example.Parser{Callers: func(state int, symbol grammar.Symbol) (places []example.Place) {
		for _, item := range t.States[state].Items {
			if next, ok := item.Next(); ok && next == symbol && item.Rule.Number > 0 {
				places = append(places, placesOf(from, state, item)...)
			}
		}
		return places
	}}
}

func (t *Table) predecessors() [][]int {
	from := make([][]int, len(t.States))
	for i, state := range t.States {
		for _, edge := range state.Edges {
			from[edge.To] = append(from[edge.To], i)
		}
	}
	return from
}

// placesOf returns an item once for each state in which its rule may have begun.
func placesOf(from [][]int, state int, item Item) (places []example.Place) {
	origins := []int{state}
	for range item.Dot {
		var earlier []int
		for _, origin := range origins {
			earlier = append(earlier, from[origin]...)
		}
		slices.Sort(earlier)
		origins = slices.Compact(earlier)
	}
	for _, origin := range origins {
		places = append(places, example.Place{State: origin, Rule: item.Rule, Dot: item.Dot})
	}
	return places
}
