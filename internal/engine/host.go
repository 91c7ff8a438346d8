package engine

import (
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file holds what a session asks of a machine between runs.

// An outcome is what the last run has to tell its session.
type outcome struct {
	shown        types.Datum
	tookNoBranch bool
}

// TookNoBranch reports whether the last entry ended in an "if" whose missing "else" would have run.
func (m *Machine) TookNoBranch() bool { return m.tookNoBranch }

// Shown returns the last value that the last entry printed as an expression, if any.
func (m *Machine) Shown() (value types.Datum, ok bool) { return m.shown, m.shown.Type != nil }

// Ran sets what Shown and TookNoBranch give, when another machine has run the entry.
func (m *Machine) Ran(shown types.Datum, tookNoBranch bool) { m.outcome = outcome{shown, tookNoBranch} }

// Heap returns the heap. Changes to it join the open transaction; its marks are the machine's own.
func (m *Machine) Heap() *heap.Heap {
	// Until it is first asked for, the heap is empty and needs no marks.
	for m.heap.Marks() <= len(m.past) {
		m.heap.Mark()
	}
	return &m.heap
}

func (m *Machine) heapInUse() bool { return m.heap.Marks() > 0 }

// Text returns the string that a cell stands for.
func (m *Machine) Text(cell int64) string { return m.texts.text(cell) }

// IsText reports whether cell is the handle of a string that is not empty.
func (m *Machine) IsText(cell int64) bool { return m.texts.holds(cell) }

// NewText returns a cell for content. It must be stored before the next string is made.
func (m *Machine) NewText(content string) (int64, error) {
	m.frame = 0 // a failed entry may have stopped inside a call
	return m.newText(content)
}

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
