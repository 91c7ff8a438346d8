package deep

import (
	"cmp"
	"context"
	"slices"
)

const (
	maxRefining = 2_000_000 // moves, for all the errors of one run
	// maxOverhang is by how many symbols a stack may be longer than the rest of the input, when the input is only the start of a word.
	maxOverhang = 64
)

// A refiner finds the exact place of an error, and what could really come there.
// The parsers may stop sooner or later than that, since they read ahead loosely
// and drop a stack that the input is too short for.
type refiner struct {
	machine
	simulations map[*Grammar]*simulation // nil if there are no tables
}

func newRefiner(input []*symbol, tables []*Table) *refiner {
	r := &refiner{machine: machine{input: input}}
	if tables != nil {
		r.simulations = tables[0].simulations
	}
	return r
}

// refine goes on with every rule, and sees which terminals come to the top of the stack furthest into the input.
// If no other choice was open before the run's last configuration, it starts there. It keeps the failure if its moves run out.
func (r *refiner) refine(ctx context.Context, first configuration, failed outcome, forced bool) failure {
	if failed.expected == nil && !failed.guessed {
		return failed.failure
	}
	if forced {
		first = failed.last
	}
	r.shared = map[stack]*stack{}
	furthest, visited := failure{position: -1}, map[configuration]bool{}
	for queue := []configuration{first}; len(queue) > 0; queue = queue[1:] {
		if r.work > maxRefining || ctx.Err() != nil {
			return failed.failure
		}
		c, made := r.settle(queue[0])
		if visited[c] || !r.live(c) {
			continue
		}
		if visited[c] = true; made == reject && explain(c).expected != nil {
			furthest.merge(explain(c))
		} else if t, found := r.target(c); made == expand && found && c.stack.need() <= len(r.input)-c.position+maxOverhang {
			queue = append(queue, r.successors(c, t)...)
		}
	}
	if furthest.position < failed.last.position {
		return failed.failure
	}
	// What the parser itself expected keeps its order, and comes first.
	rank := func(s *symbol) uint { return uint(slices.Index(failed.expected, s)) }
	slices.SortStableFunc(furthest.expected, func(a, b *symbol) int { return cmp.Compare(rank(a), rank(b)) })
	return furthest
}

// successors leaves out the terminals of a rule whose text lies beyond the error, so that choices among them do not multiply.
func (r *refiner) successors(c configuration, t target) (next []configuration) {
	ends, _ := r.across(c, t.above)
	for _, rule := range c.state.rules[t.top] {
		if len(ends) == 0 && len(c.state.grammar.parts) == 0 {
			rule = &Rule{to: rule.to, right: nonterminalsOf(rule)}
		}
		next = append(next, r.apply(c, t, rule))
	}
	return next
}

// live reports whether the innermost automaton can still come to an end, as far as that is known.
func (r *refiner) live(c configuration) bool {
	sim := r.simulations[c.state.grammar]
	if sim == nil || !sim.complete {
		return true
	}
	var nonterminals []*symbol
	for s := c.stack; s != nil && s.top.resume == nil; s = s.below {
		if r.work++; s.top.nonterminal {
			nonterminals = append(nonterminals, s.top)
		}
	}
	f := sim.known[keyOf(c.state, nonterminals)]
	return f == nil || f.live
}
