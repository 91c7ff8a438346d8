package native

// findLive finds at each point the slots whose values may still be read.
//
// What Go reads is not known, so every slot counts as read at a Helper or a Leave.
// Such a doubt about a temporary ends where the translator had given it back.
func (p *Plan) findLive() {
	type sets struct{ reads, writes, inUse, sure, doubtful slotSet }
	all := make([]sets, len(p.Code)+1)
	for i := range p.Code {
		all[i] = sets{reads: p.reads(&p.Code[i]), writes: p.set(p.Code[i].To), inUse: p.inUse(p.Code[i].Level, p.Code[i].Top)}
	}
	p.live = make([]slotSet, 2*len(p.Code))
	for changed := true; changed; {
		changed = false
		for i := len(p.Code) - 1; i >= 0; i-- {
			if !p.reached[i] {
				continue
			}
			in, own := &p.Code[i], &all[i]
			var sure, doubtful slotSet
			for next := range in.successors {
				sure, doubtful = sure|all[next].sure, doubtful|all[next].doubtful
			}
			p.live[After(i)] = sure | doubtful
			reads := own.reads
			if in.Op == Select && own.writes != 0 && own.writes&(sure|doubtful) == 0 {
				reads = 0
			}
			sure, doubtful = sure&^own.writes|reads|in.Level.links, doubtful&^own.writes&own.inUse
			if in.Op == Helper || in.Op == Leave {
				doubtful = p.inUse(in.Level, in.Level.Base+Slot(in.Level.Routine.Size))
			}
			changed = changed || sure != own.sure || doubtful != own.doubtful
			own.sure, own.doubtful, p.live[Before(i)] = sure, doubtful, sure|doubtful
		}
	}
}

func (p *Plan) reads(in *Instruction) slotSet {
	reads := p.set(in.Left.Slot) | p.set(in.Right.Slot) | p.set(in.Index.Slot)
	if in.Op == Call {
		first := Slot(in.Offset) + FirstParam
		if in.Outer != NoFrame {
			first = Slot(in.Offset) + StaticLink
		}
		reads |= in.Level.shared | p.between(first, Slot(in.Offset)+in.Arguments)
	}
	return reads
}

// inUse returns the slots that belong to a variable, or to a temporary below top.
func (p *Plan) inUse(level *Level, top Slot) slotSet {
	slots := p.globals
	for ; level != nil; level, top = level.Caller, level.callerTop {
		slots |= p.between(level.Base, top)
	}
	return slots
}

// Needed reports whether slot's value at a point may still be read.
func (p *Plan) Needed(at Point, slot Slot) bool {
	return slot != Zero && p.set(slot)&^p.live[at] == 0
}

// findDirty finds at each point the registers whose values are not in their cells as well.
func (p *Plan) findDirty() {
	p.dirty = make([]slotSet, len(p.live))
	for changed := true; changed; {
		changed = false
		for i := range p.Code {
			if !p.reached[i] {
				continue
			}
			p.dirty[After(i)] = p.dirty[Before(i)] | p.set(p.Code[i].To)
			for next := range p.Code[i].successors {
				for slot := range (p.dirty[After(i)] & p.live[Before(next)] &^ p.dirty[Before(next)]).all {
					if place := p.places[After(i)][slot]; place != InCell && place == p.places[Before(next)][slot] {
						p.dirty[Before(next)] |= 1 << slot
						changed = changed || next <= i
					}
				}
			}
		}
	}
}

// A Transfer copies a slot between its cell and a register.
type Transfer struct {
	Slot     Slot
	Register Register
}

// Outside is the point at which every slot is in its cell.
const Outside Point = 0

// Transfers returns the stores, and then the loads, that the way from one point to the next needs.
func (p *Plan) Transfers(from, to Point) (stores, loads []Transfer) {
	for slot := range p.live[to].all {
		source, target := p.places[from][slot], p.places[to][slot]
		if source != target && source != InCell && p.dirty[from]&(1<<slot) != 0 {
			stores = append(stores, Transfer{p.slots[slot], source})
		}
		if source != target && target != InCell {
			loads = append(loads, Transfer{p.slots[slot], target})
		}
	}
	return stores, loads
}

// Save returns the stores that put every value at a point in its cell.
func (p *Plan) Save(at Point) (stores []Transfer) {
	p.unsaved(at, func(t Transfer) { stores = append(stores, t) })
	return stores
}

// unsaved yields what must be stored for the portable engine to go on from a point.
func (p *Plan) unsaved(at Point, yield func(Transfer)) {
	for slot := range (p.live[at] & p.dirty[at]).all {
		yield(Transfer{p.slots[slot], p.places[at][slot]})
	}
}
