package engine

import (
	"errors"
	"math"
	"slices"

	"pl0i/internal/engine/native"
	"pl0i/internal/engine/native/amd64"
	"pl0i/internal/typed"
)

// This file decides which routines get native code, and when that is dropped.

const (
	// opMarker is the dispatch of a marker: an instruction that stands before the start
	// of a routine or the head of a loop, and that runFast returns as one it does not know.
	opMarker opcode = math.MaxUint8

	// A routine is hot after about as much work as making its code takes.
	leastHeat          = 5000
	heatPerInstruction = 100

	// Code that belongs to past entries is dropped, with all other, when it is half of this much.
	leastWaste = 1 << 20
)

// nativeCode is all that dropNative drops.
type nativeCode struct {
	image    *native.Image
	routines []*routine // by number; the entry's is 0
	waste    int        // bytes
	learned  []*typed.Class
}

// nativeRoutine is what a routine keeps for native code.
type nativeRoutine struct {
	heat   int
	number int             // 0 until it needs one
	code   *native.Routine // nil until it is needed
	unit   *native.Unit
}

func (m *Machine) wantsNative() bool {
	return native.Runs && !m.native.refused && m.native.backend != Register && m.mode == Optimised
}

// watch sets markers in a routine that has been linked. They cost runFast
// nothing: it only follows the pointers that lead to them.
func (m *Machine) watch(r *routine) {
	if r == &m.entry && r.native != nil {
		if r.native.unit != nil {
			m.native.waste += r.native.unit.Bytes
		}
		r.native = nil
	}
	if !m.wantsNative() || r == &m.entry && !m.compiler.repeats && m.native.backend != Native {
		return
	}
	if r.native == nil {
		r.native = &nativeRoutine{}
	}
	mark := func(way **instruction) {
		*way = &instruction{op: opJump, dispatch: opMarker, owner: r, pc: (*way).pc, next: *way}
	}
	if r != &m.entry || m.native.backend == Native {
		mark(&r.start)
	}
	r.eachWay(func(from *instruction, way **instruction) {
		if (*way).pc <= from.pc {
			mark(way)
		}
	})
}

// unwatch takes the markers out of a routine that is to stay portable.
func (r *routine) unwatch() {
	unmark := func(_ *instruction, way **instruction) {
		if (*way).dispatch == opMarker {
			*way = (*way).next
		}
	}
	unmark(nil, &r.start)
	r.eachWay(unmark)
}

func (r *routine) eachWay(visit func(from *instruction, way **instruction)) {
	for pc := range r.code {
		in := &r.code[pc]
		for _, way := range [...]**instruction{&in.after, &in.target} {
			if *way != nil {
				visit(in, way)
			}
		}
	}
}

// A balance weighs what native code saves against what its stops cost. Code that
// mostly calls helpers, as for strings or output, is quicker in runFast.
type balance struct {
	credit int // in instructions that were run natively
	rest   int // beats to let pass
	rested int // the last time
}

const (
	// stopCost is how many instructions native code must do to make up for one stop.
	stopCost    = 8
	firstCredit = 64 * stopCost
	mostCredit  = 1024 * stopCost
	longestRest = 1 << 14
)

func (n *nativeState) account(gain int) {
	if n.backend != Native {
		n.credit = min(n.credit+gain, mostCredit)
	}
}

// resting starts a rest when the credit is used up. Rests double while native code keeps losing.
func (b *balance) resting() bool {
	if b.credit < 0 {
		b.rested = min(2*b.rested+16, longestRest)
		b.credit, b.rest = firstCredit, b.rested
	}
	if b.rest > 0 {
		b.rest--
		return true
	}
	if b.credit == mostCredit {
		b.rested = 0
	}
	return false
}

// heat warms a routine that has no native code, and reports whether it has some now.
func (m *Machine) heat(r *routine) bool {
	n := &m.native
	if r.native.heat += 1 + n.eagerness; n.backend != Native && r.native.heat < leastHeat+heatPerInstruction*len(r.code) {
		return false
	}
	if n.image != nil && n.waste > max(leastWaste, n.image.Bytes())/2 {
		m.dropNative()
	}
	err := m.compile(r)
	switch {
	case err == nil && m.codeFits():
		n.balance = balance{credit: firstCredit} // the new code may be what the old had to stop for
		return true
	case n.image != nil && n.image.Broken():
		n.refused = true
		m.dropNative()
	case err == nil, errors.Is(err, native.ErrFull) && n.waste > 0:
		m.dropNative()
	}
	r.unwatch()
	return false
}

func (m *Machine) compile(r *routine) (err error) {
	n, processor := &m.native, amd64.Processor()
	if n.image == nil && !n.refused {
		n.image, err = native.NewImage(processor)
		n.refused = err != nil
	}
	if n.refused {
		return errors.ErrUnsupported
	}
	plan, err := m.plan(r, processor, m.inlinable)
	if err == nil {
		r.native.unit, err = n.image.Add(plan, len(n.routines))
	}
	return err
}

// inlinable returns a callee's code. One that has not run yet is translated now, if it is short.
func (m *Machine) inlinable(number int) *native.Routine {
	const longest = 4000 // bytes of source
	r := m.native.routines[number]
	if r.start == nil {
		if body := r.symbol.Routine.Body; body == nil || body.Where().End-body.Where().Start > longest || m.translateRoutine(r) != nil {
			return nil
		}
	}
	if len(r.code) > native.LongestInlined {
		return nil
	}
	return m.nativeForm(r)
}

// codeFits reports whether the memory limit has room for the code. The program
// comes first: when it needs the room, the code goes, and no error changes.
func (m *Machine) codeFits() bool {
	end := m.stackBase() + m.entry.spare
	return m.room(max(end, m.frame))*cellSize >= m.native.image.Bytes()
}

// prepare reports whether native code may start now.
func (m *Machine) prepare() bool {
	n := &m.native
	if !n.prepared && n.backend != Native && n.beats*(1+n.eagerness) < beatsPerPage*len(n.pages) {
		return false
	}
	redeclared := !n.prepared && slices.ContainsFunc(n.learned, func(c *typed.Class) bool { return m.classes[c.Type.Referent.Class].declared != c })
	if redeclared || !m.codeFits() {
		m.dropNative()
		return false
	}
	m.unguardPages()
	return true
}

// learnClass fills in the table that native code found empty at in, if it did.
func (m *Machine) learnClass(in *instruction) {
	n, r := &m.native, m.registers()
	var known *class
	switch in.op {
	case opDescends:
		known = m.class(r[in.b])
		n.image.LearnDescent(r[in.b], in.k, slices.Contains(known.lineage, in.k))
	case opCallVirtual:
		known = m.classOf(r[in.i])
		if method := known.methods[in.y].native; method != nil && method.unit != nil {
			n.image.LearnMethod(known.lineage[len(known.lineage)-1], int(in.y), method.unit)
		}
	default:
		return
	}
	if !slices.Contains(n.learned, known.declared) {
		n.learned = append(n.learned, known.declared)
	}
}

// dropNative frees all native code. None may be running.
func (m *Machine) dropNative() {
	n := &m.native
	if n.image != nil {
		n.image.Free()
	}
	for _, r := range n.routines {
		if r.native != nil {
			*r.native = nativeRoutine{}
		}
	}
	m.guardAgain()
	n.nativeCode, n.unguarded = nativeCode{}, unguarded{}
}
