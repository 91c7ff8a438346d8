package native

import "slices"

// A call is inlined if the callee has at most so many instructions.
const (
	inlinedAnywhere = 24
	LongestInlined  = 120 // in a loop
	deepestInlined  = 4
	mostGrowth      = 600 // instructions for one plan
)

// An expander copies a routine into a plan. The frame of an inlined call stays
// where the call would put it, so its slots are just higher slots of the caller.
// Until the end, Next and Target hold labels.
type expander struct {
	*Plan
	program Program
	labels  []int
	levels  []*Level
	growth  int
	// byReference says that inlined code may reach a slot through its address.
	byReference bool
}

// following is the label of whatever is emitted next.
const following = -2

// A copying is one routine on its way into the plan.
type copying struct {
	*Level
	labels int  // the label of its first instruction
	inLoop bool // at its call
	result Slot // where an inlined Return puts its value,
	after  int  // and the label that it goes to
}

// expand fills p.Code. It returns the levels, and the slots that must stay in their cells.
func (p *Plan) expand(program Program) (levels []*Level, aliased []Slot) {
	e := &expander{Plan: p, program: program}
	root := e.newCopying(&Level{Routine: p.Routine})
	here := Instruction{Level: root.Level, PC: p.Routine.Start, Top: p.Routine.FirstTemporary, Next: following, Target: None}
	e.emit(here.as(Enter))
	start := e.routine(root, here)
	for i := range p.Code {
		in := &p.Code[i]
		in.Next, in.Target = e.resolve(in.Next, i), e.resolve(in.Target, i)
		if in.Op == Call || p.Routine.Spare > len(p.Code) {
			p.Code[start].Poll = len(p.Code) + p.Routine.Spare // recursion repeats as a loop does, and so does clearing
		}
		if in.Op == Frame && !in.GivesLink && e.byReference {
			aliased = append(aliased, Slot(in.Offset))
		}
	}
	p.Entries = map[int]int{p.Routine.Start: e.labels[root.labels+p.Routine.Start]}
	for pc := range p.Routine.Code {
		for next := range p.Routine.Code[pc].successors {
			if next <= pc {
				p.Entries[next] = e.labels[root.labels+next]
			}
		}
	}
	return e.levels, aliased
}

// as returns an instruction with no operands that stands where in does.
func (in Instruction) as(op Op) Instruction {
	return Instruction{Op: op, Level: in.Level, PC: in.PC, Top: in.Top, Next: following, Target: None}
}

func (in Instruction) asMove(to Slot, from Operand) Instruction {
	in = in.as(Move)
	in.To, in.Right = to, from
	return in
}

func (e *expander) emit(in Instruction) { e.Code = append(e.Code, in) }

func (e *expander) newLabels(count int) int {
	e.labels = append(e.labels, make([]int, count)...)
	return len(e.labels) - count
}

func (e *expander) bind(label int) { e.labels[label] = len(e.Code) }

func (e *expander) resolve(label, from int) int {
	switch label {
	case None:
		return None
	case following:
		return from + 1
	}
	return e.labels[label]
}

func (e *expander) newCopying(level *Level) *copying {
	e.levels, e.Size = append(e.levels, level), max(e.Size, int(level.Base)+level.Routine.Size)
	return &copying{Level: level, labels: e.newLabels(len(level.Routine.Code))}
}

// routine clears the locals and copies the code. It returns the place between the two.
func (e *expander) routine(c *copying, here Instruction) (start int) {
	r := c.Routine
	here.Top = c.Base + r.FirstTemporary
	for local := r.FirstLocal; local < r.FirstTemporary; local++ {
		e.emit(here.asMove(c.Base+local, Constant(0)))
	}
	start, here = len(e.Code), here.as(Nop)
	here.Next = c.labels + r.Start
	e.emit(here)
	looping := r.looping()
	for pc := range r.Code {
		e.bind(c.labels + pc)
		switch in := e.shifted(c, pc); {
		case in.Op == Call:
			e.call(c, in, c.inLoop || looping[pc])
		case in.Op == CountUp || in.Op == CountDown:
			e.count(in)
		case in.Op == Return && c.Caller != nil:
			in = in.asMove(c.result, in.Right)
			in.Next = c.after
			e.emit(in)
		case in.Op == Branch:
			e.selectInstead(c, pc)
			e.emit(in)
		default:
			e.emit(in)
		}
	}
	return start
}

// looping says for each instruction whether it is inside a loop.
func (r *Routine) looping() []bool {
	inside, head := make([]bool, len(r.Code)), len(r.Code)
	for pc := len(r.Code) - 1; pc >= 0; pc-- {
		for next := range r.Code[pc].successors {
			head = min(head, next)
		}
		inside[pc] = head <= pc
	}
	return inside
}

// shifted returns an instruction of c in the plan's slots and labels.
func (e *expander) shifted(c *copying, pc int) Instruction {
	in := c.Routine.Code[pc]
	in.Level, in.PC, in.Top = c.Level, pc, in.Top+c.Base
	cell := e.slotOf(c.Level, in)
	for _, slot := range []*Slot{&in.To, &in.Left.Slot, &in.Right.Slot, &in.Index.Slot} {
		if *slot != Zero {
			*slot += c.Base
		}
	}
	for _, place := range []*int{&in.Next, &in.Target} {
		if *place != None {
			*place += c.labels
		}
	}
	switch {
	case in.Op == Frame || in.Op == Call:
		in.Offset += int64(c.Base)
	case cell == Zero:
	case in.Op == Load:
		in.Op, in.Left, in.Right = Move, Operand{}, In(cell)
	case in.Op == Store:
		in.Op, in.Left, in.To = Move, Operand{}, cell
		if e.Routine.IsEntry() && e.Routine.Globals.has(int64(cell)) {
			e.program.Unguard(Range{int64(cell), int64(cell)}) // which is never refused for a scalar
		}
	default:
		in.Op, in.Left, in.Right, in.Offset = Frame, Operand{}, Operand{}, int64(cell)
	}
	return in
}

// slotOf returns the slot of the plan that an inlined instruction loads, stores or
// takes the address of: a variable of the routine round it, or a global of the entry.
func (e *expander) slotOf(level *Level, in Instruction) Slot {
	offset := in.Offset
	switch {
	case in.Op == Add && in.Right.Slot == Zero:
		offset = in.Right.Low
	case in.Op != Load && in.Op != Store:
		return Zero
	}
	switch {
	case in.Left.Slot == StaticLink && level.outer != nil && offset > 0:
		return level.outer.Base + Slot(offset)
	case in.Left.Slot == Zero && e.Routine.IsEntry() && e.Routine.Globals.has(offset):
		return Slot(offset)
	}
	return Zero
}

// count steps the variable of a "for". At the last integer the step overflows, which ends the loop.
func (e *expander) count(in Instruction) {
	step, test := in.as(Add), in.as(Branch)
	step.To, step.Left, step.Right, step.Target = in.Left.Slot, in.Left, Constant(1), in.Next
	test.Left, test.Right, test.Target, test.Next = in.Right, in.Left, in.Next, in.Target
	if in.Op == CountDown {
		step.Right, test.Left, test.Right = Constant(-1), in.Left, in.Right
	}
	e.emit(step)
	e.emit(test)
}

func (e *expander) call(c *copying, in Instruction, inLoop bool) {
	frame := Slot(in.Offset)
	e.Size = max(e.Size, int(frame+in.Arguments))
	link := in.asMove(frame+StaticLink, in.Right)
	switch in.Outer {
	case OwnFrame:
		link.Op, link.Offset, link.GivesLink = Frame, int64(c.Base), true
		e.emit(link)
	case OtherFrame:
		e.emit(link)
	case NoFrame:
	}
	level := &Level{Routine: e.worthInlining(c, in, inLoop), Base: frame, Caller: c.Level, link: in.Link, callerTop: in.Top, depth: c.depth + 1}
	level.nested = in.Outer != NoFrame
	switch {
	case level.Routine == nil || in.Outer == OwnFrame && c.outer != nil,
		in.Outer == OtherFrame && c.outer != nil && in.Right.Slot != c.Base+StaticLink:
		e.emit(in) // shifted follows only one static link within the plan
		return
	case in.Outer == OwnFrame:
		level.outer = c.Level
	case in.Outer == OtherFrame:
		level.outer = c.outer
	}
	inlined := e.newCopying(level)
	inlined.inLoop, inlined.result, inlined.after = inLoop, in.To, in.Next
	e.growth, e.byReference = e.growth+len(level.Routine.Code), e.byReference || level.Routine.ByReference
	e.routine(inlined, in)
}

// worthInlining returns the callee of a call, or nil if it is to stay a call.
func (e *expander) worthInlining(c *copying, call Instruction, inLoop bool) *Routine {
	if call.Virtual || c.depth == deepestInlined || e.growth > mostGrowth || !inLoop && e.Routine.IsEntry() {
		return nil
	}
	callee, longest := e.program.Routine(call.Callee), inlinedAnywhere
	if callee == nil || callee.Spare > 0 || slices.ContainsFunc(callee.Code, func(in Instruction) bool { return in.Op == Helper }) {
		return nil
	}
	copies := 0
	for level := c.Level; level != nil; level = level.Caller {
		if level.Routine.Number == callee.Number {
			copies++
		}
	}
	if inLoop && copies == 0 {
		longest = LongestInlined
	}
	if copies > 2 || len(callee.Code)+int(callee.FirstTemporary-callee.FirstLocal) > longest {
		return nil
	}
	return callee
}
