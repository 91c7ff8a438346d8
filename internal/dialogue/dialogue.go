// Package dialogue takes a person's lines and holds the conversation: prompts,
// continuation lines, a wrong line refused alone, lessons and the journal. It
// knows no terminal. A Host reads the lines and shows the errors, so the same
// words come at a terminal and in a page.
package dialogue

import (
	"context"
	"fmt"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/meta"
)

// InputName is what errors call the conversation's input.
const InputName = "<stdin>"

const (
	firstPrompt = "pl0> "
	morePrompt  = "...> "
)

// A Host is where a conversation takes place. Results go to the shell's Output, or to its Show.
type Host interface {
	// ReadLine is a LineReader. It gives io.EOF for Ctrl-D and textio.ErrInterrupted for Ctrl-C.
	ReadLine(context.Context, Request) (string, error)
	// Report shows an error or a warning.
	Report(error)
	// Remember adds to the line history.
	Remember(text string)
	// Keep adds to the journal, from which Replay restores the session.
	Keep(history.Change)
}

// A Conversation takes turns with one person.
type Conversation struct {
	shell     *meta.Shell
	host      Host
	keys      *Prompter
	guide     *guide // of the lesson that is on
	recording bool   // inside a change, such as a :load

	lastIf    *lastIf // the entry before, if an "else" can still join it
	fix       *fix    // that the next prompt offers
	joining   bool    // the open entry has run already, up to its "else"
	rewritten bool    // the open entry has been edited, and its lines come again

	open    string     // the lines so far of an unfinished entry
	begun   bool       // this turn has had its first line
	current *ast.Entry // this turn's
	dropped bool       // it was open, and has a mistake that no other last line would correct
}

// New returns a conversation in shell, whose Input is fed by keys.
func New(shell *meta.Shell, keys *Prompter, host Host) *Conversation {
	c := &Conversation{shell: shell, host: host, keys: keys}
	keys.read, shell.Play = c.read, c.Begin
	shell.Warn = func(warnings diag.List) {
		for _, warning := range warnings {
			host.Report(warning.Err())
		}
	}
	return c
}

// Runner returns the one loop, set to run what it reads in shell.
func Runner(shell *meta.Shell) script.Walker {
	return script.Walker{Session: shell, Limits: shell.Limits(), Entry: shell.Run, Command: shell.Do}
}

// Walker is Runner with the line history and the journal.
func (c *Conversation) Walker() script.Walker {
	walker := Runner(c.shell)
	walker.Command, walker.Around = c.command, c.recorded
	return walker
}

func (c *Conversation) command(ctx context.Context, r script.Reader, line string) error {
	if r.Lines == c.keys.lines && !c.keys.pasted {
		c.host.Remember(line)
	}
	return c.shell.Do(ctx, r, line)
}

// Greet prints the banner.
func (c *Conversation) Greet() {
	c.println(c.shell.Sheet.Paint(style.Strong, "pl0i") + ", a conversational PL/0")
	c.say(":help lists commands, Ctrl-D leaves")
}

// say adds a quiet remark for the person.
func (c *Conversation) say(text string) { c.Say(style.Faint, text) }

// Say prints a paragraph that fits the screen.
func (c *Conversation) Say(role style.Role, text string) {
	for _, line := range result.Wrap(source.Escape(text), c.shell.Sheet.TextWidth()) {
		c.println(c.shell.Sheet.Paint(role, line))
	}
}

func (c *Conversation) println(line string) {
	_, _ = fmt.Fprintln(c.shell.Output, line) // the next prompt reports a failure
}
