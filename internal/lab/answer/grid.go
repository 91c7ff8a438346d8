package answer

import (
	"encoding/csv"
	"regexp"
	"strings"
	"unicode/utf8"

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

var ruled = regexp.MustCompile(`^[\s|│:+┼]*(?:[-─=]{2,}|─|:-:?|-:)[-─=\s|│:+┼]*$`)

// cut returns the lines that are neither empty nor ruled, each cut at a separator.
func cut(text *source.Text, separator rune) (lines []line) {
	end := -1
	for content := range strings.SplitSeq(text.Content, "\n") {
		span := source.Span{Start: end + 1, End: end + 1 + len(content)}
		if end = span.End; ruled.MatchString(content) {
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
func findGrids(text *source.Text, score func(header []string) int) (grids []grid) {
	best := 0
	for _, separator := range separators {
		if separator == ' ' && best > 0 {
			break // blanks also stand inside cells
		}
		var found []grid
		top, columns := 0, []column(nil)
		for _, l := range cut(text, separator) {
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

// A column is where a piece of a line stands, in characters.
type column struct{ start, end int }

var (
	words  = regexp.MustCompile(`\S+`)
	pieces = regexp.MustCompile(`\S+(?: (?:->|→)(?: \S+)+)?`)
)

func columnAt(text string, at []int) column {
	return column{utf8.RuneCountInString(text[:at[0]]), utf8.RuneCountInString(text[:at[1]])}
}

func columnsOf(header string) (columns []column) {
	for _, at := range words.FindAllStringIndex(header, -1) {
		columns = append(columns, columnAt(header, at))
	}
	return columns
}

// lineUp puts each piece of a row under the nearest heading, and the first before them all.
func lineUp(row string, columns []column) []string {
	cells := make([]string, 1+len(columns))
	for n, at := range pieces.FindAllStringIndex(row, -1) {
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
