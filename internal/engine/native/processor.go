package native

import (
	"runtime"
	"unsafe"
)

// Runs says whether this system runs native code. Others wait until the tests have run there.
const Runs = runtime.GOOS == "linux" && runtime.GOARCH == "amd64"

// A Processor is all that one kind of processor adds to this package.
type Processor struct {
	Registers Registers
	// Runtime returns the code that all routines share, which goes at CodeStart.
	Runtime func() Runtime
	// Generate returns the code for a plan.
	Generate func(*Plan, Placement) *Code
	// Call calls the code at an address. It is nil on any other kind of processor.
	Call func(address uintptr)
}

// An image has these parts. An Address counts from its start, so code can reach
// all of them from where it is itself.
const (
	tableStart = 1 << 12 // for each routine's number, the pointer that a call jumps to
	classStart = 1 << 20 // tables with an entry for each class: a method's code, or an answer to "is"
	CodeStart  = classStart + 8<<20
	stackStart = CodeStart + 32<<20 // the processor's stack, which holds return addresses only
	imageSize  = stackStart + 8<<20

	// MostRoutines is how many routines can have a number.
	MostRoutines = (classStart - tableStart) / 8
	// MostClasses is how many entries a table of classes has.
	MostClasses = 1 << 11
)

// An Address is a place in an image.
type Address int

// TableEntry returns where the pointer to a routine's code is.
func TableEntry(number int) Address { return Address(tableStart + 8*number) }

// A Context is what Go and native code tell each other. It is at address 0.
type Context struct {
	Memory, Guarded uint64 // pointers to the machine's cells, and to the flag of each page
	Frame           uint64
	Limit           uint64 // no frame may end above this cell
	Stack           uint64
	Target          uint64 // where to go on
	Exit            uint64 // the number of the exit that was taken
	Detail          uint64 // the page that must be saved, or the result at Returned
	Fuel            uint64 // what is left of it
	Host            [2]uint64
	Registers       [64]int64
	Heap            HeapContext
}

// A HeapContext is a copy of the fields of a heap.Heap, with slices as pointers.
type HeapContext struct {
	Cells, Headers, Guarded, Sites uint64
	Lists, ListCount               uint64
	Freed, FreedCount, FreedRoom   uint64 // there is no room unless the fit is quick
	Top, Limit, Generation, Rover  uint64
}

const (
	// PageBits gives the size of a page of the machine's memory.
	PageBits = 7
	// Fuel is about how many instructions run before Go gets a turn, as it cannot
	// interrupt native code: not for Ctrl-C, another goroutine or its collector.
	Fuel = 1 << 20
)

var _ [tableStart - unsafe.Sizeof(Context{})]byte // it fits

// A Runtime is the code that enters and leaves.
type Runtime struct {
	Bytes []byte
	// Go calls these. Both go to the Context's Target, and Resume loads its Registers first.
	Enter, Resume Address
	// Code jumps to these with an exit's number. Save stores the Registers, and then is Leave.
	Save, Leave Address
	// A call goes to Decline if its callee has no code or no room, and the first frame returns to Return.
	Decline, Return Address
	// Code calls these for the heap's QuickNew and QuickFree.
	New, Dispose Address
}

// A Placement says where code will be, and what is round it.
type Placement struct {
	Address   Address
	FirstExit int
	Runtime   Runtime
	// Callee returns where a routine's code is, if it has some yet.
	Callee func(number int) (Address, bool)
	// Classes returns the table for a virtual Call or a Descends. An entry is 0 until
	// it is known, and then a pointer to code, or the answer plus 1.
	Classes func(*Instruction) Address
	// Names is set for a listing only.
	Names Names
}

// Code is a routine as the processor runs it. It is called at its first byte.
type Code struct {
	Bytes  []byte
	Starts []Address // of each instruction of the plan
	Exits  []Exit
	// Calls gives the instruction for each return address.
	Calls map[Address]int
	Lines []Line // for a listing only
}

// A Reason says why native code has stopped.
type Reason uint8

// The reasons. The first two are also the numbers of their exits.
const (
	Declined    Reason = iota // a call was not made
	Returned                  // the routine in which Go entered has returned
	Left                      // an instruction is left to the portable engine
	Helped                    // Go is to run one instruction
	Guarded                   // a page must be saved
	HeapGuarded               // a page of the heap must be saved
	Polled                    // the Fuel is used up
)

// An Exit is a place where code stops.
type Exit struct {
	Reason Reason
	At     int     // the plan's instruction
	Resume Address // where to go on, from Helped on
}
