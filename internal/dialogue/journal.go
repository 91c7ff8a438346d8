package dialogue

import (
	"context"
	"strings"

	"pl0i/history"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/parser"
)

// recorded writes down what do changes, which must be one transaction or one undo.
func (c *Conversation) recorded(do func() error) error {
	input := c.shell.Input
	if c.recording {
		return do()
	}
	var leftOver []string // of a line that an earlier entry began to read
	if rest := input.Rest(); rest != "" {
		leftOver = []string{rest}
	} else {
		input.Discard() // so that the entry starts as its replay will
	}
	mark := c.shell.Session.Mark()
	c.recording = true
	err := do()
	c.recording = false

	read := append(leftOver, c.keys.takeInput()...)
	if change, changed := c.shell.Session.ChangeSince(mark); changed {
		change.Input = read
		c.host.Keep(change)
	}
	return err
}

// Replay does a journal's changes again, and returns how many it has done. Only
// what was accepted is among them, with the input that it read, so all of it
// ends and none of it asks. What it prints is for the host to drop.
func Replay(ctx context.Context, live *meta.Shell, changes []history.Change) (done int, err error) {
	defer restorer(live.Input)()
	// A shell of its own neither traces nor times out.
	shell := &meta.Shell{Session: live.Session, Input: live.Input, Output: live.Output}
	for done, change := range changes {
		input := &source.Text{FirstLine: 1}
		if len(change.Input) > 0 {
			input.Content = strings.Join(change.Input, "\n") + "\n"
		}
		*shell.Input = textio.Input{Lines: input.Lines(), Reject: func(error) {}}
		if err := redo(ctx, shell, change); err != nil {
			return done, err
		}
	}
	return len(changes), nil
}

func redo(ctx context.Context, shell *meta.Shell, change history.Change) error {
	session := shell.Session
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
			if err := redoRecord(ctx, shell, record); err != nil {
				return err
			}
		}
		return nil
	})
}

func redoRecord(ctx context.Context, shell *meta.Shell, record history.Record) error {
	text := &source.Text{Name: "<resumed>", FirstLine: 1, Content: record.Text}
	if record.Kind == history.Program {
		return shell.Run(ctx, parser.Program(text))
	}
	return Runner(shell).Script(ctx, text)
}
