package pmachine

import (
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/typed"
)

// call is CAL. It writes the links above the top, where the callee's INT takes them in.
func (m *Machine) call(in *pcode.Instruction) error {
	if m.Depth >= maxDepth {
		return advise("does the recursion have a case that ends it?", "the call depth passed the limit of 1,000,000")
	}
	outer, err := m.base(m.B, in.L)
	if err != nil {
		return err
	}
	if err := m.reserve(m.T + typed.LinkCells); err != nil {
		return err
	}
	m.set(m.T+StaticLink, int64(outer))
	m.set(m.T+DynamicLink, int64(m.B))
	m.set(m.T+ReturnAddress, int64(m.P+1))
	m.B, m.P = m.T, int(in.A)
	m.floor = m.B + typed.LinkCells
	m.kept = max(m.kept, m.floor)
	m.Depth++
	return nil
}

// links returns the caller's base and the return address of the record at base.
func (m *Machine) links(base int) (caller, address int, err error) {
	link, next := m.cells[base+DynamicLink], m.cells[base+ReturnAddress]
	switch code := m.Program.Code; {
	case link < 0 || link > int64(base):
		err = fmt.Errorf("the dynamic link in cell %d was overwritten with %d", base+DynamicLink, link)
	case next < 1 || next >= int64(len(code)) || code[next-1].Op != pcode.CAL:
		err = fmt.Errorf("the return address in cell %d was overwritten with %d", base+ReturnAddress, next)
	}
	return int(link), int(next), err
}

// leave returns from a call and hands the top cells to the caller. The main
// program halts instead, and its record stays.
func (m *Machine) leave(results int) error {
	if m.Depth == 0 {
		m.Halted = true
		return nil
	}
	caller, address, err := m.links(m.B)
	if err != nil {
		return advise(`cells 0 to 2 of a record are its links, so a procedure starts with "INT 0 3" or more`, "%w", err)
	}
	m.move(m.B, m.T-results, results)
	m.floor = min(caller+typed.LinkCells, m.B)
	m.kept = 0
	m.T = m.B + results
	m.B, m.P = caller, address
	m.Depth--
	return nil
}
