package dialogue

import (
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/internal/runtime/clock"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A Request says how to read one line. Any of its functions may be nil.
type Request struct {
	Prompt string
	More   string // the prompt of the lines after the first
	Offer  string // shown while nothing is typed; Enter takes it, and an arrow edits it
	Remark string // shown dimly while nothing is typed
	// Earlier is the lines so far of an open entry, the first of them after
	// EarlierPrompt. A host may let them be edited: it then answers with all
	// the lines, and ErrRewritten.
	Earlier, EarlierPrompt string
	// Refused is the line that has just been dropped, which Up brings back first.
	Refused string
	// Guess says that Offer is a fix, which keys that were typed ahead must not take.
	Guess bool
	// History names a line history other than the conversation's.
	History string
	// Continues says that Prompt is what the program has left on the last line, so it stands there already.
	Continues bool

	// Colour returns the role of each byte of text.
	Colour func(text string) []style.Role
	// Indent returns how many blanks belong before the last line of text.
	Indent func(text string) int
	// Complete returns what could replace the end of text, from start on.
	Complete func(text string) (start int, candidates []string)
	// Explain returns lines to show for Tab where text ends in a call's "(".
	Explain func(text string) []string
	// Clean prepares pasted text.
	Clean func(text string) string
}

// ErrRewritten comes with an answer that replaces the Earlier lines too.
var ErrRewritten = errors.New("the open entry was rewritten")

// A LineReader shows a prompt and returns the answer, which may be several lines.
type LineReader func(context.Context, Request) (string, error)

// A Prompter gives a person's lines to the parser and the program alike.
type Prompter struct {
	// Output, if set, lets text that a program has left on its line be the prompt for its input.
	Output *textio.Output

	lines   *source.Lines
	read    LineReader
	request Request // for the next line

	queue   []string // the rest of a paste
	pasted  bool     // the last answer had several lines
	asked   bool     // request is a program's or a command's, and not for source
	holding bool     // give what has come, and ask for no more
	ended   bool     // by Ctrl-D, which holds as a pipe's end does

	given int // lines, so far
}

// NewPrompter makes input ask for its lines through read. Reject is told of a bad value.
func NewPrompter(input *textio.Input, read LineReader, reject func(error)) *Prompter {
	p := &Prompter{read: read}
	p.lines = source.NewLines(InputName, 1, p.next)
	*input = textio.Input{Lines: p.lines, Prompt: p.askFor, Reject: reject}
	return p
}

// Reset readies p for an entry that has no prompt, as when only the output is a pipe.
func (p *Prompter) Reset() { p.request, p.ended = Request{}, false }

func (p *Prompter) askFor(name string) {
	prompt := textio.PromptFor(name)
	p.request, p.asked = Request{Prompt: prompt, More: prompt}, true
	if prompt == name { // a command's own, such as the debugger's
		p.request.History = name
	}
}

func (p *Prompter) next(ctx context.Context) (string, error) {
	if len(p.queue) == 0 {
		if p.holding || p.ended {
			return "", io.EOF
		}
		request, resume := p.request, clock.Pause(ctx)
		if p.Output != nil && p.asked && request.History == "" {
			if question := p.Output.Question(); question != "" {
				request.Prompt, request.Continues = question, true
			}
		}
		text, err := p.read(ctx, request)
		resume()
		p.ended = err == io.EOF
		if err != nil {
			return "", err
		}
		p.queue = strings.Split(text, "\n")
		p.pasted = len(p.queue) > 1
	}
	line := p.queue[0]
	p.queue = p.queue[1:]
	p.given++
	return line, nil
}

// peek returns a line that has come already.
func (p *Prompter) peek(ctx context.Context, n int) (string, error) {
	p.holding = true
	defer func() { p.holding = false }()
	return p.lines.Peek(ctx, n)
}

// waiting counts the lines that have come and have not been taken.
func (p *Prompter) waiting() int {
	return 1 + p.given + len(p.queue) - p.lines.Number()
}

func (p *Prompter) skip(n int) {
	for range n {
		_, _ = p.lines.Next(context.Background()) // it has come, so this cannot fail
	}
}
