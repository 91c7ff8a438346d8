package eval

import (
	"errors"
	"slices"

	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// largestLast is the most cells that "_" keeps, as each step of undo may hold on to one.
const largestLast = 1 << 16

// A lastValue is what an expression entry printed, apart from any machine. It
// lies outside the store, so that keeping it is no change to be undone.
type lastValue struct {
	typ    *types.Type
	scalar types.Value
	cells  []int64        // of an array or record that is not too large
	texts  map[int]string // its strings, by their offsets
}

// keepLast makes "_" the value that the entry has just printed, if there is one.
func (s *Session) keepLast() {
	shown, ok := s.machine.Shown()
	if !ok {
		return
	}
	switch s.last = (&lastValue{typ: shown.Type}); {
	case shown.Type.Kind == types.PointerKind:
		s.last.cells = []int64{shown.Cells[0]}
	case shown.Type.Scalar():
		s.last.scalar = shown.Scalar()
	case shown.Type.Size <= largestLast:
		s.last.cells, s.last.texts = slices.Clone(shown.Cells), map[int]string{}
		for offset := range shown.ScalarsOf(types.StringKind) {
			s.last.texts[offset] = shown.Text(shown.Cells[offset])
		}
	}
}

// lastSymbol returns what "_" stands for: a constant, or else a variable that lasts for this entry.
func (s *Session) lastSymbol() (*typed.Symbol, error) {
	last := s.last
	if last == nil || s.copyOfLast != nil {
		return s.copyOfLast, nil
	}
	symbol := &typed.Symbol{Name: "_", Kind: typed.Constant, Type: last.typ, Value: last.scalar, Used: true}
	switch {
	case last.typ.Size > largestLast:
		return nil, errors.New("the last value was not kept, as it has more than 65,536 cells")
	case last.cells == nil:
		return symbol, nil
	}
	symbol.Kind, symbol.Fixed = typed.Variable, true
	if err := s.machine.Allocate(symbol); err != nil {
		return nil, err
	}
	s.copyOfLast, s.replaced = symbol, append(s.replaced, symbol)
	for offset, cell := range last.cells {
		t, value := types.Integer, types.Value{Int: cell}
		if text, isText := last.texts[offset]; isText {
			t, value = types.String, types.Value{Text: text}
		}
		if err := s.machine.Assign(symbol, offset, t, value); err != nil {
			return nil, err
		}
	}
	return symbol, nil
}
