// Package lab takes a grammar and a command, and shows the exercise worked out.
// Its one table of commands serves "pl0i grammar" and ":grammar" alike; the
// packages below it do the work, and this one lays it out.
package lab

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// A Command is one row of the table.
type Command struct {
	Name string
	// Chapter groups the commands in the help. One without is a short form of another, and is not listed.
	Chapter string
	Summary string // a few words
	Detail  string // for its --help
	Example string // what follows "pl0i grammar", a line for each
	// Second names a file that may follow the grammar's, such as "TEXT_FILE".
	Second string
	// Inline names a flag that gives the grammar in place of a file.
	Inline string
	// Define declares the command's flags, afresh for each use, and returns
	// what to do once they have been parsed.
	Define func(flags *pflag.FlagSet) func(*Call) error

	// Owns, if set, reports whether a file is in a notation of this command's own.
	Owns func(*source.Text) bool
	// Underlying, if set, gives the other commands the context-free grammar in such a file.
	Underlying func(*source.Text, grammar.Options) (*grammar.Grammar, error)
}

// Commands returns the table.
func Commands() []Command {
	return slices.Concat(grammarCommands(), scannerCommands(), parserCommands(), translationCommands(), shortCommands())
}

// Listed returns the table without the short forms.
func Listed() []Command {
	return slices.DeleteFunc(Commands(), func(c Command) bool { return c.Chapter == "" })
}

// ShortForms is the line of the help that names them.
func ShortForms() string {
	var names []string
	for _, command := range shortCommands() {
		names = append(names, command.Name)
	}
	return "Short forms: " + strings.Join(names, ", ") + "."
}

// Find returns the command that has a name.
func Find(name string) (Command, bool) {
	table := Commands()
	if i := slices.IndexFunc(table, func(c Command) bool { return c.Name == name }); i >= 0 {
		return table[i], true
	}
	return Command{}, false
}

// Names returns the names of the commands.
func Names() (names []string) {
	for _, command := range Commands() {
		names = append(names, command.Name)
	}
	return names
}

// NoSuchCommand returns the error for a word that is not in the table.
func NoSuchCommand(word string) error {
	if nearest := spell.Nearest(word, slices.Values(Names())); nearest != "" {
		return usageErrorf("the grammar lab has no command %s (%s)", source.Quote(word), spell.Hint(nearest))
	}
	return usageErrorf("the grammar lab has no command %s (it has %s)", source.Quote(word), strings.Join(Names(), ", "))
}

// Files returns the files that the command takes, for a line of usage.
func (c Command) Files() string {
	if c.Second != "" {
		return "FILE [" + c.Second + "]"
	}
	return "FILE"
}

// MostFiles returns how many files the command can take.
func (c Command) MostFiles() int { return len(strings.Fields(c.Files())) }

// Bind declares the command's flags with those that all commands have, and
// returns what to do once they have been parsed.
func (c Command) Bind(flags *pflag.FlagSet) func(*Call) error {
	run := c.Define(flags)
	var notation grammar.Options
	if AddNotationFlags(flags, &notation); c.Owns != nil {
		_ = flags.MarkHidden("ebnf") // it has just been declared
	}
	return func(call *Call) error {
		call.Notation.EBNF = call.Notation.EBNF || notation.EBNF
		call.Notation.Compact = call.Notation.Compact || notation.Compact
		if notation.EBNF && c.Owns != nil {
			return usageErrorf("%q does not take --ebnf", c.Name)
		}
		call.notes = nil
		err := run(call)
		call.remarkNotes()
		return err
	}
}
