// Package diagram takes a grammar and gives a syntax diagram for each
// nonterminal. A diagram is laid out once, on a grid of characters in which each
// cell knows the sides that its track leaves by. Text and SVG are two ways to draw that.
package diagram

import (
	"fmt"

	"github.com/rivo/uniseg"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

const maxCells = 5_000_000

// The sides of a cell.
type sides uint8

const (
	left sides = 1 << iota
	right
	up
	down
	back // the track runs leftwards here, which an arrow shows
)

// A label is text on a track: a symbol in its box, or a remark.
type label struct {
	x, y int
	text string
	kind labelKind
}

type labelKind uint8

const (
	terminal labelKind = iota
	nonterminal
	remark
)

// padding is the columns of a label's brackets and blanks.
const padding = len("(  )")

func (l label) width() int { return uniseg.StringWidth(l.text) + padding }

// A Diagram is that of one nonterminal.
type Diagram struct {
	Name   string
	cells  [][]sides
	labels []label
}

// A figure is entered on the left of its top row, and left on the right of it.
type figure struct {
	width, height int
	draw          func(d *Diagram, x, y int)
}

// Draw returns the diagrams, in which long sequences go on in further rows to fit a width.
func Draw(g *grammar.Grammar, width int) ([]*Diagram, error) {
	const margin = 2
	var all []*Diagram
	cells := 0
	for _, definition := range g.Definitions() {
		f := layOut(definition.Right, width-2*margin)
		if cells += f.height * (f.width + 2*margin); cells > maxCells {
			return nil, &sets.TooLarge{Message: "the diagrams would pass the limit of 5,000,000 characters"}
		}
		d := &Diagram{Name: source.Escape(definition.Left.Text), cells: make([][]sides, f.height)}
		for y := range d.cells {
			d.cells[y] = make([]sides, f.width+2*margin)
		}
		d.across(0, 0, margin)
		f.draw(d, margin, 0)
		d.across(margin+f.width, 0, f.width+2*margin)
		all = append(all, d)
	}
	return all, nil
}

// across lays track from x up to end.
func (d *Diagram) across(x, y, end int) {
	for ; x < end; x++ {
		d.cells[y][x] |= left | right
	}
}

// descend lays track from the middle of one cell down to the middle of another.
func (d *Diagram) descend(x, top, bottom int) {
	for y := top; y < bottom; y++ {
		d.cells[y][x] |= down
		d.cells[y+1][x] |= up
	}
}

// returning lays a track that runs back from under the cell at end to under that at x.
func (d *Diagram) returning(x, y, end int) {
	d.across(x+1, y, end)
	d.cells[y][x] |= right
	d.cells[y][end] |= left
	d.cells[y][end-1] |= back
}

func layOut(e *grammar.Expr, room int) figure {
	switch e = e.Bare(); e.Op {
	case grammar.Sequence:
		return sequence(layOutEach(e.Parts, room-2*turn), room)
	case grammar.Choice:
		return choice(layOutEach(e.Parts, room-2*turn))
	case grammar.Repeat:
		return repetition(e, room)
	}
	l := label{text: source.Escape(e.Text)}
	switch e.Kind {
	case grammar.Nonterminal:
		l.kind = nonterminal
	case grammar.Output:
		l.text = "@" + l.text
	}
	return box(l)
}

func layOutEach(parts []*grammar.Expr, room int) []figure {
	figures := make([]figure, len(parts))
	for i, part := range parts {
		figures[i] = layOut(part, room)
	}
	return figures
}

func box(l label) figure {
	return figure{l.width(), 1, func(d *Diagram, x, y int) {
		l.x, l.y = x, y
		d.labels = append(d.labels, l)
	}}
}

// turn is the columns in which a track branches off, on each side.
const turn = 2

// row puts figures side by side.
func row(parts []figure) figure {
	f := figure{height: 1}
	for i, part := range parts {
		f.width, f.height = f.width+min(i, 1)+part.width, max(f.height, part.height)
	}
	f.draw = func(d *Diagram, x, y int) {
		for i, part := range parts {
			if i > 0 {
				d.across(x, y, x+1)
				x++
			}
			part.draw(d, x, y)
			x += part.width
		}
	}
	return f
}

// sequence is a row or, if that is too long, rows that lead each to the next, and from the last back up.
func sequence(parts []figure, room int) figure {
	if whole := row(parts); whole.width <= room {
		return whole
	}
	var rows []figure
	f := figure{height: -1}
	for len(parts) > 0 {
		n := 1
		for used := parts[0].width; n < len(parts) && used+1+parts[n].width <= room-3*turn; n++ {
			used += 1 + parts[n].width
		}
		next := row(parts[:n])
		rows, parts = append(rows, next), parts[n:]
		f.width, f.height = max(f.width, next.width+3*turn), f.height+next.height+1
	}
	f.draw = func(d *Diagram, x, top int) {
		y, edge := top, x+f.width-1
		d.across(x, y, x+1)
		for i, r := range rows {
			end := x + turn + r.width
			d.across(x+1, y, x+turn)
			if r.draw(d, x+turn, y); i == len(rows)-1 {
				d.across(end, y, edge)
				break
			}
			d.across(end, y, end+1)
			d.cells[y][end+1] |= left
			d.descend(end+1, y, y+r.height)
			y += r.height + 1
			d.returning(x, y-1, end+1)
			d.descend(x, y-1, y)
			d.cells[y][x] |= right
		}
		d.cells[y][edge] |= left
		d.descend(edge, top, y)
		d.cells[top][edge] |= right
	}
	return f
}

func choice(parts []figure) (f figure) {
	for _, part := range parts {
		f.width, f.height = max(f.width, part.width+2*turn), f.height+part.height
	}
	f.draw = func(d *Diagram, x, top int) {
		y, edge := top, x+f.width-1
		d.cells[top][x] |= left
		d.cells[top][edge] |= right
		for i, part := range parts {
			if i > 0 {
				d.descend(x, y, y+parts[i-1].height)
				d.descend(edge, y, y+parts[i-1].height)
				y += parts[i-1].height
			}
			d.cells[y][x] |= right
			d.across(x+1, y, x+turn)
			part.draw(d, x+turn, y)
			d.across(x+turn+part.width, y, edge)
			d.cells[y][edge] |= left
		}
	}
	return f
}

func repetition(e *grammar.Expr, room int) figure {
	if e.Least == 0 {
		room -= 2 * turn
	}
	var f figure
	switch {
	case e.Most == 0:
		return row(nil)
	case e.Most == 1:
		f = layOut(e.Parts[0], room)
	case e.Most != grammar.Unbounded:
		f = loop(layOut(e.Parts[0], room-2*turn), fmt.Sprintf("%d to %d times", max(e.Least, 1), e.Most))
	case e.Least > 1:
		f = loop(layOut(e.Parts[0], room-2*turn), fmt.Sprintf("%d times or more", e.Least))
	default:
		f = loop(layOut(e.Parts[0], room-2*turn), "")
	}
	if e.Least == 0 {
		return choice([]figure{row(nil), f})
	}
	return f
}

// loop adds a track back under a figure, with a remark on it if there is one.
func loop(inner figure, times string) figure {
	f, note := figure{width: inner.width + 2*turn, height: inner.height + 1}, box(label{text: times, kind: remark})
	if times != "" {
		f.width = max(f.width, note.width+2*turn)
	}
	f.draw = func(d *Diagram, x, y int) {
		edge, bottom := x+f.width-1, y+inner.height
		d.across(x, y, x+turn)
		inner.draw(d, x+turn, y)
		d.across(x+turn+inner.width, y, edge+1)
		d.descend(x, y, bottom)
		d.descend(edge, y, bottom)
		if d.returning(x, bottom, edge); times != "" {
			note.draw(d, x+turn, bottom)
		}
	}
	return f
}
