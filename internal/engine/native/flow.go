package native

import (
	"math"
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

// Overlaps guesses whether the instruction at i is in a loop whose next round can
// begin it before this round's result is there.
func (p *Plan) Overlaps(i int) bool {
	const longest = 400 // instructions
	l, length := p.loops[i], p.loops[i].last-p.loops[i].head+1
	if l.depth == 0 || length > longest {
		return false
	}
	waiting := p.set(p.Code[i].To)
	for step := 1; step <= 2*length; step++ {
		at := l.head + (i-l.head+step)%length
		switch in := &p.Code[at]; {
		case p.Rare(at):
		case p.reads(in)&waiting == 0:
			waiting &^= p.set(in.To)
		case at == i:
			return false
		default:
			waiting |= p.set(in.To)
		}
	}
	return true
}
