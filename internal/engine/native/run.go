package native

import (
	"runtime"

	"pl0i/internal/runtime/heap"
)

// A Machine is the state of the portable engine, as native code needs it.
type Machine struct {
	Memory  []int64
	Guarded []bool
	Heap    *heap.Heap
	// StackEnd is the cell that no frame may pass.
	StackEnd int
}

// An activation lasts from Start to Unwind.
//
// A native call only pushes its return address. The links of its frame, and the
// frames of inlined calls, are not written unless Unwind needs them. A stop for
// a page, a turn or a helper keeps the processor's stack, and so costs the same
// at any depth.
type activation struct {
	active  bool
	ceiling int // no frame may pass this cell either
	stopped site
}

// A Stop says where and why native code has stopped.
type Stop struct {
	Reason  Reason
	Routine int // with PC, the portable instruction that is next; not for Returned
	PC      int
	Frame   int
	Detail  int64 // the page that must be saved, or the result for Returned
}

// Active reports whether there is an activation.
func (im *Image) Active() bool { return im.active }

// Size returns how many cells the unit needs from its frame on.
func (u *Unit) Size() int { return u.plan.Size }

// Start runs unit from the place pc of its routine, with its frame at frame. Calls
// go up from the cell base, at most so many deep. It reports false, having done
// nothing, if the code cannot be entered there or lacks room.
func (im *Image) Start(m *Machine, unit *Unit, pc, frame, base, calls int) (Stop, bool) {
	// A frame takes FirstParam cells or more, so one limit on cells bounds the depth too.
	const mostCalls = (imageSize-stackStart)/8 - 16
	im.ceiling = base + int(FirstParam)*min(calls, mostCalls)
	entry, ok := unit.entries[pc]
	if !ok || frame+unit.plan.Size > min(m.StackEnd, im.ceiling) {
		return Stop{}, false
	}
	for _, load := range entry.loads {
		im.context.Registers[load.Register] = m.Memory[frame+int(load.Slot)]
	}
	im.point(imageSize-8, im.runtime.Return)
	im.active, im.context.Frame, im.context.Stack = true, uint64(frame), im.pointer(imageSize-8)
	return im.run(m, im.runtime.Resume, entry.address), true
}

// Resume goes on after a stop for a page, a turn or a helper.
func (im *Image) Resume(m *Machine) Stop {
	if im.stopped.Reason == Helped {
		return im.run(m, im.runtime.Enter, im.stopped.Resume)
	}
	return im.run(m, im.runtime.Resume, im.stopped.Resume)
}

func (im *Image) run(m *Machine, through, target Address) Stop {
	c := im.context
	c.Memory, c.Guarded = pointerTo(m.Memory), pointerTo(m.Guarded)
	c.Limit, c.Target = uint64(min(m.StackEnd, im.ceiling)), im.pointer(target)
	if im.usesHeap {
		c.Heap.take(m.Heap)
	}
	im.processor.Call(uintptr(im.pointer(through)))
	if im.usesHeap {
		c.Heap.giveBack(m.Heap)
	}
	runtime.KeepAlive(m)
	switch im.stopped = im.exits[c.Exit]; im.stopped.Reason {
	case Returned:
		im.active = false
		return Stop{Reason: Returned, Detail: int64(c.Detail)}
	case Declined: // as if it had stopped before the call
		im.stopped = im.calls[im.follow(im.address(c.Stack))]
		c.Stack, c.Frame = c.Stack+8, c.Frame-uint64(im.stopped.instruction().Offset)
	default:
	}
	in := im.stopped.instruction()
	return Stop{im.stopped.Reason, in.Level.Routine.Number, in.PC, int(c.Frame) + int(in.Level.Base), int64(c.Detail)}
}

func (s site) instruction() *Instruction { return &s.plan.Code[s.At] }

// Unwind ends the activation, and leaves memory as the portable engine would have
// it at the last stop. It returns how many calls have begun since Start.
func (im *Image) Unwind(memory []int64) (calls int) {
	at, frame := im.stopped, int(im.context.Frame)
	if at.Reason != Helped {
		at.plan.unsaved(Before(at.At), func(t Transfer) { memory[frame+int(t.Slot)] = im.context.Registers[t.Register] })
	}
	link := func(callee, caller int, returnLink int64) {
		memory[callee+int(Zero)], memory[callee+int(ReturnLink)], memory[callee+int(DynamicLink)] = 0, returnLink, int64(caller)
		calls++
	}
	im.active = false
	for stack := im.address(im.context.Stack); ; stack += 8 {
		for level := at.instruction().Level; level.Caller != nil; level = level.Caller {
			link(frame+int(level.Base), frame+int(level.Caller.Base), level.link)
		}
		if stack == imageSize-8 {
			return calls
		}
		callee, spare := frame, at.plan.Routine.Spare
		at = im.calls[im.follow(stack)]
		call := at.instruction()
		frame -= spare + int(call.Offset)
		link(callee, frame+int(call.Level.Base), call.Link)
	}
}
