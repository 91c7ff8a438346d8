package native

import (
	"encoding/binary"

	"pl0i/internal/runtime/heap"
)

func (c *HeapContext) take(h *heap.Heap) {
	c.Cells, c.Headers, c.Guarded, c.Sites = pointerTo(h.Cells), pointerTo(h.Headers), pointerTo(h.Guarded), pointerTo(h.Sites)
	c.Lists, c.ListCount = pointerTo(h.Lists), uint64(len(h.Lists))
	c.Freed, c.FreedCount, c.FreedRoom = pointerTo(h.Freed), uint64(len(h.Freed)), uint64(cap(h.Freed))
	if h.Fit != heap.Quick {
		c.FreedRoom = c.FreedCount
	}
	c.Top, c.Limit, c.Generation, c.Rover = uint64(h.Top), uint64(h.Limit), uint64(h.Generation), uint64(h.Rover)
}

func (c *HeapContext) giveBack(h *heap.Heap) {
	h.Freed, h.Top, h.Generation, h.Rover = h.Freed[:c.FreedCount], uint32(c.Top), uint32(c.Generation), uint32(c.Rover)
}

// A question is what a table of classes answers: which method is in a slot, or
// whether the class descends from another.
type question struct {
	virtual bool
	about   int64
}

func (in *Instruction) question() question {
	if in.Virtual {
		return question{true, int64(in.Callee)}
	}
	return question{false, in.Offset}
}

// classTable gives the first table, which stays empty, to the questions that find no room.
func (im *Image) classTable(in *Instruction) Address {
	if next := Address(classStart + 8*MostClasses*(len(im.classes)+1)); im.classes[in.question()] == 0 && next < CodeStart {
		im.classes[in.question()] = next
	}
	return max(classStart, im.classes[in.question()])
}

// LearnMethod notes the code that a class has in a slot of its VMT.
func (im *Image) LearnMethod(class int64, slot int, unit *Unit) {
	im.learn(question{true, int64(slot)}, class, im.pointer(unit.address))
}

// LearnDescent notes whether a class descends from another.
func (im *Image) LearnDescent(class, ancestor int64, descends bool) {
	answer := uint64(1)
	if descends {
		answer++
	}
	im.learn(question{false, ancestor}, class, answer)
}

func (im *Image) learn(q question, class int64, answer uint64) {
	if table := im.classes[q]; table != 0 && class < MostClasses {
		binary.NativeEndian.PutUint64(im.memory[table+Address(8*class):], answer)
	}
}
