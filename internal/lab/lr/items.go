package lr

import (
	"cmp"
	"encoding/binary"
	"slices"

	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

const (
	maxStates = 10_000
	maxItems  = 1_000_000 // in all the states together
)

// An Item is a rule with a dot in its right side. Rule 0 is the added S′ → S.
type Item struct {
	Rule       *grammar.Rule
	Dot        int
	Lookaheads sets.Set // for LALR and LR1
}

// Next returns the symbol after the dot, if there is one.
func (i Item) Next() (grammar.Symbol, bool) {
	if i.Dot == len(i.Rule.Right) {
		return 0, false
	}
	return i.Rule.Right[i.Dot], true
}

// An Edge leads to the state that follows a symbol.
type Edge struct {
	Symbol grammar.Symbol
	To     int
}

// A State is a closed set of items, of which the first Kernel ones made it.
type State struct {
	Items  []Item
	Kernel int
	Edges  []Edge

	queued bool
}

// Goto returns the state that follows symbol.
func (s *State) Goto(symbol grammar.Symbol) (state int, ok bool) {
	for _, edge := range s.Edges {
		if edge.Symbol == symbol {
			return edge.To, true
		}
	}
	return 0, false
}

// A collector finds the states of every method in one way. They differ in
// whether items carry lookaheads, and whether those tell two states apart.
type collector struct {
	*sets.Sets
	method   Method
	states   []*State
	byKernel map[string]int
	queue    []*State
	items    int
}

func collect(s *sets.Sets, method Method) ([]*State, error) {
	c := &collector{Sets: s, method: method, byKernel: map[string]int{}}
	start := Item{Rule: &grammar.Rule{Right: []grammar.Symbol{s.Grammar.Start}}}
	if method == LALR || method == LR1 {
		start.Lookaheads = s.Of(grammar.End)
	}
	for c.enter([]Item{start}); len(c.queue) > 0 && s.Err() == nil; c.queue = c.queue[1:] {
		if len(c.states) > maxStates || c.items > maxItems {
			return nil, &sets.TooLarge{Message: "the item sets would pass the limit of 10,000 states or 1,000,000 items"}
		}
		state := c.queue[0]
		state.queued = false
		c.items -= len(state.Items) - state.Kernel
		c.close(state)
		c.items += len(state.Items) - state.Kernel
		c.connect(state)
	}
	return c.states, s.Err()
}

// enter returns the state that has a kernel. If that gives an LALR state new
// lookaheads, it goes through the queue again to pass them on.
func (c *collector) enter(kernel []Item) int {
	slices.SortFunc(kernel, func(a, b Item) int { return cmp.Or(a.Rule.Number-b.Rule.Number, a.Dot-b.Dot) })
	var key []byte
	for _, item := range kernel {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(item.Rule.Number)), uint64(item.Dot))
		if c.method == LR1 {
			key = binary.AppendUvarint(key, uint64(len(item.Lookaheads)))
			for _, chunk := range item.Lookaheads {
				key = binary.AppendUvarint(key, chunk)
			}
		}
	}
	n, known := c.byKernel[string(key)]
	if !known {
		n = len(c.states)
		c.byKernel[string(key)], c.states = n, append(c.states, &State{Items: kernel, Kernel: len(kernel)})
		c.items += len(kernel)
	}
	state, changed := c.states[n], !known
	for i, item := range kernel {
		union, grew := state.Items[i].Lookaheads.Union(item.Lookaheads)
		state.Items[i].Lookaheads, changed = union, changed || grew
	}
	if changed && !state.queued {
		state.queued, c.queue = true, append(c.queue, state)
	}
	return n
}

// close adds the rules of each nonterminal that stands after a dot. All those
// of one nonterminal have the same lookaheads.
func (c *collector) close(state *State) {
	g := c.Grammar
	state.Items = state.Items[:state.Kernel]
	firstItem := map[grammar.Symbol]int{}
	var pending []int
	for i := range state.Items {
		pending = append(pending, i)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		item := state.Items[pending[0]]
		next, ok := item.Next()
		if !ok || len(g.RulesOf(next)) == 0 {
			continue
		}
		lookaheads := item.Lookaheads
		if item.Rule.Number > 0 {
			lookaheads = c.Concat(c.Tail(item.Rule, item.Dot+1), lookaheads)
		}
		first, known := firstItem[next]
		if !known {
			first = len(state.Items)
			firstItem[next] = first
			for _, rule := range g.RulesOf(next) {
				state.Items = append(state.Items, Item{Rule: rule})
			}
		}
		if union, grew := state.Items[first].Lookaheads.Union(lookaheads); grew || !known {
			for i := range g.RulesOf(next) {
				state.Items[first+i].Lookaheads, pending = union, append(pending, first+i)
			}
		}
	}
}

func (c *collector) connect(state *State) {
	kernels := map[grammar.Symbol][]Item{}
	state.Edges = state.Edges[:0]
	for _, item := range state.Items {
		if next, ok := item.Next(); ok {
			if kernels[next] == nil {
				state.Edges = append(state.Edges, Edge{Symbol: next})
			}
			item.Dot++
			kernels[next] = append(kernels[next], item)
		}
	}
	for i, edge := range state.Edges {
		state.Edges[i].To = c.enter(kernels[edge.Symbol])
	}
}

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
