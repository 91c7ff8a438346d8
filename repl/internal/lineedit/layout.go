package lineedit

import (
	"fmt"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

type row struct {
	text    string
	wrapped bool // it goes on from the full row above
}

// A layout is a picture cut into the rows of the screen.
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
	l.endRun()
	if p.cursor == len(p.text) {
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
	l.makeRoom(cells)
	if role != l.role {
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
			shown[i] = result.Wrap(shown[i], width-1)[0] + "…"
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
