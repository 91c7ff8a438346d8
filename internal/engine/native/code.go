// Package native takes a routine of the register machine, and gives code that
// the processor runs itself.
//
// Native code does only what is quick and cannot fail. At anything else it
// leaves, with every value back in the cell where the portable engine keeps it,
// and that engine takes the step or words the error. So the two share one
// memory, and either can take over from the other in the middle of a loop.
//
// A routine goes through these passes, each in a file of its own:
//
//	expand.go    inlines small routines; select.go removes unpredictable jumps
//	flow.go      finds the loops, and guesses how often each instruction runs
//	ranges.go    bounds each integer, to drop the checks that cannot fail
//	live.go      finds the values that are still needed
//	allocate.go  gives those registers
//
// The result is a Plan, which knows no processor. A folder such as amd64 turns
// it into bytes, and an Image holds those and runs them.
package native

import "math"

// A Slot is a register of the portable engine: the cell at that offset from the frame.
type Slot int32

// The slots that start every frame.
const (
	Zero Slot = iota // as an operand it stands for a constant, and as a result for none
	ReturnLink
	DynamicLink
	StaticLink
	FirstParam
)

// An Op is what an instruction does.
type Op uint8

// The operations. One that would fail leaves instead, with nothing changed.
const (
	Nop          Op = iota
	Move            // To = Right
	Frame           // To = the frame's address + Offset
	Load            // To = [Left + Offset]
	Store           // [Left + Offset] = Right
	LoadElement     // To = [Left + Offset + Index - Bounds.Low]
	StoreElement    // [Left + Offset + Index - Bounds.Low] = Right
	Element         // To = Left + (Index - Bounds.Low) * Offset
	Copy            // the cells from [Left + Offset] on = those at Right + Bounds

	Add // To = Left + Right, and so on
	Subtract
	Multiply
	Divide
	Mod
	Negate
	Abs
	Min
	Max

	AddReal
	SubtractReal
	MultiplyReal
	DivideReal
	NegateReal
	AbsReal
	MinReal
	MaxReal
	Sqrt
	ToReal
	Trunc
	Round

	Within // Index must be within Bounds

	// In these, Index is a pointer that must be live.
	Check
	LoadField  // To = the heap's [Left + Offset]
	StoreField // the heap's [Left + Offset] = Right
	Pin        // add Offset to the block's count of "var" parameters
	Dispose    // by the site whose number is Offset

	New      // To = a block made by the site whose number is Offset
	Descends // To = whether the class Left descends from the class Offset

	Branch    // go to Target if Test holds
	Compare   // make Test, for the Selects that follow
	Select    // To = Right if the Test of that Compare held, else Left
	CountUp   // the end of a "for"; expand makes it an Add and a Branch
	CountDown // the same, for "downto"

	Enter  // make the frame
	Call   // To = Callee, whose frame is at Offset
	Return // give Right
	Helper // let Go run this one instruction, and come back
	Leave  // let the portable engine end the run, with an error or without

	OpCount
)

// A Test is a condition on Left and Right.
type Test uint8

// The tests.
const (
	Less Test = iota
	Equal
	Odd
	LessReal
	LessEqualReal
	EqualReal
)

// None is the Next or Target of an instruction that has none.
const None = -1

// An Instruction is one step of a Routine or a Plan.
type Instruction struct {
	Op                 Op
	Test               Test
	To                 Slot
	Left, Right, Index Operand
	Offset             int64
	Bounds             Range // of Index
	// Next and Target are places in the code. An instruction that is no Branch
	// goes to its Target, if it has one, when it would fail.
	Next, Target int
	// Top is the first temporary that is not in use.
	Top Slot

	Callee    int   // the routine's number, or its slot in the VMT of the object Index
	Virtual   bool  // which of the two
	Arguments Slot  // of a Call: the size of the callee's frame, as far as the caller fills it
	Link      int64 // of a Call: its return link
	Outer     Outer // of a Call
	GivesLink bool  // a Load or a Frame whose result is a static link
	Far       bool  // a load or store whose Left may be an address on the heap
	Void      bool  // a Return that gives nothing

	// The passes fill in the rest.

	Level *Level // with PC, where the portable engine would be
	PC    int
	Safe  bool // it needs no check: for overflow, for a page to be saved, or for a live pointer
	Poll  int  // if not 0, the steps to count before it, so that Go gets its turn
}

// An Outer says which frame a callee's static link points to.
type Outer uint8

// The frames round a callee.
const (
	NoFrame    Outer = iota // it is global
	OwnFrame                // the caller's
	OtherFrame              // the one in Right
)

// An Operand is a slot or a constant, and the values that it can have.
type Operand struct {
	Slot Slot
	Range
}

// Constant returns the operand that is always k. A real is given by its bits.
func Constant(k int64) Operand { return Operand{Range: Range{k, k}} }

// In returns the operand that is in slot.
func In(slot Slot) Operand {
	if slot == Zero {
		return Constant(0)
	}
	return Operand{slot, anything()}
}

func anything() Range { return Range{math.MinInt64, math.MaxInt64} }

func (in *Instruction) operands() [3]*Operand { return [3]*Operand{&in.Left, &in.Right, &in.Index} }

// successors yields the places that may follow in.
func (in *Instruction) successors(yield func(int) bool) {
	if (in.Next == None || yield(in.Next)) && in.Target != None {
		yield(in.Target)
	}
}

// inMemory reports whether other code runs during in, so that no value can stay in a register.
func (in *Instruction) inMemory() bool { return in.Op == Enter || in.Op == Call || in.Op == Helper }

// A Routine is the portable code of a procedure, a function or an entry.
type Routine struct {
	Number int
	Code   []Instruction
	Start  int
	// Size counts its slots, and Spare the cells of arrays and records below them.
	Size, Spare int
	// The slots from FirstLocal up to FirstTemporary start at zero.
	FirstLocal, FirstTemporary Slot
	// Shared holds the variables that a routine it calls may read or change.
	Shared []Slot
	// ByReference says that it has a scalar "var" parameter.
	ByReference bool
	// Method says that its first parameter is an object, which the caller has checked.
	Method bool
	// Globals, in an entry, are the slots that are global variables. An entry's
	// frame is at address 0, and the frames that it makes lie above them.
	Globals Range
}

// IsEntry reports whether r is an entry, and no procedure or function.
func (r *Routine) IsEntry() bool { return r.Globals.High > 0 }

// A Level is the routine that a plan is for, or one call that is inlined in it.
type Level struct {
	Routine *Routine
	Base    Slot   // where its frame is, from the plan's
	Caller  *Level // nil for the outermost

	link      int64
	callerTop Slot
	outer     *Level // whose frame its static link points to, if that is in this plan
	nested    bool   // it has a static link
	depth     int
	// Sets of slots, with those of the callers.
	shared, links slotSet
}
