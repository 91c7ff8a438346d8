package amd64

import (
	"pl0i/internal/engine/native"
)

// A generator writes the code of one plan.
type generator struct {
	encoder
	native.Placement
	plan *native.Plan
	code native.Code

	starts []label // of each instruction
	later  []func()

	at        int // the instruction that is being translated
	in        *native.Instruction
	following int       // the one whose code comes next
	retry     label     // the start of its code, after any poll
	failure   label     // or 0 while it has needed none
	compared  condition // by the last Compare
}

func generate(plan *native.Plan, placement native.Placement) *native.Code {
	g := &generator{encoder: encoder{origin: placement.Address, listing: placement.Names != nil}, Placement: placement, plan: plan}
	g.code.Calls = map[native.Address]int{}
	var usual, rare []int
	for i := range plan.Code {
		switch g.starts = append(g.starts, g.newLabel()); {
		case !plan.Reached(i):
		case plan.Rare(i) && plan.Code[i].Op != native.Leave:
			rare = append(rare, i)
		default:
			usual = append(usual, i)
		}
	}
	g.translateAll(usual)
	g.line.Rare = true
	g.translateAll(rare)
	for i := 0; i < len(g.later); i++ { // one may add another
		g.later[i]()
	}
	g.code.Bytes, g.code.Starts = g.finish(), g.labels[:len(plan.Code)]
	g.code.Lines = g.decoded()
	return &g.code
}

func (g *generator) translateAll(order []int) {
	for n, i := range order {
		if g.plan.HeadsInnermostLoop(i) {
			g.align(32)
		}
		g.focus(i)
		if g.following = native.None; n+1 < len(order) {
			g.following = order[n+1]
		}
		g.bind(g.starts[i])
		if g.in.Poll > 0 {
			g.poll()
		}
		g.retry, g.failure = g.labelAt(g.here()), 0
		g.translate(g.in)
		if g.in.Op != native.Branch && g.in.Next != native.None {
			g.goTo(g.in.Next)
		}
	}
}

func (g *generator) focus(i int) { g.at, g.in, g.line.At = i, &g.plan.Code[i], i }

// aside returns the label of code that write emits later, out of the way.
func (g *generator) aside(write func()) label {
	start, at, retry := g.newLabel(), g.at, g.retry
	g.later = append(g.later, func() {
		g.focus(at)
		g.following, g.retry, g.failure = native.None, retry, 0
		g.bind(start)
		write()
	})
	return start
}

// goTo moves the values to where the instruction at next has them, and jumps if it must.
func (g *generator) goTo(next int) {
	stores, loads := g.plan.Transfers(native.After(g.at), native.Before(next))
	for _, t := range stores {
		g.move(g.cell(t.Slot), fromPlan(t.Register))
	}
	var overwritten uint64
	for _, t := range loads {
		from := g.cell(t.Slot)
		if old := g.plan.Place(native.After(g.at), t.Slot); old != native.InCell && overwritten&(1<<old) == 0 {
			from = fromPlan(old).named(from.name)
		}
		g.move(fromPlan(t.Register), from)
		overwritten |= 1 << t.Register
	}
	if next != g.following {
		g.jump(always, g.starts[next])
	}
}

// way returns a label that does what goTo does.
func (g *generator) way(next int) label {
	if g.direct(next) {
		return g.starts[next]
	}
	return g.aside(func() { g.goTo(next) })
}

// direct reports whether the instruction at next has every value where it is now.
func (g *generator) direct(next int) bool {
	stores, loads := g.plan.Transfers(native.After(g.at), native.Before(next))
	return len(stores)+len(loads) == 0
}

// exit stops the code. Go may have it go on at resume.
func (g *generator) exit(reason native.Reason, resume native.Address) {
	through := g.Runtime.Save
	if reason == native.Helped {
		through = g.Runtime.Leave // nothing is in a register
	}
	g.move(rax.operand(), constant(int64(g.FirstExit+len(g.code.Exits))))
	g.jump(always, g.labelAt(through), [...]string{
		native.Left: "the register machine goes on", native.Helped: "Go does this step",
		native.Guarded: "Go saves the page", native.HeapGuarded: "Go saves the page", native.Polled: "Go gets a turn",
	}[reason])
	g.code.Exits = append(g.code.Exits, native.Exit{Reason: reason, At: g.at, Resume: resume})
}

// save puts every value in its cell.
func (g *generator) save() {
	for _, t := range g.plan.Save(native.Before(g.at)) {
		g.move(g.cell(t.Slot), fromPlan(t.Register))
	}
}

// help has Go run the instruction, with every value in its cell meanwhile.
func (g *generator) help() {
	g.save()
	g.exit(native.Helped, 0)
	g.code.Exits[len(g.code.Exits)-1].Resume = g.here()
	_, loads := g.plan.Transfers(native.Outside, native.After(g.at))
	for _, t := range loads {
		g.move(fromPlan(t.Register), g.cell(t.Slot))
	}
}

// fail gives up the instruction, which must have changed nothing.
func (g *generator) fail() {
	if g.in.Target != native.None {
		g.goTo(g.in.Target)
	} else {
		g.exit(native.Left, 0)
	}
}

func (g *generator) failIf(c condition, why string) {
	if g.failure == 0 {
		g.failure = g.aside(g.fail)
	}
	g.jump(c, g.failure, why)
}

func (g *generator) poll() {
	done := g.newLabel()
	g.op(sub, fuel.operand().named("steps until Go gets a turn"), constant(int64(g.in.Poll)))
	g.jump(below, g.aside(func() { g.exit(native.Polled, g.labels[done]) }))
	g.bind(done)
}

// cell returns the cell of a slot.
func (g *generator) cell(slot native.Slot) operand {
	cell := indexed(memory, frame, 3, 8*int64(slot))
	if g.plan.Routine.IsEntry() {
		cell.index, cell.shift = noRegister, 0 // its frame is at 0
	}
	if g.listing {
		cell.name = g.Names.Slot(g.in, slot)
	}
	return cell
}

func (g *generator) place(at native.Point, slot native.Slot) operand {
	if r := g.plan.Place(at, slot); r != native.InCell {
		return fromPlan(r).named(g.cell(slot).name)
	}
	return g.cell(slot)
}

// read returns where an operand of the instruction is.
func (g *generator) read(o native.Operand) operand {
	if o.Known() {
		return constant(o.Low)
	}
	return g.place(native.Before(g.at), o.Slot)
}

func (g *generator) resultNeeded() bool { return g.plan.Needed(native.After(g.at), g.in.To) }

// result returns the register to work the result out in: its own if that is of
// scratch's kind and is none of spared, and else scratch.
func (g *generator) result(scratch register, spared ...operand) operand {
	to := g.place(native.After(g.at), g.in.To)
	if to.kind != inRegister || to.isReal() != scratch.operand().isReal() {
		return scratch.operand()
	}
	for _, o := range [...]native.Operand{g.in.Left, g.in.Right} {
		if o.Known() && o.Slot != native.Zero && !g.in.Safe { // after a failure the portable engine reads it
			spared = append(spared, g.place(native.Before(g.at), o.Slot))
		}
	}
	for _, o := range spared {
		if o.is(to) {
			return scratch.operand()
		}
	}
	return to
}

// give puts the result in its place.
func (g *generator) give(from operand) {
	if g.resultNeeded() {
		g.move(g.place(native.After(g.at), g.in.To), from)
	}
}

// move copies any operand to any other. It keeps the flags, and may use RAX.
func (g *generator) move(to, from operand) { g.moveThrough(rax, to, from) }

func (g *generator) moveThrough(scratch register, to, from operand) {
	switch known := from.kind == isConstant; {
	case to.is(from):
	case known && to.isInteger():
		g.load(to, from.value)
	case known && to.isReal() && from.value == 0:
		g.op(xorps, to, to)
	case known && to.isReal():
		g.op(movsd, to, g.realConstant(from))
	case to.isReal() && from.isReal():
		g.op(movaps, to, from)
	case to.isReal() && from.isInteger(), to.isInteger() && from.isReal():
		g.op(movq, to, from)
	case to.isReal() || from.isReal():
		g.op(movsd, to, from)
	case to.isInteger() || from.isInteger() || known && fits32(from.value):
		g.op(mov, to, from)
	default:
		g.move(scratch.operand(), from)
		g.op(mov, to, scratch.operand())
	}
}

// held returns o in a register of scratch's kind.
func (g *generator) held(o operand, scratch register) operand {
	if o.kind == inRegister && o.isReal() == scratch.operand().isReal() {
		return o
	}
	g.move(scratch.operand(), o)
	return scratch.operand()
}

// stored returns o in memory, or in a register of scratch's kind.
func (g *generator) stored(o operand, scratch register) operand {
	switch {
	case o.kind == isConstant && scratch >= xmm0:
		return g.realConstant(o)
	case o.kind == isConstant:
		return pooled(o.value).named(g.number(o.value))
	case o.kind == inRegister:
		return g.held(o, scratch)
	}
	return o
}

// source is stored, but leaves a constant that fits in an instruction.
func (g *generator) source(o operand, scratch register) operand {
	if o.kind == isConstant && fits32(o.value) {
		return o
	}
	return g.stored(o, scratch)
}
