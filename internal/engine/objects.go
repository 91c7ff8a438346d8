package engine

import (
	"slices"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A class is what the number in an object's cell 0 stands for. Its tables are
// made when they are first needed, and forgotten with the code.
type class struct {
	methods  []*routine // the VMT
	lineage  []int64    // the numbers of its ancestors from TObject down, and its own
	declared *typed.Class
}

// DeclareClass makes a class known, so that its objects can be used whichever machine made them.
func (m *Machine) DeclareClass(declared *typed.Class) {
	number := declared.Type.Referent.Class
	if missing := number + 1 - len(m.classes); missing > 0 {
		m.classes = append(m.classes, make([]class, missing)...)
	}
	if m.classes[number].declared != declared {
		m.classes[number] = class{declared: declared}
	}
}

// class returns the class with the given number, with its tables.
func (m *Machine) class(number int64) *class {
	known := &m.classes[number]
	if known.lineage == nil {
		known.lineage = lineage(known.declared.Type.Referent)
		for _, method := range known.declared.Slots {
			known.methods = append(known.methods, m.routineOf(method))
		}
	}
	return known
}

func (m *Machine) classOf(object int64) *class { return m.class(m.heap.Cells[heap.Address(object)]) }

func lineage(of *types.Referent) (numbers []int64) {
	for ; of != nil; of = of.Parent {
		numbers = append(numbers, int64(of.Class))
	}
	slices.Reverse(numbers)
	return numbers
}

// stepOnHeap does an instruction on a block in full, or says why it fails.
func (m *Machine) stepOnHeap(in *instruction, r *window) (err error) {
	switch h, pointer := &m.heap, r[in.i]; {
	case in.op == opNew:
		r[in.a], err = m.allocate(h.Sites[in.x])
	case in.op == opDescends:
		m.class(r[in.b])
		return nil // and runFast tries again
	case !h.Holds(pointer) || in.op == opDispose && !h.Free(pointer, h.Sites[in.x]):
		return h.Misuse(pointer, typed.Written(in.subject(), in.owner.source))
	case in.op == opLoadField:
		r[in.a] = h.Cells[heap.Address(in.address(r))]
	case in.op == opStoreField:
		h.Store(heap.Address(in.address(r)), in.right(r))
	case in.op == opPin:
		h.Pin(pointer)
	case in.op == opUnpin:
		h.Unpin(pointer)
	}
	if err == nil {
		m.at = in.next
	}
	return err
}

func (m *Machine) allocate(site *heap.Site) (pointer int64, err error) {
	room := func() int64 { return int64(m.room(m.stackTop())) * cellSize }
	pointer, ok := m.heap.Allocate(site, room())
	if !ok && m.makeRoom(func() bool { return room() >= int64(site.Size)*heap.CellBytes }) {
		pointer, ok = m.heap.Allocate(site, room())
	}
	if !ok {
		full := m.outOfMemory("the heap")
		full.hint = heap.MemoryHint
		return 0, full
	}
	m.shareRoom()
	return pointer, nil
}

// freeTraced frees the block at pointer, which is the value of x, and tells any observer.
func (m *Machine) freeTraced(pointer int64, x typed.Expr, by *heap.Site) error {
	made, _ := m.heap.Target(pointer)
	if !m.heap.Free(pointer, by) {
		return m.heap.Misuse(pointer, typed.Written(x, by.Source))
	}
	if !m.observed() || made == nil {
		return nil
	}
	return m.tell(Event{Kind: Freed, Source: by.Source, Name: made.Name, Value: addressText(pointer)})
}
