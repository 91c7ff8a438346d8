package dialogue

import (
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/meta"
)

// Talk takes turns until the person leaves.
func (c *Conversation) Talk(ctx context.Context) error {
	c.shell.Interactive = true
	for ctx.Err() == nil {
		if err := c.talkUntilInterrupted(ctx); err == io.EOF || err == meta.ErrQuit {
			return nil
		} else if err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// talkUntilInterrupted keeps one context for all its turns, so that no Ctrl-C
// falls between two entries of a paste.
func (c *Conversation) talkUntilInterrupted(ctx context.Context) error {
	ctx, stop := c.shell.Interruptible(ctx)
	defer stop()
	for ctx.Err() == nil {
		if err := c.turn(ctx); err != nil {
			return err
		}
	}
	c.dropWaiting()
	return nil
}

// turn takes one entry or metacommand. It returns only an error that ends the conversation.
func (c *Conversation) turn(ctx context.Context) error {
	c.begun, c.current, c.dropped, c.keys.ended = false, nil, false, false
	c.promptForSource(firstPrompt)
	line, err := c.keys.lines.Peek(ctx, 0)
	if err == nil {
		c.begun = true
		c.promptForSource(morePrompt)
		if c.awaitsElse(line) {
			err = c.joinElse(ctx)
		} else {
			err = c.Walker().Step(ctx, script.Reader{Lines: c.keys.lines, Entry: c.entry})
		}
	}

	_, unwritable := errors.AsType[*textio.WriteError](err)
	switch {
	case err == meta.ErrQuit || unwritable:
		return err
	case err != nil && err != textio.ErrInterrupted && !c.begun: // Ctrl-D, or the terminal is gone
		return err
	case err == nil:
		c.noteComparison()
	case err != textio.ErrInterrupted && err != io.EOF:
		c.explainFailure(err)
	}
	c.tidy(err)
	return nil
}

// tidy drops what was typed for an entry that is over, so that it is never run or read by another.
func (c *Conversation) tidy(err error) {
	if _, unreadable := errors.AsType[*source.ReadError](err); unreadable || errors.Is(err, textio.ErrInterrupted) {
		c.dropWaiting()
	} else if c.keys.asked && !c.keys.pasted { // "eof" has looked at it
		c.keys.skip(c.keys.waiting())
	}
	if c.keys.waiting() == 0 {
		c.shell.Input.Discard()
	}
}

func (c *Conversation) dropWaiting() {
	if n := c.keys.waiting(); n > 0 {
		c.keys.skip(n)
		c.say("not run: the last " + source.Count(n, "line", "lines") + " of the paste")
	}
}

func (c *Conversation) promptForSource(prompt string) {
	open := c.open
	c.keys.asked = false
	c.keys.request = Request{
		Prompt: prompt, More: morePrompt, Clean: withoutPrompts,
		Colour:   func(text string) []style.Role { return Colours(open + text)[len(open):] },
		Indent:   func(text string) int { return Indentation(open + text) },
		Complete: func(text string) (int, []string) { return c.shell.Complete(open, text) },
		Explain:  c.headers,
	}
}

// read is the Prompter's LineReader.
func (c *Conversation) read(ctx context.Context, request Request) (string, error) {
	request.Offer = c.offer()
	fix := c.fix
	if c.fix = nil; fix != nil && c.guide == nil && !c.keys.asked {
		request.Offer, request.Guess = fix.line, true
	}
	text, err := c.host.ReadLine(ctx, request)
	switch {
	case err == ErrRewritten:
		c.open, c.rewritten, err = "", true, nil
	case request.Guess && text == fix.line:
		c.open = fix.open
	}
	if !c.keys.asked {
		text = withoutPrompts(text)
	}
	switch {
	case request.Guess && c.open == "" && text == "" && err == textio.ErrInterrupted:
	case !request.Guess && request.Offer != "" && text == "" && err == textio.ErrInterrupted:
		c.leaveLesson()
	case c.open != "" && (err == textio.ErrInterrupted || err == io.EOF):
		c.host.Remember(strings.TrimRight(c.open+text, " \n"))
		c.say("the entry was dropped; Up brings it back")
	case c.begun || c.keys.asked:
	case text == "" && err == textio.ErrInterrupted:
		c.say("Ctrl-D or :quit leaves pl0i")
	case strings.Contains(text, "\n") && err == nil:
		c.host.Remember(text)
	}
	if c.guide != nil && err == nil {
		c.guide.answered(request.Offer, text)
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

// explainFailure shows why a turn failed, and what has become of its entry.
func (c *Conversation) explainFailure(err error) {
	c.host.Report(err)
	switch {
	case errors.Is(err, textio.ErrInterrupted):
		c.say("the entry was taken back: no variable has changed")
	case c.dropped:
		c.say("the whole entry was dropped; Up brings it back")
	}
	if list := diag.From(err); list != nil && c.typedLast(list[0].Source) && c.keys.waiting() == 0 {
		c.offerFix(list[0])
	}
}

// noteComparison follows "x = 5", which many mean as an assignment.
func (c *Conversation) noteComparison() {
	if c.current == nil || len(c.current.Items) != 1 || c.current.Span.Start > 0 || len(c.current.Warnings) > 0 || c.keys.pasted {
		return
	}
	show, ok := c.current.Items[0].(*ast.Show)
	if !ok {
		return
	}
	if x, ok := show.Value.(*ast.Binary); ok && c.current.Source.Slice(x.OpSpan) == "=" {
		switch x.Left.(type) {
		case *ast.Name, *ast.Index, *ast.Field:
			c.say(`"=" compares; ":=" assigns`)
		default:
		}
	}
}

// typedLast reports whether text ends in the line that was taken last.
func (c *Conversation) typedLast(text *source.Text) bool {
	last, _ := text.Line(len(text.Content))
	return text.Name == InputName && last >= c.keys.lines.Number()-1 // a fix may have added a line
}
