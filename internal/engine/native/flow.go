package native

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"
)

// rounds is how often a loop is taken to repeat.
const rounds = 8

type flow struct {
	loops     []*loop   // for each instruction, the innermost one round it
	frequency []float64 // for each instruction, how often it runs for one call
	reached   []bool
}

// A loop is the instructions from head to last. The whole routine counts as one, of depth 0.
type loop struct {
	head, last int
	depth      int
	outer      *loop
	innermost  bool
}

// findLoops relies on the language having no "goto": a loop is a run of
// instructions that ends in a jump back to its head.
func (p *Plan) findLoops() error {
	lasts := make([]int, len(p.Code))
	for i := range p.Code {
		for next := range p.Code[i].successors {
			if next <= i {
				lasts[next] = i
			}
		}
	}
	p.loops = make([]*loop, len(p.Code))
	current := &loop{head: None, last: len(p.Code)}
	for i, last := range lasts {
		for i > current.last {
			current = current.outer
		}
		if last > current.last {
			return errUnstructured
		}
		if last > 0 {
			current.innermost = false
			current = &loop{head: i, last: last, depth: current.depth + 1, outer: current, innermost: true}
			p.Code[i].Poll = last - i + 1
		}
		p.loops[i] = current
	}
	for i := range p.Code {
		for next := range p.Code[i].successors {
			entered := p.loops[next]
			if entered.head == next {
				entered = entered.outer
			}
			if next > i && entered.head > i {
				return errUnstructured
			}
		}
	}
	return nil
}

// estimate sends half of what reaches a branch each way, and none to a failure.
func (p *Plan) estimate() {
	p.frequency, p.reached = make([]float64, len(p.Code)), make([]bool, len(p.Code))
	share := make([]float64, len(p.Code)+1) // of the rounds of its loop
	share[0], p.reached[0] = 1, true
	for i := range p.Code {
		in, within := &p.Code[i], p.loops[i]
		if !p.reached[i] {
			continue
		}
		if share[i] > 0 && in.Op != Leave {
			p.frequency[i] = max(share[i], 1.0/64) * math.Pow(rounds, float64(min(within.depth, 12)))
		}
		part := share[i]
		if in.Op == Branch && min(in.Next, in.Target) > i {
			part /= 2
		}
		for next := range in.successors {
			p.reached[next] = true
			if next > i && (next == in.Next || in.Op == Branch) {
				share[next] += max(part, min(share[i], 1e-9))
			}
		}
	}
}

// Reached reports whether the instruction at i can run at all.
func (p *Plan) Reached(i int) bool { return p.reached[i] }

// Rare reports whether the instruction at i runs only when something fails or ends.
func (p *Plan) Rare(i int) bool { return p.frequency[i] == 0 }

// HeadsInnermostLoop reports whether the instruction at i is worth aligning.
func (p *Plan) HeadsInnermostLoop(i int) bool { return p.loops[i].head == i && p.loops[i].innermost }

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
