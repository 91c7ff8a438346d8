package native

import "slices"

const (
	// After so many passes, nothing is claimed of a slot that a loop changes.
	mostWidenings = 8
	narrowings    = 2
)

// A fact is what is known of a slot's value at some point.
type fact struct {
	Range
	onStack bool // it is an address in a frame, where no page is guarded
	live    bool // it points to a block
}

func (f fact) join(other fact) fact {
	return fact{f.Range.join(other.Range), f.onStack && other.onStack, f.live && other.live}
}

// near reports whether an address is sure not to be on the heap.
func (f fact) near() bool { return f.onStack || f.Within(Range{0, highestSlot}) }

// facts has a fact for each tracked slot. It is nil where the code cannot come.
type facts []fact

// join may change and return either.
func (f facts) join(other facts) facts {
	if f == nil {
		return other
	}
	for i := range other {
		f[i] = f[i].join(other[i])
	}
	return f
}

// A ranger interprets a plan with ranges in the place of values. It goes over
// the code until what it assumes at the head of each loop covers what comes back there.
type ranger struct {
	*Plan
	program  Program
	changed  map[*loop]slotSet
	frees    map[*loop]bool
	assumed  map[int]facts // at each head
	returned map[int]facts // to each head, in the last pass
	arriving []facts       // at each instruction, in this pass
	final    bool
}

// findRanges narrows each operand's Range, sets Safe, and decides the branches that it can.
func (p *Plan) findRanges(program Program) {
	r := &ranger{Plan: p, program: program, changed: map[*loop]slotSet{}, frees: map[*loop]bool{}, assumed: map[int]facts{}}
	for i := range p.Code {
		changes := p.changes(&p.Code[i])
		for l := p.loops[i]; l.depth > 0 && changes&^r.changed[l] != 0; l = l.outer {
			r.changed[l] |= changes
		}
		for l := p.loops[i]; l.depth > 0 && p.Code[i].mayFree() && !r.frees[l]; l = l.outer {
			r.frees[l] = true
		}
	}
	if len(r.changed) > 0 {
		for pass := 0; pass == 0 || !r.settled(); pass++ {
			r.pass(func(arriving, assumed, returned fact) fact {
				if pass >= mostWidenings {
					return fact{Range: anything()}
				}
				all := arriving.join(assumed).join(returned)
				all.Range = assumed.widen(all.Range)
				return all
			})
		}
		for range narrowings - 1 {
			r.pass(narrow)
		}
	}
	r.final = true
	r.pass(narrow)
}

func narrow(arriving, _, returned fact) fact { return arriving.join(returned) }

func (r *ranger) settled() bool {
	for head, returned := range r.returned {
		for slot := range r.changed[r.loops[head]].all {
			if assumed := r.assumed[head][slot]; assumed.join(returned[slot]) != assumed {
				return false
			}
		}
	}
	return true
}

// pass goes once over the code. At a head, assume gives the fact for each slot that the loop changes.
func (r *ranger) pass(assume func(arriving, assumed, returned fact) fact) {
	returned := r.returned
	r.returned, r.arriving = map[int]facts{}, make([]facts, len(r.Code))
	r.arriving[0] = make(facts, len(r.slots))
	r.forget(r.arriving[0], 1<<len(r.slots)-1)
	if r.Routine.Method {
		r.noteLive(FirstParam, r.arriving[0])
	}
	for i := range r.Code {
		now := r.arriving[i]
		if r.arriving[i] = nil; now == nil {
			continue
		}
		if r.loops[i].head == i {
			if r.frees[r.loops[i]] {
				now.doubtPointers()
			}
			assumed, back := orElse(r.assumed[i], now), orElse(returned[i], now)
			for slot := range r.changed[r.loops[i]].all {
				now[slot] = assume(now[slot], assumed[slot], back[slot])
			}
			r.assumed[i] = slices.Clone(now)
		}
		r.step(i, now)
	}
}

func orElse(f, otherwise facts) facts {
	if f == nil {
		return otherwise
	}
	return f
}

func (r *ranger) forget(now facts, slots slotSet) {
	for slot := range slots.all {
		now[slot] = fact{Range: anything(), onStack: r.slots[slot] == StaticLink && !r.Routine.IsEntry()}
	}
}

func (r *ranger) noteLive(pointer Slot, now facts) {
	for slot := range r.set(pointer).all {
		now[slot].live = true
	}
}

func (f facts) doubtPointers() {
	for i := range f {
		f[i].live = false
	}
}

func (r *ranger) send(from, to int, now facts) {
	switch {
	case to == None:
	case to <= from:
		r.returned[to] = r.returned[to].join(now)
	default:
		r.arriving[to] = r.arriving[to].join(now)
	}
}

func (r *ranger) of(operand Operand, now facts) fact {
	for slot := range r.set(operand.Slot).all {
		return now[slot]
	}
	return fact{Range: operand.Range}
}

func (r *ranger) restrict(operand Operand, to Range, now facts) {
	for slot := range r.set(operand.Slot).all {
		now[slot].Range = now[slot].meet(to)
	}
}

// step takes the facts before the instruction at i, and sends on those after it.
func (r *ranger) step(i int, now facts) {
	in := r.Code[i]
	left, right := r.of(in.Left, now), r.of(in.Right, now)
	in.Left.Range, in.Right.Range, in.Index.Range = left.Range, right.Range, r.of(in.Index, now).Range
	if in.Op == Branch {
		r.branch(i, &in, now)
	} else {
		result := r.result(&in, left, right)
		if in.hasPointer() {
			in.Safe = r.of(in.Index, now).live
		}
		if in.Target != None && in.canFail() {
			r.send(i, in.Target, slices.Clone(now))
		} else {
			in.Target = None
		}
		if in.hasIndex() && !in.Index.meet(in.Bounds).empty() {
			r.restrict(in.Index, in.Bounds, now)
		}
		if in.mayFree() {
			now.doubtPointers()
		} else if in.hasPointer() {
			r.noteLive(in.Index.Slot, now)
		}
		r.forget(now, r.changes(&in))
		for slot := range r.set(in.To).all {
			now[slot] = result
		}
		r.send(i, in.Next, now)
	}
	if r.final {
		r.Code[i] = in
	}
}

// branch makes a Nop of one whose outcome is certain. That keeps its operands,
// as the portable engine would still read them.
func (r *ranger) branch(i int, in *Instruction, now facts) {
	take := func(to int, holds bool, now facts) bool {
		left, right := assuming(in.Test, holds, in.Left.Range, in.Right.Range)
		if in.Left.Slot == in.Right.Slot && in.Left.Slot != Zero {
			left, right = left.meet(right), left.meet(right)
		}
		if left.empty() || right.empty() {
			return false
		}
		r.restrict(in.Left, left, now)
		r.restrict(in.Right, right, now)
		r.send(i, to, now)
		return true
	}
	switch holds, fails := take(in.Target, true, slices.Clone(now)), take(in.Next, false, now); {
	case !holds:
		in.Op, in.Target = Nop, None
	case !fails:
		in.Op, in.Next, in.Target = Nop, in.Target, None
	}
}

// result returns what is known of in's result, and sets in.Safe.
func (r *ranger) result(in *Instruction, left, right fact) (result fact) {
	result.Range = anything()
	in.Far = in.Far && (!left.near() || in.Op == Copy && !right.near())
	switch in.Op {
	case Move:
		return right
	case Select:
		return left.join(right)
	case Frame:
		result.onStack = true
	case New:
		result.live = true
	case Load:
		result.onStack = in.GivesLink
	case Element:
		result.Range, _ = corners(left.Range, Range{0, (in.Bounds.High - in.Bounds.Low) * in.Offset}, sum)
		result.onStack = left.onStack
	case Store, StoreElement, Copy:
		cells, bounded := corners(left.Range, Range{in.Offset, in.Offset + in.Bounds.High - in.Bounds.Low}, sum)
		in.Safe = left.onStack || r.final && bounded && cells.Within(Range{0, highestSlot}) && r.program.Unguard(cells)
	default:
		result.Range, in.Safe = arithmetic(in.Op, left.Range, right.Range)
		result.onStack = in.Op == Add && left.onStack
		if in.Safe && result.Known() { // it keeps its operands, as the portable engine would still read them
			in.Op, in.Index, in.Right = Move, in.Right, Constant(result.Low)
		}
	}
	return result
}

func (in *Instruction) hasIndex() bool {
	return in.Op == LoadElement || in.Op == StoreElement || in.Op == Element || in.Op == Within
}

func (in *Instruction) hasPointer() bool { return Check <= in.Op && in.Op <= Dispose }

func (in *Instruction) mayFree() bool { return in.Op == Dispose || in.Op == Call || in.Op == Helper }

// canFail is for the instructions that may have a Target.
func (in *Instruction) canFail() bool {
	if in.hasIndex() {
		return !in.Index.Within(in.Bounds)
	}
	return !in.Safe && in.Op != Move && in.Op != Load
}
