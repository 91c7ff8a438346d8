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

	// While Go does a step for native code, these say where that code would go on.
	waiting      *instruction
	waitingFrame int

	startFrame int // where native code was entered
	beats      int // in this run
	unguarded
	balance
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
		if in == n.waiting && m.frame == n.waitingFrame && n.credit >= 0 && m.codeFits() {
			in, slow = m.runNative()
		} else {
			m.unwind()
		}
	}
	for !slow {
		if in = m.runFast(in); in.dispatch != opMarker {
			break
		}
		if in = in.next; m.beat(in) {
			in, slow = m.runNative()
		}
	}
	return in
}

// beat counts a call or a round of a loop, and reports whether native code is ready to go on from in.
func (m *Machine) beat(in *instruction) bool {
	n, r := &m.native, in.owner
	if n.beats++; r.native.unit == nil && !m.heat(r) || n.resting() || !m.prepare() {
		return false
	}
	if end := m.frame + r.native.unit.Size(); end > m.stackEnd && m.room(end) >= 0 {
		_ = m.reserve(end) // there is room, so it cannot fail
	}
	n.startFrame = m.frame
	const spareDepth = 2 // a helper may make a call of its own, with a depth that is not up to date
	return n.image.Start(r.native.unit, int(in.pc), m.memory, m.frame, max(m.frame, m.stackBase()), m.stackEnd, maxDepth-m.depth-spareDepth)
}

// runNative serves native code until it ends or wants a helper. It returns
// what is next, and whether that needs the slow way.
func (m *Machine) runNative() (next *instruction, slow bool) {
	n := &m.native
	for {
		stop := n.image.Run(m.memory, m.guarded, &m.heap, m.stackEnd)
		switch {
		case stop.Reason == native.Guarded:
			m.preserve(int(n.image.Detail())<<pageBits, 1)
		case stop.Reason == native.HeapGuarded:
			m.heap.Preserve(int(n.image.Detail())<<heap.PageBits, 1)
		case stop.Reason == native.Polled && !m.stop.Load() && m.codeFits():
		case stop.Reason == native.Returned:
			n.account(n.image.Work() - stopCost)
			r := windowAt(m.memory, n.startFrame)
			caller := m.calls[r[returnLink]]
			m.frame, m.depth, n.waiting = int(r[dynamicLink]), m.depth-1, nil
			m.registers()[caller.a] = n.image.Detail()
			return caller.next, false
		default:
			n.account(n.image.Work() - stopCost)
			in := &n.routines[stop.Routine].code[stop.PC]
			m.frame = n.image.Frame()
			if m.memory[m.frame+zero] = 0; stop.Reason == native.Helped {
				n.waiting, n.waitingFrame = in.next, m.frame
				return in, true
			}
			m.unwind()
			m.learnClass(in)
			return in, false
		}
		n.account(n.image.Work())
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
	m.native.beats, m.native.balance = 0, balance{}
}
