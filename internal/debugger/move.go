package debugger

import (
	"pl0i/internal/diag"
	"pl0i/internal/pcode"
	"pl0i/internal/source"
)

// move runs until arrived, which is asked after each instruction, has said so
// as often as the command asks, or until a breakpoint, a watch, an error or the end.
func (c *call) move(showCode bool, arrived func(atStatement bool) bool) error {
	times, err := c.count(1)
	m := c.machine
	switch {
	case err != nil:
		return err
	case c.failure != nil:
		return c.remark(`the program cannot go on after its error; "back" steps back from it`)
	case m.Halted:
		return c.remark(`the program has ended; "back" steps back into it`)
	}
	c.changes, c.selected = changes{}, 0
	reason, startDepth, before := "", m.Depth, m.Registers
	var ran *pcode.Instruction
	var ranAt int
	m.Mark()
	err = c.run(c.ctx, func() bool {
		ran, ranAt = &before.Program.Code[before.P], before.P
		if m.Depth < before.Depth {
			c.noteReturn(before, m.Depth < startDepth)
			startDepth = min(startDepth, m.Depth)
		}
		if before = m.Registers; m.Halted {
			return false
		}
		atStatement := c.atStatement()
		counts := arrived(atStatement)
		if counts {
			times--
		}
		if atStatement && c.atBreakpoint() {
			reason = "breakpoint"
		}
		if atStatement && len(c.watched) > 0 {
			reason = "watch"
		}
		if times == 0 || reason != "" {
			return true
		}
		if atStatement || counts {
			m.Mark()
		}
		return false
	})
	if errs := diag.From(err); errs != nil {
		return c.stopAt(errs[0])
	} else if err != nil {
		return err
	}
	if showCode && ran != nil && !c.isListing() {
		c.notes = append([]string{"ran " + c.instruction(ranAt, ran)}, c.notes...)
	}
	return c.showStop(reason, showCode || c.isListing())
}

// stopAt shows a runtime error, or an interruption, after which the program can go on.
func (c *call) stopAt(d *diag.Diagnostic) error {
	if c.ctx.Err() == nil {
		c.failure = d
	}
	if err := c.showStop(d.Message, c.isListing()); err != nil {
		return err
	}
	return d.Err()
}

func stepIn(c *call) error { return c.move(false, func(atStatement bool) bool { return atStatement }) }

func stepInstruction(c *call) error {
	// Between two entries of a script the globals are off the stack, so that is passed over.
	return c.move(true, func(bool) bool { return c.isListing() || c.machine.Depth > 0 || c.isBuilt(c.machine.Frame()) })
}

func proceed(c *call) error { return c.move(false, func(bool) bool { return false }) }

func stepOver(c *call) error { return c.runWithin(c.machine.Depth) }

func finish(c *call) error { return c.runWithin(c.machine.Depth - 1) }

// runWithin goes to a statement that is no deeper in calls than depth.
func (c *call) runWithin(depth int) error {
	return c.move(false, func(atStatement bool) bool {
		depth = min(depth, c.machine.Depth) // so as not to stop in the caller's next call
		return atStatement && c.machine.Depth == depth
	})
}

func back(c *call) error {
	times, err := c.count(1)
	if err != nil {
		return err
	}
	c.changes = changes{undoing: true}
	done := 0
	for done < times && c.machine.Back() {
		done++
	}
	if done == 0 {
		return c.remark("there is no earlier step to go back to")
	}
	c.failure, c.selected, c.stage = nil, 0, c.stages[c.machine.Program]
	reason := ""
	if done < times {
		reason = "only " + source.Count(done, "step", "steps") + " could be undone"
	}
	return c.showStop(reason, c.isListing() || !c.atStatement())
}
