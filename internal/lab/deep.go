package lab

import (
	"fmt"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/deep"
	"pl0i/internal/text/source"
)

func defineDeep(flags *pflag.FlagSet) func(*Call) error {
	input := addInputFlag(flags, "parse `WORD`, with blanks between its symbols")
	asJSON := addJSONFlag(flags)
	var options deep.Options
	flags.BoolVar(&options.Backtrack, "backtrack", false, "search even if there is a table")
	flags.IntVar(&options.Bound, "bound", deep.DefaultBound, "give up the search after `N` moves")
	return func(c *Call) error {
		text, err := c.text(input)
		if err != nil {
			return err
		}
		if options.Bound < 1 || options.Bound > deep.MaxBound {
			return usageErrorf("--bound takes a number from 1 to %d", deep.MaxBound)
		}
		g, err := readStateGrammar(c)
		if err != nil {
			return err
		}
		for _, member := range g.Family() {
			if len(member.Warnings) > 0 {
				c.remark(member.Warnings.Render)
			}
		}
		if text == nil {
			return showDeepTables(c, g, *asJSON)
		}
		return showDeepRun(c, g, text, options, *asJSON)
	}
}

func readStateGrammar(c *Call) (*deep.Grammar, error) {
	g, err := deep.Read(c.File, c.read)
	if err != nil && !deep.Is(c.File) {
		return nil, fmt.Errorf(`%s is not a state grammar, whose rules look like "(p, A) -> (q, a A b)"`, c.File.Name)
	}
	return g, err
}

func showDeepTables(c *Call, g *deep.Grammar, asJSON bool) error {
	tables, err := deep.Tables(c.Context, g)
	if err != nil {
		return err
	}
	if asJSON {
		err = c.writeJSON(deep.NewTablesJSON(tables))
	} else {
		page := c.blankPage(nil)
		page.DeepTables(tables)
		err = page.Err()
	}
	if err == nil && !deep.Deterministic(tables) {
		return ErrNegative
	}
	return err
}

func showDeepRun(c *Call, g *deep.Grammar, text *source.Text, options deep.Options, asJSON bool) error {
	run, err := deep.Parse(c.Context, g, text, options)
	if err != nil {
		return err
	}
	if asJSON {
		return c.answer(run.JSON(), run.Accepted())
	}
	page := c.blankPage(nil)
	if page.DeepRun(run); page.Err() != nil || run.Accepted() {
		return page.Err()
	}
	return run.Errors
}
