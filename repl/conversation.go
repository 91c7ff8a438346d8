package repl

import (
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/meta"
	"pl0i/parser"
	"pl0i/repl/internal/lineedit"
)

type conversation struct {
	console *Console
	shell   *meta.Shell
	bail    bool
	failed  bool // an error has been reported

	typed    history.Typed
	recorder *recorder // at a terminal
	warned   bool      // that the state folder fails
}

// step does the next thing that r holds. It is the one loop's body for files,
// pipes and terminals, and returns io.EOF when nothing is left.
func (c *conversation) step(ctx context.Context, r meta.Reader) error {
	return c.recorded(func() error { return c.unrecordedStep(ctx, r) })
}

func (c *conversation) unrecordedStep(ctx context.Context, r meta.Reader) error {
	first := r.Lines.Number()
	line, err := r.Lines.Peek(ctx, 0)
	switch {
	case err != nil:
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case history.BeginsProgram(line):
		var text *source.Text
		if text, err = history.ReadProgram(ctx, r.Lines); err == nil {
			err = c.shell.Run(ctx, parser.Program(text))
		}
	default:
		if _, err := history.IsSession(line); err != nil && first == 1 {
			return &source.ReadError{Name: r.Lines.Name, Err: err}
		}
		if c.cameAlone(r) && c.shell.IsCommand(line) {
			c.remember(line)
		}
		err = c.shell.Step(ctx, r, line)
	}
	if err == source.ErrTooLarge {
		return diag.Errorf(diag.Lexical, &source.Text{Name: r.Lines.Name, FirstLine: first}, source.Span{}, "%v", err).Err()
	}
	return err
}

// cameAlone reports whether r's next line was entered by itself: it is from no file and no paste.
func (c *conversation) cameAlone(r meta.Reader) bool {
	return r.Lines == c.console.Input.Lines && (c.console.keys == nil || !c.console.keys.pasted)
}

// survives reports a mistake that the conversation goes on after. Any other
// error is left to end it.
func (c *conversation) survives(err error, interactive bool) bool {
	if diag.From(err) == nil || !interactive && (c.bail || errors.Is(err, errInterrupted)) {
		return false
	}
	c.failed = true
	c.console.Report(err)
	return true
}

// followPipe answers each entry of standard input, and goes on after a mistake.
func (c *conversation) followPipe(ctx context.Context) error {
	ctx, stop := Interruptible(ctx)
	defer stop()
	for r := (meta.Reader{Lines: c.console.Input.Lines, Entry: c.pipedEntry}); ; {
		if keys := c.console.keys; keys != nil { // only the output is a pipe
			keys.request, keys.ended = lineedit.Request{}, false
		}
		switch err := c.step(ctx, r); {
		case err == nil:
		case err == io.EOF || err == meta.ErrQuit:
			return nil
		case !c.survives(err, false):
			return err
		}
	}
}

func (c *conversation) pipedEntry(ctx context.Context, lines *source.Lines, options parser.Options) (*ast.Entry, error) {
	entry, err := parser.Entry(ctx, lines, options)
	if err == nil {
		c.remember(entry.Source.Content)
	}
	return entry, err
}

// runScript runs text as if it were piped, up to its first error.
func (c *conversation) runScript(ctx context.Context, text *source.Text) error {
	for r := (meta.Reader{Lines: text.Lines(), Entry: parser.Entry}); ; {
		if err := c.step(ctx, r); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// runFile runs a program as one entry, a saved session as one transaction,
// and anything else as a script.
func (c *conversation) runFile(ctx context.Context, text *source.Text) error {
	firstLine, _, _ := strings.Cut(text.Content, "\n")
	if saved, _ := history.IsSession(firstLine); saved { // step refuses a later version
		return c.transact(func() error { return c.runScript(ctx, text) })
	}
	if parser.IsProgram(text) {
		return c.recorded(func() error { return c.shell.Run(ctx, parser.Program(text)) })
	}
	return c.runScript(ctx, text)
}

func (c *conversation) load(ctx context.Context, text *source.Text) error {
	return c.transact(func() error { return c.runFile(ctx, text) })
}

// transact makes one transaction of run. A ":quit" in it ends only the file.
func (c *conversation) transact(run func() error) error {
	return c.recorded(func() error {
		return c.shell.Session.Atomically(func() error {
			if err := run(); err != meta.ErrQuit {
				return err
			}
			return nil
		})
	})
}
