package native

import "errors"

const (
	// MostInstructions is the longest routine to plan for. It bounds the time and memory that takes.
	MostInstructions = 50_000
	// highestSlot keeps a slot's offset in bytes within 32 bits.
	highestSlot = 1<<28 - 1<<17
)

var (
	errTooLarge     = errors.New("its frame is too large for native code")
	errUnstructured = errors.New("it jumps into the middle of a loop")
)

// A Program is what a plan may ask of the rest of the session.
type Program struct {
	// Routine returns the code that has a number, or nil if it is not to be inlined.
	Routine func(number int) *Routine
	// Unguard asks that the pages of these cells be saved before any native code
	// runs, so that a store need not look. It reports whether they will be.
	Unguard func(cells Range) bool
}

// A Plan is a routine made ready for a processor.
type Plan struct {
	Routine *Routine
	Code    []Instruction
	// Entries gives the place in Code for each place of the routine where the
	// portable engine may hand over: its start, and the heads of its loops.
	Entries map[int]int
	// Size counts the slots, with those of the calls that are inlined.
	Size int

	flow
	tracked
	live   []slotSet // at each point
	dirty  []slotSet // at each point, the registers that are newer than their cells
	places [][mostTracked]Register
}

// A Point is the moment before or after an instruction.
type Point int

// Before returns the point before the instruction at i.
func Before(i int) Point { return Point(2 * i) }

// After returns the point after the instruction at i.
func After(i int) Point { return Point(2*i + 1) }

// NewPlan runs all the passes on routine.
func NewPlan(routine *Routine, program Program, registers Registers) (*Plan, error) {
	p := &Plan{Routine: routine}
	levels, aliased := p.expand(program)
	if p.Size+routine.Spare > highestSlot {
		return nil, errTooLarge
	}
	if err := p.findLoops(); err != nil {
		return nil, err
	}
	p.estimate()
	p.track(levels, aliased)
	p.findRanges(program)
	p.estimate() // some branches are decided now
	p.findLive()
	p.allocate(registers)
	p.findDirty()
	return p, nil
}
