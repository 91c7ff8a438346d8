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
	"slices"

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
	// VMTs holds a virtual method table for each class whose objects it can meet.
	VMTs []VMT
	// OpenIf is the address of the JPC of an entry's last "if", if that has no "else"; or else -1.
	OpenIf int
	Pascal bool // its "write" leaves the line open
}

// A VMT gives the address of the code for each slot of a class. That of a
// method with no body is the address of an ERR.
type VMT struct {
	Class *types.Type
	Slots []int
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
	Shows     bool       // it prints the value of an expression entry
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
	classes   []*typed.Class // whose objects an earlier program may have left
	known     map[*typed.Class]bool
}

// NewLayout returns a frame that holds only its links.
func NewLayout() *Layout {
	return &Layout{Size: typed.LinkCells, addresses: map[*typed.Symbol]int{}, known: map[*typed.Class]bool{}}
}

// Address returns the offset of a variable in its frame. A global that has
// none yet gets the next.
func (l *Layout) Address(variable *typed.Symbol) int {
	if variable.Owner != nil {
		return variable.Address
	}
	address, placed := l.addresses[variable]
	if !placed {
		address = l.reserve(variable.Size())
		l.addresses[variable] = address
		l.Variables = append(l.Variables, variable)
	}
	return address
}

func (l *Layout) reserve(cells int) (address int) {
	address, l.Size = l.Size, min(l.Size+cells, types.MaxSize)
	return address
}

// Above returns a layout for code that runs on top of a stack of size cells.
// It has l's globals, and the given variables at the given places in the stack.
func (l *Layout) Above(size int, places map[*typed.Symbol]int) *Layout {
	above := &Layout{Size: size, addresses: maps.Clone(l.addresses), classes: slices.Clone(l.classes), known: maps.Clone(l.known)}
	maps.Copy(above.addresses, places)
	return above
}
