package repl

import (
	"context"
	"io"
	"strings"

	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/repl/internal/lineedit"
)

// A lineReader shows a prompt and returns the answer, which may be several lines.
type lineReader func(context.Context, lineedit.Request) (string, error)

// A prompter gives a person's lines to the parser and the program alike.
type prompter struct {
	console *Console
	lines   *source.Lines
	read    lineReader
	request lineedit.Request // for the next line

	queue   []string // the rest of a paste
	pasted  bool     // the last answer had several lines
	asked   bool     // request is a program's or a command's, and not for source
	holding bool     // give what has come, and ask for no more
	ended   bool     // by Ctrl-D, which holds as a pipe's end does

	given     []string // the lines from number givenFrom on
	givenFrom int
	inputFrom int // the number of the first of them that was input, or 0
}

// newPrompter makes the console's input ask for its lines through read.
func newPrompter(console *Console, read lineReader) *prompter {
	p := &prompter{console: console, read: read, givenFrom: 1}
	p.lines = source.NewLines(stdinName, 1, p.next)
	*console.Input = textio.Input{Lines: p.lines, Prompt: p.askFor, Reject: console.Report}
	return p
}

func (p *prompter) askFor(name string) {
	prompt := textio.PromptFor(name)
	p.request, p.asked = lineedit.Request{Prompt: prompt, More: prompt}, true
	if p.inputFrom == 0 {
		p.inputFrom = p.lines.Number()
	}
}

func (p *prompter) next(ctx context.Context) (string, error) {
	if len(p.queue) == 0 {
		if p.holding || p.ended {
			return "", io.EOF
		}
		text, err := p.read(ctx, p.request)
		p.request.Text, p.ended = "", err == io.EOF
		if err != nil {
			return "", err
		}
		p.queue = strings.Split(text, "\n")
		p.pasted = len(p.queue) > 1
	}
	line := p.queue[0]
	p.queue, p.given = p.queue[1:], append(p.given, line)
	return line, nil
}

// peek returns a line that has come already.
func (p *prompter) peek(ctx context.Context, n int) (string, error) {
	p.holding = true
	defer func() { p.holding = false }()
	return p.lines.Peek(ctx, n)
}

// waiting counts the lines that have come and have not been taken.
func (p *prompter) waiting() int {
	return p.givenFrom + len(p.given) + len(p.queue) - p.lines.Number()
}

func (p *prompter) skip(n int) {
	for range n {
		_, _ = p.lines.Next(context.Background()) // it has come, so this cannot fail
	}
}

// takeInput returns the lines that were read as input since it was last called.
func (p *prompter) takeInput() (input []string) {
	if p.inputFrom > 0 {
		input = p.given[p.inputFrom-p.givenFrom:]
	}
	p.given = p.given[p.lines.Number()-p.givenFrom:]
	p.givenFrom, p.inputFrom = p.lines.Number(), 0
	return input
}
