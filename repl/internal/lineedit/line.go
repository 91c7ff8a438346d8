package lineedit

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"

	"github.com/chzyer/readline"
)

// A line is one call of ReadLine. It adds to readline's keys what a Request
// asks for: an offer, indentation, completion and pastes.
type line struct {
	*buffer
	dialogue.Request
	search     *search
	candidates []string // listed until the next key
	recall
	undone    []snapshot // before each edit, oldest first
	typing    bool       // the last key went on with a word
	rewriting bool       // the earlier lines have been taken into the text
}

// start fills in the first text. Blanks that are typed ahead are a paste's own indentation.
func (l *line) start(blanksAhead bool) {
	if !blanksAhead && l.Offer == "" {
		l.indent()
	}
}

// press does what k asks, and reports whether that ends the line.
func (l *line) press(k key) (done bool, err error) {
	if l.candidates = nil; k.code == undoKey {
		l.undo()
		return false, nil
	}
	before, rewriting := snapshot{slices.Clone(l.text), l.cursor}, l.rewriting
	done, err = l.handle(k)
	goesOn := k.code == typedText && l.typing && k.text != " "
	switch l.typing = k.code == typedText; {
	case l.rewriting != rewriting:
		l.undone = nil
	case !goesOn && !slices.Equal(before.text, l.text):
		const most = 200
		l.undone = append(l.undone[max(0, len(l.undone)+1-most):], before)
	}
	return done, err
}

// A snapshot is the text and the cursor at one time.
type snapshot struct {
	text   []rune
	cursor int
}

func (l *line) undo() {
	if n := len(l.undone); n > 0 && l.search == nil {
		l.typing, l.prefix = false, ""
		l.set(l.undone[n-1].text, l.undone[n-1].cursor)
		l.undone = l.undone[:n-1]
	}
}

func (l *line) handle(k key) (done bool, err error) {
	if l.search != nil && l.searchWith(k) {
		return false, nil
	}
	if k.code != upKey && k.code != downKey {
		l.prefix = ""
	}
	switch k.code {
	case upKey:
		l.up()
	case downKey:
		l.down()
	case readline.CharPrev, readline.CharNext:
		l.browse(k.code)
	case readline.CharBackward, readline.CharLineStart, readline.CharLineEnd, readline.MetaBackward:
		l.takeOffer()
		l.edit(k.code)
	case readline.CharEnter, readline.CharCtrlJ:
		l.takeOffer()
		return true, nil
	case readline.CharInterrupt:
		return true, textio.ErrInterrupted
	case readline.CharDelete:
		if isBlank(l.text) {
			return true, io.EOF
		}
		l.edit(k.code)
	case pastedText:
		return l.paste(k.text), nil
	case typedText:
		if l.offering() && l.Guess && k.text[0] != ' ' {
			l.indent()
		}
		l.typeIn(k.text)
	case readline.CharTab:
		if !l.takeOffer() {
			l.tab(k.hurried)
		}
	case readline.CharForward:
		if !l.takeOffer() {
			l.edit(k.code)
		}
	case lineBreakKey:
		l.insert("\n")
		l.indent()
	case readline.CharBckSearch:
		l.beginSearch()
	default:
		l.edit(k.code)
	}
	return false, nil
}

func isBlank(text []rune) bool { return strings.TrimSpace(string(text)) == "" }

func (l *line) offering() bool { return l.Offer != "" && len(l.text) == 0 }

func (l *line) takeOffer() bool {
	if !l.offering() {
		return false
	}
	l.insert(l.Offer)
	return true
}

func (l *line) beforeCursor() string { return string(l.text[:l.cursor]) }

func (l *line) indent() {
	if l.Indent != nil {
		l.insert(strings.Repeat(" ", l.Indent(l.beforeCursor())))
	}
}

// typeIn adds text and moves the line to where it then belongs, as "end" steps
// back. A line that the user has indented otherwise stays.
func (l *line) typeIn(text string) {
	start, end := l.lineAround(l.cursor)
	line := string(l.text[start:end]) + text
	blanks := len(line) - len(strings.TrimLeft(line, " "))
	automatic := l.Indent != nil && l.cursor == end && l.Indent(l.beforeCursor()) == blanks
	for _, r := range text {
		l.send(r)
	}
	if automatic {
		wanted := []rune(strings.Repeat(" ", l.Indent(l.beforeCursor())))
		l.set(slices.Concat(l.text[:start], wanted, l.text[start+blanks:]), l.cursor+len(wanted)-blanks)
	}
}

// paste inserts text as it is. One that ends its last line enters it, as typing would.
func (l *line) paste(text string) (enters bool) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if l.Clean != nil {
		text = l.Clean(text)
	}
	from := l.cursor
	if start, _ := l.lineAround(l.cursor); isBlank(l.text[start:l.cursor]) && strings.Contains(text, "\n") {
		from = start // whole lines bring their own indentation
	}
	if l.cursor == len(l.text) {
		text, enters = strings.CutSuffix(text, "\n")
	}
	l.splice(from, l.cursor, text)
	return enters
}

// tab indents at the start of a line, and elsewhere completes. A hurried one
// with nothing to complete is text, from a paste that the terminal did not mark.
func (l *line) tab(hurried bool) {
	start, _ := l.lineAround(l.cursor)
	switch {
	case l.Complete == nil:
		l.insert("\t")
	case isBlank(l.text[start:l.cursor]):
		l.insert("  ")
	case !hurried:
		l.complete()
	case isBlank(l.text[l.cursor-1:l.cursor]) || strings.ContainsRune(";,", l.text[l.cursor-1]) || !l.complete():
		l.insert("\t")
	}
}

// complete types what all the candidates share, and lists them if there are
// several. It reports whether that added anything.
func (l *line) complete() bool {
	text := l.beforeCursor()
	if l.Explain != nil {
		if l.candidates = l.Explain(text); l.candidates != nil {
			return false
		}
	}
	from, candidates := l.Complete(text)
	if len(candidates) == 0 {
		return false
	}
	if len(candidates) > 1 {
		l.candidates = candidates
	}
	shared, typed := sharedStart(candidates), utf8.RuneCountInString(text[from:])
	if len(shared) >= typed {
		l.splice(l.cursor-typed, l.cursor, string(shared))
	}
	return len(shared) > typed
}

func sharedStart(words []string) []rune {
	shared := []rune(strings.ToValidUTF8(words[0], ""))
	for _, word := range words {
		for !strings.HasPrefix(word, string(shared)) {
			shared = shared[:len(shared)-1]
		}
	}
	return shared
}

func (l *line) picture() picture {
	p := l.finalPicture("")
	p.cursor, p.list = len(l.beforeCursor()), l.candidates
	if l.search != nil {
		p.list = []string{l.search.status(p.text)}
	} else if l.offering() {
		p.text, p.faint = l.Offer, true
	} else if isBlank(l.text) {
		p.remark = l.Remark
	}
	return p
}

// finalPicture is the line as it stays on the screen.
func (l *line) finalPicture(mark string) picture {
	return picture{prompt: l.Prompt, more: l.More, text: string(l.text) + mark, colour: l.Colour}
}
