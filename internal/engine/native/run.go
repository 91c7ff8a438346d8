package native

import (
	"slices"

	"pl0i/internal/runtime/heap"
)

// An activation lasts from Start to Unwind.
//
// A native call only pushes its return address. The links of its frame, and the
// frames of inlined calls, are not written unless Unwind needs them. A stop for
// a page, a turn or a helper keeps the processor's stack, and so costs the same
// at any depth.
type activation struct {
	ceiling int // no frame may pass this cell, whatever room the stack has
	stopped int // the number of the last exit

	// What the context points to, so that it stays alive.
	cells   []int64
	guarded []bool
	heap    *heap.Heap
}

// A Stop is a place where native code stops.
type Stop struct {
	Exit
	Routine, PC int // the portable instruction that is next; not for Returned

	base Slot // of its frame
	plan *Plan
}

func (p *Plan) stop(exit Exit) Stop {
	in := &p.Code[exit.At]
	return Stop{exit, in.Level.Routine.Number, in.PC, in.Level.Base, p}
}

func (s *Stop) instruction() *Instruction { return &s.plan.Code[s.At] }

// Size returns how many cells the unit needs from its frame on.
func (u *Unit) Size() int { return u.plan.Size }

// Start readies unit to run from the place pc of its routine, with its frame at
// frame. Calls go up from the cell base, at most so many deep. It reports false if
// the code cannot be entered there or lacks room.
func (im *Image) Start(unit *Unit, pc int, cells []int64, frame, base, stackEnd, calls int) bool {
	// A frame takes FirstParam cells or more, so one limit on cells bounds the depth too.
	const mostCalls = (imageSize-stackStart)/8 - 16
	im.ceiling = base + int(FirstParam)*min(calls, mostCalls)
	at, ok := slices.BinarySearchFunc(unit.entries, pc, func(e entry, pc int) int { return e.pc - pc })
	if !ok || frame+unit.plan.Size > min(stackEnd, im.ceiling) {
		return false
	}
	c := im.context
	for _, load := range unit.entries[at].loads {
		c.Registers[load.Register] = cells[frame+int(load.Slot)]
	}
	im.point(imageSize-8, im.runtime.Return)
	c.Frame, c.Stack, c.Target, im.stopped = uint64(frame), im.pointer(imageSize-8), im.pointer(unit.entries[at].address), int(Returned)
	return true
}

// Run runs the code after Start, or after a stop for a page, a turn or a helper.
// No frame will pass the cell stackEnd.
func (im *Image) Run(cells []int64, guarded []bool, h *heap.Heap, stackEnd int) *Stop {
	c, through := im.context, im.runtime.Resume
	if im.exits[im.stopped].Reason == Helped {
		through = im.runtime.Enter
	}
	if c.Memory != pointerTo(cells) || c.Guarded != pointerTo(guarded) || im.heap != h {
		im.cells, im.guarded, im.heap = cells, guarded, h
		c.Memory, c.Guarded = pointerTo(cells), pointerTo(guarded)
	}
	if c.Limit = uint64(min(stackEnd, im.ceiling)); im.usesHeap {
		c.Heap.take(h)
	}
	im.processor.Call(uintptr(im.pointer(through)))
	if im.stopped = int(c.Exit); im.usesHeap {
		c.Heap.giveBack(h)
	}
	if im.stopped == int(Declined) { // as if it had stopped before the call
		im.stopped = im.calls[im.follow(im.address(c.Stack))]
		c.Stack, c.Frame = c.Stack+8, c.Frame-uint64(im.exits[im.stopped].instruction().Offset)
	}
	stop := &im.exits[im.stopped]
	c.Target = im.pointer(stop.Resume)
	return stop
}

// Frame returns the innermost frame at the last stop.
func (im *Image) Frame() int { return int(im.context.Frame) + int(im.exits[im.stopped].base) }

// Detail returns the page that the last stop wants saved, or the result if it is Returned.
func (im *Image) Detail() int64 { return int64(im.context.Detail) }

// Work returns about how many instructions the last Run did.
func (im *Image) Work() int { return Fuel - int(im.context.Fuel) }

// Unwind ends the activation, and leaves memory as the portable engine would have
// it at the last stop. It returns how many calls have begun since Start.
func (im *Image) Unwind(memory []int64) (calls int) {
	at, frame := &im.exits[im.stopped], int(im.context.Frame)
	if at.Reason != Helped {
		at.plan.unsaved(Before(at.At), func(t Transfer) { memory[frame+int(t.Slot)] = im.context.Registers[t.Register] })
	}
	link := func(callee, caller int, returnLink int64) {
		memory[callee+int(Zero)], memory[callee+int(ReturnLink)], memory[callee+int(DynamicLink)] = 0, returnLink, int64(caller)
		calls++
	}
	for stack := im.address(im.context.Stack); ; stack += 8 {
		for level := at.instruction().Level; level.Caller != nil; level = level.Caller {
			link(frame+int(level.Base), frame+int(level.Caller.Base), level.link)
		}
		if stack == imageSize-8 {
			return calls
		}
		callee, spare := frame, at.plan.Routine.Spare
		at = &im.exits[im.calls[im.follow(stack)]]
		call := at.instruction()
		frame -= spare + int(call.Offset)
		link(callee, frame+int(call.Level.Base), call.Link)
	}
}
