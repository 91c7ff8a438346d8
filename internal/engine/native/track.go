package native

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// mostTracked is how many slots the passes follow, so that a set of them is
// one word. The others, which are the least used, stay in their cells.
const mostTracked = 64

type slotSet uint64

// all yields the numbers of the members.
func (s slotSet) all(yield func(int) bool) {
	for ; s != 0 && yield(bits.TrailingZeros64(uint64(s))); s &= s - 1 {
	}
}

type tracked struct {
	slots   []Slot // in order
	numbers map[Slot]int
	globals slotSet
}

// track chooses the slots to follow.
func (p *Plan) track(levels []*Level, aliased []Slot) {
	uses := map[Slot]float64{}
	for i := range p.Code {
		in := &p.Code[i]
		for _, slot := range [...]Slot{in.To, in.Left.Slot, in.Right.Slot, in.Index.Slot} {
			if slot != Zero {
				uses[slot] += p.frequency[i]
			}
		}
	}
	for _, slot := range aliased {
		delete(uses, slot)
	}
	p.slots = slices.SortedFunc(maps.Keys(uses), func(a, b Slot) int { return cmp.Or(cmp.Compare(uses[b], uses[a]), cmp.Compare(a, b)) })
	p.slots = p.slots[:min(len(p.slots), mostTracked)]
	slices.Sort(p.slots)
	p.numbers = make(map[Slot]int, len(p.slots))
	for number, slot := range p.slots {
		p.numbers[slot] = number
	}
	if p.Routine.IsEntry() {
		p.globals = p.between(Slot(p.Routine.Globals.Low), Slot(p.Routine.Globals.High)+1)
	}
	for _, level := range levels { // a caller comes before its callees
		if level.shared = p.globals; level.Caller != nil {
			level.shared, level.links = level.Caller.shared, level.Caller.links
		}
		if level.nested {
			level.links |= p.set(level.Base + StaticLink)
		}
		for _, slot := range level.Routine.Shared {
			level.shared |= p.set(level.Base + slot)
		}
	}
}

// set returns the set of just slot, which is empty if that is not tracked.
func (t *tracked) set(slot Slot) slotSet {
	if slot == Zero {
		return 0
	}
	if number, ok := t.numbers[slot]; ok {
		return 1 << number
	}
	return 0
}

// between returns the tracked slots from start up to end.
func (t *tracked) between(start, end Slot) slotSet {
	from, _ := slices.BinarySearch(t.slots, start)
	to, _ := slices.BinarySearch(t.slots, end)
	return (1<<to - 1) &^ (1<<from - 1)
}

// changes returns the slots that in may change.
func (p *Plan) changes(in *Instruction) slotSet {
	switch in.Op {
	case Helper:
		return p.between(0, math.MaxInt32)
	case Call:
		return p.set(in.To) | in.Level.shared | p.between(Slot(in.Offset), math.MaxInt32)
	default:
		return p.set(in.To)
	}
}
