// Package pmachine takes p-code and runs it on Wirth's stack machine: one array
// of cells that holds activation records and operands, and the registers P, B
// and T. It checks every access, as a listing may come from any compiler, and
// an instruction that fails changes nothing, so the state can be inspected.
//
// It shares only input, output and the built-ins with package engine, so that
// each checks the other.
package pmachine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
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
	MaxMemory int64 // bytes for the stack and the strings; 0 means 1 GiB
	Stores    bool  // print every value that is stored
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
	floor int   // operands lie from here up
	// kept is the end of what lies above T and is no garbage: the links and
	// arguments of a call, which its INT must not clear.
	kept  int
	reads int // values taken from the history's tape
}

// A Machine runs one program at a time. Only it may change its Registers.
type Machine struct {
	Registers
	// OnChange, if set, is told when a store, or its undoing, changes a cell.
	OnChange func(address int, old int64)

	options Options
	cells   []int64
	room    int // cells that exist and that the limit allows
	strings stringTable
	history *history
	ctx     context.Context
	work    int // since ctx was last asked
}

// New returns a machine that has no program yet.
func New(options Options) *Machine {
	options.MaxMemory = cmp.Or(options.MaxMemory, defaultMemory)
	return &Machine{options: options}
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
	m.Registers = Registers{Program: program, needs: needs, kept: kept, reads: m.reads}
}

// Aside returns a machine that will run program on top of a copy of m's stack,
// with the static links of frame. Whatever it does leaves m as it is.
func (m *Machine) Aside(program *pcode.Program, frame Frame) *Machine {
	used := min(max(m.T, m.kept), len(m.cells))
	aside := &Machine{options: m.options, cells: slices.Clone(m.cells[:used]), strings: m.strings.clone()}
	aside.Load(program)
	aside.B, aside.kept = frame.Base, used
	return aside
}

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

// advice is a failure that comes with a hint.
type advice struct {
	error
	hint string
}

func advise(hint, format string, args ...any) error {
	return &advice{fmt.Errorf(format, args...), hint}
}

func (m *Machine) report(cause error) error {
	if _, unwritable := errors.AsType[*textio.WriteError](cause); unwritable {
		return cause
	}
	d := diag.InFrames(cause, m.Program.Main.Source, func(yield func(diag.Frame) bool) {
		for frame := range m.Frames() {
			site := m.Program.Sites[frame.Address]
			if !yield(diag.Frame{Routine: m.NameOf(frame), Source: site.Block.Source, Span: site.Span}) {
				return
			}
		}
	})
	if advised, ok := errors.AsType[*advice](cause); ok {
		d.Hint = advised.hint
	}
	_ = m.options.Output.CloseLine() // an error stays, and the next write reports it
	return d.Err()
}
