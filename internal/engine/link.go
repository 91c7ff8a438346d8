package engine

// A label names a place in the code before that is known.
type label int32

func (c *compiler) newLabel() label {
	c.labels = append(c.labels, 0)
	return label(len(c.labels) - 1)
}

func (c *compiler) bind(l label) { c.labels[l] = int32(len(c.out.code)) }

func (c *compiler) goTo(to label) { c.jump(to, true, instruction{op: opJump}) }

// jump emits the test in, which goes to a label if its outcome is sense.
func (c *compiler) jump(to label, sense bool, in instruction) {
	in.x, in.negated = int32(to), !sense
	c.emit(in)
}

// link points each instruction at those that may follow it. A negated test
// just has its two swapped, and a jump forward is passed over altogether.
func (c *compiler) link() {
	code := c.out.code
	reach := func(pc int32) *instruction {
		if in := &code[pc]; in.op != opJump || c.labels[in.x] <= pc { // one backward must poll
			return in
		}
		return code[pc].next
	}
	for pc := int32(len(code)) - 1; pc >= 0; pc-- {
		in := &code[pc]
		if in.owner, in.pc = c.out, pc; int(pc)+1 < len(code) {
			in.next = reach(pc + 1)
		}
		if !in.op.jumps() {
			continue
		}
		if in.target = &code[c.labels[in.x]]; c.labels[in.x] > pc {
			in.target = reach(c.labels[in.x])
		}
		if in.negated || in.op == opJump {
			in.next, in.target = in.target, in.next
		}
	}
	calls := 0
	for pc := len(code) - 1; pc >= 0; pc-- {
		in := &code[pc]
		if in.dispatch, in.after = in.op, in.next; !c.plain {
			in.fuse()
		}
		if in.op.calls() {
			in.k, calls = c.returnLink(calls), calls+1
			c.m.calls[in.k] = in
		}
	}
	c.out.start = reach(0)
}

// returnLink finds a place in the machine's table for the routine's nth call.
// Entries share theirs, so that a long session does not fill the table.
func (c *compiler) returnLink(nth int) int64 {
	m := c.m
	if c.owner == nil && nth < len(m.entryLinks) {
		return m.entryLinks[nth]
	}
	link := int64(len(m.calls))
	if m.calls = append(m.calls, nil); c.owner == nil {
		m.entryLinks = append(m.entryLinks, link)
	}
	return link
}
