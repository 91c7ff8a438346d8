package repl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/meta"
	"pl0i/parser"
)

// resume restores the last session at a terminal. A person is warned of what
// is missing and goes on; a script is stopped.
func (c *conversation) resume(ctx context.Context, interactive bool) error {
	restored, err := c.restore(ctx)
	switch {
	case !interactive && err != nil:
		return &UsageError{errors.New(err.Error())} // as a diagnostic it would lose its first words
	case !interactive:
		return nil
	case err != nil:
		c.console.warn(err)
	}
	if len(restored) > 0 {
		c.recorder.journal.Inherit(restored)
		count := len(slices.Collect(c.shell.Session.Accepted()))
		c.console.printWrapped(style.Faint, "resumed "+source.Count(count, "entry", "entries")+"; :list shows what is there")
	}
	return nil
}

// restore returns the changes of the last journal that it has done again.
func (c *conversation) restore(ctx context.Context) ([]history.Change, error) {
	folder, err := history.StateFolder()
	if err != nil {
		return nil, fmt.Errorf("cannot resume: %w", err)
	}
	changes, damage := history.LastJournal(folder)
	if done, err := c.replay(ctx, changes); err != nil {
		return changes[:done], fmt.Errorf("resumed only %d of %s: %w", done, source.Count(len(changes), "step", "steps"), err)
	}
	if damage != nil && damage != history.ErrNoJournal {
		damage = fmt.Errorf("cannot resume all of the last session: %w", damage)
	}
	return changes, damage
}

// replay does changes again in silence. Only what was accepted is among them,
// with the input that it read, so all of it ends and none of it asks.
func (c *conversation) replay(ctx context.Context, changes []history.Change) (done int, err error) {
	ctx, stop := Interruptible(ctx)
	defer stop()
	console := c.console
	_ = console.Output.Flush() // a later write reports the error
	console.screen.muted = true
	defer restorer(console.Input)()
	defer func() {
		_ = console.Output.CloseLine() // into nothing
		_ = console.Output.Flush()
		console.screen.muted = false
	}()

	// A shell of its own neither traces nor times out.
	shell := &meta.Shell{Session: c.shell.Session, Input: console.Input, Output: console.Output}
	plain := &conversation{console: console, shell: shell}
	for done, change := range changes {
		input := &source.Text{FirstLine: 1}
		if len(change.Input) > 0 {
			input.Content = strings.Join(change.Input, "\n") + "\n"
		}
		*console.Input = textio.Input{Lines: input.Lines(), Reject: func(error) {}}
		if err := plain.redo(ctx, change); err != nil {
			return done, err
		}
	}
	return len(changes), nil
}

func (c *conversation) redo(ctx context.Context, change history.Change) error {
	session := c.shell.Session
	switch change.Effect {
	case history.Undid:
		_, err := session.Undo()
		return err
	case history.Looked:
		session.Relist(change.Records)
		return nil
	}
	return session.Atomically(func() error {
		for _, record := range change.Records {
			if err := c.redoRecord(ctx, record); err != nil {
				return err
			}
		}
		return nil
	})
}

func (c *conversation) redoRecord(ctx context.Context, record history.Record) error {
	text := &source.Text{Name: "<resumed>", FirstLine: 1, Content: record.Text}
	if record.Kind == history.Program {
		return c.shell.Run(ctx, parser.Program(text))
	}
	return c.walker().Script(ctx, text)
}
