package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/muesli/termenv"
	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/repl/internal/lineedit"
)

// The exit statuses.
const (
	statusOK          = 0
	statusError       = 1
	statusUsage       = 2
	statusInterrupted = 130
)

// ErrReported ends a run with status 1 whose errors have been shown already.
var ErrReported = errors.New("errors were reported")

// A UsageError is a wrong command line.
type UsageError struct{ Err error }

func (e *UsageError) Error() string { return e.Err.Error() }

// A Console is the process's standard streams, as every command uses them.
type Console struct {
	Input    *textio.Input
	Output   *textio.Output
	Sheet    style.Sheet // for Output
	Encoding source.Encoding

	errSheet       style.Sheet
	stdin          *source.Stream
	stdout, stderr *stream
	text           source.Limit                    // of a file or a line
	writesAtAnswer int                             // to the screen, when the last line was entered
	screen         *screen                         // under Output
	keys           *dialogue.Prompter              // under Input, if that is a terminal
	editor         *lineedit.Editor                // from the first prompt on
	opened         atomic.Pointer[lineedit.Editor] // the same, for the deadline
}

// NewConsole returns the standard streams. Colour is "auto", "always" or "never".
func NewConsole(colour string, encoding source.Encoding) *Console {
	// A closed pipe is to be an error like any other. An ignored signal would stay ignored in the editor.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	c := &Console{
		Input: &textio.Input{}, Encoding: encoding, Sheet: sheetFor(os.Stdout, colour), errSheet: sheetFor(os.Stderr, colour),
		stdout: &stream{file: os.Stdout}, stderr: &stream{file: os.Stderr},
	}
	c.screen = &screen{out: c.stdout}
	c.measure()
	c.Output = textio.NewOutput(c.screen)
	c.Output.Eager = isTerminal(os.Stdout)
	c.openStdin()
	if isTerminal(os.Stdin) {
		c.keys = dialogue.NewPrompter(c.Input, c.readLine, c.Report)
		c.keys.Output = c.Output
	} else {
		c.Input.Lines = source.NewLines(dialogue.InputName, 1, c.readStdin)
	}
	return c
}

func (c *Console) openStdin() {
	c.stdin = source.NewStream(os.Stdin, c.Encoding)
	c.stdin.Limit = c.text
	c.stdin.BeforeWait = func() { _ = c.Output.Flush() } // the next write reports the error
}

func (c *Console) readStdin(ctx context.Context) (string, error) {
	line, err := c.stdin.ReadLine(ctx)
	if err != nil && err != io.EOF && err != source.ErrTooLarge && ctx.Err() == nil {
		err = &source.ReadError{Name: dialogue.InputName, Err: err}
	}
	return line, err
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (c *Console) atTerminal() bool { return isTerminal(os.Stdin) && isTerminal(os.Stdout) }

func sheetFor(f *os.File, colour string) style.Sheet {
	if colour == "always" || colour == "auto" && isTerminal(f) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		// A Windows console shows escape sequences raw until it is asked not to, and an old one refuses.
		if _, err := termenv.EnableVirtualTerminalProcessing(termenv.NewOutput(f)); err == nil || colour == "always" {
			return style.Coloured(f)
		}
	}
	return style.Sheet{}
}

// measure fits the sheets to the terminal's size of the moment.
func (c *Console) measure() { c.Sheet.Width, c.errSheet.Width = widthOf(os.Stdout), widthOf(os.Stderr) }

func widthOf(f *os.File) int {
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return 0
	}
	return cmp.Or(width, 80)
}

// ReadFile decodes a file named on the command line; "-" is standard input.
func (c *Console) ReadFile(ctx context.Context, path string) (*source.Text, error) {
	if path == "-" {
		return c.text.Read(ctx, dialogue.InputName, os.Stdin, c.Encoding)
	}
	return c.text.ReadFile(ctx, path, c.Encoding)
}

// Report shows err on standard error, after all the output that came before it.
func (c *Console) Report(err error) {
	c.Remark(func(sheet style.Sheet) string { return diag.Render(err, sheet) })
}

// Remark shows on standard error something that is no error, such as a note on a grammar.
func (c *Console) Remark(render func(style.Sheet) string) {
	_ = c.Output.Flush() // Exit reports the error
	c.screen.aside(c.stderr, render(c.errSheet))
}

func (c *Console) warn(err error) {
	c.Remark(func(sheet style.Sheet) string {
		return fmt.Sprintln(sheet.Paint(style.Warning, "warning:"), source.Escape(err.Error()))
	})
}

// Exit finishes the output, shows the error that a command ended with, and
// returns the exit status.
func (c *Console) Exit(err error) int {
	c.release()
	if flushErr := cmp.Or(c.Output.CloseLine(), c.Output.Flush()); err == nil || err == ErrReported && flushErr != nil && !errors.Is(flushErr, syscall.EPIPE) {
		err = flushErr
	}
	_, unreadable := errors.AsType[*source.ReadError](err)
	_, misused := errors.AsType[*UsageError](err)
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return statusOK
	case err == ErrReported:
		return statusError
	case err == errInterrupted:
		return statusInterrupted
	}
	if c.stdout.err == errUnread { // it may be the same pipe
		c.stderr.patience = grace
	}
	if c.stderr.err != errUnread { // the last word is not counted
		c.stderr.most, c.stderr.err = 0, nil
	}
	c.Report(err)
	switch {
	case errors.Is(err, errInterrupted):
		return statusInterrupted
	case unreadable || misused:
		return statusUsage
	}
	return statusError
}

// readLine is the dialogue.LineReader of a person at a terminal.
func (c *Console) readLine(ctx context.Context, request dialogue.Request) (string, error) {
	defer c.measure()
	if request.Continues && uniseg.StringWidth(request.Prompt) < c.Sheet.Width {
		c.Output.Answered()
		request.Prompt = strings.TrimSuffix(request.Prompt, " ") + " "
	} else if request.Continues {
		request.Prompt, request.Continues = request.More, false
	}
	if err := c.settle(); err != nil {
		return "", err
	}
	if c.lineEditor() == nil {
		return c.readPlainLine(ctx, request)
	}
	if c.screen.writes != c.writesAtAnswer {
		c.editor.Displaced()
	}
	defer func() { c.writesAtAnswer = c.screen.writes }()
	return c.editor.ReadLine(ctx, request)
}

// settle shows all the output and ends its last line, which a prompt would erase.
func (c *Console) settle() error {
	if isTerminal(os.Stdout) {
		_ = c.Output.CloseLine() // Flush has the same error
	}
	defer c.screen.rest()
	return c.Output.Flush()
}

// lineEditor returns nil if the terminal cannot edit lines.
func (c *Console) lineEditor() *lineedit.Editor {
	if c.editor == nil && c.atTerminal() && os.Getenv("TERM") != "dumb" {
		c.editor, _ = lineedit.Open(os.Stdin, os.Stdout, c.Sheet) // plain lines will do
		c.opened.Store(c.editor)
	}
	return c.editor
}

// readPlainLine leaves the editing to the terminal, which cannot fill in text:
// that is shown in the prompt, and an empty answer takes it.
func (c *Console) readPlainLine(ctx context.Context, request dialogue.Request) (string, error) {
	w, sheet, offer := os.Stdout, c.Sheet, request.Offer
	if !isTerminal(w) {
		w, sheet = os.Stderr, c.errSheet
	}
	prompt := sheet.Paint(style.Prompt, request.Prompt)
	if request.Continues {
		prompt = ""
	}
	if offer != "" {
		prompt += "[" + strings.ReplaceAll(offer, "\n", "\n"+request.More) + "] "
	}
	if !isTerminal(w) {
		prompt = ""
	}
	c.screen.aside(w, prompt)
	line, err := c.readStdin(ctx)
	if err == io.EOF {
		c.openStdin() // a terminal has more to give after Ctrl-D
	}
	if err != nil && prompt != "" {
		c.screen.aside(w, "\n")
	}
	if err != nil {
		return "", err
	}
	return cmp.Or(line, offer), nil
}

// release gives the terminal back as it was found.
func (c *Console) release() {
	c.screen.rest()
	if c.editor != nil {
		c.editor.Close()
	}
}
