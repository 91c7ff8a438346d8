package native

// Names gives a listing the words of the source.
type Names interface {
	// Slot names what an instruction has in a slot, or gives "".
	Slot(in *Instruction, slot Slot) string
	// Cell names what an instruction loads or stores, or gives "".
	Cell(in *Instruction) string
	Routine(number int) string
}

// A Line is one of the processor's instructions in a listing.
type Line struct {
	Address Address
	Bytes   []byte
	Text    string
	Note    string
	At      int  // the plan's instruction
	Rare    bool // it is out of the way, after the routine's usual code
}

// List returns the code that a plan would get as the first in an image. Addresses count from its start.
func (p *Plan) List(processor Processor, names Names) []Line {
	runtime := processor.Runtime()
	return processor.Generate(p, Placement{
		Address: aligned(CodeStart + Address(len(runtime.Bytes))), FirstExit: int(Returned) + 1, Runtime: runtime, Names: names,
		Callee:  func(int) (Address, bool) { return 0, false },
		Classes: func(*Instruction) Address { return classStart },
	}).Lines
}
