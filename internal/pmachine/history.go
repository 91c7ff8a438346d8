package pmachine

import (
	"slices"

	"pl0i/internal/types"
)

const (
	// RememberedSteps is how many marks Back can return to, unless the cells
	// that they changed take more than mostWrites.
	RememberedSteps = 100_000
	mostWrites      = 1 << 24 // 256 MiB
)

// A history holds what it takes to return to a mark: the registers there, and
// the old value of each cell that has been written since.
type history struct {
	marks  []mark
	writes []write
	tape   []types.Value // all that the input has given
}

type mark struct {
	Registers
	writes int
}

type write struct {
	old     int64
	address int32 // the memory limit keeps it small enough
	stored  bool  // by STO or STI
}

func (h *history) note(address int, old, fresh int64, stored bool) {
	if old == fresh || len(h.marks) == 0 {
		return
	}
	if h.writes = append(h.writes, write{old, int32(address), stored}); len(h.writes) > mostWrites {
		h.forget((len(h.marks) + 1) / 2)
	}
}

// forget drops the n oldest marks.
func (h *history) forget(n int) {
	dropped := len(h.writes)
	if n < len(h.marks) {
		dropped = h.marks[n].writes
	}
	h.marks, h.writes = slices.Delete(h.marks, 0, n), slices.Delete(h.writes, 0, dropped)
	for i := range h.marks {
		h.marks[i].writes -= dropped
	}
}

// Mark remembers the present state, for Back.
func (m *Machine) Mark() {
	if m.history == nil {
		m.history = &history{tape: make([]types.Value, m.reads)}
	}
	h := m.history
	if len(h.marks) == 2*RememberedSteps {
		h.forget(RememberedSteps)
	}
	h.marks = append(h.marks, mark{m.Registers, len(h.writes)})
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
		if w.stored {
			m.change(int(w.address), w.old)
		} else {
			m.cells[w.address] = w.old
		}
	}
	m.Registers, h.marks, h.writes = last.Registers, h.marks[:len(h.marks)-1], h.writes[:last.writes]
	return true
}

// fromInput returns what take gives, or what it gave before a step back.
func (m *Machine) fromInput(take func() (types.Value, error)) (value types.Value, err error) {
	h := m.history
	if h != nil && m.reads < len(h.tape) {
		value = h.tape[m.reads]
	} else if value, err = take(); err != nil {
		return value, err
	} else if h != nil {
		h.tape = append(h.tape, value)
	}
	m.reads++
	return value, nil
}
