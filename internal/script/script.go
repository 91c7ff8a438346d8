// Package script takes a file and gives its entries and metacommands, cut up as
// a run would cut them. It serves all that reads a file without running it on
// the main engine: the checker, the views and the translation to p-code.
package script

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/meta"
	"pl0i/parser"
)

// A Walker hands each part of a file to a function, up to the first error or ":quit".
type Walker struct {
	// Shell knows the names so far, which decide how the next lines are read.
	Shell *meta.Shell
	// Entry gets each entry, with any syntax errors in it.
	Entry func(*ast.Entry) error
	// Command gets each metacommand's line, and must take it from the reader.
	Command func(ctx context.Context, r meta.Reader, line string) error
}

// File walks a program as one entry, a saved session as one transaction, and
// anything else as a script.
func (w Walker) File(ctx context.Context, text *source.Text) error {
	firstLine, _, _ := strings.Cut(text.Content, "\n")
	switch saved, err := history.IsSession(firstLine); {
	case err != nil:
		return &source.ReadError{Name: text.Name, Err: err}
	case saved:
		return w.Shell.Session.Atomically(func() error { return w.Script(ctx, text) })
	case parser.IsProgram(text):
		return w.Entry(parser.Program(text))
	}
	return w.Script(ctx, text)
}

// Script walks text as if it were piped.
func (w Walker) Script(ctx context.Context, text *source.Text) error {
	for lines := text.Lines(); ; {
		if err := w.step(ctx, lines); err == io.EOF || errors.Is(err, meta.ErrQuit) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (w Walker) step(ctx context.Context, lines *source.Lines) error {
	line, err := lines.Peek(ctx, 0)
	switch err = cmp.Or(err, context.Cause(ctx)); {
	case err != nil:
		return err
	case history.BeginsProgram(line):
		text, err := history.ReadProgram(ctx, lines)
		if err != nil {
			return err
		}
		return w.Entry(parser.Program(text))
	case w.Shell.IsCommand(line):
		return w.Command(ctx, meta.Reader{Lines: lines, Entry: parser.Entry}, line)
	}
	entry, err := parser.Entry(ctx, lines, w.Shell.Session.ParserOptions())
	if err != nil {
		return err
	}
	return w.Entry(entry)
}
