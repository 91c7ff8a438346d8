package diagram

import (
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/rivo/uniseg"
)

// tracks has the character for each set of sides.
const tracks = " ╴╶─╵╯╰┴╷╮╭┬│┤├┼"

// Lines returns the diagram as text.
func (d *Diagram) Lines() []string {
	glyphs, texts := []rune(tracks), map[[2]int]label{}
	for _, l := range d.labels {
		texts[[2]int{l.x, l.y}] = l
	}
	lines := make([]string, len(d.cells))
	for y, cells := range d.cells {
		var line strings.Builder
		for x := 0; x < len(cells); x++ {
			switch l, labelled := texts[[2]int{x, y}]; {
			case labelled:
				fmt.Fprintf(&line, [...]string{terminal: "( %s )", nonterminal: "[ %s ]", remark: "─ %s ─"}[l.kind], l.text)
				x += l.width() - 1
			case cells[x]&back != 0:
				line.WriteByte('<')
			case y == 0 && (x == 0 || x == len(cells)-1):
				line.WriteByte('>')
			default:
				line.WriteRune(glyphs[cells[x]])
			}
		}
		lines[y] = strings.TrimRight(line.String(), " ")
	}
	return lines
}

// The size of a cell, in pixels.
const cellWidth, cellHeight = 10, 32

// WriteSVG writes the diagrams as one picture, each under its name.
func WriteSVG(w io.Writer, diagrams []*Diagram) error {
	columns, rows := 0, 0
	for _, d := range diagrams {
		columns, rows = max(columns, len(d.cells[0]), uniseg.StringWidth(d.Name)), rows+1+len(d.cells)
	}
	out := &strings.Builder{}
	width, height := (columns+2)*cellWidth, rows*cellHeight+cellHeight/2
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="monospace" font-size="15">`+"\n", width, height)
	fmt.Fprintln(out, `<rect width="100%" height="100%" fill="white"/>`)
	top := 0
	for _, d := range diagrams {
		fmt.Fprintf(out, "<g transform=\"translate(%d %d)\">\n<text y=\"-8\" font-weight=\"bold\">%s</text>\n", cellWidth, top+cellHeight, xmlText(d.Name))
		d.writeTracks(out)
		for _, l := range d.labels {
			l.write(out)
		}
		fmt.Fprintln(out, "</g>")
		top += (1 + len(d.cells)) * cellHeight
	}
	fmt.Fprintln(out, "</svg>")
	_, err := io.WriteString(w, out.String())
	return err
}

// xmlText also replaces the two characters that XML lacks and that are no controls.
func xmlText(text string) string {
	return strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(html.EscapeString(text))
}

func (d *Diagram) writeTracks(out *strings.Builder) {
	const halfWidth, halfHeight = cellWidth / 2, cellHeight / 2
	fmt.Fprint(out, `<path fill="none" stroke="black" stroke-width="1.5" d="`)
	for row, cells := range d.cells {
		for column, cell := range cells {
			x, y := column*cellWidth+halfWidth, row*cellHeight+halfHeight
			if cell&back != 0 {
				fmt.Fprintf(out, "M%d %dl-7 4l7 4", x+3, y-4)
			} else if row == 0 && (column == 0 || column == len(cells)-1) {
				fmt.Fprintf(out, "M%d %dl7 4l-7 4", x-3, y-4)
			}
			if cell&(left|right) == left|right {
				fmt.Fprintf(out, "M%d %dh%d", x-halfWidth, y, cellWidth)
			}
			if cell&(up|down) == up|down {
				fmt.Fprintf(out, "M%d %dv%d", x, y-halfHeight, cellHeight)
			}
			dx, dy := halfWidth, halfHeight
			if cell&left != 0 {
				dx = -dx
			}
			if cell&up != 0 {
				dy = -dy
			}
			switch {
			case cell&(left|right) == 0 || cell&(up|down) == 0:
			case cell&(left|right) == left|right:
				fmt.Fprintf(out, "M%d %dv%d", x, y, dy)
			default:
				fmt.Fprintf(out, "M%d %dQ%d %d %d %dV%d", x+dx, y, x, y, x, y+dy/2, y+dy)
			}
		}
	}
	fmt.Fprintln(out, `"/>`)
}

func (l label) write(out *strings.Builder) {
	const inset = 4
	look := [...]string{terminal: `rx="12" fill="#e3f2e1" stroke="black"`, nonterminal: `fill="#e4ecfa" stroke="black"`, remark: `fill="white"`}[l.kind]
	x, y, width := l.x*cellWidth, l.y*cellHeight, l.width()*cellWidth
	fmt.Fprintf(out, `<rect x="%d" y="%d" width="%d" height="%d" %s/>`, x, y+inset, width, cellHeight-2*inset, look)
	fmt.Fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>\n", x+width/2, y+cellHeight/2+5, xmlText(l.text))
}
