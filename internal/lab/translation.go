package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/attribute"
	"pl0i/internal/lab/deep"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
)

// translationCommands are those that take a notation of their own, and a text to run it on.
func translationCommands() []Command {
	return []Command{{
		Name:    "run",
		Chapter: "Translation",
		Summary: "Run an attribute grammar on a text",
		Detail: `Parses the text and runs the grammar's actions, which are PL/0 statements in
braces. An action reads and assigns the attributes of its rule's symbols:

  %number n
  %synthesized val: integer for E
  S -> E { ! E.val }
  E -> E + n { E.val := E1.val + n.value }
     | n { E.val := n.value }`,
		Example:    `run calculator-lr.attr --input "2 * (3 + 4)" --tree`,
		Second:     "TEXT_FILE",
		Define:     defineRun,
		Owns:       attribute.Is,
		Underlying: attribute.Underlying,
	}, {
		Name:    "deep",
		Chapter: "Translation",
		Summary: "Run a state grammar on a deep pushdown automaton",
		Detail: `Shows each step of the automaton on an input. Without one, it prints the deep
LL table or its conflicts. A state grammar is written like this:

  start: s S
  (s, S) -> (q, A B)
  (q, A) -> (p, a)
  (p, B) -> (p, b)`,
		Example: `deep abc.state --input "a a b b c c"`,
		Second:  "TEXT_FILE",
		Define:  defineDeep,
		Owns:    deep.Is,
	}}
}

// text returns what --input or TEXT_FILE gives, or nil.
func (c *Call) text(input *inputFlag) (*source.Text, error) {
	switch {
	case input.text == nil:
		return c.Second, nil
	case c.Second != nil:
		return nil, usageErrorf("give the text either in TEXT_FILE or with --input")
	}
	return input.text, nil
}

func defineRun(flags *pflag.FlagSet) func(*Call) error {
	input := addInputFlag(flags, "run on `TEXT` instead of TEXT_FILE")
	tree := flags.Bool("tree", false, "then show the derivation tree with each attribute's value")
	dot := flags.Bool("dot", false, "print only that tree, for Graphviz")
	asJSON := addJSONFlag(flags)
	presets := flags.StringArray("set", nil, "give a variable of the preamble a value, as in `NAME=VALUE`")
	return func(c *Call) error {
		text, err := c.text(input)
		switch {
		case err != nil:
			return err
		case *dot && *asJSON:
			return errTwoForms()
		case text == nil:
			return usageErrorf("there is no text to run on; name a TEXT_FILE, or use --input")
		}
		options := attribute.Options{Input: c.Input, Output: c.Output, MaxMemory: c.MaxMemory, Compact: c.Notation.Compact, Tree: *tree || *dot}
		printed := &capped{room: source.MaxSize}
		if *asJSON {
			options.Output = textio.NewOutput(printed)
		} else if *dot {
			options.Output = textio.NewOutput(io.Discard)
		}
		language, err := loadLanguage(c, options, *presets)
		if err != nil {
			return err
		}
		root, err := language.Run(c.Context, text)
		switch {
		case *asJSON:
			verdict, err := newVerdictJSON(cmp.Or(c.Context.Err(), err, options.Output.Flush()))
			if err != nil {
				return cmp.Or(context.Cause(c.Context), err)
			}
			return c.answer(runJSON{verdict, printed.text.String(), root}, verdict.Accepted)
		case root == nil:
			return err
		case *dot:
			return root.WriteDot(c.Output)
		}
		if c.Draw != nil {
			return c.Draw(root)
		}
		return root.Write(c.Output, c.Sheet)
	}
}

type runJSON struct {
	*verdictJSON
	Printed string       `json:"printed"`
	Tree    *result.Node `json:"tree,omitempty"`
}

// A capped buffer keeps a loop that prints for ever from filling the memory.
type capped struct {
	text strings.Builder
	room int
}

func (c *capped) Write(p []byte) (int, error) {
	if c.text.Len()+len(p) > c.room {
		return 0, errors.New("with --json, the actions may print at most 64 MiB")
	}
	return c.text.Write(p)
}

func loadLanguage(c *Call, options attribute.Options, presets []string) (*attribute.Language, error) {
	if deep.Is(c.File) {
		return nil, fmt.Errorf(`%s is a state grammar; the command "deep" takes it`, c.File.Name)
	}
	language, err := attribute.Load(c.Context, c.File, options)
	if err != nil {
		return nil, err
	}
	if language.Doubt != "" {
		c.notes = []string{language.Doubt}
		c.remarkNotes()
	}
	for _, assignment := range presets {
		if err := language.Preset(c.Context, assignment); err != nil {
			return nil, usageErrorf("--set: %v", err)
		}
	}
	return language, nil
}
