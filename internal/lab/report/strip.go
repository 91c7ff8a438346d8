package report

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/result"
)

// mostSymbols is how much of a stack, an input or an output a row holds.
const mostSymbols = 40

// A keep is the end of a strip that matters.
type keep bool

const (
	keepStart keep = false
	keepEnd   keep = true
)

// A strip is a cell that drops symbols to fit its column, so that a step stays on one line.
type strip struct {
	symbols []string
	keep    keep
	cut     bool
}

func newStrip(symbols []string, end keep) strip {
	s := strip{symbols: symbols, keep: end}.first(mostSymbols)
	s.symbols = slices.Clone(s.symbols)
	return s
}

// first returns the n symbols that matter most.
func (s strip) first(n int) strip {
	switch {
	case n >= len(s.symbols):
		return s
	case s.keep == keepEnd:
		return strip{s.symbols[len(s.symbols)-n:], s.keep, true}
	}
	return strip{s.symbols[:n], s.keep, true}
}

func (s strip) String() string {
	switch text := strings.Join(s.symbols, " "); {
	case !s.cut:
		return text
	case s.keep == keepEnd:
		return "… " + text
	default:
		return text + " …"
	}
}

func (s strip) width() int { return uniseg.StringWidth(s.String()) }

// stripTable fills t with rows, whose last column matters least, and writes it.
func (p *Page) stripTable(t *result.Table, rows [][]strip) { p.fittedTable(t, rows, len(rows[0])-1) }

// fittedTable fits the screen by narrowing the widest column, counting the one that matters least double.
func (p *Page) fittedTable(t *result.Table, rows [][]strip, least int) {
	const narrowest = len("OUTPUT")
	widths := slices.Repeat([]int{narrowest}, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cell.width())
		}
	}
	excess := len(" | ")*(len(widths)-1) - p.sheet.Width
	for _, width := range widths {
		excess += width
	}
	for ; p.sheet.Width > 0 && excess > 0; excess-- {
		weights := slices.Clone(widths)
		if widths[least] > narrowest {
			weights[least] *= 2
		}
		widths[slices.Index(weights, slices.Max(weights))]--
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			for len(cell.symbols) > 1 && cell.width() > widths[i] {
				cell = cell.first(len(cell.symbols) - 1)
			}
			cells[i] = cell.String()
		}
		t.Add(cells...)
	}
	p.table(t)
}
