package textio

import (
	"context"
	"errors"
	"strings"
)

// ErrInterrupted is what Ctrl-C gives: the error of a prompt, and the cause with
// which it cancels what is running.
var ErrInterrupted = errors.New("interrupted")

// Ask returns the next line, for a command that reads lines of its own. A
// person at a terminal sees prompt, such as "debug> ", and a pipe shows none.
func (in *Input) Ask(ctx context.Context, prompt string) (string, error) {
	if in.Prompt != nil {
		in.Prompt(strings.TrimSuffix(prompt, " ") + " ")
	}
	return in.Lines.Next(ctx)
}

// PromptFor returns the text to show for what Input.Prompt was told: a
// variable's name, or Ask's prompt, which ends in a blank as no name does.
func PromptFor(name string) string {
	if strings.HasSuffix(name, " ") {
		return name
	}
	return name + "? "
}

// Rest returns what the program has left of the current line.
func (in *Input) Rest() string { return strings.TrimSpace(in.rest) }
