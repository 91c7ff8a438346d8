package lab

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/report"
	"pl0i/internal/lab/sets"
	"pl0i/internal/lab/transform"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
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
	// Draw, if set, takes each table, tree and paragraph in place of Output.
	Draw func(result.Result) error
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

func (c *Call) blankPage(g *grammar.Grammar) *report.Page {
	page := report.New(c.Output, c.Sheet, g)
	page.Draw = c.Draw
	return page
}

// page starts with the numbered rules, to which all that follows refers.
func (c *Call) page(g *grammar.Grammar) *report.Page {
	page := c.blankPage(g)
	page.Rules()
	page.Doubts(g.Doubts())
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

// builtinName stands for PL/0's grammar. A file of that name is "./pl0".
const builtinName = "pl0"

//go:embed pl0.grammar
var builtinGrammar string

// A FileReader is a front end's way to read a file.
type FileReader func(ctx context.Context, path string) (*source.Text, error)

// Open sets File, and Second if there are two paths.
func (c *Call) Open(paths []string, read FileReader) (err error) {
	if paths[0] == builtinName {
		c.File = &source.Text{Name: builtinName, FirstLine: 1, Content: builtinGrammar}
	} else if c.File, err = read(c.Context, paths[0]); err != nil {
		return err
	}
	if len(paths) > 1 {
		c.Second, err = read(c.Context, paths[1])
	}
	return err
}

// An inputFlag is --input. Its text is nil if the flag was left out, which the empty word is not.
type inputFlag struct{ text *source.Text }

func addInputFlag(flags *pflag.FlagSet, usage string) *inputFlag {
	input := &inputFlag{}
	flags.Func("input", usage, func(value string) error {
		input.text = &source.Text{Name: "<input>", FirstLine: 1, Content: value}
		return nil
	})
	return input
}

func addJSONFlag(flags *pflag.FlagSet) *bool {
	return flags.Bool("json", false, "print one JSON object instead of tables")
}

func errTwoForms() error { return usageErrorf("choose one form of output") }

func addLookaheadFlag(flags *pflag.FlagSet) *int {
	k := 1
	flags.FuncP("lookahead", "k", "look `K` symbols ahead (default 1)", func(value string) (err error) {
		if k, err = strconv.Atoi(value); err != nil || k < 1 || k > sets.MaxK {
			return fmt.Errorf("write a whole number from 1 to %d", sets.MaxK)
		}
		return nil
	})
	return &k
}

// AddNotationFlags declares the flags that say how a grammar is written.
func AddNotationFlags(flags *pflag.FlagSet, notation *grammar.Options) {
	flags.BoolVar(&notation.EBNF, "ebnf", false, "read { } as repetition, [ ] as option, ( ) as group")
	flags.BoolVar(&notation.Compact, "compact", false, "read S->aSb as S -> a S b")
}

// TakesPhrase reports whether a flag's value is often several words.
func TakesPhrase(flag string) bool {
	return flag == "--input" || flag == "--"+string(transform.Substitute) || flag == "--"+string(transform.Absorb)
}
