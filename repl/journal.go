package repl

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/textio"
	"pl0i/meta"
	"pl0i/parser"
)

// A recorder keeps the journal of a session at a terminal.
type recorder struct {
	folder  string
	resumed []history.Change
	journal *history.Journal // from the first change on
	busy    bool             // inside a change, such as a :load
}

// recorded writes down what do changes, which must be one transaction or one undo.
func (c *conversation) recorded(do func() error) error {
	r, input := c.recorder, c.console.Input
	if r == nil || r.busy {
		return do()
	}
	var read []string
	if rest := input.Rest(); rest != "" {
		read = []string{rest}
	} else {
		input.Discard()
	}
	mark := c.shell.Session.Mark()
	r.busy = true
	err := do()
	r.busy, read = false, append(read, c.console.keys.takeInput()...)
	if change, changed := c.shell.Session.ChangeSince(mark); changed {
		if change.Input = read; r.journal == nil {
			r.journal, r.resumed = history.NewJournal(r.folder, r.resumed), nil
		}
		c.warnOfState(c.console.screen.frozen(func() error { return r.journal.Add(change) }))
	}
	return err
}

// remember adds to the line history.
func (c *conversation) remember(text string) {
	added, err := c.typed.Add(text)
	if c.warnOfState(err); added && c.console.editor != nil {
		c.console.editor.Remember(text)
	}
}

// warnOfState tells of the first failure to keep the history or the journal.
func (c *conversation) warnOfState(err error) {
	if err != nil && !c.warned {
		c.warned = true
		c.console.warn(fmt.Errorf("history and --resume may miss this session: %w", err))
	}
}

// resume does again what the last session at a terminal did. Only what was
// accepted is in its journal, with the input that it read, so all of it ends
// and none of it asks.
func (c *conversation) resume(ctx context.Context, interactive bool) error {
	ctx, stop := Interruptible(ctx)
	defer stop()
	var changes []history.Change
	folder, err := history.StateFolder()
	if err == nil {
		changes, err = history.LastJournal(folder)
	}
	done, replayErr := c.replay(ctx, changes)
	if replayErr != nil {
		err = fmt.Errorf("resumed only %d of %s: %w", done, source.Count(len(changes), "step", "steps"), replayErr)
	} else if err != nil && err != history.ErrNoJournal {
		err = fmt.Errorf("cannot resume all of the last session: %w", err)
	}
	switch {
	case !interactive && err != nil:
		return &UsageError{errors.New(err.Error())} // as a diagnostic it would lose its first words
	case !interactive:
		return nil
	case err != nil:
		c.console.warn(err)
	}
	if c.recorder != nil {
		c.recorder.resumed = changes[:done]
	}
	if count := 0; done > 0 {
		for range c.shell.Session.Accepted() {
			count++
		}
		c.console.printWrapped(style.Faint, "resumed "+source.Count(count, "entry", "entries")+"; :list shows them")
	}
	return nil
}

func (c *conversation) replay(ctx context.Context, changes []history.Change) (done int, err error) {
	console, live := c.console, *c.console.Input
	_ = console.Output.Flush() // a later write reports the error
	console.screen.muted = true
	defer func() {
		_ = console.Output.Flush() // into nothing
		*console.Input, console.screen.muted = live, false
	}()
	// A shell of its own neither traces nor times out.
	plain := &conversation{console: console, shell: &meta.Shell{Session: c.shell.Session, Input: console.Input, Output: console.Output}}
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
	if change.Effect == history.Undid {
		_, err := session.Undo()
		return err
	}
	return session.Atomically(func() (err error) {
		for _, record := range change.Records {
			if err = c.redoRecord(ctx, record, change.Effect); err != nil {
				break
			}
		}
		return err
	})
}

func (c *conversation) redoRecord(ctx context.Context, record history.Record, effect history.Effect) (err error) {
	text := &source.Text{Name: "<resumed>", FirstLine: 1, Content: record.Text}
	var entry *ast.Entry
	switch {
	case parser.IsCommand(record.Text):
		return c.runScript(ctx, text)
	case record.Kind == history.Program:
		entry = parser.Program(text)
	default:
		if entry, err = parser.Entry(ctx, text.Lines(), c.shell.Session.ParserOptions()); err != nil {
			return err
		}
	}
	if effect == history.Looked {
		c.shell.Session.Declare(entry) // it goes on the list, however long it took to run
		return nil
	}
	return c.shell.Run(ctx, entry)
}
