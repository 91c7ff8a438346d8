package deep

import (
	"context"
	"math"
	"slices"

	"pl0i/internal/lab/sets"
)

// Sets are what one table is made from.
type Sets struct {
	Grammar  string    `json:"grammar"`
	Rows     []RowSets `json:"rows"`
	Closures []Closure `json:"closures"`
}

// RowSets has the terminals that a nonterminal's text can start with, be followed by, and hold.
type RowSets struct {
	Depth       int      `json:"depth"`
	State       string   `json:"state"`
	Nonterminal string   `json:"nonterminal"`
	First       []string `json:"first"`
	Follow      []string `json:"follow"`
	Expansion   []string `json:"expansion"`
}

// A Closure is a state with those that rules lead to from it.
type Closure struct {
	State  string   `json:"state"`
	States []string `json:"states"`
}

const maxPlaces = 20_000_000 // that are visited for all the rows together

// Sets follows each nonterminal through the forms of the simulation.
func (t *Table) Sets(ctx context.Context) (*Sets, error) {
	all, sim := &Sets{Grammar: t.Grammar.Name, Rows: []RowSets{}, Closures: t.Grammar.closures()}, t.simulations[t.Grammar]
	end := &symbol{name: "$", number: math.MaxInt}
	neighbours, targets := sim.neighbours(end), map[*Row][]place{}
	for _, f := range sim.forms {
		if len(f.steps) > 0 {
			row := t.rows[rowKey{f.index + 1, f.state, f.nonterminals[f.index]}]
			targets[row] = append(targets[row], place{f, f.index})
		}
	}
	visited := 0
	for _, row := range t.Rows {
		first, follow := map[*symbol]bool{}, newFirstSet(t.simulations)
		for _, token := range row.tokens {
			first[token] = true
		}
		for _, at := range targets[row] {
			for _, next := range neighbours[at] {
				if next == nil {
					follow.add(place{at.form, at.index + 1})
				} else {
					follow.terminals[next] = true
				}
			}
		}
		follow.finish()
		held, places := expansion(targets[row])
		if visited += places; visited > maxPlaces {
			return nil, &sets.TooLarge{Message: "the sets would pass the limit of 20,000,000 steps"}
		} else if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		all.Rows = append(all.Rows, RowSets{row.Depth, row.State, row.Nonterminal, namesOf(inOrder(first)), namesOf(inOrder(follow.terminals)), namesOf(inOrder(held))})
	}
	return all, nil
}

// moved returns where a place that a step does not rewrite comes to stand.
func (at place) moved(d derivation) place {
	if at.index > at.form.index {
		return place{d.to, at.index + len(d.to.nonterminals) - len(at.form.nonterminals)}
	}
	return place{d.to, at.index}
}

// neighbours returns what can stand straight after each place: a terminal, the end, or nil for the next place.
func (sim *simulation) neighbours(end *symbol) map[place][]*symbol {
	type fact struct {
		place
		next *symbol
	}
	all := map[place][]*symbol{}
	var queue []fact
	add := func(at place, next *symbol) {
		if next != nil && next.nonterminal {
			next = nil
		}
		if !slices.Contains(all[at], next) {
			all[at], queue = append(all[at], next), append(queue, fact{at, next})
		}
	}
	for add(place{sim.forms[0], 0}, end); len(queue) > 0; queue = queue[1:] {
		f, rewritten := queue[0], queue[0].form.index
		for _, d := range f.form.steps {
			switch right := d.rule.right; {
			case f.index == rewritten-1 && f.next == nil:
				add(f.moved(d), right[0])
			case f.index != rewritten:
				add(f.moved(d), f.next)
			default:
				at := place{d.to, rewritten}
				for i, next := range append(slices.Clone(right[1:]), f.next) {
					if right[i].nonterminal {
						add(at, next)
						at.index++
					}
				}
			}
		}
	}
	return all
}

// expansion returns the terminals that the text of some places can hold, and how many places it visited.
func expansion(from []place) (map[*symbol]bool, int) {
	terminals, reached := map[*symbol]bool{}, newFirstSet(nil)
	for _, at := range from {
		reached.add(at)
	}
	for ; len(reached.queue) > 0; reached.queue = reached.queue[1:] {
		at := reached.queue[0]
		for _, d := range at.form.steps {
			next := at.moved(d)
			if at.index != at.form.index {
				reached.add(next)
				continue
			}
			for _, s := range d.rule.right {
				if s.nonterminal {
					reached.add(next)
					next.index++
				} else {
					terminals[s] = true
				}
			}
		}
	}
	return terminals, len(reached.seen)
}

func (g *Grammar) states() (all []*state) {
	seen := map[*state]bool{}
	for _, rule := range g.Rules {
		for _, s := range [...]*state{rule.from, rule.to} {
			if !seen[s] {
				seen[s], all = true, append(all, s)
			}
		}
	}
	return all
}

func (g *Grammar) closures() (all []Closure) {
	states, next := g.states(), map[*state][]*state{}
	for _, rule := range g.Rules {
		next[rule.from] = append(next[rule.from], rule.to)
	}
	for _, from := range states {
		reached, closure := map[*state]bool{}, Closure{State: from.name}
		for queue := []*state{from}; len(queue) > 0; queue = queue[1:] {
			if !reached[queue[0]] {
				reached[queue[0]], queue = true, append(queue, next[queue[0]]...)
			}
		}
		for _, s := range states {
			if reached[s] {
				closure.States = append(closure.States, s.name)
			}
		}
		all = append(all, closure)
	}
	return all
}
