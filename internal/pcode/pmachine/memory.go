package pmachine

import (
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

// cellsAllowed returns how many cells the strings leave room for.
func (m *Machine) cellsAllowed() int { return int((m.options.MaxMemory - m.strings.bytes) / cellSize) }

func (m *Machine) outOfMemory(what string) error {
	return advise("--max-memory sets the limit", "out of memory: %s would pass the limit of %s", what, source.Bytes(m.options.MaxMemory))
}

// Preset gives a global its value, before the first instruction runs.
func (m *Machine) Preset(variable *typed.Symbol, value types.Datum) error {
	if err := m.preset(m.Program.Layout.Address(variable), value); err != nil {
		return m.report(err)
	}
	return nil
}

func (m *Machine) preset(address int, value types.Datum) error {
	m.kept = m.Program.Layout.Size
	if err := m.reserve(m.kept); err != nil {
		return err
	}
	for offset, cell := range value.Cells {
		if cell == 0 { // a page that is never written takes no memory
			continue
		}
		if value.Type.ScalarAt(offset) == types.String {
			var err error
			if cell, err = m.newString(value.Text(cell)); err != nil {
				return err
			}
		}
		m.cells[address+offset] = cell
	}
	return nil
}

// Global returns what a variable of the main program holds.
func (m *Machine) Global(variable *typed.Symbol) types.Datum {
	return m.Datum(variable.Type, m.Program.Layout.Address(variable))
}
