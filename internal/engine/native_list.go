package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pl0i/internal/engine/native"
	"pl0i/internal/engine/native/amd64"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// mostListed keeps a listing, which is built whole, quick and within memory.
const mostListed = 200_000

// A NativeLine is one x86-64 instruction, and the source that it comes from.
type NativeLine struct {
	native.Line
	Source *source.Text
	Span   source.Span
}

// A NativeLister lists native code on any system. It has a machine of its own, and runs nothing.
type NativeLister struct {
	m       *Machine
	globals []*typed.Symbol // the variables, in the order of their cells
	inline  bool
	lines   int
}

// ListNative calls use with a lister for code that has these globals. Unless
// inline is set, every call stays a call.
func ListNative(globals []*typed.Symbol, inline bool, use func(*NativeLister) error) error {
	l := &NativeLister{m: New(MaxLimit, nil, nil), inline: inline}
	l.m.ctx, l.m.native.backend = context.Background(), Register
	cells := map[*typed.Symbol]int{} // the session's, which are put back
	defer func() {
		for symbol, cell := range cells {
			symbol.Cell = cell
		}
	}()
	for _, symbol := range globals {
		if _, seen := cells[symbol]; seen || symbol.Kind != typed.Variable {
			continue
		}
		cells[symbol], l.globals = symbol.Cell, append(l.globals, symbol)
		var ok bool
		if symbol.Type.Scalar() {
			symbol.Cell, ok = l.m.scalars.take(1, windowSize)
		}
		if !ok {
			symbol.Cell, ok = l.m.others.take(symbol.Type.Size, MaxLimit/cellSize)
		}
		if !ok {
			return fmt.Errorf("%s is too large for native code", source.Quote(symbol.Name))
		}
	}
	slices.SortFunc(l.globals, func(a, b *typed.Symbol) int { return a.Cell - b.Cell })
	return use(l)
}

// Entry lists the statements of an entry. A long one has several stretches of code.
func (l *NativeLister) Entry(entry *typed.Entry) (stretches [][]NativeLine, err error) {
	for rest := entry.Body.Body; len(rest) > 0; {
		if rest, err = l.m.translateEntry(entry.Source, rest); err != nil {
			return nil, err
		}
		lines, err := l.list(&l.m.entry)
		if err != nil {
			return nil, err
		}
		stretches = append(stretches, lines)
	}
	return stretches, nil
}

// Routine lists a procedure or function that has a body.
func (l *NativeLister) Routine(symbol *typed.Symbol) ([]NativeLine, error) {
	if err := l.translate(symbol); err != nil {
		return nil, err
	}
	return l.list(l.m.routineOf(symbol))
}

// translate first lays out the frames round the routine, as calling it would have.
func (l *NativeLister) translate(symbol *typed.Symbol) error {
	if parent := symbol.Routine.Parent; parent != nil && l.m.layouts[parent] == nil {
		if err := l.translate(&typed.Symbol{Name: parent.Name, Kind: typed.Procedure, Routine: parent}); err != nil {
			return err
		}
	}
	if r := l.m.routineOf(symbol); r.start == nil {
		return l.m.translateRoutine(r)
	}
	return nil
}

func (l *NativeLister) list(r *routine) ([]NativeLine, error) {
	processor, inlinable := amd64.Processor(), l.m.inlinable
	if !l.inline {
		inlinable = func(int) *native.Routine { return nil }
	}
	plan, err := l.m.plan(r, processor, inlinable)
	if err != nil {
		return nil, err
	}
	var lines []NativeLine
	for _, line := range plan.List(processor, &namer{NativeLister: l, copies: map[*routine]map[registerAt]string{}, locals: map[*typed.Routine][]*typed.Symbol{}}) {
		in := &plan.Code[line.At]
		from := l.m.native.routines[in.Level.Routine.Number]
		span := from.sites[in.PC].span()
		if in.Op == native.Enter && from != &l.m.entry {
			span = from.symbol.Routine.Decl.Name.Span
		}
		lines = append(lines, NativeLine{line, from.source, span})
	}
	if l.lines += len(lines); l.lines > mostListed {
		return nil, errors.New("the listing would pass 200,000 instructions; show one procedure at a time")
	}
	return lines, nil
}
