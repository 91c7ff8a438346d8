package pmachine

import (
	"cmp"
	"fmt"
	"iter"
	"strconv"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/heap"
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
			caller, address, err := m.links(frame)
			if err != nil {
				return
			}
			if !m.IsHandler(frame.Depth) {
				address--
			}
			frame = Frame{caller, frame.Base, frame.Depth - 1, address}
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
	if _, address, err := m.links(frame); err == nil && !m.IsHandler(frame.Depth) && m.Program.Code[address-1].Op == pcode.CAL {
		return "procedure " + strconv.FormatInt(m.Program.Code[address-1].A, 10)
	}
	return "a procedure"
}

// CellOf returns where a variable that is in sight in frame lies on the stack.
func (m *Machine) CellOf(variable *typed.Symbol, frame Frame) int {
	if variable.Owner == nil {
		return m.Program.Layout.Address(variable)
	}
	base, _ := m.base(frame.Base, int64(m.RoutineOf(frame).Level-variable.Level)) // generated code keeps its links
	return base + variable.Address
}

// AddressOf returns where such a variable keeps its value. For a "var" parameter that may be OnHeap.
func (m *Machine) AddressOf(variable *typed.Symbol, frame Frame) int64 {
	if variable.Kind == typed.Reference {
		return m.cells[m.CellOf(variable, frame)]
	}
	return int64(m.CellOf(variable, frame))
}

// Cell returns the cell at address, which is in a Frame or is one of its links.
func (m *Machine) Cell(address int) int64 { return m.cells[address] }

// Text returns the string that cell stands for, or "" if it is none.
func (m *Machine) Text(cell int64) string { return m.strings.text(cell) }

// OwnText is Text for a cell of any type: it passes over the lender's strings, which are never freed.
func (m *Machine) OwnText(cell int64) string { return cmp.Or(m.strings.own(cell), &str{}).text }

// Untyped returns a cell of the stack that no declaration describes.
func (m *Machine) Untyped(address int) types.Datum { return m.Guess(m.cells[address]) }

// Guess takes cell for a string or a heap address if it looks like one, and
// otherwise for an integer. A real shows as its bits.
func (m *Machine) Guess(cell int64) types.Datum {
	d := types.Datum{Type: types.Integer, Cells: []int64{cell}, Text: m.Text}
	if m.strings.own(cell) != nil {
		d.Type = types.String
	} else if m.BlockAt(cell) != 0 {
		d.Type = types.Nil
	}
	return d
}

// Datum returns the value of type t that starts at an address of the stack or the heap.
func (m *Machine) Datum(t *types.Type, address int64) types.Datum {
	if OnHeap(address) {
		return m.Over(t, m.Heap().Cells[heap.Address(address):][:t.Size])
	}
	return m.operand(t, int(address))
}

func (m *Machine) operand(t *types.Type, address int) types.Datum {
	return m.Over(t, m.cells[address:address+t.Size])
}

// Over returns the value of type t that cells hold, such as an event's arguments.
func (m *Machine) Over(t *types.Type, cells []int64) types.Datum {
	return types.Datum{Type: t, Cells: cells, Text: m.Text, Block: m.Heap().Target}
}

// call is CAL.
func (m *Machine) call(in *pcode.Instruction) error {
	outer, err := m.base(m.B, in.L)
	if err != nil {
		return err
	}
	return m.enter(int(in.A), outer, m.P+1)
}

// enter writes the links above the top, where the callee's INT takes them in.
func (m *Machine) enter(entry, outer, returnTo int) error {
	if m.Depth >= maxDepth {
		return advise("does the recursion have a case that ends it?", "the call depth passed the limit of 1,000,000")
	}
	if err := m.reserve(m.T + typed.LinkCells); err != nil {
		return err
	}
	m.set(m.T+StaticLink, int64(outer))
	m.set(m.T+DynamicLink, int64(m.B))
	m.set(m.T+ReturnAddress, int64(returnTo))
	m.B, m.P = m.T, entry
	m.floor = m.B + typed.LinkCells
	m.kept = max(m.kept, m.floor)
	m.Depth++
	return nil
}

// links returns the caller's base and the return address of frame.
func (m *Machine) links(frame Frame) (caller, address int, err error) {
	base := frame.Base
	link, next := m.cells[base+DynamicLink], m.cells[base+ReturnAddress]
	switch {
	case link < 0 || link > int64(base):
		err = fmt.Errorf("the dynamic link in cell %d was overwritten with %d", base+DynamicLink, link)
	case !m.isReturnAddress(next, frame):
		err = fmt.Errorf("the return address in cell %d was overwritten with %d", base+ReturnAddress, next)
	}
	return int(link), int(next), err
}

func (m *Machine) isReturnAddress(address int64, frame Frame) bool {
	code := m.Program.Code
	if m.IsHandler(frame.Depth) {
		return address == int64(m.handling.loop)
	}
	return 1 <= address && address < int64(len(code)) && (code[address-1].Op == pcode.CAL || code[address-1].Op == pcode.CLV)
}

// leave returns from a call and hands the top cells to the caller. The main
// program runs the event loop instead. Then it halts, and its record stays.
func (m *Machine) leave(results int) error {
	if m.Depth == 0 {
		var busy bool
		var err error
		if !m.aside {
			busy, err = m.eventLoop()
		}
		m.Halted = !busy
		return err
	}
	caller, address, err := m.links(m.Frame())
	if err != nil {
		return &advice{err, m.whyOverwritten()}
	}
	m.unpin()
	m.move(m.B, m.T-results, results)
	m.floor = min(caller+typed.LinkCells, m.B)
	m.kept = 0
	m.T = m.B + results
	m.B, m.P = caller, address
	m.Depth--
	return nil
}
