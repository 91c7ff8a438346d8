package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/heap/report"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	eventsListed = 100
	fieldsDrawn  = 12  // of one block
	arrowsDrawn  = 100 // from one variable or block
)

// survey marks the blocks that the program can still reach: from the variables
// and operands of each frame, outermost first, and from the events.
func (d *Debugger) survey() *report.Survey {
	m := d.machine
	var roots []report.Root
	add := func(name string, value types.Datum) {
		if value.Type.Holds(types.PointerKind) {
			roots = append(roots, report.Root{Name: name, Value: value})
		}
	}
	// A cell that has no type counts if it looks like an address on the heap.
	addAddress := func(name func() string, cell int64) {
		if pointer := m.BlockAt(cell); pointer != 0 {
			add(name(), m.Over(types.Nil, []int64{pointer}))
		}
	}
	for _, frame := range slices.Backward(slices.Collect(m.Frames())) {
		for _, symbol := range d.variablesOf(frame) {
			if symbol.Kind == typed.Reference {
				addAddress(func() string { return d.within(frame, "var "+symbol.Name) }, m.AddressOf(symbol, frame))
			} else if symbol.Type.Holds(types.PointerKind) {
				add(d.within(frame, symbol.Name), m.Datum(symbol.Type, m.AddressOf(symbol, frame)))
			}
		}
		for address := frame.Base + d.recordSize(frame); address < frame.Top; address++ {
			addAddress(func() string { return fmt.Sprintf("%s[%d]", stackName, address) }, m.Cell(address))
		}
	}
	for _, event := range m.Events() {
		for _, cell := range event.Arguments {
			addAddress(func() string { return "an event" }, cell)
		}
	}
	return report.New(m.Heap(), m.Text, roots)
}

// within says whose variable name is, unless it is a global.
func (d *Debugger) within(frame pmachine.Frame, name string) string {
	if frame.Depth == 0 {
		return name
	}
	return d.title(frame) + ": " + name
}

func drawHeap(c *call) error { return c.Show(c.survey().Table()) }

func (d *Debugger) blocks(limit int) (blocks []Block, more int) {
	m := d.machine
	if m.Heap().Bytes() == 0 {
		return nil, 0
	}
	graph := d.survey().Graph(limit)
	for _, node := range graph.Nodes {
		block := Block{Address: node.Address, Size: node.Size, Hole: node.Hole, Garbage: node.Garbage, Type: node.Type, Value: node.Value, Allocated: node.Place}
		if !node.Hole {
			value := m.Block(m.Heap().PointerTo(node.Address))
			block.Fields, block.Arrows = fieldsOf(value), d.arrowsFrom(value)
		}
		blocks = append(blocks, block)
	}
	return blocks, graph.Omitted
}

func fieldsOf(value types.Datum) (fields []Field) {
	for field := range value.Fields() {
		if len(fields) == fieldsDrawn {
			break
		}
		fields = append(fields, Field{"." + field.Name, value.Part(field.Type, field.Offset).Brief(briefValue / 2)})
	}
	return fields
}

func (d *Debugger) arrowsFrom(value types.Datum) (arrows []Arrow) {
	for offset, pointer := range value.Pointers() {
		if len(arrows) == arrowsDrawn {
			break
		}
		path, _ := value.Path(offset, nil)
		arrows = append(arrows, Arrow{Path: path, To: heap.Address(pointer), Heap: true, Freed: d.machine.Heap().Dangles(pointer)})
	}
	return arrows
}

func (d *Debugger) events(limit int) (events []Event, more int) {
	all := d.machine.Events()
	for _, event := range all[:min(limit, len(all))] {
		events = append(events, Event{d.machine.TimeOf(event), d.callOf(event), result.Place{Source: event.Source, Span: event.Span}})
	}
	return events, len(all) - len(events)
}

// callOf words the call that event stands for, as in "tick(1)".
func (d *Debugger) callOf(event *pmachine.Event) string {
	var name string
	var values []string
	if post, cells := event.Handler.Operand.Post, event.Arguments; post != nil {
		if name = post.Call.Callee.Routine.Name; post.Call.SkipsNil {
			name = "TObject.Free"
		}
		for _, param := range post.Call.Callee.Routine.Params {
			values, cells = append(values, d.machine.Over(param.Type, cells[:param.Size()]).Brief(briefValue/2)), cells[param.Size():]
		}
	} else {
		if name = "procedure "; event.Handler.Operand.Dispatch >= pcode.Virtual {
			name = "slot "
		}
		name += strconv.FormatInt(event.Handler.A, 10)
		for _, cell := range cells[:min(len(cells), mostShown)] {
			values = append(values, d.machine.Guess(cell).Brief(briefValue/2))
		}
	}
	if len(values) == 0 {
		return name
	}
	return source.Shorten(name+"("+strings.Join(values, ", ")+")", longestLine)
}

func listEvents(c *call) error {
	events, more := c.events(eventsListed)
	if len(events) == 0 {
		return c.remark("no event is waiting")
	}
	rows := result.NewTable("TIME", "CALL", "POSTED").AlignRight(0)
	for _, event := range events {
		rows.AddAt(event.Posted, strconv.FormatInt(event.Time, 10), event.Call, diag.Place(event.Posted.Source, event.Posted.Span))
	}
	if more > 0 {
		rows.Add("…", source.Count(more, "more event", "more events"))
	}
	return c.Show(rows)
}

// note words what the machine tells, as a trace does.
func (d *Debugger) note(n pmachine.Note) {
	at := types.Nil.Format(types.Value{Int: n.Pointer})
	switch n.Kind {
	case pmachine.Allocated:
		d.addNote("new " + at + ": " + n.Made.Name)
	case pmachine.Freed:
		d.addNote("free " + at + ": " + n.Made.Name)
		d.forget(n.Pointer, n.Pointer+int64(n.Size))
	case pmachine.Cleared:
		d.forget(n.Pointer, n.Pointer+int64(n.Size))
	case pmachine.Posted:
		d.addNote(fmt.Sprintf("post %s for time %d", d.callOf(n.Event), d.machine.TimeOf(n.Event)))
	case pmachine.Dispatched:
		d.addNote(fmt.Sprintf("event at time %d, %d more waiting", d.machine.TimeOf(n.Event), d.machine.Pending()))
	}
}
