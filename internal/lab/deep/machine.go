package deep

import (
	"fmt"
	"slices"

	"pl0i/internal/text/source"
)

// A stack is never changed, so configurations share its lower cells. Nil is empty.
type stack struct {
	top   *symbol
	below *stack
	needs int // input symbols, at least
	since int // for a mark, the position at which its part began
}

func (s *stack) need() int {
	if s == nil {
		return 0
	}
	return s.needs
}

// A configuration is the automaton at one moment.
type configuration struct {
	state    *state
	stack    *stack
	position int
	// entering says that the state's part runs once the terminals on top are matched.
	entering bool
}

// A trail is the rules that led to a configuration, last first.
type trail struct {
	rule   *Rule
	before *trail
}

func (t *trail) rules() []*Rule {
	var rules []*Rule
	for ; t != nil; t = t.before {
		rules = append(rules, t.rule)
	}
	slices.Reverse(rules)
	return rules
}

// A move is what the automaton does next.
type move uint8

const (
	expand move = iota
	match
	handOver
	handBack
	accept
	reject
)

// A machine makes the moves of the automaton on one input.
type machine struct {
	input []*symbol
	// shared, if set, makes equal stacks one, so that they compare with ==.
	shared map[stack]*stack
	work   int
}

func (m *machine) push(s *symbol, below *stack) *stack {
	return m.share(stack{top: s, below: below, needs: below.need() + 1})
}

func (m *machine) share(cell stack) *stack {
	m.work++
	if known := m.shared[cell]; known != nil {
		return known
	}
	fresh := new(cell)
	if m.shared != nil {
		m.shared[cell] = fresh
	}
	return fresh
}

// at returns the input symbol at a position, or nil past the end.
func (m *machine) at(position int) *symbol {
	if position >= len(m.input) {
		return nil
	}
	return m.input[position]
}

// step makes the next move if that takes no choice of a rule, and names it.
func (m *machine) step(c configuration) (configuration, move) {
	m.work++
	switch {
	case c.stack != nil && c.stack.top.terminal():
		if c.stack.top != m.at(c.position) {
			return c, reject
		}
		c.stack, c.position = c.stack.below, c.position+1
		return c, match
	case c.entering:
		part, mark := c.state.part, m.share(stack{c.state.mark, c.stack, c.stack.need(), c.position})
		return configuration{state: part.start, stack: m.push(part.axiom, mark), position: c.position}, handOver
	case c.stack != nil && c.stack.top.nonterminal:
		return c, expand
	case !c.state.final, c.stack == nil && c.position < len(m.input):
		return c, reject
	case c.stack == nil:
		return c, accept
	}
	return configuration{state: c.stack.top.resume, stack: c.stack.below, position: c.position}, handBack
}

// settle moves until a rule must be chosen or the run is over.
func (m *machine) settle(c configuration) (configuration, move) {
	for {
		var made move
		if c, made = m.step(c); made == expand || made == accept || made == reject {
			return c, made
		}
	}
}

// A target is the nonterminal that the state rewrites.
type target struct {
	*stack
	above []*symbol // top first
	depth int
}

func (m *machine) target(c configuration) (target, bool) {
	t, limit := target{stack: c.stack}, c.state.grammar.limit
	for ; t.stack != nil && t.top.resume == nil; t.above, t.stack = append(t.above, t.top), t.below {
		if m.work++; !t.top.nonterminal {
			continue
		}
		if t.depth++; limit > 0 && t.depth > limit {
			break
		}
		if len(c.state.rules[t.top]) > 0 {
			return t, true
		}
	}
	return t, false
}

func (m *machine) apply(c configuration, t target, rule *Rule) configuration {
	s := t.below
	for _, symbols := range [...][]*symbol{rule.right, t.above} {
		for _, symbol := range slices.Backward(symbols) {
			s = m.push(symbol, s)
		}
	}
	return configuration{rule.to, s, c.position, rule.to.part != nil}
}

// across reads ahead: it returns each position where the text of symbols can
// end, taking a nonterminal for any run of the terminals that it may give. If
// there is none, it returns the furthest place where that showed.
func (m *machine) across(c configuration, symbols []*symbol) ([]int, failure) {
	ends, worst := []int{c.position}, failure{position: -1}
	for len(symbols) > 0 && len(ends) > 0 {
		var next []int
		if symbols[0].nonterminal {
			alphabet, p := c.state.grammar.alphabet(symbols[0]), 0
			for _, start := range ends {
				for p = max(p, start); alphabet[m.at(p)]; p++ {
					next = append(next, p+1)
				}
			}
			m.work += len(next) / readsPerMove
			worst.merge(failure{position: p, reason: "no text of " + source.Quote(symbols[0].name) + " can go on like this", guessed: true})
			ends, symbols = next, symbols[1:]
			continue
		}
		run := 1
		for run < len(symbols) && !symbols[run].nonterminal {
			run++
		}
		reads := 0
		for _, start := range ends {
			n := 0
			for n < run && m.at(start+n) == symbols[n] {
				n++
			}
			if reads += n; n == run {
				next = append(next, start+n)
			} else {
				worst.merge(failure{position: start + n, expected: symbols[n : n+1]})
			}
		}
		m.work += reads / readsPerMove
		ends, symbols = next, symbols[run:]
	}
	return ends, worst
}

// readsPerMove is how many symbols are read ahead in the time of one move.
const readsPerMove = 64

// A failure says where the input stopped fitting, and what would have fitted or why nothing does.
type failure struct {
	position int
	expected []*symbol // nil among them is the end of the input
	reason   string
	guessed  bool // by reading ahead, which takes a nonterminal for more than it is
}

// merge keeps the further of two failures, and reports whether other was ahead.
func (f *failure) merge(other failure) (ahead bool) {
	if other.position > f.position || other.position == f.position && f.expected == nil && other.expected != nil {
		*f = other
		return true
	}
	if other.position == f.position {
		for _, s := range other.expected {
			if !slices.Contains(f.expected, s) {
				f.expected = append(slices.Clip(f.expected), s)
			}
		}
	}
	return false
}

// explain says why there is no move from c.
func explain(c configuration) failure {
	f, name := failure{position: c.position}, source.Quote(c.state.name)
	switch limit := c.state.grammar.limit; {
	case c.stack != nil && c.stack.top.terminal():
		f.expected = []*symbol{c.stack.top}
	case c.stack != nil && c.stack.top.nonterminal:
		if f.reason = "the state " + name + " has no rule for a nonterminal on the stack"; limit > 0 {
			f.reason += fmt.Sprintf(", down to the limit of depth %d", limit)
		}
	case !c.state.final:
		f.reason = "the derivation ends in the state " + name + ", which is not final"
	default:
		f.expected = []*symbol{nil}
	}
	return f
}

// An outcome is the end of a run, or of its part up to the next error.
type outcome struct {
	accepted bool
	last     configuration
	trail    *trail
	failure
}
