package lineedit

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"pl0i/internal/text/style"
)

// These stand in for a size that the terminal reports as 0.
const defaultWidth, defaultHeight = 80, 24

const (
	listRows  = 8
	mostAbove = 200
	remarkGap = "    "
)

// A picture is all that the editor shows.
type picture struct {
	prompt, more string
	text         string
	cursor       int // in bytes
	colour       func(string) []style.Role
	faint        bool
	remark       string   // after the text, if there is room
	list         []string // under the text
}

// An ink is what goes round a text to colour it.
type ink struct{ on, off string }

// A canvas draws each picture over the one before. Readline cannot: it loses
// its place after a line break, a wide character or a move across a wrapped row.
type canvas struct {
	out   *os.File
	sheet style.Sheet

	mutex     sync.Mutex // signals redraw from another goroutine
	inks      map[style.Role]ink
	shown     *picture
	cursorRow int // counted from the picture's first row on the screen
	// above is the lines that were entered last, with nothing between them and the picture.
	above []entered
}

type entered struct {
	text string
	rows int
}

func newCanvas(out *os.File, sheet style.Sheet) *canvas {
	return &canvas{out: out, sheet: sheet, inks: map[style.Role]ink{}}
}

func (c *canvas) size() (width, height int) {
	width, height, _ = term.GetSize(int(c.out.Fd())) // a failure leaves them 0
	return max(4, cmp.Or(max(0, width), defaultWidth)), cmp.Or(max(0, height), defaultHeight)
}

// paint asks the sheet once for each role, as it is too slow for a long paste.
func (c *canvas) paint(role style.Role, text string) string {
	ink, known := c.inks[role]
	if !known {
		ink.on, ink.off, _ = strings.Cut(c.sheet.Paint(role, "x"), "x")
		c.inks[role] = ink
	}
	return ink.on + text + ink.off
}

func (c *canvas) draw(p picture) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.show(p)
}

// show puts up p, or as much round the cursor as the screen holds.
func (c *canvas) show(p picture) {
	width, height := c.size()
	l := c.layOut(p, width)
	list := listed(p.list, width-1, min(listRows, height/2))
	if last := &l.rows[len(l.rows)-1]; p.remark != "" && l.column+len(remarkGap)+uniseg.StringWidth(p.remark) < width {
		last.text += remarkGap + c.paint(style.Faint, p.remark)
	}
	room := max(1, height-len(list))
	first := max(0, min(l.cursorRow-room/2, len(l.rows)-room))
	rows := l.rows[first:min(len(l.rows), first+room)]
	for _, text := range list {
		rows = append(rows, row{text: c.paint(style.Hint, text)})
	}
	out := c.erase() + joined(rows)
	c.shown, c.cursorRow = &p, l.cursorRow-first
	if back := len(rows) - 1 - c.cursorRow; back > 0 || p.cursor < len(p.text) || p.remark != "" {
		out += move(back, 'A') + "\r" + move(l.cursorColumn, 'C')
	}
	c.write(out)
}

// finish leaves all of p on the screen, and the cursor below it.
func (c *canvas) finish(p picture) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	width, _ := c.size()
	rows := c.layOut(p, width).rows
	if last := rows[len(rows)-1]; last.wrapped && last.text == "" {
		rows = rows[:len(rows)-1]
	}
	c.write(c.erase() + joined(rows) + "\n")
	c.shown, c.cursorRow, c.above = nil, 0, append(c.above[max(0, len(c.above)-mostAbove):], entered{p.text + "\n", len(rows)})
}

// takeOver has the next picture cover the rows of earlier too, if they stand just above.
func (c *canvas) takeOver(earlier string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	rows := c.cursorRow
	for _, line := range slices.Backward(c.above) {
		var found bool
		if earlier, found = strings.CutSuffix(earlier, line.text); !found {
			break
		}
		rows += line.rows
	}
	if _, height := c.size(); earlier == "" {
		c.cursorRow = min(rows, height-1)
	}
	c.above = nil
}

// displace notes that something else has been written, or the rows have moved.
func (c *canvas) displace() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.above = nil
}

// redraw follows a change of size or, if afresh, a return to the foreground.
func (c *canvas) redraw(afresh bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.shown == nil {
		return
	}
	c.cursorRow, c.above = 0, nil
	if !afresh { // the terminal has wrapped the rows anew
		width, _ := c.size()
		c.cursorRow = c.layOut(*c.shown, width).cursorRow
	}
	c.show(*c.shown)
}

func (c *canvas) clear() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.write("\x1b[H\x1b[2J")
	c.cursorRow, c.above = 0, nil
}

func (c *canvas) write(text string) {
	_, _ = io.WriteString(c.out, text) // a terminal that is gone fails the next read
}

// erase keeps "erase below" away from the screen's corner, where tmux would scroll the picture away instead.
func (c *canvas) erase() string { return move(c.cursorRow, 'A') + "\r \x1b[J\r" }

func move(n int, direction rune) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", n, direction)
}

// joined leaves wrapping to the terminal, so that a long line is copied as one.
func joined(rows []row) string {
	var out strings.Builder
	for i, r := range rows {
		switch {
		case i == 0:
		case !r.wrapped:
			out.WriteString("\n")
		case r.text == "":
			out.WriteString(" \r")
		}
		out.WriteString(r.text)
	}
	return out.String()
}
