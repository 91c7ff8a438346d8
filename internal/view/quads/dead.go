package quads

import (
	"slices"

	"pl0i/internal/typed"
	"pl0i/internal/view/flow"
)

// dropDeadCode drops what cannot be reached, and what has no effect.
func (c *Code) dropDeadCode() {
	c.dropUnreachable()
	c.dropIdleJumps()
	c.dropUnused()
}

// dropUnreachable settles each jump on a constant, and drops the rows that
// no way leads to. A loop is entered only at its top, so one sweep finds them.
func (c *Code) dropUnreachable() {
	reached, targets, kept := true, map[flow.Label]bool{}, c.quads[:0]
	for _, q := range c.quads {
		if q.op == mark {
			reached = reached || targets[q.result.label]
		}
		if q.jumps() && q.first.constant != nil {
			if (q.first.value.Int != 0) != (q.op == jumpIfTrue) {
				continue
			}
			q.op, q.first = jump, operand{}
		}
		if !reached {
			continue
		}
		kept = append(kept, q)
		targets[q.result.label] = true
		reached = q.op != jump && q.op != leave && q.op != noMatch
	}
	c.quads = kept
}

// dropIdleJumps drops each jump to the next row, and then the labels that have no jump.
func (c *Code) dropIdleJumps() {
	var kept []quad
	ahead, targets := map[flow.Label]int{}, map[flow.Label]bool{}
	rows := 1 // from the end
	for _, q := range slices.Backward(c.quads) {
		switch label := q.result.label; {
		case q.op == mark:
			ahead[label] = rows
		case q.jumps() && ahead[label] == rows:
			continue
		default:
			targets[label] = true
			rows++
		}
		kept = append(kept, q)
	}
	slices.Reverse(kept)
	c.quads = slices.DeleteFunc(kept, func(q quad) bool { return q.op == mark && !targets[q.result.label] })
}

// dropUnused goes backwards. It drops a value that nothing reads, and an
// assignment that another undoes before anything could see it.
func (c *Code) dropUnused() {
	readers := c.readers()
	var kept []quad
	overwritten := map[*typed.Symbol]bool{}
	for _, q := range slices.Backward(c.quads) {
		unread := q.result.temporary != 0 && readers[q.result.temporary] == 0 && q.effect <= overflows && !q.wanted
		if unread || q.op == becomes && overwritten[q.result.variable] {
			for _, o := range q.reads() {
				readers[o.temporary]--
			}
			continue
		}
		if q.op == becomes && q.result.variable != nil {
			overwritten[q.result.variable] = true
		}
		for _, o := range q.reads() {
			delete(overwritten, o.variable)
		}
		if (q.effect >= acts || q.op == load) && len(overwritten) > 0 {
			overwritten = map[*typed.Symbol]bool{}
		}
		kept = append(kept, q)
	}
	slices.Reverse(kept)
	c.quads = kept
}

// readers counts the operands that read each temporary.
func (c *Code) readers() map[int]int {
	counts := map[int]int{}
	for _, q := range c.quads {
		for _, o := range q.reads() {
			counts[o.temporary]++
		}
	}
	return counts
}
