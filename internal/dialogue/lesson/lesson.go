// Package lesson takes a plain script with comments and gives what a lecturer
// would say and type. The comments between entries are the narration, and the
// real parser says where each entry ends, so a lesson also runs as it is.
package lesson

import (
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
	return []string{"tour", "expressions", "errors", "scopes", "pcode", "grammars"}
}

// Find returns the built-in lesson of that name, or else the one in that file.
func Find(ctx context.Context, name string, encoding source.Encoding) (*Lesson, error) {
	if content, err := files.ReadFile("lessons/" + name + ".pl0"); err == nil {
		return Split(&source.Text{Name: name, FirstLine: 1, Content: string(content)}), nil
	}
	if _, err := os.Stat(name); err != nil && !strings.ContainsAny(name, `./\`) {
		hint := spell.Hint(spell.Nearest(name, slices.Values(Names())))
		if hint == "" {
			hint = "the lessons are " + strings.Join(Names(), ", ")
		}
		return nil, fmt.Errorf("there is no lesson %s; %s", source.Quote(name), hint)
	}
	text, err := source.ReadFile(ctx, name, encoding)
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
