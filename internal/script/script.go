// Package script takes a file or a stream of lines and gives its entries and
// metacommands. It is the one reading loop: the conversation, the Go API and
// every dry run go through it, so they cut a text in the same places.
package script

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/parser"
)

// ErrQuit is how a metacommand ends the reading.
var ErrQuit = errors.New("quit")

// A Reader is where a conversation's lines come from.
type Reader struct {
	Lines *source.Lines
	// Entry takes the entry that starts in the next line.
	Entry func(context.Context, *source.Lines, parser.Options) (*ast.Entry, error)
}

// Line returns the next line, which has been peeked at, as a text to point into.
func (r Reader) Line(line string) *source.Text {
	return &source.Text{Name: r.Lines.Name, FirstLine: r.Lines.Number(), Content: line}
}

// A Session knows the names so far, which decide how the next lines are read.
type Session interface {
	ParserOptions() parser.Options
	IsCommand(line string) bool
	// Atomically makes one transaction of all that load does.
	Atomically(load func() error) error
}

// A Walker hands each part of a text to a function, up to the first error.
type Walker struct {
	Session Session
	Limits  Limits
	// Entry gets each entry, with any syntax errors in it.
	Entry func(context.Context, *ast.Entry) error
	// Command gets each metacommand's line, and must take it from the reader.
	Command func(ctx context.Context, r Reader, line string) error
	// Around, if set, gets each step, program and loaded file to do.
	Around func(do func() error) error
}

// Whole is File for a caller to whom ":quit" is just the end of the file.
func (w Walker) Whole(ctx context.Context, text *source.Text) error {
	return unlessQuit(w.File(ctx, text))
}

// Load makes one transaction of a file.
func (w Walker) Load(ctx context.Context, text *source.Text) error {
	return w.transact(func() error { return w.File(ctx, text) })
}

// File walks a program as one entry, a saved session as one transaction, and
// anything else as a script.
func (w Walker) File(ctx context.Context, text *source.Text) error {
	firstLine, _, _ := strings.Cut(text.Content, "\n")
	switch saved, _ := history.IsSession(firstLine); { // Step refuses a later version
	case saved:
		return w.transact(func() error { return w.Script(ctx, text) })
	case parser.IsProgram(text):
		return w.around(func() error { return w.Program(ctx, text) })
	}
	return w.Script(ctx, text)
}

// Program hands on text as one entry.
func (w Walker) Program(ctx context.Context, text *source.Text) error {
	if limit := w.Limits.Entry(); len(text.Content) > limit.Bytes()+len("\n") {
		return &source.ReadError{Name: text.Name, Err: limit.Err()}
	}
	ctx, stop := w.Limits.Start(ctx)
	defer stop()
	entry, err := parser.ProgramContext(ctx, text)
	if err != nil {
		return cutShort(ctx, err, text.Name, text.FirstLine)
	}
	return w.Entry(ctx, entry)
}

// Script walks text as if it were piped.
func (w Walker) Script(ctx context.Context, text *source.Text) error {
	for r := (Reader{Lines: text.Lines(), Entry: parser.Entry}); ; {
		if err := w.Step(ctx, r); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Step hands on the next thing that r holds. It is the one loop's body for
// files, pipes and terminals, and returns io.EOF when nothing is left.
func (w Walker) Step(ctx context.Context, r Reader) error {
	first := r.Lines.Number()
	var err error
	if w.Around == nil { // spares a long pipe a closure for each entry
		err = w.step(ctx, r)
	} else {
		err = w.Around(func() error { return w.step(ctx, r) })
	}
	if err == source.ErrTooLarge {
		return diag.Errorf(diag.Lexical, &source.Text{Name: r.Lines.Name, FirstLine: first}, source.Span{}, "%v", err).Err()
	}
	return err
}

func (w Walker) step(ctx context.Context, r Reader) error {
	line, err := r.Lines.Peek(ctx, 0)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, context.Cause(ctx))
	}
	if r.Lines.Number() == 1 {
		if _, err := history.IsSession(line); err != nil {
			return &source.ReadError{Name: r.Lines.Name, Err: err}
		}
	}
	switch {
	case history.BeginsProgram(line):
		text, err := history.ReadProgram(ctx, r.Lines)
		if err != nil {
			return err
		}
		return w.Program(ctx, text)
	case w.Session.IsCommand(line):
		return w.Command(ctx, r, line)
	}
	ctx, stop := w.Limits.Start(ctx)
	defer stop()
	first := r.Lines.Number()
	entry, err := w.Limits.Parse(ctx, r, w.Session.ParserOptions())
	if err != nil {
		return cutShort(ctx, err, r.Lines.Name, first)
	}
	return w.Entry(ctx, entry)
}

// transact makes one transaction of walk. A ":quit" in it ends only the file.
func (w Walker) transact(walk func() error) error {
	return w.around(func() error {
		return w.Session.Atomically(func() error { return unlessQuit(walk()) })
	})
}

func (w Walker) around(do func() error) error {
	if w.Around == nil {
		return do()
	}
	return w.Around(do)
}

func unlessQuit(err error) error {
	if errors.Is(err, ErrQuit) {
		return nil
	}
	return err
}
