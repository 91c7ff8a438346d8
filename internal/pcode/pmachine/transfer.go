package pmachine

import (
	"cmp"
	"slices"

	"pl0i/internal/pcode"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// transfer runs an instruction of input or output.
func (m *Machine) transfer(in *pcode.Instruction) error {
	output := m.options.Output
	m.work = workBetweenPolls
	switch in.Op {
	case pcode.REA:
		return m.read(in.Type())
	case pcode.RLN:
		_, err := m.fromInput(func() (types.Value, error) { return types.Value{}, m.options.Input.DropLine(m.ctx) })
		return err
	case pcode.PUT:
		return m.put(in.Type(), int(in.A))
	case pcode.WRI:
		if in.L == 1 {
			return m.show(in.Type())
		}
		if err := m.put(in.Type(), 0); err != nil {
			return err
		}
	case pcode.WLN:
		if in.A == 1 {
			return output.CloseLine()
		}
	}
	return output.EndStatement(false)
}

// put writes a value that has so many of width and decimals above it.
func (m *Machine) put(t *types.Type, formats int) (err error) {
	output, start := m.options.Output, m.T-formats-t.Size
	if t == types.String {
		if _, err := m.strings.find(m.cells[start]); err != nil {
			return err
		}
	}
	m.noteShown(t, start)
	switch formats {
	case 0:
		err = output.Value(m.ctx, m.operand(t, start))
	case 1:
		err = output.Padded(m.operand(t, start), m.top(0))
	default:
		err = output.Fixed(realIn(m.top(2)), m.top(1), m.top(0))
	}
	if err == nil {
		m.T = start
	}
	return err
}

func (m *Machine) noteShown(t *types.Type, start int) {
	if m.site().Shows {
		m.Shown = m.Over(t, slices.Clone(m.cells[start:start+t.Size]))
	}
}

// show writes the value of an expression entry, and what its pointers lead to.
func (m *Machine) show(t *types.Type) error {
	m.noteShown(t, m.T-t.Size)
	if err := m.options.Output.Followed(m.ctx, m.operand(t, m.T-t.Size)); err != nil {
		return err
	}
	m.T -= t.Size
	return nil
}

func (m *Machine) read(t *types.Type) error {
	value, err := m.fromInput(func() (types.Value, error) { return m.options.Input.Read(m.ctx, t, m.readName()) })
	if err != nil {
		return err
	}
	return m.give(0, t, value)
}

// readName names the place that is being read, as in "a[3]".
func (m *Machine) readName() string {
	place := m.Program.Sites[m.P].Place
	if place == nil {
		return "input"
	}
	root := typed.Root(place)
	if root != nil && place == root {
		return root.Symbol.Name
	}
	address := m.top(0)
	if root == nil {
		name, _ := m.HeapName(address, place.About().Type)
		return cmp.Or(name, "input")
	}
	start := m.AddressOf(root.Symbol, m.Frame())
	path, _ := m.Datum(root.Symbol.Type, start).Path(int(address-start), place.About().Type)
	return root.Symbol.Name + path
}

// HeapName names the part of type part, or the scalar, at a heap address, as in
// "@1.v", and gives its type. That is nil if the block is gone.
func (m *Machine) HeapName(address int64, part *types.Type) (string, *types.Type) {
	pointer := m.BlockAt(address)
	if pointer == 0 {
		return "", nil
	}
	path, t := m.Block(pointer).Path(int(address-pointer), part)
	return types.Nil.Format(types.Value{Int: pointer}) + path, t
}
