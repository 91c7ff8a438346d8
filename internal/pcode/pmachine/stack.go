package pmachine

import (
	"fmt"

	"pl0i/internal/pcode"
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
		m.history.note(address, m.cells[address], cell, false)
	}
	m.cells[address] = cell
}

// move copies cells downwards, or to where they do not overlap.
func (m *Machine) move(to, from, count int) {
	if m.history == nil {
		copy(m.cells[to:to+count], m.cells[from:])
		return
	}
	for i := range count {
		m.set(to+i, m.cells[from+i])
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
		return m.store(int(address), types.Integer, 1)
	default:
		return m.store(int(address), in.Type(), 1)
	}
	return nil
}

// store puts the value on top at address, and pops so many cells.
func (m *Machine) store(address int, t *types.Type, pops int) error {
	if m.options.Stores {
		if err := m.options.Output.Line(m.ctx, m.Datum(t, m.T-t.Size)); err != nil {
			return err
		}
	}
	for i, cell := range m.cells[m.T-t.Size : m.T] {
		if m.history != nil {
			m.history.note(address+i, m.cells[address+i], cell, true)
		}
		m.change(address+i, cell)
	}
	m.T -= pops
	return nil
}

func (m *Machine) change(address int, cell int64) {
	old := m.cells[address]
	m.cells[address] = cell
	if m.OnChange != nil && cell != old {
		m.OnChange(address, old)
	}
}

func (m *Machine) loadIndirect(count int) error {
	address := m.top(0)
	if err := inStack(address, count, m.T-1); err != nil {
		return err
	}
	if err := m.reserve(m.T + count); err != nil {
		return err
	}
	m.work += count
	m.move(m.T-1, int(address), count)
	m.T += count - 1
	return nil
}

func (m *Machine) storeIndirect(t *types.Type) error {
	address := m.top(t.Size)
	if err := inStack(address, t.Size, m.T-t.Size-1); err != nil {
		return err
	}
	return m.store(int(address), t, t.Size+1)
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
