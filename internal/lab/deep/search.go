package deep

import (
	"context"
	"fmt"

	"pl0i/internal/text/source"
)

// DefaultBound is how many moves a search may make. Each symbol that is
// matched, passed over or put on a stack counts as one.
const DefaultBound = 5_000_000

// MaxBound is the largest bound. A search remembers all that it has tried.
const MaxBound = 20_000_000

// A BoundError says that the search ended with no answer.
type BoundError struct{ Bound int }

func (e *BoundError) Error() string {
	return fmt.Sprintf("no answer after %s of backtracking; --bound allows more", source.Count(e.Bound, "move", "moves"))
}

// A search tries the rules depth first, in the order of the file. It always
// ends: no rule shortens the stack, a stack longer than the rest of the input is
// dropped, and no configuration is tried twice.
type search struct {
	machine
	bound    int
	deadEnds int
	furthest outcome
}

// A branch is a rule that is still to be tried.
type branch struct {
	from   configuration
	target target
	trail  *trail // ends in that rule
}

// run returns an accepting outcome, or else the one that got furthest.
func (s *search) run(ctx context.Context, c configuration) (outcome, error) {
	s.shared, s.furthest = map[stack]*stack{}, outcome{failure: failure{position: -1}}
	visited := map[configuration]bool{}
	var branches []branch
	var path *trail
	for {
		var made move
		switch c, made = s.settle(c); {
		case made == accept:
			return outcome{accepted: true, last: c, trail: path}, nil
		case made == reject:
			s.fail(c, path, explain(c))
		case !visited[c]:
			visited[c] = true
			branches = s.branchOut(branches, c, path)
		case s.furthest.position < c.position:
			s.fail(c, path, failure{position: c.position, reason: "the rules go round in a circle"})
		}
		switch {
		case ctx.Err() != nil:
			return outcome{}, context.Cause(ctx)
		case len(branches) == 0:
			return s.furthest, nil
		case s.work > s.bound:
			return outcome{}, &BoundError{s.bound}
		}
		next := branches[len(branches)-1]
		branches = branches[:len(branches)-1]
		c, path = s.apply(next.from, next.target, next.trail.rule), next.trail
	}
}

func (s *search) branchOut(branches []branch, c configuration, path *trail) []branch {
	t, found := s.target(c)
	if !found {
		s.fail(c, path, explain(c))
		return branches
	}
	if left := len(s.input) - c.position; c.stack.need() > left {
		s.fail(c, path, failure{position: c.position, reason: fmt.Sprintf("the input is at least %s too short for the stack",
			source.Count(c.stack.need()-left, "symbol", "symbols"))})
		return branches
	}
	// A wrong choice deep in the stack would show only when it came to the top,
	// after every later choice had been tried with it.
	rules := c.state.rules[t.top]
	if len(rules) > 1 && t.depth > 1 && len(c.state.grammar.parts) == 0 {
		if ends, why := s.across(c, t.above); len(ends) == 0 {
			s.fail(c, path, why)
			return branches
		}
	}
	for i := len(rules) - 1; i >= 0; i-- {
		branches = append(branches, branch{c, t, &trail{rules[i], path}})
	}
	return branches
}

func (s *search) fail(c configuration, path *trail, why failure) {
	if s.deadEnds++; s.furthest.merge(why) {
		s.furthest.last, s.furthest.trail = c, path
	}
}
