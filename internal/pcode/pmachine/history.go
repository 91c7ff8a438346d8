package pmachine

import (
	"slices"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/events"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed/types"
)

const (
	// rememberedSteps is how many marks Back can return to, unless they and the
	// cells that they changed take more than a quarter of the memory limit.
	rememberedSteps       = 100_000
	markBytes, writeBytes = 400, 24 // with those of the heap and the queue
)

// A history holds what it takes to return to a mark: the registers there, and
// the old value of each cell that has been written since.
type history struct {
	marks  []mark
	writes []write
	tape   []types.Value // all that the input has given

	// These two keep marks of their own, in step with the machine's.
	heap  *heap.Heap
	queue *events.Queue[*pcode.Instruction]

	mostBytes int64
	forgotten int // marks
}

type mark struct {
	Registers
	writes int
}

type write struct {
	old     int64
	address int64
	stored  bool // by STO or STI
}

func (h *history) note(address, old, fresh int64, stored bool) {
	if old == fresh || len(h.marks) == 0 {
		return
	}
	h.writes = append(h.writes, write{old, address, stored})
	h.trim()
}

// trim forgets the older half, if the history has grown too large.
func (h *history) trim() {
	if len(h.marks) > 2*rememberedSteps || int64(len(h.marks))*markBytes+int64(len(h.writes))*writeBytes+h.heap.Held() > h.mostBytes {
		h.forget((len(h.marks) + 1) / 2)
	}
}

// forget drops the n oldest marks.
func (h *history) forget(n int) {
	dropped := len(h.writes)
	if n < len(h.marks) {
		dropped = h.marks[n].writes
	}
	h.forgotten += n
	h.heap.Forget(n)
	h.queue.Forget(n)
	h.marks = slices.Delete(h.marks, 0, n)
	h.writes = slices.Delete(h.writes, 0, dropped)
	for i := range h.marks {
		h.marks[i].writes -= dropped
	}
}

// Mark remembers the present state, for Back.
func (m *Machine) Mark() {
	if m.history == nil {
		m.history = &history{heap: m.Heap(), queue: &m.queue, mostBytes: min(m.options.MaxMemory, defaultMemory) / 4}
	}
	h := m.history
	h.trim()
	h.marks = append(h.marks, mark{m.Registers, len(h.writes)})
	h.heap.Mark()
	h.queue.Mark()
}

// Marks returns how many marks lie behind the present state, and how many of
// those have been forgotten.
func (m *Machine) Marks() (made, forgotten int) {
	if h := m.history; h != nil {
		return h.forgotten + len(h.marks), h.forgotten
	}
	return 0, 0
}

// Unmark drops the last n marks, so that Back goes to the one before them. If
// that one has been forgotten, it keeps them.
func (m *Machine) Unmark(n int) {
	if h := m.history; 0 < n && n < len(h.marks) {
		h.marks = h.marks[:len(h.marks)-n]
		h.heap.Unmark(n)
		h.queue.Unmark(n)
	}
}

// Back returns to the last mark and forgets it. It reports whether there was one.
// What was printed stays so, and what was read will be given again.
func (m *Machine) Back() bool {
	h := m.history
	if h == nil || len(h.marks) == 0 {
		return false
	}
	last := h.marks[len(h.marks)-1]
	for _, w := range slices.Backward(h.writes[last.writes:]) {
		now := m.cellAt(w.address)
		if !OnHeap(w.address) {
			m.cells[w.address] = w.old
		}
		if w.stored && m.OnChange != nil {
			m.OnChange(w.address, now)
		}
	}
	h.heap.Back()
	h.queue.Back()
	m.Registers, m.room = last.Registers, 0
	h.marks = h.marks[:len(h.marks)-1]
	h.writes = h.writes[:last.writes]
	return true
}

// fromInput returns what take gives, or what it gave before a step back.
func (m *Machine) fromInput(take func() (types.Value, error)) (types.Value, error) {
	h := m.history
	if h == nil {
		return take()
	}
	if m.reads == len(h.tape) {
		value, err := take()
		if err != nil {
			return value, err
		}
		h.tape = append(h.tape, value)
	}
	m.reads++
	return h.tape[m.reads-1], nil
}
