// Package repl takes a command line's wishes and runs them on the process's
// streams: a file, a pipe, or a terminal, where it is the host of package
// dialogue. With package main it is the only code that touches the process.
package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/dialogue"
	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/engine"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/meta"
)

// Config is what to run, in the order of the fields, and how.
type Config struct {
	Resume   bool     // first restore the last session at a terminal
	File     string   // a program, a script, a saved session or a listing; "-" is standard input
	Entries  []string // each runs as a script
	Converse bool     // then read entries from standard input

	Vars, Stores, Trace, Bail bool
	Heap, Leaks               bool // are shown at the end, as Vars are
	Fit                       heap.Fit
	NoCommands                bool
	Timeout                   time.Duration
	MaxMemory                 int64

	Backend  engine.Backend // of entries that are not p-code
	PMachine bool           // run entries as p-code
	Style    *pcode.Style   // of p-code, if one is chosen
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
	if interactive {
		c.start()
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
	case config.Converse && (err == nil || c.recovers(err, interactive)):
		if interactive {
			err = c.terminal.Talk(ctx)
		} else {
			err = c.followPipe(ctx)
		}
	}
	if config.Vars {
		err = cmp.Or(err, c.shell.PrintVariables())
	}
	if config.Heap {
		err = cmp.Or(err, c.shell.Session.Heap(true).Table().Write(console.Output, console.Sheet))
	}
	if config.Leaks {
		err = cmp.Or(err, c.shell.Session.Heap(false).Leaks().Write(console.Output, console.Sheet))
	}
	if err == nil && c.failed && !interactive {
		return ErrReported
	}
	return err
}

// Play gives a lesson in a new session. At a terminal the conversation goes on after it.
func Play(ctx context.Context, console *Console, l *lesson.Lesson) error {
	c := newConversation(console, Config{})
	if !console.atTerminal() {
		ctx, stop := Interruptible(ctx)
		defer stop()
		return c.shell.Play(ctx, l)
	}
	c.start()
	defer console.release() // also if it panics
	if err := c.terminal.Begin(ctx, l); err != nil {
		return err
	}
	return c.terminal.Talk(ctx)
}

func newConversation(console *Console, config Config) *conversation {
	c := &conversation{console: console, bail: config.Bail}
	c.shell = &meta.Shell{
		Session: eval.Attach(console.Input, console.Output, config.MaxMemory),
		Input:   console.Input, Output: console.Output, Sheet: console.Sheet,
		Encoding: console.Encoding, MaxMemory: config.MaxMemory, Timeout: config.Timeout,
		Trace: config.Trace, Stores: config.Stores, NoCommands: config.NoCommands,
		Typed: &c.typed, Edit: c.edit, Remark: console.Remark,
		PMachine: config.PMachine, Style: config.Style, Interruptible: Interruptible,
		Survives: func(err error) bool { return c.recovers(err, c.shell.Interactive) },
	}
	c.shell.Session.Configure(config.Backend, config.Fit)
	if config.NoCommands && !config.Resume && !console.atTerminal() { // so nothing can ask for what is past
		c.shell.Session.DisableUndo()
		c.forgetful = true
	}
	c.shell.Load = dialogue.Runner(c.shell).Load
	c.shell.Play = func(ctx context.Context, l *lesson.Lesson) error {
		return dialogue.PlayThrough(ctx, c.shell, l, c.Remember)
	}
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
			err = c.runFile(ctx, text)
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

// runFile also shows the warnings, if a person is there to see them.
func (c *conversation) runFile(ctx context.Context, text *source.Text) error {
	walker := c.walker()
	if isTerminal(os.Stderr) {
		warn := func(warnings diag.List) {
			// A type may well wait for a later entry of the file.
			if warnings = slices.DeleteFunc(slices.Clone(warnings), func(d *diag.Diagnostic) bool { return d.Code == diag.Undeclared }); len(warnings) > 0 {
				c.console.Report(warnings)
			}
		}
		outer := c.shell.Warn
		defer func() { c.shell.Warn = outer }()
		c.shell.Warn, walker.Entry = warn, func(ctx context.Context, entry *ast.Entry) error {
			if len(entry.Errors) == 0 {
				warn(entry.Warnings)
			}
			return c.shell.Run(ctx, entry)
		}
	}
	return walker.File(ctx, text)
}

// runListing runs p-code on the P-machine. It declares nothing in the session.
func (c *conversation) runListing(ctx context.Context, text *source.Text, config Config) error {
	if config.Trace {
		return &UsageError{errors.New(`a listing cannot be traced; "pl0i debug FILE" steps through it`)}
	}
	program, err := pcode.Parse(ctx, text, config.Style)
	if err != nil {
		return err
	}
	output := c.console.Output
	machine := pmachine.New(pmachine.Options{Input: c.console.Input, Output: output, MaxMemory: config.MaxMemory, Stores: config.Stores, Heap: heap.New(config.Fit)})
	machine.Load(program)
	ctx, cancel := c.shell.WithTimeout(ctx)
	defer cancel()
	if err := machine.Run(ctx, nil); err != nil || !config.Vars {
		return err
	}
	// Its variables have no names, so they go by their cells.
	for address := typed.LinkCells; address < machine.T; address++ {
		if _, err := fmt.Fprintf(output, "s[%d] = %s\n", address, machine.Untyped(address).Brief(source.MaxSize)); err != nil {
			return err
		}
	}
	return nil
}
