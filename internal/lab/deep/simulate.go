package deep

import (
	"context"
	"encoding/binary"
	"slices"
)

// The caps on a simulation: on all its forms, and on how many nonterminals a
// form may have beyond those of the longest rule.
const (
	maxForms  = 20_000
	maxGrowth = 24
)

// A form is a state and the nonterminals of a sentential form. The terminals
// have no say in which rule applies, so forms that differ only in them are one.
type form struct {
	state        *state
	nonterminals []*symbol
	index        int // of the one that is rewritten
	steps        []derivation
	sources      []*form
	live         bool // some derivation goes on from it to a word
}

type derivation struct {
	rule *Rule
	to   *form
}

// A simulation is the graph of the forms that a grammar reaches.
type simulation struct {
	forms    []*form // the first is the start
	complete bool    // no cap was met
	known    map[formKey]*form
}

// simulate derives breadth first, the shortest forms before the others, so
// that what it starts it also finishes.
func simulate(ctx context.Context, g *Grammar) (*simulation, error) {
	longest := 0
	for _, rule := range g.Rules {
		longest = max(longest, len(nonterminalsOf(rule)))
	}
	known := map[formKey]*form{}
	sim := &simulation{complete: true, known: known}
	waiting := make([][]*form, longest+maxGrowth+1) // by length
	reach := func(s *state, nonterminals []*symbol) *form {
		key := keyOf(s, nonterminals)
		if known[key] == nil {
			if len(nonterminals) >= len(waiting) {
				sim.complete = false
				return nil
			}
			known[key] = &form{state: s, nonterminals: nonterminals}
			waiting[len(nonterminals)] = append(waiting[len(nonterminals)], known[key])
		}
		return known[key]
	}
	reach(g.start, []*symbol{g.axiom})
	for steps := 0; ; {
		length := slices.IndexFunc(waiting, func(forms []*form) bool { return len(forms) > 0 })
		if length < 0 || len(sim.forms) == maxForms || steps > 10*maxForms {
			sim.complete = sim.complete && length < 0
			break
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		f := waiting[length][0]
		waiting[length], sim.forms = waiting[length][1:], append(sim.forms, f)
		f.index = slices.IndexFunc(f.nonterminals, func(s *symbol) bool { return len(f.state.rules[s]) > 0 })
		if f.index < 0 || g.limit > 0 && f.index >= g.limit {
			continue
		}
		for _, rule := range f.state.rules[f.nonterminals[f.index]] {
			steps++
			if to := reach(rule.to, slices.Concat(f.nonterminals[:f.index], nonterminalsOf(rule), f.nonterminals[f.index+1:])); to != nil {
				f.steps, to.sources = append(f.steps, derivation{rule, to}), append(to.sources, f)
			}
		}
	}
	sim.keepLive()
	return sim, nil
}

type formKey struct {
	state        *state
	nonterminals string
}

func keyOf(s *state, nonterminals []*symbol) formKey {
	key := make([]byte, 0, 2*len(nonterminals))
	for _, n := range nonterminals {
		key = binary.AppendUvarint(key, uint64(n.number))
	}
	return formKey{s, string(key)}
}

func nonterminalsOf(rule *Rule) []*symbol {
	return slices.DeleteFunc(slices.Clone(rule.right), (*symbol).terminal)
}

// keepLive drops the steps that lead to no word.
func (sim *simulation) keepLive() {
	var queue []*form
	for _, f := range sim.forms {
		if f.live = len(f.nonterminals) == 0 && f.state.final; f.live {
			queue = append(queue, f)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, f := range queue[0].sources {
			if !f.live {
				f.live, queue = true, append(queue, f)
			}
		}
	}
	for _, f := range sim.forms {
		f.steps = slices.DeleteFunc(f.steps, func(d derivation) bool { return !d.to.live })
	}
}

// A place is one nonterminal of a form.
type place struct {
	form  *form
	index int
}

// A firstSet collects the terminals that the text of a place can begin with,
// by following the place through the forms until a terminal stands there.
type firstSet struct {
	simulations map[*Grammar]*simulation
	terminals   map[*symbol]bool
	seen        map[place]bool
	queue       []place
}

func newFirstSet(simulations map[*Grammar]*simulation) *firstSet {
	return &firstSet{simulations: simulations, terminals: map[*symbol]bool{}, seen: map[place]bool{}}
}

// follow adds what can come to stand at a place if d is the next step.
func (s *firstSet) follow(at place, d derivation) {
	next := place{d.to, at.index}
	switch {
	case at.index == at.form.index && d.rule.right[0].terminal():
		s.terminals[d.rule.right[0]] = true
		return
	case at.index == 0 && d.rule.to.part != nil:
		next.form = s.simulations[d.rule.to.part].forms[0]
	case at.index > at.form.index:
		next.index += len(d.to.nonterminals) - len(at.form.nonterminals)
	}
	s.add(next)
}

func (s *firstSet) add(at place) {
	if !s.seen[at] {
		s.seen[at], s.queue = true, append(s.queue, at)
	}
}

func (s *firstSet) finish() {
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		for _, d := range s.queue[0].form.steps {
			s.follow(s.queue[0], d)
		}
	}
	s.seen = nil
}
