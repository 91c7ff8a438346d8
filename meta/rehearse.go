package meta

import (
	"context"
	"slices"
	"strings"

	"pl0i/internal/ast"
)

// Rehearse takes the metacommand in line from r, for a script that is checked
// and not run. It does only what decides which names are declared. If the
// command holds an entry it returns that, and whether it would have run.
func (s *Shell) Rehearse(ctx context.Context, r Reader, line string) (entry *ast.Entry, runs bool, err error) {
	err = s.withCall(ctx, r, line, func(c *call) (err error) {
		word, _ := c.peekWord()
		isOption := slices.Contains(c.command.options, strings.ToLower(strings.TrimSuffix(word, ";")))
		switch name := c.command.name; {
		case slices.Contains([]string{"drop", "reset", "undo", "load", "quit"}, name):
			err = c.command.run(c)
		case c.command.takes == anEntry && word != "" && !isOption:
			entry, err = c.entry()
			runs = slices.Contains([]string{"trace", "time", "debug"}, name)
		}
		return err
	})
	return entry, runs, err
}
