package repl

import (
	"context"
	"errors"
	"io"
	"syscall"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/parser"
)

// A long pipe makes much garbage and keeps little, so Go would collect every few
// thousand entries. Memory that is never touched makes it wait longer.
const (
	longPipe    = 2000 // entries
	ballastSize = 8 << 20
)

type conversation struct {
	console   *Console
	shell     *meta.Shell
	bail      bool
	failed    bool // an error has been reported
	ballast   []byte
	forgetful bool // it keeps no history

	typed    history.Typed
	terminal *terminal // if a person is typing
	warned   bool      // that the state folder fails
}

// walker returns the one loop, which at a terminal keeps the journal.
func (c *conversation) walker() script.Walker {
	if c.terminal != nil {
		return c.terminal.Walker()
	}
	return dialogue.Runner(c.shell)
}

// recovers reports a mistake that the conversation goes on after. Any other
// error is left to end it.
func (c *conversation) recovers(err error, interactive bool) bool {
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
	walker, r := c.walker(), meta.Reader{Lines: c.console.Input.Lines, Entry: c.pipedEntry}
	walker.Command = func(ctx context.Context, r meta.Reader, line string) error {
		c.Remember(line)
		return c.shell.Do(ctx, r, line)
	}
	for count := 0; ; count++ {
		if count == longPipe {
			c.ballast = make([]byte, ballastSize)
		}
		if keys := c.console.keys; keys != nil { // only the output is a pipe
			keys.Reset()
		}
		switch err := walker.Step(ctx, r); {
		case err == nil:
		case err == io.EOF || err == meta.ErrQuit:
			return nil
		case ctx.Err() != nil, errors.Is(err, script.ErrCutShort), !c.recovers(err, false):
			return err
		case c.console.stderr.err != nil && !errors.Is(c.console.stderr.err, syscall.EPIPE):
			return &textio.WriteError{Err: c.console.stderr.err}
		}
	}
}

func (c *conversation) pipedEntry(ctx context.Context, lines *source.Lines, options parser.Options) (*ast.Entry, error) {
	entry, err := parser.Entry(ctx, lines, options)
	if err == nil {
		c.Remember(entry.Source.Content)
	}
	return entry, err
}
