// Package pmachine takes p-code and runs it on Wirth's stack machine: one array
// of cells that holds activation records and operands, and the registers P, B
// and T. It checks every access, as a listing may come from any compiler, and
// an instruction that fails changes nothing, so the state can be inspected.
//
// It shares only input, output, the built-ins, the allocator and the event queue
// with package engine, so that each checks the other.
package pmachine

import (
	"cmp"
	"context"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/events"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/typed/types"
)

// An activation record starts with three links.
const (
	StaticLink    = 0
	DynamicLink   = 1
	ReturnAddress = 2
)

const (
	maxDepth = 1_000_000
	// Work counts instructions and the cells and bytes that they handle, so that
	// a few long copies meet the time-out as soon as many short steps do.
	workBetweenPolls = 1 << 14
)

// Options connect a machine to the world.
type Options struct {
	Input     *textio.Input
	Output    *textio.Output
	MaxMemory int64 // bytes for the stack, the strings, the heap and the events; 0 means 1 GiB
	Stores    bool  // print every value that is stored
	// Heap, if set, is lent to the machine, and otherwise it makes one. Text gives
	// the strings that the lender has in it, and in the values given to Preset.
	Heap *heap.Heap
	Text func(cell int64) string
}

// Registers are all of a machine's state but its cells and strings.
type Registers struct {
	Program *pcode.Program
	P       int // the next instruction
	B       int // the base of the current record
	T       int // the first free cell
	Depth   int // of calls
	Halted  bool

	needs []int // for each instruction, the operands that it takes
	vmts  map[*types.Referent][]int
	floor int // operands lie from here up
	// kept is the end of what lies above T and is no garbage: the links and
	// arguments of a call, which its INT must not clear.
	kept  int
	reads int // values taken from the history's tape

	pins     *pin
	handling *handling
	epoch    int64 // the queue's time when this entry began
}

// A NoteKind is a thing that an instruction did, beside its stores.
type NoteKind uint8

// The kinds of note.
const (
	Allocated  NoteKind = iota // the block at Pointer, as Made
	Freed                      // the same, of Size cells
	Cleared                    // Size cells of variants, from the address Pointer
	Posted                     // Event
	Dispatched                 // Event
)

// A Note tells a debugger what has just happened.
type Note struct {
	Kind    NoteKind
	Pointer int64
	Size    int
	Made    *types.Referent
	Event   *Event
}

// A Machine runs one program at a time. Only it may change its Registers.
type Machine struct {
	Registers
	// OnChange, if set, is told when a store, or its undoing, changes a cell.
	OnChange func(address, old int64)
	OnNote   func(Note)
	// Shown is the value that an expression entry has printed, if one has.
	Shown types.Datum
	// TookNoBranch says that the entry's last "if" lacked an "else" to run.
	TookNoBranch bool

	options Options
	cells   []int64
	room    int // cells that exist and that the limit allows
	strings stringTable
	history *history
	aside   bool // it only evaluates an expression, and leaves the events waiting

	queue      events.Queue[*pcode.Instruction]
	heapSites  map[*pcode.Site]*heap.Site
	longBlocks map[int64]int64 // the pointer for each generation, where an address may be far from it
	texted     map[int64]bool  // the blocks of a lent heap that strings were stored in

	ctx  context.Context
	work int // since ctx was last asked
}

// New returns a machine that has no program yet.
func New(options Options) *Machine {
	options.MaxMemory = cmp.Or(options.MaxMemory, defaultMemory)
	m := &Machine{options: options, heapSites: map[*pcode.Site]*heap.Site{}, longBlocks: map[int64]int64{}}
	if m.strings.lent = options.Text; options.Heap == nil {
		m.options.Heap = heap.New(heap.Quick)
	} else if options.Text != nil {
		m.texted = map[int64]bool{}
	}
	return m
}

func (m *Machine) site() *pcode.Site { return &m.Program.Sites[m.P] }

func (m *Machine) tell(note Note) {
	if m.OnNote != nil {
		m.OnNote(note)
	}
}

// Load makes program ready to run. Its main record starts with the cells that
// are on the stack, so a script's entries can follow each other.
func (m *Machine) Load(program *pcode.Program) {
	kept := m.T
	if m.Halted && !m.Program.IsListing() {
		kept = int(m.Program.Code[m.Program.Main.Entry].A) // and not a loop's bounds, after a "return"
	}
	needs := make([]int, len(program.Code))
	for address := range program.Code {
		needs[address] = operands(&program.Code[address], program.Style)
	}
	vmts := make(map[*types.Referent][]int, len(program.VMTs))
	for _, vmt := range program.VMTs {
		vmts[vmt.Class.Referent] = vmt.Slots
	}
	m.Registers = Registers{Program: program, needs: needs, vmts: vmts, kept: kept, reads: m.reads, epoch: m.queue.Now()}
}

// Aside returns a machine that will run program on a copy of m's stack and heap,
// with the static links of frame, and with more cells from start on. Whatever it
// does leaves m as it is.
func (m *Machine) Aside(program *pcode.Program, frame Frame, start int, more []int64) *Machine {
	options := m.options
	options.Heap = m.Heap().Clone()
	aside := New(options)
	aside.cells = make([]int64, max(m.used(), start+len(more)))
	copy(aside.cells, m.cells[:m.used()])
	copy(aside.cells[start:], more)
	aside.strings, aside.queue, aside.aside = m.strings.clone(), m.queue.Clone(), true
	aside.Load(program)
	aside.B, aside.kept, aside.epoch = frame.Base, len(aside.cells), m.epoch
	return aside
}

// used returns the end of the cells that are no garbage.
func (m *Machine) used() int { return min(max(m.T, m.kept), len(m.cells)) }

// Run goes on until the program halts or fails, or until pause, which may be
// nil, says so after an instruction. Its error is a diag.List, unless the output
// could not be written.
func (m *Machine) Run(ctx context.Context, pause func() bool) error {
	m.ctx, m.work = ctx, workBetweenPolls
	for !m.Halted {
		if m.work >= workBetweenPolls {
			if m.work = 0; ctx.Err() != nil {
				return m.report(context.Cause(ctx))
			}
		}
		if err := m.step(); err != nil {
			return m.report(err)
		}
		if pause != nil && pause() && !m.Halted {
			return nil
		}
	}
	return m.options.Output.CloseLine()
}
