package pmachine

import (
	"fmt"
	"iter"
	"strconv"

	"pl0i/internal/pcode"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Frame is an activation record, with the operands above it.
type Frame struct {
	Base, Top int // its cells are those from Base up to Top
	Depth     int // 0 for the main program
	// Address is that of its next instruction or, in a caller, of its CAL.
	Address int
}

// Frame returns the current record.
func (m *Machine) Frame() Frame { return Frame{m.B, m.T, m.Depth, m.P} }

// Frames yields the records along the dynamic links, the current one first. It
// stops at a link that has been overwritten.
func (m *Machine) Frames() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for frame := m.Frame(); yield(frame) && frame.Depth > 0; {
			caller, address, err := m.links(frame.Base)
			if err != nil {
				return
			}
			frame = Frame{caller, frame.Base, frame.Depth - 1, address - 1}
		}
	}
}

// Enclosing yields frame, and then the records along its static links. It is for generated code.
func (m *Machine) Enclosing(frame Frame) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		wanted := frame.Base
		for outer := range m.Frames() {
			if outer.Base != wanted || outer.Depth > frame.Depth {
				continue
			}
			if !yield(outer) || outer.Depth == 0 {
				return
			}
			wanted = int(m.cells[outer.Base+StaticLink])
		}
	}
}

// RoutineOf returns what frame is a record of. It is nil for the main program, and in a listing.
func (m *Machine) RoutineOf(frame Frame) *typed.Routine {
	return m.Program.Sites[frame.Address].Block.Routine
}

// NameOf names frame's routine. In a listing that is by the address that was called.
func (m *Machine) NameOf(frame Frame) string {
	if routine := m.RoutineOf(frame); routine != nil {
		return routine.Name
	}
	if frame.Depth == 0 {
		return "main"
	}
	if _, address, err := m.links(frame.Base); err == nil {
		return "procedure " + strconv.FormatInt(m.Program.Code[address-1].A, 10)
	}
	return "a procedure"
}

// AddressOf returns where a variable that is in sight in frame keeps its value.
func (m *Machine) AddressOf(variable *typed.Symbol, frame Frame) int {
	if variable.Owner == nil {
		return m.Program.Layout.Address(variable)
	}
	base, _ := m.base(frame.Base, int64(m.RoutineOf(frame).Level-variable.Level)) // generated code keeps its links
	if variable.Kind == typed.Reference {
		return int(m.cells[base+variable.Address])
	}
	return base + variable.Address
}

// Cell returns the cell at address, which is in a Frame or is one of its links.
func (m *Machine) Cell(address int) int64 { return m.cells[address] }

// Text returns the string that cell stands for, or "" if it is none.
func (m *Machine) Text(cell int64) string { return m.strings.text(cell) }

// Untyped returns a cell that no declaration describes: a string if it looks
// like one, and otherwise an integer. A real shows as its bits.
func (m *Machine) Untyped(address int) types.Datum {
	if m.Text(m.cells[address]) != "" {
		return m.Datum(types.String, address)
	}
	return m.Datum(types.Integer, address)
}

// Datum returns the value of type t that starts at address.
func (m *Machine) Datum(t *types.Type, address int) types.Datum {
	return types.Datum{Type: t, Cells: m.cells[address : address+t.Size], Text: m.Text}
}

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
		return &advice{err, m.whyOverwritten()}
	}
	m.move(m.B, m.T-results, results)
	m.floor = min(caller+typed.LinkCells, m.B)
	m.kept = 0
	m.T = m.B + results
	m.B, m.P = caller, address
	m.Depth--
	return nil
}
