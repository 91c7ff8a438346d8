// Package lab takes a grammar and a command, and shows the exercise worked out.
// Its one table of commands serves "pl0i grammar" and ":grammar" alike; the
// packages below it do the work, and this one lays it out.
package lab

import (
	"slices"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/source"
)

// A Command is one row of the table.
type Command struct {
	Name    string
	Summary string // a few words
	Detail  string // for its --help
	Example string // what follows "pl0i grammar"
	// Second names a file that may follow the grammar's, such as "TEXT_FILE".
	Second string
	// Define declares the command's flags, afresh for each use, and returns
	// what to do once they have been parsed.
	Define func(flags *pflag.FlagSet) func(*Call) error

	// Owns, if set, reports whether a file is in a notation of this command's own.
	Owns func(*source.Text) bool
	// Underlying, if set, gives the other commands the context-free grammar in such a file.
	Underlying func(*source.Text) (*grammar.Grammar, error)
}

// Commands returns the table.
func Commands() []Command { return slices.Concat(analysisCommands(), translationCommands()) }
