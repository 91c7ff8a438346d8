package pmachine

import (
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
	switch formats {
	case 0:
		err = output.Value(m.ctx, m.Datum(t, start))
	case 1:
		err = output.Padded(m.Datum(t, start), m.top(0))
	default:
		err = output.Fixed(realIn(m.top(2)), m.top(1), m.top(0))
	}
	if err == nil {
		m.T = start
	}
	return err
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
	if place == root {
		return root.Symbol.Name
	}
	path, _ := root.Type.Path(int(m.top(0))-m.AddressOf(root.Symbol, m.Frame()), place.About().Type)
	return root.Symbol.Name + path
}
