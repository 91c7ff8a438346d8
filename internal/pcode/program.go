// Package pcode takes a typed tree and gives code for Wirth's stack machine,
// and it prints and reads listings of such code. A classic program becomes
// just what Wirth's one-pass compiler emits, so nothing here optimises.
//
// [Generate] makes a [Program], [Program.List] and [Program.ListRoutine] list
// it, [Program.Entries] gives the addresses for a symbol table, and [Parse]
// reads a listing back.
package pcode

import (
	"maps"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Program is code that starts at address 0.
type Program struct {
	Style Style
	Code  []Instruction
	Sites []Site // one for each instruction
	// Main is the outermost block, and Blocks holds those of the routines.
	// All of a listing that was read is in Main, and it has no Layout.
	Main   *Block
	Blocks map[*typed.Routine]*Block
	Layout *Layout
	Pascal bool // its "write" leaves the line open
}

// A Block is the code of a routine, or of the main program.
type Block struct {
	Routine *typed.Routine // nil for the main program
	Source  *source.Text
	Span    source.Span
	// Start is the address of the jump over its nested routines, Entry that of
	// its INT, and End is just past its last instruction.
	Start, Entry, End int
}

// A Site is where an instruction came from.
type Site struct {
	Block *Block
	Span  source.Span // what is to blame if it fails
	// Statement is the statement, or the part of a loop, that it belongs to.
	// Begins marks that one's first instruction.
	Statement source.Span
	Begins    bool
	Place     typed.Expr // that it reads or stores into
}

// IsListing reports whether p was read from a listing, and so has no names.
func (p *Program) IsListing() bool { return p.Layout == nil }

// Entries returns the address of each routine that has a body.
func (p *Program) Entries() map[*typed.Routine]int {
	entries := make(map[*typed.Routine]int, len(p.Blocks))
	for routine, block := range p.Blocks {
		entries[routine] = block.Entry
	}
	return entries
}

// A Layout is the frame of the main program. It only grows, so programs that
// share one can run in turn on the same variables.
type Layout struct {
	Size      int
	Variables []*typed.Symbol // in order of address

	addresses map[*typed.Symbol]int
}

// NewLayout returns a frame that holds only its links.
func NewLayout() *Layout {
	return &Layout{Size: typed.LinkCells, addresses: map[*typed.Symbol]int{}}
}

// Address returns the offset of a variable in its frame. A global that has
// none yet gets the next.
func (l *Layout) Address(variable *typed.Symbol) int {
	if variable.Owner != nil {
		return variable.Address
	}
	address, placed := l.addresses[variable]
	if !placed {
		address = l.Size
		l.addresses[variable] = address
		l.Size = min(l.Size+variable.Size(), types.MaxSize)
		l.Variables = append(l.Variables, variable)
	}
	return address
}

// Above returns a layout for code that runs on top of a stack of size cells.
// It has l's globals, and the given variables at the given places in the stack.
func (l *Layout) Above(size int, places map[*typed.Symbol]int) *Layout {
	above := &Layout{Size: size, addresses: maps.Clone(l.addresses)}
	maps.Copy(above.addresses, places)
	return above
}
