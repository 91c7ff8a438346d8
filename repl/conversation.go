package repl

import (
	"context"
	"errors"
	"io"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/parser"
	"pl0i/repl/internal/lineedit"
)

// A long pipe makes much garbage and keeps little, so Go would collect every few
// thousand entries. Memory that is never touched makes it wait longer.
const (
	longPipe    = 2000 // entries
	ballastSize = 8 << 20
)

type conversation struct {
	console *Console
	shell   *meta.Shell
	bail    bool
	failed  bool // an error has been reported
	ballast []byte

	typed    history.Typed
	recorder *recorder // at a terminal
	warned   bool      // that the state folder fails
}

// walker returns the one loop, set to run what it reads.
func (c *conversation) walker() script.Walker {
	return script.Walker{Session: c.shell, Entry: c.shell.Run, Command: c.command, Around: c.recorded}
}

func (c *conversation) command(ctx context.Context, r meta.Reader, line string) error {
	if c.cameAlone(r) {
		c.remember(line)
	}
	return c.shell.Do(ctx, r, line)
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
	walker, r := c.walker(), meta.Reader{Lines: c.console.Input.Lines, Entry: c.pipedEntry}
	walker.Around = nil // a pipe has no journal
	for count := 0; ; count++ {
		if count == longPipe {
			c.ballast = make([]byte, ballastSize)
		}
		if keys := c.console.keys; keys != nil { // only the output is a pipe
			keys.request, keys.ended = lineedit.Request{}, false
		}
		switch err := walker.Step(ctx, r); {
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
