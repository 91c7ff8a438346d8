package pmachine

import (
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	defaultMemory = 1 << 30
	cellSize      = 8
	leastCells    = 256
)

// reserve makes sure that the cells up to end exist.
func (m *Machine) reserve(end int) error {
	if end <= m.room {
		return nil
	}
	if !m.makeRoom(end, 0) {
		return m.outOfMemory("the stack")
	}
	allowed := m.cellsAllowed()
	if end > len(m.cells) {
		size := max(end+end/8+leastCells, 2*len(m.cells))
		grown := make([]int64, min(size, allowed))
		copy(grown, m.cells)
		m.cells = grown
	}
	m.room = min(len(m.cells), allowed)
	return nil
}

// besideStack returns the bytes of all else that counts towards the limit.
func (m *Machine) besideStack() int64 { return m.strings.bytes + m.Heap().Bytes() + m.queue.Bytes() }

// cellsAllowed returns how many cells the rest leaves room for.
func (m *Machine) cellsAllowed() int { return int((m.options.MaxMemory - m.besideStack()) / cellSize) }

// spare returns the bytes that are left, once one more cell has been pushed.
func (m *Machine) spare() int64 { return int64(m.cellsAllowed()-m.used()-1) * cellSize }

func (m *Machine) outOfMemory(what string) error {
	hint := "--max-memory sets the limit"
	if what == "the heap" {
		hint = heap.MemoryHint
	}
	return advise(hint, "out of memory: %s would pass the limit of %s", what, source.Bytes(m.options.MaxMemory))
}

// Preset gives a global its value, before the first instruction runs. Its strings
// and pointers are the lender's: see Options.
func (m *Machine) Preset(variable *typed.Symbol, cells []int64) error {
	address := m.Program.Layout.Address(variable)
	m.kept = m.Program.Layout.Size
	if err := m.reserve(m.kept); err != nil {
		return m.report(err)
	}
	for offset, cell := range cells {
		if cell != 0 { // a page that is never written takes no memory
			m.cells[address+offset] = cell
		}
	}
	return nil
}

// Global returns what a variable of the main program holds.
func (m *Machine) Global(variable *typed.Symbol) types.Datum {
	return m.operand(variable.Type, m.Program.Layout.Address(variable))
}
