package debugger

import (
	"fmt"
	"slices"
	"strconv"

	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

const (
	framesDrawn = 10 // unless more are asked for; the main program's comes on top
	mostFrames  = 10_000
	cellsDrawn  = 100 // of those that have no name, in one frame
)

// A drawing is the stack as a table, with the innermost record first.
type drawing struct {
	*Debugger
	rows   *result.Table
	frames []pmachine.Frame
	label  string       // for the next row
	at     result.Place // that the frame has reached
}

func drawFrames(c *call) error {
	count, err := c.count(framesDrawn)
	if err != nil {
		return err
	}
	count = min(count, mostFrames)
	d := drawing{Debugger: c.Debugger, frames: slices.Collect(c.machine.Frames())}
	d.rows = result.NewTable("FRAME", "CELL", "HOLDS", "VALUE").AlignRight(1)
	for i, frame := range d.frames {
		if last := len(d.frames) - 1; i < count || i == last {
			d.draw(frame)
		} else if i == count {
			d.rows.Add("…", "", source.Count(last-count, "more frame", "more frames"))
		}
	}
	return c.Show(d.rows)
}

func (d *drawing) add(address, size int, holds, value string) {
	cells := strconv.Itoa(address)
	if size > 1 {
		cells += ".." + strconv.Itoa(address+size-1)
	}
	d.rows.AddAt(d.at, d.label, cells, holds, value)
	d.label = ""
}

func (d *drawing) draw(frame pmachine.Frame) {
	site := d.machine.Program.Sites[frame.Address]
	d.label, d.at = d.title(frame), result.Place{Source: site.Block.Source, Span: site.Span}
	d.drawLinks(frame)
	start, holds := frame.Base+d.recordSize(frame), "operand"
	if d.isListing() {
		holds = "offset"
	} else if d.isBuilt(frame) {
		d.drawVariables(frame)
	}
	for address := start; address < frame.Top; address++ {
		switch {
		case address == start+cellsDrawn:
			d.add(address, frame.Top-address, "…", "")
			return
		case d.isListing():
			d.add(address, 1, fmt.Sprintf("%s %d", holds, address-frame.Base), d.rawCell(address))
		default:
			d.add(address, 1, holds, d.rawCell(address))
		}
	}
}

func (d *drawing) drawLinks(frame pmachine.Frame) {
	names := [...]string{pmachine.StaticLink: "static link", pmachine.DynamicLink: "dynamic link", pmachine.ReturnAddress: "return address"}
	for link, name := range names {
		address := frame.Base + link
		switch {
		case frame.Depth == 0 && (address >= frame.Top || d.machine.Cell(address) == 0):
			d.add(address, 1, name, "none")
		case frame.Depth == 0:
			d.add(address, 1, name, d.rawCell(address))
		default:
			d.add(address, 1, name, d.rawCell(address)+d.target(link, d.machine.Cell(address)))
		}
	}
}

// target says what a link leads to.
func (d *drawing) target(link int, cell int64) string {
	if sites := d.machine.Program.Sites; link == pmachine.ReturnAddress {
		if cell < 1 || cell > int64(len(sites)) {
			return ""
		}
		line, _ := sites[cell-1].Block.Source.Line(sites[cell-1].Span.Start)
		return fmt.Sprintf(" -> after the call in line %d", line)
	}
	i, found := slices.BinarySearchFunc(d.frames, int(cell), func(f pmachine.Frame, base int) int { return base - f.Base })
	if found {
		return " -> " + d.title(d.frames[i])
	}
	return ""
}

func (d *drawing) drawVariables(frame pmachine.Frame) {
	m := d.machine
	symbols := d.globals()
	if routine := m.RoutineOf(frame); routine != nil {
		symbols = routine.Symbols
	}
	for _, symbol := range symbols {
		if !symbol.Kind.Stored() || symbol.Kind == typed.Result && !symbol.Used {
			continue
		}
		address, holds := m.AddressOf(symbol, frame), symbol.Name
		value := m.Datum(symbol.Type, address).Brief(briefValue)
		switch symbol.Kind {
		case typed.Reference:
			name, _ := d.nameAt(address, symbol.Type)
			value = fmt.Sprintf("%d -> %s = %s", address, name, value)
			address, holds = frame.Base+symbol.Address, "var "+holds
		case typed.Result:
			holds = "result of " + holds
		}
		d.add(address, symbol.Size(), holds, value)
	}
}
