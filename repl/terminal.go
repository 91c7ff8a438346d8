package repl

import (
	"context"
	"errors"
	"io"

	"github.com/chzyer/readline"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/textio"
	"pl0i/internal/typed"
	"pl0i/meta"
	"pl0i/parser"
)

const (
	firstPrompt = "pl0> "
	morePrompt  = "...> "
)

// A terminal is the front end for a person who types.
type terminal struct {
	*conversation
	editor *readline.Instance
	prompt string
}

func (c *conversation) talk(ctx context.Context) error {
	editor, err := readline.New("")
	if err != nil {
		return err
	}
	defer func() { _ = editor.Close() }()
	t := &terminal{conversation: c, editor: editor}
	r := meta.Reader{Lines: source.NewLines(stdinName, 1, t.readLine), Entry: t.entry}
	c.shell.Interactive = true
	c.console.Input.Lines, c.console.Input.Reject = r.Lines, c.console.Report
	c.console.Input.Prompt = func(name string) { t.prompt = textio.PromptFor(name) }
	for {
		t.prompt = firstPrompt
		running, stop := Interruptible(ctx)
		err := c.step(running, r)
		stop()
		switch {
		case err == nil || err == errInterrupted:
		case err == io.EOF || err == meta.ErrQuit:
			return nil
		case !c.survives(err, true):
			return err
		}
	}
}

func (t *terminal) readLine(context.Context) (string, error) {
	t.editor.SetPrompt(t.console.Sheet.Paint(style.Prompt, t.prompt))
	line, err := t.editor.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		err = errInterrupted
	}
	return line, err
}

// entry reads lines until they make an entry. After each it parses and checks
// all of them again, and a line that brings a mistake is dropped alone.
func (t *terminal) entry(ctx context.Context, lines *source.Lines, options parser.Options) (*ast.Entry, error) {
	options.Typing = true
	for kept, first := "", lines.Number(); ; t.prompt = morePrompt {
		line, err := lines.Next(ctx)
		if err != nil {
			return nil, err
		}
		text := &source.Text{Name: lines.Name, FirstLine: first, Content: kept + line + "\n"}
		entry, err := parser.Entry(ctx, text.Lines(), options)
		if err != nil {
			return nil, err
		}
		mistake := t.shell.Session.Preview(entry, check.Options{}, func(*typed.Entry) error { return nil })
		switch {
		case mistake != nil && kept != "":
			t.console.Report(diag.From(mistake))
		case mistake != nil:
			return nil, mistake
		case !entry.Unfinished:
			return entry, nil
		default:
			kept = text.Content
		}
	}
}
