package native

import (
	"encoding/binary"
	"errors"
	"maps"
	"runtime"
	"slices"
	"unsafe"
)

var (
	errUnavailable = errors.New("this system runs no native code")
	// ErrFull says that an image has no room for more code.
	ErrFull = errors.New("there is no room for more native code")
)

// An Image is the memory that holds one machine's native code. It is outside
// Go's heap, and no page of it is ever both writable and executable.
type Image struct {
	processor Processor
	runtime   Runtime
	memory    []byte
	context   *Context
	cleanup   runtime.Cleanup
	end       Address // of the code
	numbered  int     // entries of the table that are filled
	units     map[int]*Unit
	exits     []Stop
	calls     map[Address]int // for each return address, a stop before its call
	classes   map[question]Address
	usesHeap  bool
	bytes     int
	broken    bool

	activation
}

// A Unit is a routine's code in an image.
type Unit struct {
	plan    *Plan
	address Address
	entries []entry // in order
	// Bytes is about what it costs, with what Go keeps for its exits.
	Bytes int
}

type entry struct {
	pc      int
	address Address
	loads   []Transfer
}

// NewImage fails where the system gives no memory that can be run.
func NewImage(processor Processor) (*Image, error) {
	if processor.Call == nil {
		return nil, errUnavailable
	}
	memory, err := reserve(imageSize)
	if err != nil {
		return nil, err
	}
	im := &Image{
		processor: processor, runtime: processor.Runtime(), memory: memory, context: (*Context)(unsafe.Pointer(&memory[0])),
		end: CodeStart, units: map[int]*Unit{}, calls: map[Address]int{}, classes: map[question]Address{},
		exits: []Stop{{Exit: Exit{Reason: Declined}}, {Exit: Exit{Reason: Returned}}},
	}
	im.cleanup = runtime.AddCleanup(im, release, memory) // for a session that is just let go
	if err := errors.Join(protect(memory[:CodeStart], writable), protect(memory[stackStart:], writable), im.write(im.runtime.Bytes)); err != nil {
		im.Free()
		return nil, err
	}
	return im, nil
}

// Free gives the memory back to the system.
func (im *Image) Free() {
	im.cleanup.Stop()
	release(im.memory)
	*im = Image{}
}

// Bytes returns about what all the units cost.
func (im *Image) Bytes() int { return im.bytes }

// Broken reports whether the system has refused to make code executable again, so that none may run.
func (im *Image) Broken() bool { return im.broken }

// Add generates the code for a plan whose routines have numbers below count.
func (im *Image) Add(plan *Plan, count int) (*Unit, error) {
	for ; im.numbered < count; im.numbered++ {
		im.point(TableEntry(im.numbered), im.runtime.Decline)
	}
	unit := &Unit{plan: plan, address: im.end}
	code := im.processor.Generate(plan, Placement{Address: im.end, FirstExit: len(im.exits), Runtime: im.runtime, Callee: im.callee, Classes: im.classTable})
	if err := im.write(code.Bytes); err != nil {
		return nil, err
	}
	for _, pc := range slices.Sorted(maps.Keys(plan.Entries)) {
		if at := plan.Entries[pc]; plan.Reached(at) {
			_, loads := plan.Transfers(Outside, Before(at))
			unit.entries = append(unit.entries, entry{pc, code.Starts[at], loads})
		}
	}
	for _, exit := range code.Exits {
		im.exits = append(im.exits, plan.stop(exit))
	}
	for address, at := range code.Calls {
		im.calls[address], im.exits = len(im.exits), append(im.exits, plan.stop(Exit{Reason: Declined, At: at}))
	}
	im.usesHeap = im.usesHeap || slices.ContainsFunc(plan.Code, func(in Instruction) bool { return in.Far || in.Virtual || in.hasPointer() || in.Op == New })
	if !plan.Routine.IsEntry() {
		im.units[plan.Routine.Number] = unit
		im.point(TableEntry(plan.Routine.Number), unit.address)
	}
	unit.Bytes = len(code.Bytes) + len(plan.Code)*int(unsafe.Sizeof(Instruction{})+3*mostTracked)
	im.bytes += unit.Bytes
	return unit, nil
}

func (im *Image) callee(number int) (Address, bool) {
	if unit := im.units[number]; unit != nil {
		return unit.address, true
	}
	return 0, false
}

// write appends code. Its pages cannot be run meanwhile, and need not be: only
// the image's own machine runs them.
func (im *Image) write(code []byte) error {
	const page = 1 << 12
	end := im.end + Address(len(code))
	if end > stackStart-page {
		return ErrFull
	}
	pages := im.memory[im.end&^(page-1) : (end+page-1)&^(page-1)]
	err := protect(pages, writable)
	if err == nil {
		copy(im.memory[im.end:], code)
		err = protect(pages, executable)
	}
	im.end, im.broken = aligned(end), err != nil
	return err
}

// aligned rounds up to a line of the processor's cache.
func aligned(a Address) Address { return (a + 63) &^ 63 }

func (im *Image) pointer(to Address) uint64 { return pointerTo(im.memory) + uint64(to) }

func (im *Image) address(pointer uint64) Address { return Address(pointer - im.pointer(0)) }

// point stores a pointer at an address, and follow reads it back.
func (im *Image) point(at, to Address) { binary.NativeEndian.PutUint64(im.memory[at:], im.pointer(to)) }

func (im *Image) follow(at Address) Address {
	return im.address(binary.NativeEndian.Uint64(im.memory[at:]))
}

// pointerTo is sound for as long as the slice is alive, since Go does not move what is on its heap.
func pointerTo[E any](slice []E) uint64 {
	return uint64(uintptr(unsafe.Pointer(unsafe.SliceData(slice))))
}
