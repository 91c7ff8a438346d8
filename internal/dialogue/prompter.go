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
	Text   string // to start from
	Offer  string // shown while nothing is typed; Enter takes it, and an arrow edits it
	Remark string // shown dimly while nothing is typed
	// Earlier is the lines so far of an open entry, the first of them after
	// EarlierPrompt. A host may let them be edited: it then answers with all
	// the lines, and ErrRewritten.
	Earlier, EarlierPrompt string
	// Refused is the line that has just been dropped, which Up brings back first.
	Refused string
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
	lines   *source.Lines
	read    LineReader
	request Request // for the next line

	queue   []string // the rest of a paste
	pasted  bool     // the last answer had several lines
	asked   bool     // request is a program's or a command's, and not for source
	holding bool     // give what has come, and ask for no more
	ended   bool     // by Ctrl-D, which holds as a pipe's end does

	given     []string // the lines from number givenFrom on
	givenFrom int
	inputFrom int // the number of the first of them that was input, or 0
}

// NewPrompter makes input ask for its lines through read. Reject is told of a bad value.
func NewPrompter(input *textio.Input, read LineReader, reject func(error)) *Prompter {
	p := &Prompter{read: read, givenFrom: 1}
	p.lines = source.NewLines(InputName, 1, p.next)
	*input = textio.Input{Lines: p.lines, Prompt: p.askFor, Reject: reject}
	return p
}

// Reset readies p for an entry that has no prompt, as when only the output is a pipe.
func (p *Prompter) Reset() { p.request, p.ended = Request{}, false }

func (p *Prompter) askFor(name string) {
	prompt := textio.PromptFor(name)
	p.request, p.asked = Request{Prompt: prompt, More: prompt}, true
	if p.inputFrom == 0 {
		p.inputFrom = p.lines.Number()
	}
}

func (p *Prompter) next(ctx context.Context) (string, error) {
	if len(p.queue) == 0 {
		if p.holding || p.ended {
			return "", io.EOF
		}
		resume := clock.Pause(ctx)
		text, err := p.read(ctx, p.request)
		resume()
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
func (p *Prompter) peek(ctx context.Context, n int) (string, error) {
	p.holding = true
	defer func() { p.holding = false }()
	return p.lines.Peek(ctx, n)
}

// waiting counts the lines that have come and have not been taken.
func (p *Prompter) waiting() int {
	return p.givenFrom + len(p.given) + len(p.queue) - p.lines.Number()
}

func (p *Prompter) skip(n int) {
	for range n {
		_, _ = p.lines.Next(context.Background()) // it has come, so this cannot fail
	}
}

// takeInput returns the lines that were read as input since it was last called.
func (p *Prompter) takeInput() (input []string) {
	if p.inputFrom > 0 {
		input = p.given[p.inputFrom-p.givenFrom:]
	}
	p.given = p.given[p.lines.Number()-p.givenFrom:]
	p.givenFrom, p.inputFrom = p.lines.Number(), 0
	return input
}
