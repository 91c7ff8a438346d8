package engine

import (
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// Assign lets a host pass a value to the next entry. It stores a scalar of
// type t, offset cells into a global variable.
func (m *Machine) Assign(variable *typed.Symbol, offset int, t *types.Type, value types.Value) error {
	m.frame = 0 // a failed entry may have stopped inside a call
	cell, err := m.cell(t, value)
	if err == nil {
		m.preserve(variable.Cell+offset, 1)
		m.memory[variable.Cell+offset] = cell
	}
	return err
}
