package lab

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/report"
	"pl0i/internal/lab/sets"
	"pl0i/internal/lab/transform"
	"pl0i/internal/runtime/textio"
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
	// ReadFile reads the files that flags and grammars name. If it is nil, they come from the file system.
	ReadFile FileReader
	// Remark shows what is no result, such as a warning, apart from Output. If it is nil, that goes to Output.
	Remark func(render func(style.Sheet) string)
	// Draw, if set, takes each table, tree and paragraph in place of Output.
	Draw func(result.Result) error
	// Replace, in a conversation, makes a text the current grammar.
	Replace func(*source.Text, grammar.Options)

	notes []string // on how the grammar was read, which have not been shown yet
}

// Grammar reads File as a context-free grammar.
func (c *Call) Grammar() (*grammar.Grammar, error) {
	g, err := c.grammarIn(c.File)
	if err == nil {
		c.notes = g.Doubts()
	}
	return g, err
}

func (c *Call) grammarIn(text *source.Text) (*grammar.Grammar, error) {
	switch owner, owned := Owner(text); {
	case !owned:
		return grammar.Read(text, c.Notation)
	case owner.Underlying == nil:
		return nil, fmt.Errorf("%s is not a context-free grammar; the command %q takes it", text.Name, owner.Name)
	default:
		return owner.Underlying(text, c.Notation)
	}
}

func (c *Call) read(path string) (*source.Text, error) {
	if c.ReadFile == nil {
		return source.ReadFile(c.Context, path, c.Encoding)
	}
	return c.ReadFile(c.Context, path)
}

func (c *Call) remark(render func(style.Sheet) string) {
	if c.Remark != nil {
		c.Remark(render)
	} else {
		_, _ = io.WriteString(c.Output, render(c.Sheet)) // the next write reports the error
	}
}

// takeNotes returns the notes for a command that has a place for them in its output.
func (c *Call) takeNotes() (notes []string) {
	notes, c.notes = c.notes, nil
	return notes
}

// remarkNotes shows those that the output had no place for, as JSON and pictures have not.
func (c *Call) remarkNotes() {
	if notes := c.takeNotes(); len(notes) > 0 {
		c.remark(func(sheet style.Sheet) string {
			var out strings.Builder
			report.New(&out, sheet, nil).Doubts(notes)
			return out.String()
		})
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
	if g.Notation != grammar.Regex {
		page.Rules()
	}
	page.Doubts(c.takeNotes())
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

// Open sets File from the first of paths and Second from the next, and reads all other files with read.
func (c *Call) Open(paths []string, read FileReader) (err error) {
	c.ReadFile = read
	if len(paths) > 0 {
		c.File, err = c.ReadGrammar(paths[0])
	}
	if len(paths) > 1 && err == nil {
		c.Second, err = c.ReadGrammar(paths[1])
	}
	return err
}

// ReadGrammar reads a file, or gives the built-in grammar.
func (c *Call) ReadGrammar(path string) (*source.Text, error) {
	if path == builtinName {
		return &source.Text{Name: builtinName, FirstLine: 1, Content: builtinGrammar}, nil
	}
	return c.read(path)
}

// An inputFlag is --input. Its text is nil if the flag was left out, which the empty word is not.
type inputFlag struct{ text *source.Text }

func addInputFlag(flags *pflag.FlagSet, usage string) *inputFlag {
	return addTextFlag(flags, "input", usage)
}

func addTextFlag(flags *pflag.FlagSet, name, usage string) *inputFlag {
	input := &inputFlag{}
	flags.Func(name, usage, func(value string) error {
		input.text = &source.Text{Name: "<" + name + ">", FirstLine: 1, Content: value}
		return nil
	})
	return input
}

// withRegex is withGrammar for a command that takes --regex in place of a file.
func withRegex(flags *pflag.FlagSet, run func(*Call, *grammar.Grammar) error) func(*Call) error {
	regex := addTextFlag(flags, "regex", "take the regular expression `R` in place of FILE")
	return func(c *Call) error {
		if regex.text == nil {
			return withGrammar(run)(c)
		} else if c.File != nil {
			return usageErrorf("give either a file or --regex")
		}
		g, err := grammar.FromRegex(regex.text)
		if err != nil {
			return err
		}
		c.notes = g.Doubts()
		return run(c, g)
	}
}

// atMostOne reports whether no two of some flags are set.
func atMostOne(set ...bool) bool { return !slices.Contains(set[slices.Index(set, true)+1:], true) }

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
	return slices.Contains([]string{"--input", "--regex", "--scan", "--of", "--" + string(transform.Substitute), "--" + string(transform.Absorb)}, flag)
}
