package native

import (
	"cmp"
	"math/bits"
	"slices"
)

// A Register is one of a processor's, counted from 1.
type Register uint8

// InCell is the place of a value that has no register.
const InCell Register = 0

// Registers holds, as bits, those that a plan may use for integers and for reals.
type Registers struct{ Integers, Reals uint64 }

// What it costs to reach a cell. A store is worse, as a later load has to wait for it.
const (
	loadCost  = 1
	storeCost = 2
)

// A span is a value's life within one loop, from call to call. It is what gets
// a register, so each loop has its own choice, and a call needs no rule of its own:
// where neighbouring spans differ, the value goes through its cell.
type span struct {
	slot       int // its number
	points     []Point
	depth      int
	saving     float64 // if it gets a register
	written    bool
	borders    []border
	partners   []*span // that it is copied from or to
	value      *value
	register   Register
	considered bool
}

// A border is a way from one span of a value to another.
type border struct {
	other     *span // nil where the value must be in its cell
	frequency float64
	leaving   bool
}

// A value is all the spans that one assignment can reach, and those that share a use with them.
type value struct {
	spans  []*span
	real   bool
	wanted Register // by the first span that got one
}

type allocator struct {
	*Plan
	first  []int32 // for each point, the index in spanOf of its first live slot
	spanOf []*span
	// For each point, the registers that are taken, and those that a value which
	// is live there has elsewhere.
	taken, wanted []uint64
}

// allocate colours the spans greedily: inner loops first, and within a loop
// those that save the most for their length.
func (p *Plan) allocate(registers Registers) {
	a := &allocator{Plan: p, taken: make([]uint64, len(p.live)), wanted: make([]uint64, len(p.live))}
	p.places = make([][mostTracked]Register, len(p.live))
	spans := a.findSpans()
	a.weigh()
	slices.SortStableFunc(spans, func(s, t *span) int {
		return cmp.Or(t.depth-s.depth, cmp.Compare(t.saving/float64(len(t.points)), s.saving/float64(len(s.points))))
	})
	for _, s := range spans {
		if s.saving > 0 {
			a.colour(s, registers)
		}
	}
	// A span with no use of its own may still spare its neighbours a store and a load.
	for _, s := range slices.Backward(spans) {
		if s.saving == 0 && s.value.wanted != InCell {
			a.colour(s, registers)
		}
	}
}

// Place returns where slot is at a point.
func (p *Plan) Place(at Point, slot Slot) Register {
	for number := range p.set(slot).all {
		return p.places[at][number]
	}
	return InCell
}

func (a *allocator) colour(s *span, registers Registers) {
	s.considered = true
	free := registers.Integers
	if s.value.real {
		free = registers.Reals
	}
	var wanted, troubled uint64 // by others: within s, and anywhere in its value
	for _, at := range s.points {
		free, wanted = free&^a.taken[at], wanted|a.wanted[at]
	}
	if free == 0 {
		return
	}
	var near, partners uint64
	for _, b := range s.borders {
		if b.other != nil {
			near |= 1 << b.other.register
		}
	}
	for _, partner := range s.partners {
		partners |= 1 << partner.register
	}
	const mostSpans = 64 // or looking at all of them for each would take too long
	if s.value.wanted == InCell && len(s.value.spans) <= mostSpans {
		s.value.each(func(at Point) { troubled |= a.taken[at] | a.wanted[at] })
	}
	for _, preferred := range [...]uint64{near, 1 << s.value.wanted, ^wanted, ^troubled, partners} {
		free = cmp.Or(free&preferred, free)
	}
	register := Register(bits.TrailingZeros64(free))
	if s.gain(register) <= 0 {
		return
	}
	s.register = register
	for _, at := range s.points {
		a.taken[at] |= 1 << register
		a.places[at][s.slot] = register
	}
	if s.value.wanted == InCell {
		s.value.wanted = register
		s.value.each(func(at Point) { a.wanted[at] |= 1 << register })
	}
}

func (v *value) each(visit func(Point)) {
	for _, s := range v.spans {
		for _, at := range s.points {
			visit(at)
		}
	}
}

// gain returns what s saves by being in register and not in its cell.
func (s *span) gain(register Register) float64 {
	gain := s.saving
	for _, b := range s.borders {
		cost := loadCost * b.frequency
		if b.leaving {
			cost = 0
			if s.written {
				cost = storeCost * b.frequency
			}
		}
		switch {
		case b.other != nil && b.other.register == register:
			gain += b.frequency
		case b.other == nil || b.other.considered:
			gain -= cost
		}
	}
	return gain
}
