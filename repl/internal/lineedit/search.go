package lineedit

import (
	"strings"

	"github.com/chzyer/readline"
)

// A search follows readline's search of the history, whose state it does not tell.
type search struct {
	query  []rune
	text   []rune // to go back to
	cursor int
}

func (l *line) beginSearch() {
	l.search = &search{text: l.text, cursor: l.cursor}
	l.send(readline.CharBckSearch)
}

// searchWith reports whether k belongs to the search. Any other key ends it and keeps what was found.
func (l *line) searchWith(k key) bool {
	s := l.search
	switch k.code {
	case typedText:
		for _, r := range k.text {
			s.query = append(s.query, r)
			l.send(r)
		}
	case readline.CharBackspace, readline.CharCtrlH:
		s.query = s.query[:max(0, len(s.query)-1)]
		l.send(readline.CharBackspace)
	case readline.CharBckSearch:
		l.send(readline.CharBckSearch)
	case readline.CharInterrupt, readline.CharBell:
		l.search = nil
		l.send(readline.CharBell)
		l.set(s.text, s.cursor)
	default:
		l.search = nil
		l.set(l.text, l.cursor)
		return false
	}
	return true
}

func (s *search) status(found string) string {
	if query := string(s.query); !strings.Contains(strings.ToLower(found), strings.ToLower(query)) {
		return "search (not found): " + query
	}
	return "search: " + string(s.query)
}
