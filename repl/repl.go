// Package repl takes a command line's wishes and holds the conversation: one
// loop over entries and metacommands, fed by a file, a pipe or a terminal. With
// package main it is the only code that touches the process.
package repl

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"strings"
	"time"

	"pl0i/eval"
	"pl0i/internal/pcode"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/meta"
)

// Config is what to run, in the order of the fields, and how.
type Config struct {
	Resume   bool     // first restore the last session at a terminal
	File     string   // a program, a script, a saved session or a listing; "-" is standard input
	Entries  []string // each runs as a script
	Converse bool     // then read entries from standard input

	Vars, Stores, Trace, Bail bool
	NoCommands                bool
	Timeout                   time.Duration
	MaxMemory                 int64

	PMachine bool         // run entries as p-code
	Style    *pcode.Style // of p-code, if one is chosen
}

// errInterrupted is the cause with which Ctrl-C cancels what is running.
var errInterrupted = textio.ErrInterrupted

// Interruptible returns a context that the interrupt signal cancels.
func Interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		select {
		case <-signals:
			cancel(errInterrupted)
		case <-ctx.Done():
		}
		signal.Stop(signals) // so a second Ctrl-C ends what does not watch ctx
	}()
	return ctx, func() { cancel(nil) }
}

// Run does what config asks. Its error is for Console.Exit.
func Run(ctx context.Context, console *Console, config Config) error {
	c := newConversation(console, config)
	interactive := config.Converse && console.atTerminal()
	var t *terminal
	if interactive {
		t = c.sitDown()
		defer console.release() // also if it panics
	}
	if config.Resume {
		if err := c.resume(ctx, interactive); err != nil {
			return err
		}
	}
	err := c.runGiven(ctx, config)
	switch {
	case errors.Is(err, meta.ErrQuit):
		err = nil
	case config.Converse && (err == nil || c.survives(err, interactive)):
		if interactive {
			err = t.talk(ctx)
		} else {
			err = c.followPipe(ctx)
		}
	}
	if config.Vars {
		err = cmp.Or(err, c.shell.PrintVariables())
	}
	if err == nil && c.failed && !interactive {
		return ErrReported
	}
	return err
}

func newConversation(console *Console, config Config) *conversation {
	c := &conversation{console: console, bail: config.Bail}
	c.shell = &meta.Shell{
		Session: eval.Attach(console.Input, console.Output, config.MaxMemory),
		Input:   console.Input, Output: console.Output, Sheet: console.Sheet,
		Encoding: console.Encoding, MaxMemory: config.MaxMemory, Timeout: config.Timeout,
		Trace: config.Trace, Stores: config.Stores, NoCommands: config.NoCommands,
		Typed: &c.typed, Edit: c.edit, Play: c.playThrough,
		PMachine: config.PMachine, Style: config.Style, Interruptible: Interruptible,
		Survives: func(err error) bool { return c.survives(err, c.shell.Interactive) },
	}
	c.shell.Load = c.walker().Load
	return c
}

// runGiven runs the file and the entries of the command line, up to the first error.
func (c *conversation) runGiven(ctx context.Context, config Config) error {
	if config.File == "" && len(config.Entries) == 0 {
		return nil
	}
	ctx, stop := Interruptible(ctx)
	defer stop()
	if config.File != "" {
		text, err := c.console.ReadFile(ctx, config.File)
		if err == nil && pcode.IsListing(text) {
			err = c.runListing(ctx, text, config)
		} else if err == nil {
			err = c.walker().File(ctx, text)
		}
		if err != nil {
			return err
		}
	}
	for _, entry := range config.Entries {
		text, err := source.Read(ctx, "<-e>", strings.NewReader(entry), source.Encoding{})
		if err == nil {
			err = c.walker().Script(ctx, text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
