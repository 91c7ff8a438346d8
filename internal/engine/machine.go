// Package engine takes a checked entry and runs it.
//
// It first translates the typed tree to instructions for a register machine
// (translate*.go), and then runs those in one loop (loop.go). The checker has
// fixed every type, so a value needs no tag: it is one 64-bit cell, and adding
// integers and adding reals are two instructions. All cells are in one array:
//
//	| an entry's temporaries | scalar globals | other globals | stack …
//	 \________ the entry's registers ________/
//
// Registers are a window on that array. An entry's window holds the scalar
// globals themselves, so x := x + 1 is one instruction. A routine's window is
// its frame, and a call slides the window up. A routine is translated when it
// is first called.
//
// The loop does only what is quick and cannot fail. For anything else, such as
// printing, a deep call or an overflow, it returns, and slower code takes that
// one step or words the error.
//
// Blocks are not in that array, but in a heap.Heap. A field's load or store
// checks its pointer itself. A "var" parameter that stands for a part of a block
// holds a pointer plus an offset, which is larger than any address in the array.
//
// The array is cut into pages, and a page is copied before an entry first
// changes it. Putting the copies back undoes the entry, at a cost that follows
// what the entry wrote and not the size of the store.
package engine

import (
	"cmp"
	"context"
	"errors"
	"math"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

const (
	windowSize = 1 << 16
	maxDepth   = 1_000_000

	// A frame starts with the zero register and Wirth's three links.
	zero        = 0
	returnLink  = 1
	dynamicLink = 2
	staticLink  = 3
	firstParam  = 4

	// A routine with this quickSize is always called the slow way.
	neverQuick = math.MaxInt / 2
	// More cells of arrays and records than this are cleared quicker the slow way.
	maxQuickSpare = 64
)

type window [windowSize]int64

// A Machine holds the store of a session, and runs its entries one at a time.
type Machine struct {
	// What runFast needs.
	memory   []int64
	guarded  []bool         // for each page, whether a store must save it first
	calls    []*instruction // a return link is an index into this
	frame    int
	depth    int
	stackEnd int
	stop     stopFlag
	heap     heap.Heap
	classes  []class // by number

	store
	journal
	texts texts
	eventLoop

	at         *instruction // where runFast last stopped
	entry      routine
	entryLinks []int64 // the return links that every entry uses again
	routines   map[*typed.Symbol]*routine
	layouts    map[*typed.Routine]*layout
	mode       Mode
	observer   Observer
	calling    Event    // what a traced call knows and its callee does not
	compiler   compiler // kept for the sake of its buffers
	native     nativeState
	lastIf     *typed.If // the one that an "else" after the entry would belong to
	outcome

	ctx    context.Context
	input  *textio.Input
	output *textio.Output
}

// A routine is the code of a procedure, a function or the entry.
type routine struct {
	start     *instruction
	quickSize int // spare and size, or neverQuick
	// The registers from firstLocal up to firstTemporary start at zero.
	firstLocal, firstTemporary register

	code     []instruction
	size     int // registers in all
	spare    int // cells of arrays and records, which lie just below the registers
	symbol   *typed.Symbol
	source   *source.Text
	sites    []site       // one for each instruction
	subjects []typed.Expr // that sites name
	helpers  []helper
	native   *nativeRoutine
}

// A helper is an instruction that is written in Go.
type helper func(m *Machine, r *window) error

// New returns a machine whose store, stack and strings may take limit bytes.
func New(limit int64, input *textio.Input, output *textio.Output) *Machine {
	m := &Machine{input: input, output: output, heap: *heap.New(heap.Quick)}
	m.texts.tag = newHandleTag()
	m.DeclareClass(typed.TObject)
	m.initStore(limit)
	return m
}

// Forget drops all translated code. It must be called when a routine changes.
func (m *Machine) Forget() {
	m.routines, m.layouts, m.calls, m.entryLinks = nil, nil, nil, nil
	for number, known := range m.classes {
		m.classes[number] = class{declared: known.declared}
	}
	m.dropNative()
}

// Run translates and runs entry. Its error is a diag.List, unless the
// output could not be written.
func (m *Machine) Run(ctx context.Context, entry *typed.Entry, mode Mode, observer Observer) error {
	if mode != m.mode {
		m.Forget()
	}
	m.mode, m.observer = mode, observer
	return cmp.Or(m.RunPart(ctx, entry), m.output.CloseLine())
}

// RunPart is Run for a host that makes one run out of many small entries, as a
// parser does with its actions: the line of output stays open.
func (m *Machine) RunPart(ctx context.Context, entry *typed.Entry) error {
	m.ctx, m.at, m.frame, m.depth, m.outcome = ctx, nil, 0, 0, outcome{}
	m.lastIf = entry.OpenIf()
	err := m.runStatements(entry.Source, entry.Body.Body)
	if err == nil && m.queue.Len() > 0 {
		err = m.finishEvents(entry)
	}
	if _, unwritable := errors.AsType[*textio.WriteError](err); err != nil && !unwritable {
		err = m.report(err, entry).Err()
	}
	m.eventLoop = eventLoop{}
	return err
}

// runStatements translates and runs those of an entry a stretch at a time, so
// that a long program never holds all its code.
func (m *Machine) runStatements(text *source.Text, rest []typed.Stmt) (err error) {
	for returned := false; len(rest) > 0 && !returned; {
		m.at = nil
		if rest, err = m.translateEntry(text, rest); err != nil {
			return err
		}
		if err = m.run(); err != nil {
			return err
		}
		if returned = int(m.at.pc) < len(m.entry.code)-1; !returned && len(rest) > 0 && m.ctx.Err() != nil {
			return context.Cause(m.ctx)
		}
	}
	return nil
}

func (m *Machine) run() error {
	code := &m.entry
	if err := m.reserve(m.stackBase() + code.spare); err != nil {
		return err
	}
	clear(m.memory[:code.size]) // an old string's handle would keep it alive
	m.at = code.start
	m.stop.Store(false)
	watched := m.compiler.repeats
	if watched {
		defer context.AfterFunc(m.ctx, func() { m.stop.Store(true) })()
	}
	defer m.leaveNative()
	for {
		m.at = m.runQuickly(m.at)
		// Straight code can be slow only in its helpers, and asking at each is cheaper than a watch.
		if !watched && m.at.op != opHalt && m.ctx.Err() != nil {
			return context.Cause(m.ctx)
		}
		if m.stop.Load() && m.stop.Swap(false) {
			if m.ctx.Err() != nil {
				return context.Cause(m.ctx)
			}
			continue // a late signal that was meant for an earlier entry
		}
		running, r := m.at.owner, m.registers()
		var err error
		switch in := m.at; in.op {
		case opHalt:
			return nil
		case opHelper, opFail, opAbs, opSqrt, opTrunc, opSqr, opSqrReal, opRound, opMinReal, opMaxReal, opCopy:
			if err = running.helpers[in.x](m, r); err == nil {
				m.at = in.next
			}
		case opCall:
			err = m.call(in, in.callee, m.frame+int(in.x))
		case opCallVirtual:
			err = m.call(in, m.classOf(r[in.i]).methods[in.y], m.frame+int(in.x))
		case opCallEvent:
			err = m.callHandler(in)
		case opCheck, opLoadField, opStoreField, opPin, opUnpin, opNew, opDispose, opDescends:
			err = m.stepOnHeap(in, r)
		default:
			err = m.assist(in, r)
		}
		if err != nil {
			return err
		}
	}
}

func (m *Machine) registers() *window { return windowAt(m.memory, m.frame) }

// assist does a store whose page must first be saved, or says why in fails.
func (m *Machine) assist(in *instruction, r *window) error {
	cell, inBounds := in.cell(r)
	if !inBounds || in.op != opStore && in.op != opStoreElement {
		return in.fault(r)
	}
	m.changing(int(cell), 1)[0], m.at = in.right(r), in.next
	return nil
}

// call does what opCall does, for a callee that needs translating, more stack,
// or much room for arrays and records.
func (m *Machine) call(in *instruction, callee *routine, arguments int) error {
	if m.depth >= maxDepth {
		return errDepth
	}
	if callee.start == nil {
		if err := m.translateRoutine(callee); err != nil {
			return err
		}
	}
	frame := arguments + callee.spare
	m.argumentsEnd = arguments + int(callee.firstLocal)
	err := m.reserve(frame + callee.size)
	if m.argumentsEnd = 0; err != nil {
		return err
	}
	outer, r := in.staticLink(m.registers(), m.frame), windowAt(m.memory, frame)
	copy(r[:callee.firstLocal], m.memory[arguments:])
	clear(m.memory[arguments:frame])
	clear(r[callee.firstLocal:callee.firstTemporary])
	r[zero], r[returnLink], r[dynamicLink], r[staticLink] = 0, in.k, int64(m.frame), outer
	m.frame, m.at, m.depth = frame, callee.start, m.depth+1
	return nil
}

// routineOf returns the code of callee, which is empty until its first call.
func (m *Machine) routineOf(callee *typed.Symbol) *routine {
	if m.routines == nil {
		m.routines = map[*typed.Symbol]*routine{}
	}
	if m.routines[callee] == nil {
		m.routines[callee] = &routine{symbol: callee, quickSize: neverQuick}
	}
	return m.routines[callee]
}
