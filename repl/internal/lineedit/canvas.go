package lineedit

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/table"
)

// These stand in for a size that the terminal reports as 0.
const defaultWidth, defaultHeight = 80, 24

const listRows = 8

// A picture is all that the editor shows.
type picture struct {
	prompt, more string
	text         string
	cursor       int // in bytes
	colour       func(string) []style.Role
	faint        bool
	list         []string // under the text
}

// A canvas draws each picture over the one before.
type canvas struct {
	out       *os.File
	sheet     style.Sheet
	inks      map[style.Role][2]string
	shown     *picture
	cursorRow int // counted from the picture's first row on the screen
}

func newCanvas(out *os.File, sheet style.Sheet) canvas {
	return canvas{out: out, sheet: sheet, inks: map[style.Role][2]string{}}
}

func (c *canvas) size() (width, height int) {
	width, height, _ = term.GetSize(int(c.out.Fd())) // a failure leaves them 0
	return max(4, cmp.Or(max(0, width), defaultWidth)), cmp.Or(max(0, height), defaultHeight)
}

// paint asks the sheet once for each role, as it is too slow for a long paste.
func (c *canvas) paint(role style.Role, text string) string {
	ink, known := c.inks[role]
	if !known {
		ink[0], ink[1], _ = strings.Cut(c.sheet.Paint(role, "x"), "x")
		c.inks[role] = ink
	}
	return ink[0] + text + ink[1]
}

// draw shows p, or as much round the cursor as the screen holds.
func (c *canvas) draw(p picture) {
	width, height := c.size()
	l := c.layOut(p, width)
	list := listed(p.list, width-1, min(listRows, height/2))
	room := max(1, height-len(list))
	first := max(0, min(l.cursorRow-room/2, len(l.rows)-room))
	rows := l.rows[first:min(len(l.rows), first+room)]
	for _, text := range list {
		rows = append(rows, row{text: c.paint(style.Hint, text)})
	}
	out := c.erase() + joined(rows)
	c.shown, c.cursorRow = &p, l.cursorRow-first
	if back := len(rows) - 1 - c.cursorRow; back > 0 || p.cursor < len(p.text) {
		out += move(back, 'A') + "\r" + move(l.cursorColumn, 'C')
	}
	_, _ = io.WriteString(c.out, out) // a terminal that is gone fails the next read
}

// finish leaves all of p on the screen, and the cursor below it.
func (c *canvas) finish(p picture) {
	width, _ := c.size()
	rows := c.layOut(p, width).rows
	if last := rows[len(rows)-1]; last.wrapped && last.text == "" {
		rows = rows[:len(rows)-1]
	}
	_, _ = io.WriteString(c.out, c.erase()+joined(rows)+"\n")
	c.shown, c.cursorRow = nil, 0
}

func (c *canvas) redraw(afresh bool) {
	if c.shown == nil {
		return
	}
	width, _ := c.size()
	if c.cursorRow = c.layOut(*c.shown, width).cursorRow; afresh { // terminals wrap their rows anew
		c.cursorRow = 0
	}
	c.draw(*c.shown)
}

// erase keeps "erase below" away from the screen's corner, where tmux would scroll the picture away instead.
func (c *canvas) erase() string { return move(c.cursorRow, 'A') + "\r \x1b[J\r" }

func move(n int, direction rune) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", n, direction)
}

type row struct {
	text    string
	wrapped bool // it goes on from the full row above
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

type layout struct {
	*canvas
	width                   int
	rows                    []row
	cursorRow, cursorColumn int

	column int
	run    strings.Builder // text of one role that is not yet in its row
	role   style.Role
}

func (c *canvas) layOut(p picture, width int) *layout {
	l := &layout{canvas: c, width: width, rows: []row{{}}}
	var roles []style.Role
	if p.colour != nil && !p.faint {
		roles = p.colour(p.text)
	}
	l.putAll(p.prompt, style.Prompt)
	for at, state := 0, -1; at < len(p.text); {
		var cluster string
		var cells int
		cluster, _, cells, state = uniseg.FirstGraphemeClusterInString(p.text[at:], state)
		role := style.Plain
		if p.faint {
			role = style.Faint
		} else if roles != nil {
			role = roles[at]
		}
		if at <= p.cursor && p.cursor < at+len(cluster) {
			l.makeRoom(max(1, cells))
			l.cursorRow, l.cursorColumn = len(l.rows)-1, l.column
		}
		switch {
		case cluster == "\n":
			l.newRow(false)
			l.putAll(p.more, style.Prompt)
		case cells == 0:
			l.putAll(source.Escape(cluster), role)
		default:
			l.put(cluster, cells, role)
		}
		at += len(cluster)
	}
	l.makeRoom(1)
	if l.endRun(); p.cursor == len(p.text) {
		l.cursorRow, l.cursorColumn = len(l.rows)-1, l.column
	}
	return l
}

func (l *layout) putAll(text string, role style.Role) {
	for state := -1; text != ""; {
		var cluster string
		var cells int
		cluster, text, cells, state = uniseg.FirstGraphemeClusterInString(text, state)
		l.put(cluster, cells, role)
	}
}

func (l *layout) put(cluster string, cells int, role style.Role) {
	if l.makeRoom(cells); role != l.role {
		l.endRun()
	}
	l.run.WriteString(cluster)
	l.role, l.column = role, l.column+cells
}

func (l *layout) makeRoom(cells int) {
	if l.column+cells > l.width {
		l.run.WriteString(strings.Repeat(" ", max(0, l.width-l.column)))
		l.newRow(true)
	}
}

func (l *layout) newRow(wrapped bool) {
	l.endRun()
	l.rows, l.column = append(l.rows, row{wrapped: wrapped}), 0
}

func (l *layout) endRun() {
	if l.run.Len() > 0 {
		l.rows[len(l.rows)-1].text += l.paint(l.role, l.run.String())
		l.run.Reset()
	}
}

// listed lays words out in columns, within width and height.
func listed(words []string, width, height int) []string {
	shown, widest := make([]string, len(words)), 0
	for i, word := range words {
		shown[i] = source.Escape(word)
		if uniseg.StringWidth(shown[i]) > width {
			shown[i] = table.Wrap(shown[i], width-1)[0] + "…"
		}
		widest = max(widest, uniseg.StringWidth(shown[i]))
	}
	var rows []string
	perRow := max(1, (width+2)/(widest+2))
	for i := 0; i < len(shown); i += perRow {
		if len(rows) >= height-1 && i+perRow < len(shown) {
			return append(rows, fmt.Sprintf("… and %d more", len(shown)-i))
		}
		var text strings.Builder
		for _, word := range shown[i:min(len(shown), i+perRow)] {
			text.WriteString(word + strings.Repeat(" ", widest+2-uniseg.StringWidth(word)))
		}
		rows = append(rows, strings.TrimRight(text.String(), " "))
	}
	return rows
}
