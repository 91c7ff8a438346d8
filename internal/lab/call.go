package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/report"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// ErrNegative ends a command whose answer, already shown, is no: a table has
// conflicts, or a word is rejected. It is exit status 1, with no message.
var ErrNegative = errors.New("the answer is no")

// A UsageError is a wrong use of a command's flags.
type UsageError struct{ Message string }

func (e *UsageError) Error() string { return e.Message }

func usageErrorf(format string, args ...any) error {
	return &UsageError{fmt.Sprintf(format, args...)}
}

// A Call is one use of a command.
type Call struct {
	Context context.Context // ends at Ctrl-C or --timeout
	// File is the grammar's text, in whatever notation; Second is the file after it, or nil.
	File, Second *source.Text
	Notation     grammar.Options
	Input        *textio.Input // for a program that the command runs
	Output       *textio.Output
	Sheet        style.Sheet // for Output
	MaxMemory    int64
	Encoding     source.Encoding // of the files that File names
	// Warn shows warnings about File, which do not end the command.
	Warn func(diag.List)
	// Replace, in a conversation, makes a grammar the current one.
	Replace func(*grammar.Grammar, grammar.Options)
}

// Grammar reads File as a context-free grammar.
func (c *Call) Grammar() (*grammar.Grammar, error) {
	switch owner, owned := Owner(c.File); {
	case !owned:
		return grammar.Read(c.File, c.Notation)
	case owner.Underlying == nil:
		return nil, fmt.Errorf("%s is not a context-free grammar; the command %q takes it", c.File.Name, owner.Name)
	default:
		return owner.Underlying(c.File)
	}
}

// Owner returns the command in whose own notation text is written, if there is one.
func Owner(text *source.Text) (Command, bool) {
	for _, command := range Commands() {
		if command.Owns != nil && command.Owns(text) {
			return command, true
		}
	}
	return Command{}, false
}

// withGrammar adapts a command that starts by reading the grammar.
func withGrammar(run func(*Call, *grammar.Grammar) error) func(*Call) error {
	return func(c *Call) error {
		g, err := c.Grammar()
		if err != nil {
			return err
		}
		return run(c, g)
	}
}

func (c *Call) blankPage(g *grammar.Grammar) *report.Page { return report.New(c.Output, c.Sheet, g) }

// page starts with the numbered rules, to which all that follows refers.
func (c *Call) page(g *grammar.Grammar) *report.Page {
	page := c.blankPage(g)
	page.Rules()
	page.Doubts(g.Doubts(c.Notation))
	return page
}

// answer prints value as JSON, and ends the command with yes or no.
func (c *Call) answer(value any, yes bool) error {
	if err := c.writeJSON(value); err != nil || yes {
		return err
	}
	return ErrNegative
}

// writeJSON prints value on one line.
func (c *Call) writeJSON(value any) error {
	encoder := json.NewEncoder(c.Output)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
