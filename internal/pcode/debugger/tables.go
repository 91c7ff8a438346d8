package debugger

import (
	"fmt"
	"strconv"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
)

const (
	framesDrawn = 10 // unless more are asked for; the main program's comes on top
	mostFrames  = 10_000
)

// drawFrames shows the stack, with the innermost record first.
func drawFrames(c *call) error {
	count, err := c.count(framesDrawn)
	if err != nil {
		return err
	}
	frames, more := c.frames(min(count, mostFrames))
	rows := result.NewTable("FRAME", "CELL", "HOLDS", "VALUE").AlignRight(1)
	for i, frame := range frames {
		if more > 0 && i == len(frames)-1 {
			rows.Add("…", "", source.Count(more, "more frame", "more frames"))
		}
		label := title(frame.Depth, frame.Name)
		for _, cell := range frame.Cells {
			addresses, value := strconv.Itoa(cell.Address), cell.Value
			if cell.Size > 1 {
				addresses += ".." + strconv.Itoa(cell.Address+cell.Size-1)
			}
			if cell.Meaning != "" {
				value += " -> " + cell.Meaning
			}
			rows.AddAt(frame.Place, label, addresses, cell.Holds, value)
			label = ""
		}
	}
	return c.Show(rows)
}

// showVariables lists what "print" would find in the selected frame: its own
// variables, and then those along the static links.
func showVariables(c *call) error {
	m, rows := c.machine, result.NewTable("NAME", "TYPE", "VALUE", "FRAME")
	if c.isListing() {
		return c.showCells()
	}
	seen := map[string]bool{}
	for frame := range m.Enclosing(c.frame()) {
		for _, symbol := range c.variablesOf(frame) {
			value, where := m.Datum(symbol.Type, m.AddressOf(symbol, frame)), c.title(frame)
			if seen[symbol.Name] {
				where += ", hidden"
			}
			seen[symbol.Name] = true
			rows.AddAt(result.Place{Source: symbol.Source, Span: symbol.Span},
				symbol.Name, source.Shorten(symbol.Type.String(), briefValue), value.Brief(briefValue), where)
		}
	}
	if rows.Len() == 0 {
		return c.remark("there are no variables here")
	}
	return c.Show(rows)
}

// showCells is "vars" for a listing, whose variables go by their cells.
func (c *call) showCells() error {
	frame, rows := c.frame(), result.NewTable("NAME", "VALUE")
	for _, cell := range c.operands(frame) {
		name := fmt.Sprintf("%s[%d]", stackName, cell.Address)
		if cell.Size > 1 {
			name = cell.Holds
		}
		rows.Add(name, cell.Value)
	}
	if rows.Len() == 0 {
		return c.remark("this record has no cells after its links")
	}
	return c.Show(rows)
}
