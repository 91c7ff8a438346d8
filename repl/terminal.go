package repl

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/rivo/uniseg"

	"pl0i/history"
	"pl0i/internal/dialogue"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A terminal is the host of a conversation with a person who types.
type terminal struct {
	*dialogue.Conversation
	*conversation
	journal *history.Journal // if there is a folder for it

	// The last answer to a prompt, as it stands on the screen.
	prompt, answer string
}

// start readies the conversation for a person: the banner, and the history of earlier sessions.
func (c *conversation) start() {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // Ctrl-C never ends the conversation
	t := &terminal{conversation: c}
	t.Conversation, c.terminal = dialogue.New(c.shell, c.console.keys, t), t
	editor := c.console.lineEditor()
	t.Greet()
	if editor != nil {
		c.shell.Clear = editor.Clear
	}
	folder, err := history.StateFolder()
	if err == nil {
		t.journal = history.NewJournal(folder)
		err = c.typed.Open(folder)
	}
	c.warnOfState(err)
	if editor != nil {
		for _, text := range c.typed.Entries() {
			editor.Remember(text)
		}
	}
}

func (t *terminal) ReadLine(ctx context.Context, request dialogue.Request) (string, error) {
	text, err := t.console.readLine(ctx, request)
	t.prompt, t.answer, t.shell.Sheet = request.Prompt, text, t.console.Sheet
	if t.console.editor != nil {
		t.console.screen.watch(t.console.Sheet)
	}
	return text, err
}

func (t *terminal) Keep(change history.Change) {
	if t.journal != nil {
		t.warnOfState(t.console.screen.frozen(func() error { return t.journal.Add(change) }))
	}
}

// Report shows a mistake. If its line is the last thing on the screen, the
// carets go right under it and the line is not quoted again.
func (t *terminal) Report(err error) {
	_ = t.console.Output.Flush() // the next prompt reports the error
	if list := diag.From(err); len(list) == 1 && t.standsAbove(list[0]) {
		t.console.screen.aside(t.console.stderr, list[0].RenderUnder(t.console.errSheet, len(t.prompt)))
	} else {
		t.console.Report(err)
	}
}

// standsAbove reports whether the line of d fills the one row above the cursor.
func (t *terminal) standsAbove(d *diag.Diagnostic) bool {
	_, line := d.Source.Line(d.Span.Start)
	typedLast := d.Source.Name == dialogue.InputName && line.End == len(d.Source.Content) && d.Source.Slice(line) == t.answer
	fits := uniseg.StringWidth(source.Escape(t.prompt+t.answer)) < t.console.errSheet.Width
	return typedLast && fits && t.console.writesAtAnswer == t.console.screen.writes && t.console.editor != nil
}

// Remember adds to the line history.
func (c *conversation) Remember(text string) {
	if c.forgetful {
		return
	}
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
