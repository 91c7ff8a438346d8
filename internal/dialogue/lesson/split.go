package lesson

import (
	"context"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/parser"
)

// IsVerbatim reports whether a paragraph is one indented line, which keeps its blanks.
func IsVerbatim(paragraph string) bool { return strings.HasPrefix(paragraph, " ") }

// Split makes a lesson of any text. With no comment at its top, its name is its title.
func Split(text *source.Text) *Lesson {
	s := splitter{lesson: &Lesson{}, lines: text.Lines()}
	for {
		line, err := s.lines.Peek(context.Background(), 0)
		if err != nil {
			break
		}
		if !s.narration() {
			s.entry(line)
		}
	}
	if len(s.said) > 0 {
		s.lesson.Steps = append(s.lesson.Steps, Step{Narration: s.said})
	}
	if s.lesson.Title == "" {
		s.lesson.Title = text.Name
	}
	return s.lesson
}

type splitter struct {
	lesson  *Lesson
	lines   *source.Lines
	section lexer.Word
	said    []string // since the last entry
	joining bool     // the last paragraph may go on
}

func (s *splitter) skipLine() {
	_, _ = s.lines.Next(context.Background()) // it has been peeked at, so this cannot fail
}

// narration takes the next lines if they hold nothing but a comment.
func (s *splitter) narration() bool {
	var scanner lexer.Lexer
	var words []string
	for n, open := 0, true; open; n++ {
		line, err := s.lines.Peek(context.Background(), n)
		if err != nil {
			return false // the parser will say that the comment is never closed
		}
		scanner.Feed(line, 0)
		text := ""
		for t := scanner.Next(); t.Kind != lexer.EndOfLine; t = scanner.Next() {
			if t.Kind != lexer.Comment {
				return false
			}
			open = scanner.InComment()
			text += bare(t.Text, n == 0 || text != "", !open)
		}
		open = scanner.InComment()
		words = append(words, text)
	}
	for _, text := range words {
		s.skipLine()
		s.say(text)
	}
	return true
}

// bare strips the signs from one line's part of a comment.
func bare(comment string, opens, closes bool) string {
	for _, signs := range []struct{ open, close string }{{"//", ""}, {"#", ""}, {"{", "}"}, {"(*", "*)"}, {"/*", "*/"}} {
		text, opened := strings.CutPrefix(comment, signs.open)
		switch {
		case opens && strings.HasPrefix(comment, "#!"):
			return ""
		case opens && opened && signs.close == "":
			return strings.TrimRight(strings.TrimPrefix(text, " "), " \t")
		case opens && opened:
			return strings.TrimSpace(strings.TrimSuffix(text, signs.close))
		case !opens && closes && signs.close != "" && strings.HasSuffix(comment, signs.close):
			return strings.TrimSpace(strings.TrimSuffix(comment, signs.close))
		}
	}
	return strings.TrimSpace(comment)
}

func (s *splitter) say(text string) {
	switch {
	case text == "":
		s.joining = false
	case s.lesson.Title == "" && len(s.lesson.Steps) == 0:
		s.lesson.Title = strings.TrimSpace(text)
	case s.joining && !IsVerbatim(text):
		s.said[len(s.said)-1] += " " + text
	default:
		s.said, s.joining = append(s.said, text), !IsVerbatim(text)
	}
}

// entry takes a metacommand's line alone: if the command wants more, the steps after it are offered to it.
func (s *splitter) entry(line string) {
	if parser.IsCommand(line) {
		s.skipLine()
	} else {
		entry, _ := parser.Entry(context.Background(), s.lines, parser.Options{Section: s.section}) // a line is there to read
		line, s.section = entry.Source.Content, entry.Section
	}
	s.lesson.Steps = append(s.lesson.Steps, Step{s.said, strings.TrimRight(line, " \t\n")})
	s.said, s.joining = nil, false
}
