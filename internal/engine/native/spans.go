package native

import "math/bits"

// A partition is a union-find forest.
type partition []int32

func newPartition(size int32) partition {
	p := make(partition, size)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) find(i int32) int32 {
	for p[i] != i {
		p[i], i = p[p[i]], p[p[i]]
	}
	return i
}

func (p partition) unite(i, j int32) { p[p.find(j)] = p.find(i) }

// node numbers a slot that is live at a point.
func (a *allocator) node(at Point, slot int) int32 {
	return a.first[at] + int32(bits.OnesCount64(uint64(a.live[at])&(1<<slot-1)))
}

// holdable returns the slots that may be in a register at a point.
func (a *allocator) holdable(at Point) slotSet {
	switch in := &a.Code[at/2]; {
	case !in.inMemory():
		return a.live[at]
	case at == After(int(at/2)):
		return a.live[at] & a.set(in.To)
	}
	return 0
}

// findSpans joins each live slot at each point with itself at the next.
func (a *allocator) findSpans() (spans []*span) {
	var count int32
	for _, live := range a.live {
		a.first, count = append(a.first, count), count+int32(bits.OnesCount64(uint64(live)))
	}
	inSpans, inValues := newPartition(count), newPartition(count)
	join := func(from, to Point, slots slotSet) {
		var inRegisters slotSet
		if a.loops[from/2] == a.loops[to/2] {
			inRegisters = a.holdable(from) & a.holdable(to)
		}
		for slot := range (slots & a.live[from] & a.live[to]).all {
			inValues.unite(a.node(from, slot), a.node(to, slot))
			if inRegisters&(1<<slot) != 0 {
				inSpans.unite(a.node(from, slot), a.node(to, slot))
			}
		}
	}
	for i := range a.Code {
		in := &a.Code[i]
		if in.Op != Helper {
			join(Before(i), After(i), ^a.set(in.To))
		}
		if sameKind := in.Op >= Add && in.Op <= Sqrt || in.Op == Select; sameKind && (in.To == in.Left.Slot || in.To == in.Right.Slot) { // x := x + 1 keeps its register
			join(Before(i), After(i), a.set(in.To))
		}
		for next := range in.successors {
			join(After(i), Before(next), a.live[Before(next)])
		}
	}
	a.spanOf = make([]*span, count)
	values := make([]*value, count)
	for at := range Point(len(a.live)) {
		for slot := range a.holdable(at).all {
			node := a.node(at, slot)
			s, v := &a.spanOf[inSpans.find(node)], &values[inValues.find(node)]
			if *v == nil {
				*v = &value{}
			}
			if *s == nil {
				*s = &span{slot: slot, depth: a.loops[at/2].depth, value: *v}
				spans, (*v).spans = append(spans, *s), append((*v).spans, *s)
			}
			(*s).points, a.spanOf[node] = append((*s).points, at), *s
		}
	}
	return spans
}

// span returns the span of slot at a point, or nil if it is not there or must be in its cell.
func (a *allocator) span(at Point, slot Slot) *span {
	for number := range (a.set(slot) & a.live[at]).all {
		return a.spanOf[a.node(at, number)]
	}
	return nil
}

// weigh finds each span's uses, its borders, and whether its value is a real.
func (a *allocator) weigh() {
	var copies [][2]*value
	for i := range a.Code {
		in := &a.Code[i]
		takesReals, givesReal := in.reals()
		result := a.span(After(i), in.To)
		if result != nil {
			result.saving, result.written = result.saving+storeCost*a.frequency[i], true
			result.value.real = result.value.real || givesReal
		}
		for _, operand := range in.operands() {
			s := a.span(Before(i), operand.Slot)
			if s == nil || operand.Known() || in.Op == Nop {
				continue
			}
			s.saving, s.value.real = s.saving+loadCost*a.frequency[i], s.value.real || takesReals
			if result != nil {
				s.partners, result.partners = append(s.partners, result), append(result.partners, s)
			}
			if result != nil && (in.Op == Move || in.Op == Select) {
				copies = append(copies, [2]*value{s.value, result.value})
			}
		}
		for next := range in.successors {
			a.findBorders(i, next)
		}
	}
	for range 2 { // a wrong guess costs only time
		for _, pair := range copies {
			isReal := pair[0].real || pair[1].real
			pair[0].real, pair[1].real = isReal, isReal
		}
	}
}

func (a *allocator) findBorders(i, next int) {
	frequency := min(a.frequency[i], a.frequency[next])
	for slot := range (a.live[After(i)] & a.live[Before(next)]).all {
		from, to := a.spanOf[a.node(After(i), slot)], a.spanOf[a.node(Before(next), slot)]
		if from != to && from != nil {
			from.borders = append(from.borders, border{to, frequency, true})
		}
		if from != to && to != nil {
			to.borders = append(to.borders, border{from, frequency, false})
		}
	}
}

func (in *Instruction) reals() (operands, result bool) {
	switch in.Op {
	case AddReal, SubtractReal, MultiplyReal, DivideReal, NegateReal, AbsReal, MinReal, MaxReal, Sqrt:
		return true, true
	case Branch, Compare:
		return in.Test >= LessReal, false
	default:
		return in.Op == Trunc || in.Op == Round, in.Op == ToReal
	}
}
