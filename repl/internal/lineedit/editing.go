package lineedit

import (
	"slices"
	"unicode"

	"github.com/chzyer/readline"
)

// edit passes an editing key to readline. That takes the whole text for one
// line of ASCII, so some keys are shown only the part that they are meant for.
func (b *buffer) edit(key rune) {
	start, end := b.lineAround(b.cursor)
	switch key {
	case readline.CharBackward, readline.CharForward, readline.CharBackspace, readline.CharCtrlH,
		readline.CharCtrlY:
		b.send(key)
	case readline.CharLineStart, readline.CharLineEnd, readline.CharCtrlU:
		b.sendWithin(start, end, key)
	case readline.CharKill:
		if b.cursor == end && end < len(b.text) {
			end++ // it joins the next line
		}
		b.sendWithin(start, end, key)
	case readline.CharTranspose:
		if end-start > 1 { // with one character it loses its cursor
			b.sendWithin(start, end, key)
		}
	case readline.CharDelete, deleteKey:
		if len(b.text) > 0 { // with none it ends the input
			b.send(readline.CharDelete)
		}
	case readline.MetaBackward, readline.MetaForward:
		b.set(b.text, b.wordEdge(key))
	case readline.CharCtrlW: // its own cuts the whole text from within the first word
		b.sendWithin(b.wordEdge(readline.MetaBackward), b.cursor, readline.CharCtrlU)
	case readline.MetaDelete:
		b.sendWithin(b.cursor, b.wordEdge(readline.MetaForward), readline.CharKill)
	}
}

// wordEdge asks readline where a move by words would end, in a copy of the
// text whose names are all in the letters that it knows.
func (b *buffer) wordEdge(move rune) int {
	text, cursor := b.text, b.cursor
	defer b.set(text, cursor)
	plain := slices.Clone(text)
	for i, r := range plain {
		if r == '_' || unicode.IsLetter(r) || unicode.IsMark(r) {
			plain[i] = 'a'
		}
	}
	b.set(plain, cursor)
	b.send(move)
	return b.cursor
}

// moveToLineAt goes to the line that holds position, and reports whether there is one.
func (b *buffer) moveToLineAt(position int) bool {
	if position < 0 || position > len(b.text) {
		return false
	}
	here, _ := b.lineAround(b.cursor)
	start, end := b.lineAround(position)
	b.set(b.text, min(start+b.cursor-here, end))
	return true
}

func (b *buffer) lineAround(position int) (start, end int) {
	start, end = position, position
	for start > 0 && b.text[start-1] != '\n' {
		start--
	}
	for end < len(b.text) && b.text[end] != '\n' {
		end++
	}
	return start, end
}
