package repl

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pl0i/history"
	"pl0i/internal/dialogue"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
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
		c.terminal.journal.Inherit(restored)
		count := len(slices.Collect(c.shell.Session.Accepted()))
		c.terminal.Say(style.Faint, "resumed "+source.Count(count, "entry", "entries")+"; :list shows what is there")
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
	if done, err := c.replay(ctx, changes); err != nil && done == len(changes) {
		return changes, fmt.Errorf("resumed, but %w", err)
	} else if err != nil {
		return changes[:done], fmt.Errorf("resumed only %d of %s: %w", done, source.Count(len(changes), "step", "steps"), err)
	}
	if damage != nil && damage != history.ErrNoJournal {
		damage = fmt.Errorf("cannot resume all of the last session: %w", damage)
	}
	return changes, damage
}

// replay does changes again in silence.
func (c *conversation) replay(ctx context.Context, changes []history.Change) (done int, err error) {
	ctx, stop := Interruptible(ctx)
	defer stop()
	console := c.console
	_ = console.Output.Flush() // a later write reports the error
	console.screen.muted = true
	defer func() {
		_ = console.Output.CloseLine() // into nothing
		_ = console.Output.Flush()
		console.screen.muted = false
	}()

	return dialogue.Replay(ctx, c.shell, changes)
}
