package debugger

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	listedAround = 5   // lines on each side
	longestLine  = 200 // characters
)

// showStop prints what has changed, and then where the program stands. A listing
// always shows its registers.
func (d *Debugger) showStop(reason string, showCode bool) error {
	if d.Quiet {
		return nil
	}
	var out strings.Builder
	for _, line := range d.changeLines() {
		out.WriteString("  " + source.Escape(line) + "\n")
	}
	m := d.machine
	if m.Halted {
		out.WriteString(d.Sheet.Paint(style.Strong, "the program has ended") + "\n")
	} else {
		out.WriteString(d.position(m.Frame(), reason))
	}
	if (showCode || d.isListing()) && !m.Halted {
		if !d.isListing() {
			out.WriteString("  next " + source.Escape(instructionAt(m.Registers)) + "\n")
		}
		out.WriteString("  " + d.registers() + "\n")
	}
	_, err := io.WriteString(d.Output, out.String())
	return err
}

// position words the place that frame has reached, and quotes its line.
func (d *Debugger) position(frame pmachine.Frame, reason string) string {
	place := d.placeOf(frame)
	span := place.Span
	if d.failure == nil && frame.Depth == d.machine.Depth {
		span.End = span.Start
	}
	header := d.Sheet.Paint(style.Strong, source.Escape(d.signature(frame))) + " at " + diag.Place(place.Source, span)
	if reason != "" && d.failure != nil && d.Interactive { // the error comes next, on the same screen
		return header + ": " + d.Sheet.Paint(style.Warning, "stopped by an error") + "\n"
	}
	if reason != "" {
		header += ": " + d.Sheet.Paint(style.Warning, source.Escape(reason))
	}
	return header + "\n" + diag.Quote(place.Source, span, d.Sheet)
}

// signature names a frame with the values that its parameters have now.
func (d *Debugger) signature(frame pmachine.Frame) string {
	m := d.machine
	routine := m.RoutineOf(frame)
	if routine == nil || len(routine.Params) == 0 || !d.isBuilt(frame) {
		return m.NameOf(frame)
	}
	params := make([]string, len(routine.Params))
	for i, param := range routine.Params {
		params[i] = param.Name + " = " + m.Datum(param.Type, m.AddressOf(param, frame)).Brief(briefValue/2)
	}
	return source.Shorten(routine.Name+"("+strings.Join(params, ", ")+")", longestLine)
}

// isBuilt reports whether frame's INT has made room for its variables.
func (d *Debugger) isBuilt(frame pmachine.Frame) bool {
	return frame.Top >= frame.Base+d.recordSize(frame)
}

// recordSize returns the cells of frame that are links and variables. A listing does not say.
func (d *Debugger) recordSize(frame pmachine.Frame) int {
	if d.isListing() {
		return typed.LinkCells
	}
	program := d.machine.Program
	return int(program.Code[program.Sites[frame.Address].Block.Entry].A)
}

func instructionAt(r pmachine.Registers) string {
	text := r.Program.Code[r.P].Format(r.Program.Style, (*types.Type).String)
	return strconv.Itoa(r.P) + " " + source.Shorten(text, longestLine)
}

// registers words P, B and T, and the cells above the current record.
func (d *Debugger) registers() string {
	m := d.machine
	var cells []string
	start := m.B + d.recordSize(m.Frame())
	if start < m.T-mostShown {
		cells, start = append(cells, "…"), m.T-mostShown
	}
	for address := start; address < m.T; address++ {
		cells = append(cells, d.rawCell(address))
	}
	return fmt.Sprintf("p = %d, b = %d, t = %d, stack: [%s]", m.P, m.B, m.T-1, source.Escape(strings.Join(cells, " ")))
}

func (d *Debugger) rawCell(address int) string {
	return d.machine.Untyped(address).Brief(briefValue / 2)
}

// frame returns the selected frame.
func (d *Debugger) frame() (found pmachine.Frame) {
	for found = range d.machine.Frames() {
		if d.machine.Depth-found.Depth == d.selected {
			break
		}
	}
	return found
}

func (c *call) selectFrame(direction int) error {
	n, err := c.count(1)
	if err != nil {
		return err
	}
	c.selected = max(0, min(c.selected+direction*min(n, c.machine.Depth), c.machine.Depth))
	frame := c.frame()
	_, err = io.WriteString(c.Output, "#"+strconv.Itoa(frame.Depth)+" "+c.position(frame, ""))
	return err
}

func list(c *call) error {
	site := c.machine.Program.Sites[c.frame().Address]
	text := site.Block.Source
	current, line := text.Line(site.Statement.Start)
	for i := 0; i < listedAround && line.Start > 0; i++ {
		_, line = text.Line(line.Start - 1)
	}
	width := len(strconv.Itoa(current + listedAround))
	var lines []string
	number := 0
	for offset := line.Start; offset < len(text.Content) && number < current+listedAround; offset = line.End + 1 {
		number, line = text.Line(offset)
		mark := " "
		if number == current {
			mark = ">"
		}
		content := source.Escape(source.Shorten(text.Slice(line), longestLine))
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%s %*d | %s", mark, width, number, content), " "))
	}
	return c.println(strings.Join(lines, "\n"))
}
