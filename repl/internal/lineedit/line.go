package lineedit

import (
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/chzyer/readline"
	"github.com/rivo/uniseg"
)

// A line is one call of ReadLine: what each key does to the text. Readline's
// own moves and cuts serve only where they are right for several lines and
// for any alphabet.
type line struct {
	*buffer
	Request
	search     *search
	candidates []string // listed until the next key
}

// start fills in the first text. Blanks that are typed ahead are a paste's own indentation.
func (l *line) start(indented bool) {
	if l.Text != "" {
		l.insert(l.Text)
	} else if l.Indent != nil && !indented && l.Offer == "" {
		l.insert(strings.Repeat(" ", l.Indent("")))
	}
}

// press does what k asks, and reports whether that ends the line.
func (l *line) press(k key) (done bool, err error) {
	l.candidates = nil
	if l.search != nil && l.searchWith(k) {
		return false, nil
	}
	if l.Offer != "" && len(l.text) == 0 && slices.Contains([]rune{'\r', '\n', '\t', ctrl('F')}, k.code) {
		l.insert(l.Offer)
		return k.code == '\r' || k.code == '\n', nil
	}
	switch k.code {
	case '\r', '\n':
		return true, nil
	case ctrl('C'):
		return true, ErrInterrupt
	case ctrl('D'):
		if strings.TrimSpace(string(l.text)) == "" {
			return true, io.EOF
		}
		l.splice(l.cursor, l.after(), "")
	case pasted:
		return l.paste(k.text), nil
	case typed:
		l.typeIn(k.text)
	case '\t':
		l.complete()
	case lineBreak, ctrl('O'):
		if l.insert("\n"); l.Indent != nil {
			l.insert(strings.Repeat(" ", l.Indent(string(l.text[:l.cursor]))))
		}
	case ctrl('R'):
		l.beginSearch()
	default:
		l.edit(k.code)
	}
	return false, nil
}

func (l *line) edit(code rune) {
	start, end := l.lineAround(l.cursor)
	switch code {
	case ctrl('A'):
		l.set(l.text, start)
	case ctrl('E'):
		l.set(l.text, end)
	case ctrl('B'):
		l.set(l.text, l.before())
	case ctrl('F'):
		l.set(l.text, l.after())
	case wordLeft:
		l.set(l.text, l.wordStart())
	case wordRight:
		l.set(l.text, l.wordEnd())
	case ctrl('H'), 0x7f:
		l.splice(l.before(), l.cursor, "")
	case deleteRight:
		l.splice(l.cursor, l.after(), "")
	case ctrl('W'), cutWordLeft:
		l.cut(l.wordStart(), l.cursor)
	case cutWordRight:
		l.cut(l.cursor, l.wordEnd())
	case ctrl('U'):
		l.cut(start, l.cursor)
	case ctrl('K'):
		l.cut(l.cursor, max(end, l.after()))
	case ctrl('T'), ctrl('Y'), ctrl('N'):
		l.send(code)
	case ctrl('P'):
		if l.send(code); len(l.text) == 0 {
			l.send(readline.CharNext) // readline's oldest entry is a blank
		}
	case up:
		l.moveToLine(start-1, ctrl('P'))
	case down:
		l.moveToLine(end+1, ctrl('N'))
	}
}

// moveToLine goes to the line that holds position. If there is none, it goes through the history.
func (l *line) moveToLine(position int, otherwise rune) {
	if position < 0 || position > len(l.text) {
		l.edit(otherwise)
		return
	}
	here, _ := l.lineAround(l.cursor)
	start, end := l.lineAround(position)
	l.set(l.text, min(start+l.cursor-here, end))
}

func (l *line) lineAround(position int) (start, end int) {
	for start = position; start > 0 && l.text[start-1] != '\n'; start-- {
	}
	for end = position; end < len(l.text) && l.text[end] != '\n'; end++ {
	}
	return start, end
}

// before returns where the character before the cursor starts; with its accents it is several runes.
func (l *line) before() int {
	const longest = 32
	start := max(0, l.cursor-longest)
	for clusters := uniseg.NewGraphemes(string(l.text[start:l.cursor])); clusters.Next() && start+len(clusters.Runes()) < l.cursor; {
		start += len(clusters.Runes())
	}
	return start
}

func (l *line) after() int {
	cluster, _, _, _ := uniseg.FirstGraphemeClusterInString(string(l.text[l.cursor:]), -1)
	return l.cursor + utf8.RuneCountInString(cluster)
}

func inWord(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

func (l *line) wordStart() int {
	i := l.cursor
	for _, wanted := range []bool{false, true} {
		for i > 0 && inWord(l.text[i-1]) == wanted {
			i--
		}
	}
	return i
}

func (l *line) wordEnd() int {
	i := l.cursor
	for _, wanted := range []bool{false, true} {
		for i < len(l.text) && inWord(l.text[i]) == wanted {
			i++
		}
	}
	return i
}

func (l *line) splice(from, to int, text string) {
	runes := []rune(text)
	l.set(slices.Concat(l.text[:from], runes, l.text[to:]), from+len(runes))
}

func (l *line) insert(text string) { l.splice(l.cursor, l.cursor, text) }

// cut has readline kill the piece alone, so that Ctrl-Y can bring it back.
func (l *line) cut(from, to int) {
	if from < to {
		rest := slices.Concat(l.text[:from], l.text[to:])
		l.set(l.text[from:to], 0)
		l.send(readline.CharKill)
		l.set(rest, from)
	}
}

// typeIn inserts text and moves the line to where it now belongs, as "end"
// steps back. A line that the user has indented otherwise stays.
func (l *line) typeIn(text string) {
	start, end := l.lineAround(l.cursor)
	blanks := 0
	for start+blanks < end && l.text[start+blanks] == ' ' {
		blanks++
	}
	automatic := l.Indent != nil && l.cursor == end && l.Indent(string(l.text[:end])) == blanks && (start+blanks < end || text[0] != ' ')
	if l.insert(text); automatic {
		wanted := l.Indent(string(l.text[:l.cursor]))
		l.set(slices.Concat(l.text[:start], []rune(strings.Repeat(" ", wanted)), l.text[start+blanks:]), l.cursor+wanted-blanks)
	}
}

// paste inserts text as it is. One that ends its last line enters it, as typing would.
func (l *line) paste(text string) (enters bool) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if l.Clean != nil {
		text = l.Clean(text)
	}
	if l.cursor == len(l.text) {
		text, enters = strings.CutSuffix(text, "\n")
	}
	from, _ := l.lineAround(l.cursor)
	if strings.TrimSpace(string(l.text[from:l.cursor])) != "" || !enters && strings.TrimSpace(text) == text && !strings.Contains(text, "\n") {
		from = l.cursor // else the paste brings its own indentation
	}
	l.splice(from, l.cursor, text)
	return enters
}

// complete indents at the start of a line. Elsewhere it types what all the
// candidates share, and lists them if there are several.
func (l *line) complete() {
	start, _ := l.lineAround(l.cursor)
	text := string(l.text[:l.cursor])
	if strings.TrimSpace(string(l.text[start:l.cursor])) == "" {
		l.insert("  ")
		return
	}
	if l.Complete == nil {
		l.insert("\t")
		return
	}
	from, candidates := l.Complete(text)
	if len(candidates) == 0 {
		return
	}
	shared := []rune(candidates[0])
	for _, candidate := range candidates {
		for !strings.HasPrefix(candidate, string(shared)) {
			shared = shared[:len(shared)-1]
		}
	}
	if have := utf8.RuneCountInString(text[from:]); len(shared) > have || len(candidates) == 1 {
		l.splice(l.cursor-have, l.cursor, string(shared))
	}
	if len(candidates) > 1 {
		l.candidates = candidates
	}
}

func (l *line) picture() picture {
	p := picture{prompt: l.Prompt, more: l.More, text: string(l.text), cursor: len(string(l.text[:l.cursor])), colour: l.Colour, list: l.candidates}
	if len(l.text) == 0 && l.Offer != "" {
		p.text, p.faint = l.Offer, true
	}
	if l.search != nil {
		p.list = []string{l.search.status(p.text)}
	}
	return p
}

// finalPicture is the line as it stays on the screen.
func (l *line) finalPicture(mark string) picture {
	return picture{prompt: l.Prompt, more: l.More, text: string(l.text) + mark, colour: l.Colour}
}
