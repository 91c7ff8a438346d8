package pmachine

import (
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// top returns the cell that lies n below the top one.
func (m *Machine) top(n int) int64 { return m.cells[m.T-1-n] }

func (m *Machine) push(cell int64) { m.replace(0, cell) }

// replace pops n cells and pushes one.
func (m *Machine) replace(n int, cell int64) {
	m.T += 1 - n
	m.set(m.T-1, cell)
}

func (m *Machine) set(address int, cell int64) {
	if m.history != nil {
		m.history.note(int64(address), m.cells[address], cell, false)
	}
	m.cells[address] = cell
}

// move copies cells downwards, or to where they do not overlap.
func (m *Machine) move(to, from, count int) { m.place(to, m.cells[from:from+count]) }

func (m *Machine) place(to int, cells []int64) {
	if m.history == nil {
		copy(m.cells[to:], cells)
		return
	}
	for i, cell := range cells {
		m.set(to+i, cell)
	}
}

// base follows static links from the record at frame.
func (m *Machine) base(frame int, levels int64) (int, error) {
	for followed := int64(0); followed < levels; followed++ {
		link := m.cells[frame+StaticLink]
		switch {
		case frame == 0:
			return 0, fmt.Errorf("the level %d is too deep: the chain of static links has %d", levels, followed)
		case link < 0 || link >= int64(frame):
			return 0, fmt.Errorf("the static link in cell %d was overwritten with %d", frame, link)
		}
		frame = int(link)
	}
	return frame, nil
}

// inStack checks that count cells from address lie below end.
func inStack(address int64, count, end int) error {
	switch {
	case address < 0:
		return fmt.Errorf("cell %d is outside the stack, which starts at 0", address)
	case end <= 0:
		return fmt.Errorf("cell %d is outside the stack, which is empty", address)
	case address > int64(end-count):
		return fmt.Errorf("cell %d is outside the stack, whose cells are 0..%d", max(address, int64(end)), end-1)
	}
	return nil
}

func (m *Machine) access(in *pcode.Instruction) error {
	base, err := m.base(m.B, in.L)
	if err != nil {
		return err
	}
	address, end := int64(base)+in.A, m.T
	if in.Op == pcode.STO {
		end--
	}
	switch {
	case address == -1 && in.Op == pcode.STO && m.Depth == 0:
		m.T-- // code for the KIV machine drops an argument so, and under the main record there is no cell
		return nil
	case address < 0:
		return inStack(address, 1, end)
	case address >= int64(end):
		return &advice{inStack(address, 1, end), m.whyOutside(base, in.A)}
	}
	switch in.Op {
	case pcode.LOD:
		m.push(m.cells[address])
	case pcode.ADR:
		m.push(address)
	case pcode.SET:
		m.set(int(address), 1)
	case pcode.RED:
		if err := m.read(types.Integer); err != nil {
			return err
		}
		return m.store(in, address, types.Integer, 1)
	default:
		return m.store(in, address, in.Type(), 1)
	}
	return nil
}

// isHidden reports whether in stores into a temporary, which is no variable.
func isHidden(in *pcode.Instruction) bool { return in.Op == pcode.STI && in.L == 1 }

func (m *Machine) showStore(in *pcode.Instruction, t *types.Type) error {
	if !m.options.Stores || isHidden(in) {
		return nil
	}
	return m.options.Output.Line(m.ctx, m.operand(t, m.T-t.Size))
}

// store puts the value on top at an address of the stack, and pops so many cells.
func (m *Machine) store(in *pcode.Instruction, address int64, t *types.Type, pops int) error {
	if err := m.showStore(in, t); err != nil {
		return err
	}
	if m.OnChange == nil && m.history == nil {
		copy(m.cells[address:], m.cells[m.T-t.Size:m.T])
	} else {
		for i, cell := range m.cells[m.T-t.Size : m.T] {
			m.assign(address+int64(i), cell)
		}
	}
	m.T -= pops
	return nil
}

// assign stores in a cell of the stack or the heap, as the program asks.
func (m *Machine) assign(address, cell int64) {
	old := m.cellAt(address)
	if old == cell {
		return
	}
	if m.history != nil {
		m.history.note(address, old, cell, true)
	}
	if OnHeap(address) {
		m.Heap().Store(heap.Address(address), cell)
	} else {
		m.cells[address] = cell
	}
	if m.OnChange != nil {
		m.OnChange(address, old)
	}
}

func (m *Machine) cellAt(address int64) int64 {
	if OnHeap(address) {
		return m.Heap().Cells[heap.Address(address)]
	}
	return m.cells[address]
}

// overwrite is assign for a change that is not to be shown.
func (m *Machine) overwrite(address, cell int64) {
	if OnHeap(address) {
		m.Heap().Store(heap.Address(address), cell)
	} else {
		m.set(int(address), cell)
	}
}

func (m *Machine) loadIndirect(in *pcode.Instruction) error {
	count := int(in.A)
	cells, err := m.cellsAt(in, m.top(0), count, m.T-1)
	if err != nil {
		return err
	}
	if err := m.reserve(m.T + count); err != nil {
		return err
	}
	m.work += count
	m.place(m.T-1, cells)
	m.T += count - 1
	return nil
}

func (m *Machine) storeIndirect(in *pcode.Instruction, t *types.Type) error {
	address := m.top(t.Size)
	if OnHeap(address) {
		return m.storeOnHeap(in, address, t)
	}
	if err := inStack(address, t.Size, m.T-t.Size-1); err != nil {
		return err
	}
	return m.store(in, address, t, t.Size+1)
}

// moveTop is INT. The cells that it adds start at zero, unless a call has just
// put its links and arguments there.
func (m *Machine) moveTop(count int) error {
	if count < 0 {
		m.kept = m.T
		m.T += count
		return nil
	}
	m.work += count
	used := len(m.cells) // any beyond are new, and so zero
	if err := m.reserve(m.T + count); err != nil {
		return err
	}
	for address := max(m.T, m.kept); address < min(m.T+count, used); address++ {
		if m.cells[address] != 0 {
			m.set(address, 0)
		}
	}
	m.T += count
	m.kept = 0
	m.floor = min(m.B+typed.LinkCells, m.T)
	return nil
}
