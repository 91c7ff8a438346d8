package meta

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"pl0i/internal/lab"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

func labCommands() []command {
	return []command{{
		name: "grammar", usage: "[RULE | COMMAND …]", takes: aFile, options: grammarWords(), run: useGrammar, summary: "the grammar lab",
		detail:  `Builds a current grammar, a rule at a time or by "load FILE", and works on it with the commands and flags of "pl0i grammar", such as check, sets, ll, lr, derive and automaton. Alone, it lists the rules. ":grammar help" says more.`,
		example: ":grammar S -> a S b | ε\n:grammar ll --input a a b b",
	}}
}

// A grammarEdit is a word of ":grammar" that the command line has no use for.
type grammarEdit struct {
	name, usage, summary string
	run                  func(c *call, work *lab.Call, words []string) error
}

func grammarEdits() []grammarEdit {
	return []grammarEdit{
		{"load", "FILE", `start from a file or "pl0"; takes --ebnf, --compact`, loadGrammar},
		{"save", "FILE", "write the rules to a file; takes --force", saveGrammar},
		{"drop", "NAME|NUMBER…", "remove rules", dropRules},
		{"undo", "", "take back the last change of the grammar", func(c *call, work *lab.Call, _ []string) error {
			if err := c.grammar.Undo(); err != nil {
				return err
			}
			return c.confirmGrammar(work)
		}},
		{"clear", "", "start afresh", func(c *call, work *lab.Call, _ []string) error {
			c.grammar.Clear()
			return c.confirmGrammar(work)
		}},
		{"help", "[COMMAND]", "this list, or one command's flags", grammarHelp},
	}
}

func grammarWords() []string {
	words := lab.Names()
	for _, edit := range grammarEdits() {
		words = append(words, edit.name)
	}
	return words
}

// useGrammar pins to the line every error that has no place of its own.
func useGrammar(c *call) error {
	if c.grammar == nil {
		c.grammar = &lab.Current{}
	}
	ctx, cancel := c.WithTimeout(c.ctx)
	defer cancel()
	whole := c.rest
	if c.arguments() == "" {
		whole = c.name
	}
	work := &lab.Call{Context: ctx, Input: c.Input, Output: c.Output, Sheet: c.Sheet, MaxMemory: c.MaxMemory, Encoding: c.Encoding}
	work.ReadFile, work.Remark = c.read, c.Remark
	err := c.dispatchGrammar(work)
	if errors.Is(err, lab.ErrNegative) {
		return nil
	}
	if _, unwritable := errors.AsType[*textio.WriteError](err); err == nil || unwritable || diag.From(err) != nil {
		return err
	}
	fault := c.errorAt(whole, "%v", err)
	if fault.Cause = context.Cause(ctx); errors.Is(err, lab.ErrNoGrammar) {
		fault.Hint = `give a rule, as in ":grammar S -> a S | ε", or ":grammar load FILE"`
	}
	return fault.Err()
}

func (c *call) dispatchGrammar(work *lab.Call) error {
	if c.arguments() == "" {
		if err := c.grammar.Supply(work); err != nil {
			return err
		}
		return work.Show()
	}
	// What is no command but has a sign like an arrow is a faulty rule, and gets the reader's error.
	first, _ := c.peekWord()
	if c.grammar.IsRule(c.arguments()) || !slices.Contains(grammarWords(), first) && hasArrow(c.arguments()) {
		if err := c.grammar.Add(c.text, c.rest); err != nil {
			return err
		}
		return c.confirmGrammar(work)
	}
	name, span := c.word()
	words, err := c.shellWords()
	if err != nil {
		return err
	}
	if row, found := lab.Find(name); found {
		return c.runLabCommand(row, work, words)
	}
	for _, edit := range grammarEdits() {
		if edit.name == name && edit.usage == "" && len(words) > 0 {
			return fmt.Errorf("%q takes nothing after it", ":grammar "+name)
		} else if edit.name == name {
			return edit.run(c, work, words)
		}
	}
	hint := cmp.Or(spell.Hint(spell.Nearest(name, slices.Values(grammarWords()))), `a rule looks like A -> a A | ε, and ":grammar help" lists the commands`)
	return c.errorAt(span, "the grammar lab has no command %s", source.Quote(name)).WithHint(hint).Err()
}

func hasArrow(text string) bool {
	return slices.ContainsFunc([]string{"->", "→", "::=", " = "}, func(arrow string) bool { return strings.Contains(text, arrow) })
}

// runLabCommand works on the current grammar, unless a file is named in its place.
func (c *call) runLabCommand(row lab.Command, work *lab.Call, words []string) error {
	flags := newFlagSet()
	run := row.Bind(flags)
	err := flags.Parse(words)
	switch paths := flags.Args(); {
	case err == pflag.ErrHelp:
		return grammarHelp(c, work, []string{row.Name})
	case err != nil:
		return fmt.Errorf("%w; see %q", err, ":grammar help "+row.Name)
	case len(paths) > row.MostFiles():
		return fmt.Errorf("%s is one file too many (a sentence comes after --input)", source.Quote(paths[row.MostFiles()]))
	case flags.Changed(row.Inline) || len(paths) == row.MostFiles() || len(paths) > 0 && (c.grammar.Text() == nil || flags.Changed("input")):
		err = work.Open(paths, c.read)
	default:
		if err = c.grammar.Supply(work); err == nil && len(paths) > 0 {
			work.Second, err = work.ReadGrammar(paths[0])
		}
		if work.Second != nil && row.Owns != nil && row.Owns(work.Second) {
			work.File, work.Second = work.Second, nil // it is a grammar, not a text
		}
	}
	if err != nil {
		return err
	}
	before := c.grammar.Text()
	if err := run(work); err != nil || c.grammar.Text() == before {
		return err
	}
	return c.confirm(`this is now the grammar; ":grammar undo" takes it back`)
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags
}

// fitted wraps the paragraphs of a help text anew, if the screen is narrower than they were written for.
func fitted(text string, width int) string {
	const writtenFor = 80
	paragraphs := strings.Split(text, "\n\n")
	for i, paragraph := range paragraphs {
		if 0 < width && width < writtenFor && !strings.HasPrefix(paragraph, " ") {
			paragraphs[i] = strings.Join(result.Wrap(strings.ReplaceAll(paragraph, "\n", " "), width), "\n")
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

func grammarHelp(c *call, _ *lab.Call, words []string) error {
	if len(words) > 0 {
		if row, found := lab.Find(words[0]); found {
			flags := newFlagSet()
			row.Bind(flags)
			return c.println(fitted(row.Detail, c.Sheet.Width) + "\n\n" + strings.TrimRight(flags.FlagUsagesWrapped(c.Sheet.Width), "\n"))
		}
		if !slices.Contains(grammarWords(), words[0]) {
			return lab.NoSuchCommand(words[0])
		}
	}
	var out strings.Builder
	line := func(usage, summary string) {
		const column = 26
		text := fmt.Sprintf("%-*s %s", column, ":grammar "+usage, summary)
		if width := c.Sheet.Width; width > 0 && utf8.RuneCountInString(text) > width {
			text = strings.Join(append([]string{":grammar " + usage}, result.Wrap(summary, width-2)...), "\n  ")
		}
		out.WriteString(text + "\n")
	}
	line("", "list the rules")
	line("A -> a A | ε", "add rules")
	for _, row := range lab.Listed() {
		line(row.Name, strings.ToLower(row.Summary[:1])+row.Summary[1:])
	}
	for _, edit := range grammarEdits() {
		line(edit.name+" "+edit.usage, edit.summary)
	}
	return c.println(strings.TrimSuffix(out.String(), "\n"))
}
