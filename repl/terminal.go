package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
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
	c.console.println(c.console.Sheet.Paint(style.Strong, "pl0i") + ", a conversational PL/0")
	t.say(":help lists commands, Ctrl-D leaves")

	folder, err := history.StateFolder()
	if err == nil {
		c.recorder = &recorder{journal: history.NewJournal(folder)}
		err = c.typed.Open(folder)
	}
	c.warnOfState(err)
	if editor != nil {
		for _, text := range c.typed.Entries() {
			editor.Remember(text)
		}
	}
	return t
}

// talk takes turns until the person leaves.
func (t *terminal) talk(ctx context.Context) error {
	t.shell.Interactive = true
	for ctx.Err() == nil {
		if err := t.talkUntilInterrupted(ctx); err == io.EOF || err == meta.ErrQuit {
			return nil
		} else if err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// talkUntilInterrupted keeps one context for all its turns, so that no Ctrl-C
// falls between two entries of a paste.
func (t *terminal) talkUntilInterrupted(ctx context.Context) error {
	ctx, stop := Interruptible(ctx)
	defer stop()
	for ctx.Err() == nil {
		if err := t.turn(ctx); err != nil {
			return err
		}
	}
	t.dropWaiting()
	return nil
}

// turn takes one entry or metacommand. It returns only an error that ends the conversation.
func (t *terminal) turn(ctx context.Context) error {
	t.begun, t.current, t.dropped, t.keys.ended = false, nil, false, false
	t.promptForSource(firstPrompt)
	_, err := t.keys.lines.Peek(ctx, 0)
	if err == nil {
		t.begun, t.shell.Sheet = true, t.console.Sheet
		t.promptForSource(morePrompt)
		err = t.walker().Step(ctx, meta.Reader{Lines: t.keys.lines, Entry: t.entry})
	}

	_, unwritable := errors.AsType[*textio.WriteError](err)
	switch {
	case err == meta.ErrQuit || unwritable:
		return err
	case err != nil && err != errInterrupted && !t.begun: // Ctrl-D, or the terminal is gone
		return err
	case err == nil:
		t.noteComparison()
	case err != errInterrupted && err != io.EOF:
		t.explainFailure(err)
	}
	t.tidy(err)
	return nil
}

// tidy drops what was typed for an entry that is over, so that it is never run or read by another.
func (t *terminal) tidy(err error) {
	if _, unreadable := errors.AsType[*source.ReadError](err); unreadable || errors.Is(err, errInterrupted) {
		t.dropWaiting()
	} else if t.keys.asked && !t.keys.pasted { // "eof" has looked at it
		t.keys.skip(t.keys.waiting())
	}
	if t.keys.waiting() == 0 {
		t.console.Input.Discard()
	}
}

func (t *terminal) dropWaiting() {
	if n := t.keys.waiting(); n > 0 {
		t.keys.skip(n)
		t.say("not run: the last " + source.Count(n, "line", "lines") + " of the paste")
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
	case request.Offer != "" && text == "" && err == errInterrupted:
		t.leaveLesson()
	case t.open != "" && (err == errInterrupted || err == io.EOF):
		t.remember(strings.TrimRight(t.open+text, " \n"))
		t.say("the entry was dropped; Up brings it back")
	case t.begun || t.keys.asked:
	case text == "" && err == errInterrupted:
		t.say("Ctrl-D or :quit leaves pl0i")
	case strings.Contains(text, "\n") && err == nil:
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
