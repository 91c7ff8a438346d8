package result

import (
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

const (
	// A column is never squeezed below this many cells to fit the screen.
	narrowest = 4
	// A longer cell sticks out, so that one cell cannot blow up every row.
	widestPadding = 200
	// A longer word may be split.
	longestWord = 18
	// On a narrower screen, a table of a few columns that do not fit side by side is stacked.
	narrowScreen, mostStacked = 60, 8
)

// A Table is a header and rows of as many cells.
type Table struct {
	Header []string `json:"header"`
	Rows   []Row    `json:"rows"`
	Right  []int    `json:"right,omitempty"`
}

// A Row is one line of a table.
type Row struct {
	Cells []string `json:"cells"`
	Place Place    `json:"place,omitzero"`
}

// NewTable returns a table with the given column titles.
func NewTable(header ...string) *Table { return &Table{Header: escaped(header)} }

// AlignRight sets the given columns, counted from 0, flush right.
func (t *Table) AlignRight(columns ...int) *Table {
	t.Right = columns
	return t
}

// Add appends a row. Missing cells are blank; control characters are escaped.
func (t *Table) Add(cells ...string) { t.AddAt(Place{}, cells...) }

// AddAt appends a row that stands for the source at place.
func (t *Table) AddAt(place Place, cells ...string) {
	row := make([]string, len(t.Header))
	copy(row, escaped(cells))
	t.Rows = append(t.Rows, Row{row, place})
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Rows) }

func escaped(cells []string) []string {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = source.Escape(cell)
	}
	return safe
}

// Write prints the table, wrapping cells if it is wider than the sheet.
func (t *Table) Write(w io.Writer, sheet style.Sheet) error {
	l, fits := t.layOut(sheet)
	var out strings.Builder
	if !fits && 2 < len(t.Header) && len(t.Header) <= mostStacked && sheet.Width < narrowScreen {
		return t.stacked().Write(w, sheet)
	}
	l.writeRow(&out, t.Header, style.Strong)
	rules := make([]string, len(l.widths))
	for i, width := range l.widths {
		rules[i] = strings.Repeat("─", width)
	}
	out.WriteString(sheet.Paint(style.Faint, strings.Join(rules, l.crossing)) + "\n")
	for _, row := range t.Rows {
		l.writeRow(&out, row.Cells, style.Plain)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

type layout struct {
	sheet             style.Sheet
	widths, right     []int
	padding, crossing string
}

func (t *Table) layOut(sheet style.Sheet) (l layout, fits bool) {
	l = layout{sheet: sheet, widths: make([]int, len(t.Header)), right: t.Right, padding: " ", crossing: "─┼─"}
	for _, row := range append([]Row{{Cells: t.Header}}, t.Rows...) {
		for i, cell := range row.Cells {
			l.widths[i] = max(l.widths[i], min(uniseg.StringWidth(cell), widestPadding))
		}
	}
	if sheet.Width == 0 {
		return l, true
	}
	gaps := len(l.widths) - 1
	excess := 3*gaps - sheet.Width
	for _, width := range l.widths {
		excess += width
	}
	if excess > 0 && sheet.Width < 12*len(l.widths) {
		l.padding, l.crossing, excess = "", "┼", excess-2*gaps
	}
	// The widest column gives way first, but none so far that a word is split while another has room.
	for words := t.longestWords(); excess > 0; excess-- {
		widest := -1
		for i, width := range l.widths {
			if width > words[i] && (widest < 0 || width > l.widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		l.widths[widest]--
	}
	for fits = excess <= 0; excess > 0 && slices.Max(l.widths) > narrowest; excess-- {
		l.widths[slices.Index(l.widths, slices.Max(l.widths))]--
	}
	return l, fits
}

// longestWords returns the width that each column needs for its words to stay whole.
func (t *Table) longestWords() []int {
	widths := make([]int, len(t.Header))
	for _, row := range append([]Row{{Cells: t.Header}}, t.Rows...) {
		for i, cell := range row.Cells {
			for word := range strings.FieldsSeq(cell) {
				widths[i] = max(widths[i], narrowest, min(uniseg.StringWidth(word), longestWord))
			}
		}
	}
	return widths
}

// stacked returns a table of two columns: each row's first cell, and its others under their titles.
func (t *Table) stacked() *Table {
	narrow := &Table{Header: []string{t.Header[0], ""}}
	for _, row := range t.Rows {
		var others []string
		for i, cell := range row.Cells[1:] {
			if cell != "" {
				others = append(others, strings.ToLower(t.Header[i+1])+" "+cell)
			}
		}
		narrow.Rows = append(narrow.Rows, Row{Cells: []string{row.Cells[0], strings.Join(others, "; ")}})
	}
	return narrow
}

func (l layout) writeRow(out *strings.Builder, row []string, role style.Role) {
	cells, height := make([][]string, len(row)), 1
	for i, cell := range row {
		cells[i] = []string{cell}
		if l.sheet.Width > 0 {
			cells[i] = Wrap(cell, l.widths[i])
		}
		height = max(height, len(cells[i]))
	}
	for depth := range height {
		parts := make([]string, len(cells))
		for i, lines := range cells {
			text := ""
			if depth < len(lines) {
				text = lines[depth]
			}
			blanks := strings.Repeat(" ", max(0, l.widths[i]-uniseg.StringWidth(text)))
			if parts[i] = l.sheet.Paint(role, text) + blanks; slices.Contains(l.right, i) {
				parts[i] = blanks + l.sheet.Paint(role, text)
			}
		}
		line := strings.Join(parts, l.padding+l.sheet.Paint(style.Faint, "│")+l.padding)
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// Wrap breaks text into lines of at most width cells, at blanks where it can.
func Wrap(text string, width int) []string {
	var lines []string
	for {
		end, used, lastBlank := 0, 0, 0
		for end < len(text) {
			cluster, _, cells, _ := uniseg.FirstGraphemeClusterInString(text[end:], -1)
			if cluster == " " {
				lastBlank = end
			}
			if used+cells > width && end > 0 {
				break
			}
			end, used = end+len(cluster), used+cells
		}
		if end == len(text) {
			return append(lines, text)
		}
		if lastBlank > 0 {
			end = lastBlank
		}
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
}
