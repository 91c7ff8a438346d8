package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/table"
	"pl0i/internal/textio"
	"pl0i/meta"
	"pl0i/repl/internal/lineedit"
)

const (
	firstPrompt = "pl0> "
	morePrompt  = "...> "
)

// A terminal is the front end for a person who types.
type terminal struct {
	*conversation
	keys   *prompter
	answer lineReader // the keyboard, or a lesson that plays itself
	guide  *guide     // of the lesson that is on

	open    string     // the lines so far of an unfinished entry
	begun   bool       // this turn has had its first line
	current *ast.Entry // this turn's
	dropped bool       // it was open, and has a mistake that no other last line would mend
	echo    echo
}

func newTerminal(c *conversation, keys *prompter, answer lineReader) *terminal {
	t := &terminal{conversation: c, keys: keys, answer: answer}
	keys.read = t.read
	return t
}

// sitDown readies the conversation for a person: the banner, and the history of earlier sessions.
func (c *conversation) sitDown() *terminal {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // Ctrl-C never ends the conversation
	t := newTerminal(c, c.console.keys, c.console.readLine)
	c.shell.Play = t.beginLesson
	editor := c.console.lineEditor()
	fmt.Fprintln(c.console.Output, c.console.Sheet.Paint(style.Strong, "pl0i")+", a conversational PL/0")
	t.say(":help lists commands, Ctrl-D leaves")

	folder, err := history.StateFolder()
	if err == nil {
		c.recorder = &recorder{folder: folder}
		err = c.typed.Open(folder)
	}
	c.warnOfState(err)
	for _, text := range c.typed.Entries() {
		if editor != nil {
			editor.Remember(text)
		}
	}
	return t
}

// talk takes turns until the person leaves.
func (t *terminal) talk(ctx context.Context) error {
	t.shell.Interactive = true
	for {
		if err := t.turn(ctx); err == io.EOF || err == meta.ErrQuit {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// turn takes one entry or metacommand. It returns only an error that ends the conversation.
func (t *terminal) turn(ctx context.Context) error {
	running, stop := Interruptible(ctx)
	defer stop()
	t.begun, t.current, t.dropped, t.keys.ended = false, nil, false, false
	t.promptForSource(firstPrompt)
	_, err := t.keys.lines.Peek(running, 0)
	if err == nil {
		t.begun, t.shell.Sheet = true, t.console.Sheet
		t.promptForSource(morePrompt)
		err = t.step(running, meta.Reader{Lines: t.keys.lines, Entry: t.entry})
	}

	_, unwritable := errors.AsType[*textio.WriteError](err)
	switch {
	case err == meta.ErrQuit || unwritable || err == io.EOF && !t.begun:
		return err
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err == nil:
		t.noteComparison()
	case err != errInterrupted && err != io.EOF:
		t.report(err)
	}
	t.tidy(err)
	return nil
}

// tidy drops what was typed for an entry that is over, so that it is never run or read by another.
func (t *terminal) tidy(err error) {
	if _, unreadable := errors.AsType[*source.ReadError](err); unreadable || errors.Is(err, errInterrupted) || t.keys.asked && !t.keys.pasted {
		t.keys.skip(t.keys.waiting())
	}
	if errors.Is(err, errInterrupted) && diag.From(err) != nil {
		t.say("the entry was taken back: no variable has changed")
	}
	if t.keys.waiting() == 0 {
		t.console.Input.Discard()
	}
}

func (t *terminal) promptForSource(prompt string) {
	open := t.open
	t.keys.asked = false
	t.keys.request = lineedit.Request{
		Prompt: prompt, More: morePrompt, Clean: withoutPrompts,
		Colour:   func(text string) []style.Role { return colours(open + text)[len(open):] },
		Indent:   func(text string) int { return indentation(open + text) },
		Complete: func(text string) (int, []string) { return t.shell.Complete(open, text) },
	}
}

// read is the prompter's lineReader.
func (t *terminal) read(ctx context.Context, request lineedit.Request) (string, error) {
	request.Offer = t.offer()
	text, err := t.answer(ctx, request)
	t.echo = echo{request.Prompt, text, t.console.screen.writes}
	if !t.keys.asked {
		text = withoutPrompts(text)
	}
	switch {
	case request.Offer != "" && err == errInterrupted:
		t.leaveLesson()
	case t.open != "" && (err == errInterrupted || err == io.EOF):
		t.remember(strings.TrimRight(t.open+text, " \n"))
		t.say("the entry was dropped; Up brings it back")
	case err == errInterrupted && !t.begun && text == "":
		t.say("Ctrl-D or :quit leaves pl0i")
	case err == nil && !t.begun && strings.Contains(text, "\n"):
		t.remember(text)
	}
	if t.guide != nil && err == nil {
		t.guide.answered(request.Offer, text)
	}
	if t.console.editor != nil {
		t.console.screen.watch(t.console.Sheet)
	}
	return text, err
}

// withoutPrompts drops the prompts that come with lines copied from the manual.
func withoutPrompts(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		for _, prompt := range []string{firstPrompt, morePrompt} {
			if rest, found := strings.CutPrefix(strings.TrimLeft(line, " \t")+" ", prompt); found {
				lines[i] = strings.TrimSuffix(rest, " ")
			}
		}
	}
	return strings.Join(lines, "\n")
}

// say adds a quiet remark for the person.
func (t *terminal) say(text string) { t.console.printWrapped(style.Faint, text) }

func (c *Console) printWrapped(role style.Role, text string) {
	for _, line := range table.Wrap(source.Escape(text), c.Sheet.TextWidth()) {
		fmt.Fprintln(c.Output, c.Sheet.Paint(role, line)) // the next prompt reports a failure
	}
}

// noteComparison follows "x = 5", which many mean as an assignment.
func (t *terminal) noteComparison() {
	if t.current == nil || len(t.current.Items) != 1 || t.current.Span.Start > 0 || t.keys.pasted {
		return
	}
	show, ok := t.current.Items[0].(*ast.Show)
	if !ok {
		return
	}
	if x, ok := show.Value.(*ast.Binary); ok && t.current.Source.Slice(x.OpSpan) == "=" {
		switch x.Left.(type) {
		case *ast.Name, *ast.Index, *ast.Field:
			t.say(`"=" compares; ":=" assigns`)
		}
	}
}
