package repl

import (
	"fmt"

	"pl0i/history"
)

// A recorder keeps the journal of a session at a terminal.
type recorder struct {
	journal *history.Journal
	busy    bool // inside a change, such as a :load
}

// recorded writes down what do changes, which must be one transaction or one undo.
func (c *conversation) recorded(do func() error) error {
	r, input := c.recorder, c.console.Input
	if r == nil || r.busy {
		return do()
	}
	var leftOver []string // of a line that an earlier entry began to read
	if rest := input.Rest(); rest != "" {
		leftOver = []string{rest}
	} else {
		input.Discard() // so that the entry starts as its replay will
	}
	mark := c.shell.Session.Mark()
	r.busy = true
	err := do()
	r.busy = false

	read := append(leftOver, c.console.keys.takeInput()...)
	if change, changed := c.shell.Session.ChangeSince(mark); changed {
		change.Input = read
		c.warnOfState(c.console.screen.frozen(func() error { return r.journal.Add(change) }))
	}
	return err
}

// remember adds to the line history.
func (c *conversation) remember(text string) {
	added, err := c.typed.Add(text)
	c.warnOfState(err)
	if added && c.console.editor != nil {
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
