package quads

import (
	"slices"

	"pl0i/internal/view/flow"
)

// loopEnds returns, for the label at the top of each loop, the index of the last jump back to it.
func (c *Code) loopEnds() map[flow.Label]int {
	seen, ends := map[flow.Label]bool{}, map[flow.Label]int{}
	for i, q := range c.quads {
		if label := q.result.label; q.op == mark {
			seen[label] = true
		} else if seen[label] {
			ends[label] = i
		}
	}
	return ends
}

// mostInside bounds the work, as each loop goes over all those inside it again.
const mostInside = 50

// moveInvariants puts before each loop, innermost first, what is the same in all its rounds.
func (c *Code) moveInvariants() {
	ends, settings, starts := c.loopEnds(), c.settings(), map[flow.Label]int{}
	var done []quad
	count, before := 0, map[flow.Label]int{} // the loops that have ended; and that had, at each label
	for i, q := range c.quads {
		label := q.result.label
		if done = append(done, q); q.op == mark {
			starts[label], before[label] = len(done)-1, count
		}
		if end, loops := ends[label]; !loops || end != i {
			continue
		}
		if count++; count-before[label] > mostInside {
			continue
		}
		moved, loop := c.invariants(done[starts[label]:], settings)
		done = append(done[:starts[label]], moved...)
		if q.op == jump && i+1 < len(c.quads) && c.quads[i+1].op == mark {
			loop = c.turned(loop, c.quads[i+1].result.label, settings)
		}
		done = append(done, loop...)
	}
	c.quads = done
}

// invariants splits a loop into what may go before it and what stays. A row
// that can fail goes only if the first round is sure to come to it.
func (c *Code) invariants(loop []quad, settings map[int]int) (moved, stays []quad) {
	changed, marks := newChanges(), map[flow.Label]int{}
	for i := range loop {
		if changed.note(&loop[i]); loop[i].op == mark {
			marks[loop[i].result.label] = i
		}
	}
	sureFrom := 0
	for i, q := range loop {
		switch to, inside := marks[q.result.label]; {
		case q.jumps() && inside && to > i:
			sureFrom = max(sureFrom, to)
		case q.jumps(), q.effect == calls:
			sureFrom = len(loop)
		case q.computes(settings) && changed.latest(&q) == 0 && (q.effect == none || i >= sureFrom):
			delete(changed.temporary, q.result.temporary)
			moved = append(moved, c.renumbered(q))
			continue
		}
		stays = append(stays, q)
	}
	return moved, stays
}

func (c *Code) renumbered(q quad) quad {
	c.ids++
	q.id = c.ids
	return q
}

// turned gives a "while" loop its test twice, first as a guard and then at the
// bottom, if more can be moved that way. Past the guard there is sure to be a round.
func (c *Code) turned(loop []quad, exit flow.Label, settings map[int]int) []quad {
	last := slices.IndexFunc(loop, func(q quad) bool { return q.result.label == exit })
	if last < 0 || loop[last].op != jumpIfFalse {
		return loop
	}
	test, body := loop[1:last+1], loop[last+1:len(loop)-1]
	top, trial := quad{op: mark, result: operand{label: c.body.NewLabel()}, effect: acts}, *c
	again := trial.repeated(test, body)
	again[len(again)-1].op, again[len(again)-1].result = jumpIfTrue, top.result
	// What the test sets is now set twice, and the copy has nothing more to move.
	for _, q := range again {
		if q.sets() {
			settings[q.result.temporary] += 2
		}
	}
	moved, stays := trial.invariants(slices.Concat([]quad{top}, body, loop[:1], again), settings)
	if len(moved) == 0 {
		for _, q := range again {
			if q.sets() {
				settings[q.result.temporary] -= 2
			}
		}
		return loop
	}
	c.ids, c.temporaries = trial.ids, trial.temporaries
	return slices.Concat(test, moved, stays)
}

// repeated returns a copy of a loop's test. It has labels and temporaries of
// its own, but for the temporaries that the body reads.
func (c *Code) repeated(test, body []quad) []quad {
	shared := map[int]bool{}
	for _, q := range body {
		for _, o := range q.reads() {
			shared[o.temporary] = true
		}
	}
	again, labels, own := make([]quad, len(test)), map[flow.Label]flow.Label{}, substitution{}
	for i, q := range test {
		own.apply(&q)
		if label := q.result.label; label != 0 {
			if labels[label] == 0 {
				labels[label] = c.body.NewLabel()
			}
			q.result.label = labels[label]
		}
		if t := q.result.temporary; t != 0 && q.sets() && !shared[t] {
			if _, named := own[t]; !named {
				c.temporaries++
				own[t] = operand{temporary: c.temporaries}
			}
			q.result = own[t]
		}
		again[i] = c.renumbered(q)
	}
	return again
}
