package lineedit

import (
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// A key has one of readline's codes, or one of those below.
type key struct {
	code    rune
	text    string
	hurried bool // text had come after it before it was handled
}

// The keys that readline has no code for, or does not tell from another.
const (
	unknownKey rune = -100 - iota
	typedText
	pastedText
	upKey
	downKey
	deleteKey // unlike Ctrl-D, it never ends the input
	lineBreakKey
	undoKey
)

const pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"

// codeOf names a control character, or a sequence of xterm, tmux, rxvt or the Linux console.
func codeOf(sequence string) rune {
	switch sequence {
	case "\x1b[A", "\x1bOA":
		return upKey
	case "\x1b[B", "\x1bOB":
		return downKey
	case "\x1b[C", "\x1bOC":
		return readline.CharForward
	case "\x1b[D", "\x1bOD":
		return readline.CharBackward
	case "\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~":
		return readline.CharLineStart
	case "\x1b[F", "\x1bOF", "\x1b[4~", "\x1b[8~":
		return readline.CharLineEnd
	case "\x1b[5~":
		return readline.CharPrev
	case "\x1b[6~":
		return readline.CharNext
	case "\x1b[3~":
		return deleteKey
	case "\x1b[1;5D", "\x1b[1;3D", "\x1b[5D", "\x1bOd", "\x1bb":
		return readline.MetaBackward
	case "\x1b[1;5C", "\x1b[1;3C", "\x1b[5C", "\x1bOc", "\x1bf":
		return readline.MetaForward
	case "\x1b\x7f", "\x1b\b":
		return readline.CharCtrlW
	case "\x1b[3;5~", "\x1bd":
		return readline.MetaDelete
	case "\x1b\r", "\x1b\n", "\x0f":
		return lineBreakKey
	case "\x1f":
		return undoKey
	}
	if len(sequence) == 1 {
		return rune(sequence[0])
	}
	return unknownKey
}

func isControl(r rune) bool { return r < ' ' || r == readline.CharBackspace }

// measure returns the length of the key that starts b, as far as it has come.
// Plain text counts as one key.
func measure(b []byte) (n int, whole bool) {
	switch {
	case b[0] == readline.CharEsc:
		return measureSequence(b)
	case isControl(rune(b[0])):
		return 1, true
	case !utf8.FullRune(b):
		return len(b), false
	}
	for n < len(b) && !isControl(rune(b[n])) && utf8.FullRune(b[n:]) {
		_, size := utf8.DecodeRune(b[n:])
		n += size
	}
	return n, true
}

func measureSequence(b []byte) (n int, whole bool) {
	switch {
	case len(b) == 1:
		return 1, false
	case b[1] == readline.CharEsc || b[1] == readline.CharInterrupt || b[1] >= utf8.RuneSelf:
		return 1, true
	case b[1] != '[' && b[1] != 'O':
		return 2, true
	}
	for n = 2; n < len(b); n++ {
		if isControl(rune(b[n])) {
			return n, true
		}
		if b[n] >= '@' {
			return n + 1, true
		}
	}
	return n, false
}
