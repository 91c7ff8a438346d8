package report

import (
	"cmp"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

// pipeWidth is the widest that a grid gets where no screen limits it.
const pipeWidth = 132

// A grid is a table whose cells are mostly empty. If it is too wide to show
// whole, it is shown as a list of the cells that are not.
type grid struct {
	titles  [3]string // for its rows, its columns and its cells, in a list
	columns []string
	rows    []gridRow
}

type gridRow struct {
	name  string
	cells []gridCell // in the order of their columns
}

type gridCell struct {
	column      int
	text, gloss string // a list has room to add the gloss
}

func (p *Page) tableWidth() int { return cmp.Or(p.sheet.Width, pipeWidth) }

func (p *Page) grid(g grid) {
	header := append([]string{""}, g.columns...)
	const mostDrawnColumns = 80
	if g.width() > p.tableWidth() && (p.Draw == nil || len(g.columns) > mostDrawnColumns) {
		p.list(g)
		return
	}
	t := result.NewTable(header...)
	for _, row := range g.rows {
		cells := make([]string, len(header))
		cells[0] = row.name
		for _, cell := range row.cells {
			cells[1+cell.column] = cell.text
		}
		t.Add(cells...)
	}
	p.table(t)
}

// width is that of the grid with no padding, which is how the table printer squeezes it.
func (g grid) width() int {
	widths := make([]int, 1+len(g.columns))
	for i, title := range g.columns {
		widths[1+i] = uniseg.StringWidth(title)
	}
	for _, row := range g.rows {
		widths[0] = max(widths[0], uniseg.StringWidth(row.name))
		for _, cell := range row.cells {
			widths[1+cell.column] = max(widths[1+cell.column], uniseg.StringWidth(cell.text))
		}
	}
	total := len(g.columns)
	for _, width := range widths {
		total += width
	}
	return total
}

// list gives one line to all the cells of a row that hold the same.
func (p *Page) list(g grid) {
	t := result.NewTable(g.titles[:]...)
	for _, row := range g.rows {
		var texts []string
		columns := map[string][]string{}
		for _, cell := range row.cells {
			text := cell.text + cell.gloss
			if columns[text] == nil {
				texts = append(texts, text)
			}
			columns[text] = append(columns[text], g.columns[cell.column])
		}
		if len(texts) == 0 {
			t.Add(row.name)
		}
		for _, text := range texts {
			t.Add(row.name, p.series(columns[text]), text)
			row.name = ""
		}
	}
	p.table(t)
}

// beside writes two blocks side by side if they fit in width, and otherwise one under the other.
func (p *Page) beside(width int, first, second func(*Page)) {
	if p.Draw != nil {
		first(p)
		second(p)
		return
	}
	const gap = "     "
	left, right := p.drawn(first), p.drawn(second)
	if p.block(); style.Width(left)+len(gap)+style.Width(right) > width {
		p.raw(left + "\n\n" + right + "\n")
		return
	}
	lefts, rights, leftWidth := strings.Split(left, "\n"), strings.Split(right, "\n"), style.Width(left)
	for i := range max(len(lefts), len(rights)) {
		line := ""
		if i < len(lefts) {
			line = lefts[i]
		}
		if i < len(rights) {
			line += strings.Repeat(" ", leftWidth-style.Width(line)) + gap + rights[i]
		}
		p.raw(strings.TrimRight(line, " ") + "\n")
	}
}

// drawn returns what draw writes on a page of its own.
func (p *Page) drawn(draw func(*Page)) string {
	var out strings.Builder
	draw(New(&out, p.sheet, p.g))
	return strings.TrimSuffix(out.String(), "\n")
}
