package lineedit

import (
	"slices"
	"strings"

	"github.com/chzyer/readline"

	"pl0i/internal/dialogue"
)

// A recall is how far Up has gone.
type recall struct {
	browsing bool   // through all the history, which readline does
	prefix   string // or through the entries that start with what was typed
	found    int    // the one of those that is shown
}

// up moves within the text, then into the earlier lines of an open entry, and otherwise through the history.
func (l *line) up() {
	start, _ := l.lineAround(l.cursor)
	switch {
	case l.moveToLineAt(start - 1), l.rewriting:
	case l.Refused != "" && isBlank(l.text):
		l.splice(0, len(l.text), l.Refused)
	case l.Earlier != "" && !l.browsing:
		l.takeEarlier()
	case l.prefix == "" && (l.browsing || isBlank(l.text)):
		l.browse(readline.CharPrev)
	default:
		if l.prefix == "" {
			l.prefix, l.found = string(l.text), len(l.history)
		}
		l.filter(-1)
	}
}

func (l *line) down() {
	switch _, end := l.lineAround(l.cursor); {
	case l.moveToLineAt(end + 1), l.rewriting:
	case l.prefix == "":
		l.browse(readline.CharNext)
	case !l.filter(1):
		l.splice(0, len(l.text), l.prefix)
		l.prefix = ""
	}
}

func (l *line) browse(key rune) {
	if !l.rewriting { // which would lose the entry
		l.browsing = true
		l.send(key)
	}
}

// filter shows the next entry in direction that starts with the prefix, and reports whether there is one.
func (l *line) filter(direction int) bool {
	for i := l.found + direction; 0 <= i && i < len(l.history); i += direction {
		if entry := l.history[i]; strings.HasPrefix(entry, l.prefix) && entry != string(l.text) {
			l.found = i
			l.splice(0, len(l.text), entry)
			return true
		}
	}
	return false
}

// takeEarlier makes one text of the open entry and this line, with the cursor at the end of the line above.
func (l *line) takeEarlier() {
	earlier := []rune(l.Earlier)
	l.set(slices.Concat(earlier, l.text), len(earlier)-1)
	l.rewriting, l.Prompt, l.Offer = true, l.EarlierPrompt, ""
	l.Colour, l.Indent = dialogue.Colours, dialogue.Indentation
}
