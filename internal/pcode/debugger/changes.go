package debugger

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	mostTracked = 256 // cells, whose changes since the last stop are known
	mostShown   = 12
	briefValue  = 60 // characters
	// stackName is what a listing's stack is called, as in Wirth's interpreter.
	stackName = "s"
)

// changes are what has happened since the last stop.
type changes struct {
	cells      []change // in order of address
	overflowed bool
	undoing    bool     // the machine is going back, and no watch holds
	watched    []string // worded at once, as their frames may go
	notes      []string
}

type change struct {
	address int64
	old     int64
	oldText string // a string may be freed before it is shown
	watched bool
}

func (d *Debugger) findChange(address int64) (int, bool) {
	return slices.BinarySearchFunc(d.cells, address, func(c change, address int64) int { return cmp.Compare(c.address, address) })
}

// forget drops the changes to cells that are gone.
func (d *Debugger) forget(start, end int64) {
	from, _ := d.findChange(start)
	to, _ := d.findChange(end)
	d.cells = slices.Delete(d.cells, from, to)
}

func (d *Debugger) addNote(note string) {
	d.notes = append(d.notes[max(0, len(d.notes)-mostShown+1):], note)
}

// noteChange keeps the value that a cell had at the last stop.
func (d *Debugger) noteChange(address, old int64) {
	fresh := change{address: address, old: old, oldText: d.machine.OwnText(old)}
	if len(d.watches) > 0 && !d.undoing && len(d.watched) < mostShown && d.isWatched(address) {
		if line := d.describe(fresh); line != "" {
			fresh.watched = true
			d.watched = append(d.watched, line)
		}
	}
	switch i, known := d.findChange(address); {
	case known:
		d.cells[i].watched = fresh.watched
	case len(d.cells) < mostTracked:
		d.cells = slices.Insert(d.cells, i, fresh)
	default:
		d.overflowed = true
	}
}

// noteReturn forgets the cells of the frame that has gone, and may tell its result.
func (d *Debugger) noteReturn(before pmachine.Registers, tell bool) {
	d.forget(int64(before.B), heap.FirstPointer)
	routine := before.Program.Sites[before.P].Block.Routine
	if tell && before.Program.Code[before.P].Op == pcode.RTV && routine != nil {
		d.addNote(routine.Name + " returned " + d.machine.Datum(routine.Result.Type, int64(before.B)).Brief(briefValue))
	}
}

// isWatched also knows a cell by the var parameter that it is stored through.
func (d *Debugger) isWatched(address int64) bool {
	m := d.machine
	covered := func(variable *typed.Symbol, start int64) bool {
		if variable == nil || !slices.ContainsFunc(d.watches, func(w watch) bool { return d.reaches(w, variable, int(address-start)) }) {
			return false
		}
		path, _ := m.Datum(variable.Type, start).Path(int(address-start), nil)
		return slices.ContainsFunc(d.watches, func(w watch) bool { return w.covers(variable.Name, path) })
	}
	if d.isListing() {
		name := fmt.Sprintf("[%d]", address)
		return slices.ContainsFunc(d.watches, func(w watch) bool { return w.covers(stackName, name) })
	}
	if root := typed.Root(d.site().Place); root != nil && covered(root.Symbol, m.AddressOf(root.Symbol, m.Frame())) {
		return true
	}
	if pmachine.OnHeap(address) {
		return slices.ContainsFunc(d.watches, func(w watch) bool { return w.address <= address && address < w.address+int64(w.size) })
	}
	variable, start, _ := d.owner(int(address))
	return covered(variable, int64(start))
}

// stackVariable returns the stack of a listing, as an array of size cells.
func stackVariable(size int) *typed.Symbol {
	return &typed.Symbol{Name: stackName, Kind: typed.Variable, Type: types.NewArray(0, int64(size-1), types.Integer)}
}

// owner returns the variable that a cell is part of, if any, where that starts, and its frame.
func (d *Debugger) owner(address int) (*typed.Symbol, int, pmachine.Frame) {
	m := d.machine
	switch {
	case address >= m.T:
		return nil, 0, pmachine.Frame{}
	case d.isListing():
		return stackVariable(m.T), 0, m.Frame()
	}
	layout := m.Program.Layout
	if address < d.recordSize(pmachine.Frame{}) {
		i := sort.Search(len(layout.Variables), func(i int) bool { return layout.Address(layout.Variables[i]) > address })
		if i == 0 || address >= layout.Address(layout.Variables[i-1])+layout.Variables[i-1].Size() { // a link, or a temporary
			return nil, 0, pmachine.Frame{}
		}
		return layout.Variables[i-1], layout.Address(layout.Variables[i-1]), pmachine.Frame{}
	}
	for frame := range m.Frames() {
		if frame.Base > address || frame.Depth == 0 {
			continue
		}
		for _, symbol := range m.RoutineOf(frame).Symbols {
			if start := frame.Base + symbol.Address; symbol.Kind != typed.Reference && start <= address && address < start+symbol.Size() {
				return symbol, start, frame
			}
		}
		break
	}
	return nil, 0, pmachine.Frame{}
}

// nameAt names the part of type part, or the scalar, at address.
func (d *Debugger) nameAt(address int64, part *types.Type) (string, *types.Type) {
	if pmachine.OnHeap(address) {
		return d.machine.HeapName(address, part)
	}
	variable, start, frame := d.owner(int(address))
	if variable == nil || start+variable.Size() > d.machine.T {
		return "", nil
	}
	path, t := d.machine.Datum(variable.Type, int64(start)).Path(int(address)-start, part)
	if variable.Owner != nil && frame.Depth != d.machine.Depth {
		path += " in " + d.title(frame)
	}
	return variable.Name + path, t
}

// title tells a frame from others of its routine by its depth.
func title(depth int, name string) string { return "#" + strconv.Itoa(depth) + " " + name }

func (d *Debugger) title(frame pmachine.Frame) string {
	return title(frame.Depth, d.machine.NameOf(frame))
}

// describe words a change as a trace does, or gives "" if none is left to see.
func (d *Debugger) describe(c change) string {
	name, t := d.nameAt(c.address, nil)
	if t == nil {
		return ""
	}
	old, fresh := d.machine.Over(t, []int64{c.old}), d.machine.Datum(t, c.address)
	old.Text = func(cell int64) string { return cmp.Or(c.oldText, d.machine.Text(cell)) }
	switch {
	case c.old != 0 && d.nameBefore(c.address) != name: // the cell was another variant's
		return fmt.Sprintf("%s: inactive -> %s", name, fresh.Brief(briefValue))
	case old.Scalar() == fresh.Scalar():
		return ""
	}
	return fmt.Sprintf("%s: %s -> %s", name, old.Brief(briefValue), fresh.Brief(briefValue))
}

// nameBefore returns what a cell was called at the last stop, when the tags may have been others.
func (d *Debugger) nameBefore(address int64) string {
	swap := func() {
		for i := range d.cells {
			if c := &d.cells[i]; c.address < address && c.address>>32 == address>>32 && !d.isListing() {
				cell := &d.machine.Datum(types.Integer, c.address).Cells[0]
				*cell, c.old = c.old, *cell
			}
		}
	}
	swap() // only within the stack, or the one block
	defer swap()
	name, _ := d.nameAt(address, nil)
	return name
}

// changeLines words all that has changed since the last stop.
func (d *Debugger) changeLines() []string {
	var lines []string
	more := d.overflowed
	for _, c := range d.cells {
		switch line := d.describe(c); {
		case line == "" || c.watched:
		case len(lines) == mostShown:
			more = true
		default:
			lines = append(lines, line)
		}
	}
	if more {
		lines = append(lines, "… and more")
	}
	return slices.Concat(d.notes, lines, d.watched)
}
