package deep

import (
	"fmt"
	"iter"
	"strings"
)

// What is shown of a run.
const (
	MaxSteps     = 1000
	longestShown = 40 // symbols of a stack or an input
)

// FirstSteps returns MaxSteps steps at most, and whether there are more.
func (r *Run) FirstSteps() (steps []Step, cut bool) {
	for step := range r.steps(longestShown) {
		if len(steps) == MaxSteps {
			return steps, true
		}
		steps = append(steps, step)
	}
	return steps, false
}

// A Step is a configuration and the move that is made from it.
type Step struct {
	Grammar string `json:"grammar"`
	State   string `json:"state"`
	Depth   int    `json:"depth"` // of the nonterminal that is rewritten, or 0
	Stack   string `json:"stack"` // top first
	Input   string `json:"input"`
	Action  string `json:"action"`
}

// steps replays the run, without its dead ends. A stack or an input of more
// than longest symbols ends in an ellipsis.
func (r *Run) steps(longest int) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		m := &machine{input: r.input}
		for _, l := range r.legs {
			rules := l.rules
			for c, more := l.first, true; more; {
				step := r.describe(c, longest)
				next, made := m.step(c)
				switch {
				case made == match:
					step.Action = "match " + c.stack.top.name
				case made == handOver:
					step.Action = "enter " + c.state.part.Name
				case made == handBack:
					step.Action = "return to " + next.state.grammar.Name
				case made == expand && len(rules) > 0:
					t, _ := m.target(c)
					step.Depth, step.Action = t.depth, fmt.Sprintf("%d: %s -> %s", rules[0].Number, t.top.name, spelt(rules[0].right))
					next, rules = m.apply(c, t, rules[0]), rules[1:]
				default:
					step.Action, more = r.ending(l, longest), false
				}
				if c = next; !yield(step) {
					return
				}
			}
		}
	}
}

func (r *Run) ending(l leg, longest int) string {
	switch {
	case l.accepted && r.Accepted():
		return "accept"
	case l.accepted:
		return "end, with errors"
	case l.resumed == nil:
		return "error"
	case l.resumed.position == l.last.position:
		return "error: skip nothing"
	}
	return "error: skip " + abridged(r.input[l.last.position:l.resumed.position], longest)
}

func (r *Run) describe(c configuration, longest int) Step {
	var symbols []*symbol
	for s := c.stack; s != nil && len(symbols) <= longest; s = s.below {
		symbols = append(symbols, s.top)
	}
	closed := func(symbols []*symbol, end string) string {
		if len(symbols) > longest {
			return abridged(symbols, longest)
		}
		return strings.TrimPrefix(spelt(symbols)+" "+end, " ")
	}
	return Step{Grammar: c.state.grammar.Name, State: c.state.name, Stack: closed(symbols, "#"), Input: closed(r.input[c.position:], "$")}
}

func abridged(symbols []*symbol, longest int) string {
	if len(symbols) > longest {
		return spelt(symbols[:longest]) + " …"
	}
	return spelt(symbols)
}
