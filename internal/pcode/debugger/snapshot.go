package debugger

import (
	"cmp"
	"fmt"
	"slices"

	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/result"
	"pl0i/internal/typed"
)

const cellsDrawn = 100 // of those that have no name, in one frame

// A Snapshot is the stopped program as plain values, for a front end that draws
// it. Its text is not escaped.
type Snapshot struct {
	// Step counts the steps that lead here, and "back" can undo all but the first Earliest.
	Step     int    `json:"step"`
	Earliest int    `json:"earliest"`
	Ended    bool   `json:"ended,omitzero"`
	Error    string `json:"error,omitzero"` // the runtime error that it has stopped at
	// Place is the statement that runs next or, after an error, what failed.
	Place       result.Place `json:"place,omitzero"`
	Instruction string       `json:"instruction,omitzero"` // the next, after its address
	P           int          `json:"p"`
	B           int          `json:"b"`
	T           int          `json:"t"`
	Changes     []string     `json:"changes,omitempty"` // since the last stop, as in "x: 0 -> 1"

	// Frames holds the innermost first and the main program's last. MoreFrames
	// counts those that are left out before that one.
	Frames     []Frame `json:"frames"`
	MoreFrames int     `json:"moreFrames,omitzero"`
	Blocks     []Block `json:"blocks,omitempty"` // of the heap, lowest first
	MoreBlocks int     `json:"moreBlocks,omitzero"`
	Events     []Event `json:"events,omitempty"` // in the order in which they will run
	MoreEvents int     `json:"moreEvents,omitzero"`
}

// A Frame is an activation record, with the operands above it.
type Frame struct {
	Name  string       `json:"name"`
	Depth int          `json:"depth"`
	Base  int          `json:"base"`
	Place result.Place `json:"place,omitzero"` // that it has reached
	Cells []Cell       `json:"cells"`
}

// A Role is what a Cell is for.
type Role string

// The roles. A listing names no variables, so all after its links are operands.
const (
	StaticLink    Role = "static"
	DynamicLink   Role = "dynamic"
	ReturnAddress Role = "return"
	Variable      Role = "variable"
	Reference     Role = "reference" // a "var" parameter
	Operand       Role = "operand"
)

// A Cell is a link, an operand or a whole variable.
type Cell struct {
	Address int     `json:"address"`
	Size    int     `json:"size"`
	Role    Role    `json:"role"`
	Holds   string  `json:"holds"` // "static link", "x", "var a", "result of f"
	Value   string  `json:"value"`
	Meaning string  `json:"meaning,omitzero"` // of a value that is an address: "#1 outer", "x = 3"
	Arrows  []Arrow `json:"arrows,omitempty"`
}

// An Arrow leads from a link, a "var" parameter or a pointer to what that stands for.
type Arrow struct {
	Path  string `json:"path,omitzero"` // of a pointer inside the value, as in ".next"
	To    int    `json:"to"`            // a cell of the stack, or of the heap
	Heap  bool   `json:"heap,omitzero"`
	Freed bool   `json:"freed,omitzero"` // it dangles
}

// A Block is a block of the heap, or a hole.
type Block struct {
	Address   int          `json:"address"`
	Size      int          `json:"size"`
	Hole      bool         `json:"hole,omitzero"`
	Garbage   bool         `json:"garbage,omitzero"`
	Type      string       `json:"type,omitzero"`
	Value     string       `json:"value,omitzero"`
	Allocated result.Place `json:"allocated,omitzero"`
	Fields    []Field      `json:"fields,omitempty"` // the first active ones, of a record or an object
	Arrows    []Arrow      `json:"arrows,omitempty"`
}

// A Field is a part of a Block. Its Name, such as ".next", starts the Path of the arrows from it.
type Field struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// An Event is a call that waits in the queue.
type Event struct {
	Time   int64        `json:"time"`
	Call   string       `json:"call"`
	Posted result.Place `json:"posted,omitzero"`
}

// Snapshot describes the program where it stands. It has at most limit frames,
// beside the main program's, and as many blocks and events.
func (d *Debugger) Snapshot(limit int) Snapshot {
	m := d.machine
	s := Snapshot{Ended: m.Halted, P: m.P, B: m.B, T: m.T - 1, Changes: d.changeLines()}
	s.Step, s.Earliest = m.Marks()
	if d.failure != nil {
		s.Error = d.failure.Message
	}
	if !m.Halted {
		s.Place, s.Instruction = d.placeOf(m.Frame()), instructionAt(m.Registers)
	}
	s.Frames, s.MoreFrames = d.frames(limit)
	s.Blocks, s.MoreBlocks = d.blocks(limit)
	s.Events, s.MoreEvents = d.events(limit)
	return s
}

// Step returns what a Snapshot would. It may be asked while a command runs.
func (d *Debugger) Step() int {
	made, _ := d.machine.Marks()
	return made
}

// placeOf returns the statement that frame stands at, or the part of it that is under way.
func (d *Debugger) placeOf(frame pmachine.Frame) result.Place {
	site := d.machine.Program.Sites[frame.Address]
	if d.failure != nil || frame.Depth < d.machine.Depth {
		return result.Place{Source: site.Block.Source, Span: site.Span}
	}
	return result.Place{Source: site.Block.Source, Span: site.Statement}
}

func (d *Debugger) frames(limit int) (frames []Frame, more int) {
	all := slices.Collect(d.machine.Frames())
	more = max(0, len(all)-1-limit)
	for i, frame := range all {
		if i < limit || i == len(all)-1 {
			cells := slices.Concat(d.links(frame, all), d.variableCells(frame), d.operands(frame))
			frames = append(frames, Frame{d.machine.NameOf(frame), frame.Depth, frame.Base, d.placeOf(frame), cells})
		}
	}
	return frames, more
}

func (d *Debugger) links(frame pmachine.Frame, all []pmachine.Frame) []Cell {
	m := d.machine
	cells := []Cell{
		pmachine.StaticLink:    {Role: StaticLink, Holds: "static link"},
		pmachine.DynamicLink:   {Role: DynamicLink, Holds: "dynamic link"},
		pmachine.ReturnAddress: {Role: ReturnAddress, Holds: "return address"},
	}
	for link := range cells {
		cell := &cells[link]
		cell.Address, cell.Size = frame.Base+link, 1
		if frame.Depth == 0 && (cell.Address >= frame.Top || m.Cell(cell.Address) == 0) {
			cell.Value = "none"
			continue
		}
		cell.Value = d.rawCell(cell.Address)
		to := int(m.Cell(cell.Address))
		i, isBase := slices.BinarySearchFunc(all, to, func(f pmachine.Frame, base int) int { return base - f.Base })
		switch {
		case frame.Depth == 0:
		case link == pmachine.ReturnAddress && m.IsHandler(frame.Depth):
			cell.Meaning = "the event loop"
		case link == pmachine.ReturnAddress:
			cell.Meaning = d.returnsTo(to)
		case isBase:
			cell.Meaning, cell.Arrows = d.title(all[i]), []Arrow{{To: to}}
		}
	}
	return cells
}

func (d *Debugger) returnsTo(address int) string {
	sites := d.machine.Program.Sites
	if address < 1 || address > len(sites) {
		return ""
	}
	line, _ := sites[address-1].Block.Source.Line(sites[address-1].Span.Start)
	return fmt.Sprintf("after the call in line %d", line)
}

// variablesOf returns those that frame has cells for.
func (d *Debugger) variablesOf(frame pmachine.Frame) []*typed.Symbol {
	var symbols []*typed.Symbol
	switch routine := d.machine.RoutineOf(frame); {
	case d.isListing() || !d.isBuilt(frame):
	case routine != nil:
		symbols = slices.Clone(routine.Symbols)
	default:
		symbols = d.globals()
	}
	return slices.DeleteFunc(symbols, func(s *typed.Symbol) bool { return !s.Kind.Stored() || s.Kind == typed.Result && !s.Used })
}

func (d *Debugger) variableCells(frame pmachine.Frame) (cells []Cell) {
	m := d.machine
	for _, symbol := range d.variablesOf(frame) {
		address := m.AddressOf(symbol, frame)
		value := m.Datum(symbol.Type, address)
		cell := Cell{Address: m.CellOf(symbol, frame), Size: symbol.Size(), Role: Variable, Holds: symbol.Name, Value: value.Brief(briefValue), Arrows: d.arrowsFrom(value)}
		switch symbol.Kind {
		case typed.Reference:
			name, _ := d.nameAt(address, symbol.Type)
			cell.Role, cell.Holds = Reference, "var "+symbol.Name
			cell.Value, cell.Meaning = d.rawCell(cell.Address), cmp.Or(name, "a copy")+" = "+cell.Value
			cell.Arrows = []Arrow{{To: heap.Address(address), Heap: pmachine.OnHeap(address)}}
		case typed.Result:
			cell.Holds = "result of " + symbol.Name
		}
		cells = append(cells, cell)
	}
	return cells
}

func (d *Debugger) operands(frame pmachine.Frame) (cells []Cell) {
	start := frame.Base + d.recordSize(frame)
	for address := start; address < frame.Top; address++ {
		if len(cells) == cellsDrawn {
			return append(cells, Cell{Address: address, Size: frame.Top - address, Role: Operand, Holds: "…"})
		}
		cell := Cell{Address: address, Size: 1, Role: Operand, Holds: "operand", Value: d.rawCell(address)}
		if d.isListing() {
			cell.Holds = fmt.Sprintf("offset %d", address-frame.Base)
		}
		cells = append(cells, cell)
	}
	return cells
}
