package pmachine

import (
	"errors"
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/typed/types"
)

// cellsAt returns count cells of the heap, or of the stack below end.
func (m *Machine) cellsAt(in *pcode.Instruction, address int64, count, end int) ([]int64, error) {
	if OnHeap(address) {
		return m.heapCells(in, address, count)
	}
	if err := inStack(address, count, end); err != nil {
		return nil, err
	}
	return m.cells[address:][:count], nil
}

// checkActive is ACT.
func (m *Machine) checkActive(in *pcode.Instruction) error {
	address, field := m.top(int(in.L))-in.A, in.Operand.Field
	record, err := m.cellsAt(in, address, in.Type().Size, m.T)
	if err != nil {
		return err
	}
	for _, variant := range field.Guards() {
		if tag := record[variant.Of.Tag.Offset]; !variant.Matches(tag) {
			return m.Heap().Inactive(m.BlockAt(address), variant.Of, field.Name, tag)
		}
	}
	return nil
}

// storeTag is TAG.
func (m *Machine) storeTag(in *pcode.Instruction) error {
	address, fresh, choice := m.top(1), m.top(0), in.Operand.Field.Selects
	cells, err := m.cellsAt(in, address, 1+choice.Size, m.T-2)
	if err != nil {
		return err
	}
	changes := choice.Active(cells[0]) != choice.Active(fresh)
	if err := m.storeIndirect(in, choice.Tag.Type.Base()); err != nil || !changes {
		return err
	}
	m.work += choice.Size
	for i := range int64(choice.Size) {
		m.overwrite(address+1+i, 0)
	}
	m.tell(Note{Kind: Cleared, Pointer: address + 1, Size: choice.Size})
	return nil
}

// checkRange is RNG.
func (m *Machine) checkRange(in *pcode.Instruction) error {
	if n := m.top(0); n < in.L || n > in.A {
		return errors.New(types.NewRange(in.Type(), in.L, in.A).Outside(n))
	}
	return nil
}

// subscript is IDX.
func (m *Machine) subscript(in *pcode.Instruction) error {
	index := m.top(0)
	if index < in.L || index > in.A {
		name := func(n int64) string { return in.Type().Format(types.Value{Int: n}) }
		return fmt.Errorf("index %s is outside the bounds %s..%s", name(index), name(in.L), name(in.A))
	}
	m.replace(1, index-in.L)
	return nil
}
