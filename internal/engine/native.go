package engine

import (
	"pl0i/internal/engine/native"
	"pl0i/internal/runtime/heap"
)

// The files native*.go join package native to the machine. This one hands a run
// to and fro between runFast and native code.

// A Backend says what runs a machine's instructions.
type Backend uint8

// The back ends. Where there is no native code, all three are Register.
const (
	// Adaptive, the default, turns code into the processor's own once it is hot.
	Adaptive Backend = iota
	// Register is the portable loop alone.
	Register
	// Native turns all code into the processor's own before it runs.
	Native
)

// Both engines must lay out memory alike.
var _ = [1]struct{}{}[(pageBits^native.PageBits)|(zero^native.Zero)|(returnLink^native.ReturnLink)|
	(dynamicLink^native.DynamicLink)|(staticLink^native.StaticLink)|(firstParam^native.FirstParam)]

// nativeState is what a machine keeps for native code.
type nativeState struct {
	backend Backend
	refused bool // by the system
	// eagerness divides the heat that a routine needs; the tests raise it.
	eagerness int
	nativeCode

	machine native.Machine
	// While Go does a step for native code, these say where that code would go on.
	waiting      *instruction
	waitingFrame int

	startFrame int // where native code was entered
	beats      int // in this run
	unguarded
}

// SetBackend chooses the back end for the entries that follow.
func (m *Machine) SetBackend(backend Backend) {
	if backend != m.native.backend {
		m.Forget()
	}
	m.native.backend = backend
}

// runQuickly is runFast, with native code where there is some.
func (m *Machine) runQuickly(in *instruction) *instruction {
	n, slow := &m.native, false
	if n.waiting != nil {
		if in == n.waiting && m.frame == n.waitingFrame && m.codeFits() {
			n.waiting = nil
			in, slow = m.follow(n.image.Resume(m.forNative()))
		} else {
			m.unwind()
		}
	}
	for !slow {
		if in = m.runFast(in); in.dispatch != opMarker {
			break
		}
		in, slow = m.beat(in.next)
	}
	return in
}

// beat counts a call or a round of a loop, and goes on natively if that is worth it.
// It returns what is next, and whether that needs the slow way.
func (m *Machine) beat(in *instruction) (next *instruction, slow bool) {
	n, r := &m.native, in.owner
	if n.beats++; r.native.unit == nil && !m.heat(r) || !m.prepare() {
		return in, false
	}
	unit := r.native.unit
	if end := m.frame + unit.Size(); end > m.stackEnd && m.room(end) >= 0 {
		_ = m.reserve(end) // there is room, so it cannot fail
	}
	// A helper may make one call of its own, with a depth that is not up to date.
	n.startFrame = m.frame
	stop, started := n.image.Start(m.forNative(), unit, int(in.pc), m.frame, max(m.frame, m.stackBase()), maxDepth-m.depth-2)
	if !started {
		return in, false
	}
	return m.follow(stop)
}

func (m *Machine) forNative() *native.Machine {
	m.native.machine = native.Machine{Memory: m.memory, Guarded: m.guarded, Heap: &m.heap, StackEnd: m.stackEnd}
	return &m.native.machine
}

// follow serves native code until it ends or wants a helper.
func (m *Machine) follow(stop native.Stop) (next *instruction, slow bool) {
	n := &m.native
	for {
		switch {
		case stop.Reason == native.Guarded:
			m.preserve(int(stop.Detail)<<pageBits, 1)
		case stop.Reason == native.HeapGuarded:
			m.heap.Preserve(int(stop.Detail)<<heap.PageBits, 1)
		case stop.Reason == native.Polled && !m.stop.Load():
		case stop.Reason == native.Returned:
			r := windowAt(m.memory, n.startFrame)
			caller := m.calls[r[returnLink]]
			m.frame, m.depth = int(r[dynamicLink]), m.depth-1
			m.registers()[caller.a] = stop.Detail
			return caller.next, false
		default:
			in := &n.routines[stop.Routine].code[stop.PC]
			m.frame, m.memory[stop.Frame+zero] = stop.Frame, 0
			if stop.Reason == native.Helped {
				n.waiting, n.waitingFrame = in.next, m.frame
				return in, true
			}
			m.unwind()
			m.learnClass(in)
			return in, false
		}
		stop = n.image.Resume(&n.machine)
	}
}

// unwind makes ordinary frames of the native ones.
func (m *Machine) unwind() {
	m.native.waiting = nil
	m.depth += m.native.image.Unwind(m.memory)
}

// leaveNative ends a run.
func (m *Machine) leaveNative() {
	if m.native.waiting != nil {
		m.unwind()
	}
	m.guardAgain()
	m.native.beats = 0
}
