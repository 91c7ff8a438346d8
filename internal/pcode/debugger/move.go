package debugger

import (
	"errors"

	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A motion is a command that runs the program forwards.
type motion struct {
	*call
	// arrived says, after an instruction, whether one of the command's steps is
	// done. With none the motion has no end of its own.
	arrived  func() bool
	showCode bool

	steps  int                // that are left
	inner  int                // marks inside the present step
	depth  int                // the least that the calls have reached
	ran    pmachine.Registers // before the last instruction
	now    pmachine.Registers
	reason string // for stopping early
}

func stepIn(c *call) error { return (&motion{call: c, arrived: c.atStatement}).run() }

func stepOver(c *call) error { return c.runWithin(c.machine.Depth) }

func finish(c *call) error { return c.runWithin(c.machine.Depth - 1) }

func proceed(c *call) error { return (&motion{call: c}).run() }

func stepInstruction(c *call) error {
	// Between two entries of a script the globals are off the stack, so that is passed over.
	arrived := func() bool { return c.isListing() || c.machine.Depth > 0 || c.isBuilt(c.machine.Frame()) }
	return (&motion{call: c, arrived: arrived, showCode: true}).run()
}

// runWithin goes to a statement that is no deeper in calls than depth.
func (c *call) runWithin(depth int) error {
	m, start, handled := c.machine, c.machine.Depth, c.machine.Handling()
	arrived := func() bool {
		depth = min(depth, m.Depth) // so as not to stop in the caller's next call
		// A handler is no part of the statement before it, unless that is "runevents".
		if m.IsHandler(depth+1) && m.Handling() != handled && (start > depth || m.InLastLoop()) {
			depth++
		}
		return c.atStatement() && m.Depth == depth
	}
	return (&motion{call: c, arrived: arrived}).run()
}

// run makes the steps, unless a breakpoint, a watch, an error or the end comes first.
func (o *motion) run() (err error) {
	m := o.machine
	switch o.steps, err = o.count(1); {
	case err != nil:
		return err
	case o.failure != nil:
		return o.remark(`the program cannot go on after its error; "back" steps back from it`)
	case m.Halted:
		return o.remark(`the program has ended; "back" steps back into it`)
	}
	o.changes, o.selected = changes{}, 0
	o.depth, o.now = m.Depth, m.Registers
	m.Mark()
	if err := o.runStages(o.ctx, o.pause); err != nil {
		return o.stopAt(err)
	}
	if m.Halted && o.arrived != nil {
		m.Unmark(o.inner)
	}
	if o.showCode && !o.isListing() {
		o.notes = append([]string{"ran " + instructionAt(o.ran)}, o.notes...)
	}
	return o.showStop(o.reason, o.showCode)
}

// pause follows every instruction, and says whether to stop there. It marks each
// statement; those inside a step that comes to its end are undone with it.
func (o *motion) pause() bool {
	m := o.machine
	o.ran, o.now = o.now, m.Registers
	if m.Depth < o.ran.Depth {
		o.noteReturn(o.ran, m.Depth < o.depth)
		o.depth = min(o.depth, m.Depth)
	}
	if m.Halted {
		return false
	}
	stepped := o.arrived != nil && o.arrived()
	if stepped {
		m.Unmark(o.inner)
		o.steps--
		o.inner = 0
	} else if !o.atStatement() {
		return false
	}
	o.reason = o.reasonToStop()
	if o.steps == 0 || o.reason != "" {
		return true
	}
	m.Mark()
	if !stepped {
		o.inner++
	}
	return false
}

func (d *Debugger) reasonToStop() string {
	switch {
	case !d.atStatement():
		return ""
	case len(d.watched) > 0:
		return "watch"
	case d.atBreakpoint():
		return "breakpoint"
	}
	return ""
}

// stopAt shows where the program stands after a runtime error, or after Ctrl-C
// or a time-out, from which it can go on.
func (c *call) stopAt(err error) error {
	errs := diag.From(err)
	if errs == nil {
		return err
	}
	if c.ctx.Err() == nil {
		c.failure = errs[0]
	}
	if err := c.showStop(errs[0].Message, false); err != nil {
		return err
	}
	if c.Interactive && errors.Is(err, textio.ErrInterrupted) {
		return nil
	}
	return err
}

func back(c *call) error {
	steps, err := c.count(1)
	if err != nil {
		return err
	}
	c.changes = changes{undoing: true}
	done := 0
	for done < steps && c.machine.Back() {
		done++
	}
	if done == 0 {
		return c.remark("there is no earlier step to go back to")
	}
	c.failure, c.selected = nil, 0
	reason := ""
	if done < steps {
		reason = "only " + source.Count(done, "step", "steps") + " could be undone"
	}
	return c.showStop(reason, !c.atStatement())
}
