package repl

import (
	"cmp"
	"context"
	"io"
	"os"
	"strings"

	"pl0i/internal/text/style"
	"pl0i/repl/internal/lineedit"
)

// readLine is the lineReader of a person at a terminal.
func (c *Console) readLine(ctx context.Context, request lineedit.Request) (string, error) {
	if err := c.settle(); err != nil {
		return "", err
	}
	defer c.measure()
	if c.lineEditor() == nil {
		return c.readPlainLine(ctx, request)
	}
	text, err := c.editor.ReadLine(ctx, request)
	if err == lineedit.ErrInterrupt {
		err = errInterrupted
	}
	return text, err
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
	}
	return c.editor
}

// readPlainLine leaves the editing to the terminal, which cannot fill in text:
// that is shown in the prompt, and an empty answer takes it.
func (c *Console) readPlainLine(ctx context.Context, request lineedit.Request) (string, error) {
	w, sheet, offer := os.Stdout, c.Sheet, request.Text+request.Offer
	if !isTerminal(w) {
		w, sheet = os.Stderr, c.errSheet
	}
	prompt := sheet.Paint(style.Prompt, request.Prompt)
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
