package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"

	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/repl/internal/lineedit"
)

const stdinName = "<stdin>"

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

	errSheet style.Sheet
	stdin    *source.Stream
	stderr   io.Writer
	screen   *screen          // under Output
	keys     *prompter        // under Input, if that is a terminal
	editor   *lineedit.Editor // from the first prompt on
}

// NewConsole returns the standard streams. Colour is "auto", "always" or "never".
func NewConsole(colour string, encoding source.Encoding) *Console {
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error like any other
	c := &Console{
		Input: &textio.Input{}, Encoding: encoding, Sheet: sheetFor(os.Stdout, colour), errSheet: sheetFor(os.Stderr, colour),
		stderr: os.Stderr, screen: &screen{out: os.Stdout},
	}
	c.measure()
	c.Output = textio.NewOutput(c.screen)
	c.Output.Eager = isTerminal(os.Stdout)
	c.openStdin()
	if isTerminal(os.Stdin) {
		c.keys = newPrompter(c, c.readLine)
	} else {
		c.Input.Lines = source.NewLines(stdinName, 1, c.readStdin)
	}
	return c
}

func (c *Console) openStdin() {
	c.stdin = source.NewStream(os.Stdin, c.Encoding)
	c.stdin.BeforeWait = func() { _ = c.Output.Flush() } // the next write reports the error
}

func (c *Console) readStdin(ctx context.Context) (string, error) {
	line, err := c.stdin.ReadLine(ctx)
	if err != nil && err != io.EOF && err != source.ErrTooLarge && ctx.Err() == nil {
		err = &source.ReadError{Name: stdinName, Err: err}
	}
	return line, err
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (c *Console) atTerminal() bool { return isTerminal(os.Stdin) && isTerminal(os.Stdout) }

func sheetFor(f *os.File, colour string) style.Sheet {
	if colour == "always" || colour == "auto" && isTerminal(f) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		return style.Coloured(f)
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
		return source.Read(ctx, stdinName, os.Stdin, c.Encoding)
	}
	return source.ReadFile(ctx, path, c.Encoding)
}

// Report shows err on standard error, after all the output that came before it.
func (c *Console) Report(err error) {
	_ = c.Output.Flush() // Exit reports the error
	if list := diag.From(err); list != nil {
		c.screen.aside(c.stderr, list.Render(c.errSheet))
		return
	}
	c.screen.aside(c.stderr, fmt.Sprintln(c.errSheet.Paint(style.Error, "pl0i:"), source.Escape(err.Error())))
}

func (c *Console) warn(err error) {
	_ = c.Output.Flush() // Exit reports the error
	c.screen.aside(c.stderr, fmt.Sprintln(c.errSheet.Paint(style.Warning, "warning:"), source.Escape(err.Error())))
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
	c.Report(err)
	switch {
	case errors.Is(err, errInterrupted):
		return statusInterrupted
	case unreadable || misused:
		return statusUsage
	}
	return statusError
}
