package meta

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/ast"
	"pl0i/internal/source"
)

// Rehearse takes the metacommand in line from r, for a script that is checked
// and not run. It does only what decides which names are declared. If the
// command holds an entry it returns that, and whether it would have run.
func (s *Shell) Rehearse(ctx context.Context, r Reader, line string) (entry *ast.Entry, runs bool, err error) {
	body := strings.TrimPrefix(strings.TrimLeftFunc(line, unicode.IsSpace), ":")
	arguments := strings.TrimLeftFunc(body, unicode.IsLetter)
	found, known := findCommand(body[:len(body)-len(arguments)])
	if !known || slices.Contains([]string{"drop", "reset", "undo", "load", "quit"}, found.name) {
		return nil, false, s.dispatch(ctx, r, line)
	}
	c := &call{Shell: s, ctx: ctx, command: found, reader: r, text: &source.Text{Name: r.Lines.Name, FirstLine: r.Lines.Number(), Content: line}}
	defer c.takeLine()
	c.rest = source.Span{Start: len(line) - len(arguments), End: len(strings.TrimRightFunc(line, unicode.IsSpace))}
	c.skip(0)
	if err := c.takeFlags(); err != nil {
		return nil, false, err
	}
	if word, _ := c.peekWord(); found.takes != anEntry || word == "" || slices.Contains(found.options, strings.ToLower(strings.TrimSuffix(word, ";"))) {
		return nil, false, nil
	}
	entry, err = c.entry()
	return entry, slices.Contains([]string{"trace", "time", "debug"}, found.name), err
}
