// Package lesson takes a plain script with comments and gives what a lecturer
// would say and type. The comments between entries are the narration, and the
// real parser says where each entry ends, so a lesson also runs as it is.
package lesson

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/text/style"
	"pl0i/lexer"
	"pl0i/parser"
)

//go:embed lessons/*.pl0
var files embed.FS

// A Lesson has the first line of its first comment for a title.
type Lesson struct {
	Title string
	Steps []Step
}

// A Step is some paragraphs and the entry or metacommand after them. The last step may have no entry.
type Step struct {
	Narration []string
	Entry     string
}

// Names returns the names of the built-in lessons, in the order to take them.
func Names() []string {
	return []string{"tour", "expressions", "errors", "scopes", "pcode", "grammars", "objects"}
}

// Find returns the built-in lesson of that name, or else the one in that file.
func Find(ctx context.Context, name string, encoding source.Encoding) (*Lesson, error) {
	return FindWith(ctx, name, func(ctx context.Context, path string) (*source.Text, error) {
		return source.ReadFile(ctx, path, encoding)
	})
}

// FindWith is Find for files that read gives.
func FindWith(ctx context.Context, name string, read func(context.Context, string) (*source.Text, error)) (*Lesson, error) {
	if content, err := files.ReadFile("lessons/" + name + ".pl0"); err == nil {
		return Split(&source.Text{Name: name, FirstLine: 1, Content: string(content)}), nil
	}
	if _, err := os.Stat(name); err != nil && !strings.ContainsAny(name, `./\`) {
		hint := cmp.Or(spell.Hint(spell.Nearest(name, slices.Values(Names()))), "the lessons are "+strings.Join(Names(), ", "))
		return nil, fmt.Errorf("there is no lesson %s; %s", source.Quote(name), hint)
	}
	text, err := read(ctx, name)
	if err != nil {
		return nil, err
	}
	return Split(text), nil
}

// List prints the built-in lessons with their titles.
func List(ctx context.Context, w io.Writer, sheet style.Sheet) error {
	rows := result.NewTable("LESSON", "TITLE")
	for _, name := range Names() {
		l, err := Find(ctx, name, source.Encoding{})
		if err != nil {
			return err
		}
		rows.Add(name, l.Title)
	}
	return rows.Write(w, sheet)
}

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
	comment = strings.ReplaceAll(comment, "\u00A0", " ")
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
