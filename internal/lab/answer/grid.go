package answer

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/source"
)

// A line is one of an answer, cut into cells.
type line struct {
	cells []string
	span  source.Span
}

func (l line) cell(i int) string {
	if i < len(l.cells) {
		return l.cells[i]
	}
	return ""
}

// separators are what may stand between cells. A blank means columns that are lined up.
const separators = "│\t|;, "

var ruled = grammar.Lazy(`^[\s|│:+┼]*(?:[-─=]{2,}|─|:-:?|-:)[-─=\s|│:+┼]*$`)

// cut returns the lines that are neither empty nor ruled, each cut at a separator.
func cut(text *source.Text, separator rune) (lines []line) {
	for end := -1; end < len(text.Content); {
		span := source.Span{Start: end + 1, End: end + 1 + recordLength(text.Content[end+1:], separator)}
		content := strings.ReplaceAll(text.Slice(span), "\n", ", ")
		if end = span.End; ruled().MatchString(content) {
			continue
		}
		l := line{cutLine(content, separator), span}
		for i, cell := range l.cells {
			l.cells[i] = plain(lookAlikes.Replace(cell))
		}
		if strings.Join(l.cells, "") != "" {
			lines = append(lines, l)
		}
	}
	return lines
}

// recordLength measures a line, or the few lines that a spreadsheet's cell in quotes goes over.
func recordLength(text string, separator rune) int {
	const mostLines = 6
	lines := strings.SplitN(text, "\n", mostLines+1)
	for n := 1; strings.ContainsRune("\t;,", separator) && n <= min(len(lines), mostLines); n++ {
		if record := strings.Join(lines[:n], "\n"); strings.Count(record, `"`)%2 == 0 {
			return len(record)
		}
	}
	return len(lines[0])
}

func cutLine(content string, separator rune) []string {
	switch separator {
	case '│':
		return strings.Split(content, "│")
	case '|':
		const escaped = "\x00"
		cells := strings.Split(strings.TrimPrefix(strings.TrimSpace(strings.ReplaceAll(content, `\|`, escaped)), "|"), "|")
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(cell, escaped, "|")
		}
		// A first cell that is empty may have no bar before it, and only its blanks show that.
		if strings.HasPrefix(content, " ") && strings.HasPrefix(strings.TrimSpace(content), "|") && !strings.HasSuffix(strings.TrimSpace(content), "|") {
			return append([]string{""}, cells...)
		}
		return cells
	case ' ':
		return []string{content}
	}
	r := csv.NewReader(strings.NewReader(content))
	r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
	cells, _ := r.Read() // with lazy quotes only an empty line fails
	return cells
}

// A grid is the lines under a header.
type grid struct {
	header []string
	rows   []line
}

// findGrids tries each separator, and takes the one that gives the best header. Whatever stands
// above a header, such as a title, is passed over. Score counts what a header knows, or is 0.
func findGrids(text *source.Text, isColumn func(string) bool, score func(header []string) int) (grids []grid) {
	best := 0
	for _, separator := range separators {
		if separator == ' ' && (best > 1 || best == 1 && strings.ContainsAny(text.Content, "│\t|")) {
			break // blanks also stand inside cells
		}
		var found []grid
		top, names, columns := 0, 0, []column(nil)
		for _, l := range cut(text, separator) {
			if found == nil {
				names = namesColumn(l.cells, isColumn)
			}
			if 0 < names && names < len(l.cells) {
				l.cells = slices.Concat(l.cells[names:names+1], l.cells[:names], l.cells[names+1:])
			}
			header, raw := l.cells, lookAlikes.Replace(text.Slice(l.span))
			if separator == ' ' {
				header = append([]string{""}, strings.Fields(raw)...)
			}
			switch n := score(header); {
			case n > 0 && 2*n > top:
				top, found, columns = max(top, n), append(found, grid{header: header}), columnsOf(raw)
			case found != nil:
				if separator == ' ' {
					l.cells = lineUp(raw, columns)
				}
				found[len(found)-1].rows = append(found[len(found)-1].rows, l)
			}
		}
		if top > best {
			best, grids = top, found
		}
	}
	return grids
}

// namesColumn returns where the rows have their names: in the first column, unless a header has its one other cell elsewhere.
func namesColumn(header []string, isColumn func(string) bool) int {
	other := func(cell string) bool { return cell != "" && !isColumn(cell) }
	if i := slices.IndexFunc(header, other); i > 0 && len(header) > 2 && header[0] != "" && !slices.ContainsFunc(header[i+1:], other) {
		return i
	}
	return 0
}

// A column is where a piece of a line stands, in characters.
type column struct{ start, end int }

var (
	words  = grammar.Lazy(`\S+`)
	pieces = grammar.Lazy(`\S+(?: (?:->|→)(?: \S+)+)?`)
)

func columnAt(text string, at []int) column {
	return column{utf8.RuneCountInString(text[:at[0]]), utf8.RuneCountInString(text[:at[1]])}
}

func columnsOf(header string) (columns []column) {
	for _, at := range words().FindAllStringIndex(header, -1) {
		columns = append(columns, columnAt(header, at))
	}
	return columns
}

// lineUp puts each piece of a row under the nearest heading, and the first before them all.
func lineUp(row string, columns []column) []string {
	cells := make([]string, 1+len(columns))
	for n, at := range pieces().FindAllStringIndex(row, -1) {
		c, nearest := columnAt(row, at), 0
		distance := func(heading column) int { return max(heading.start-c.end, c.start-heading.end, -1) }
		for i, heading := range columns {
			if n > 0 && (nearest == 0 || distance(heading) < distance(columns[nearest-1])) {
				nearest = i + 1
			}
		}
		cells[nearest] = strings.TrimSpace(cells[nearest] + " " + row[at[0]:at[1]])
	}
	return cells
}
