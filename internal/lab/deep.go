package lab

import (
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/deep"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/transform"
	"pl0i/internal/text/source"
)

func defineDeep(flags *pflag.FlagSet) func(*Call) error {
	input := addInputFlag(flags, "parse `WORD`, with blanks between its symbols")
	asJSON := addJSONFlag(flags)
	withSets := flags.Bool("sets", false, "show the sets that the table is made from")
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
		if *withSets && text != nil {
			return usageErrorf("--sets goes with the table, and not with a text")
		}
		g, err := readStateGrammar(c)
		if err != nil {
			return err
		}
		if text == nil {
			return showDeepTables(c, g, *withSets, *asJSON)
		}
		return showDeepRun(c, g, text, options, *asJSON)
	}
}

func readStateGrammar(c *Call) (*deep.Grammar, error) {
	g, err := deep.Read(c.File, c.Notation.Compact, c.read)
	if err != nil && !deep.Is(c.File) {
		return nil, fmt.Errorf(`%s is not a state grammar, whose rules look like "(p, A) -> (q, a A b)"`, c.File.Name)
	}
	if err != nil {
		return nil, err
	}
	for _, member := range g.Family() {
		if c.notes = append(c.notes, member.Notes...); len(member.Warnings) > 0 {
			c.remark(member.Warnings.Render)
		}
	}
	return g, nil
}

type stateGrammarJSON struct {
	Rules []deep.RuleJSON `json:"rules"`
}

// transformStateGrammar does the one transformation that a state grammar has.
func transformStateGrammar(c *Call, steps []transform.Step, asJSON bool) error {
	if len(steps) != 1 || steps[0].Kind != transform.LeftFactor {
		return usageErrorf("a state grammar takes only --left-factor")
	}
	g, err := readStateGrammar(c)
	if err != nil {
		return err
	}
	changed, err := g.LeftFactor(c.Context)
	if err != nil {
		return err
	}
	if c.notes = append(c.notes, changed.Notes...); c.Replace != nil {
		c.Replace(&source.Text{Name: c.File.Name, FirstLine: 1, Content: changed.String()}, grammar.Options{})
	}
	if asJSON {
		return c.writeJSON(stateGrammarJSON{mapped(changed.Rules, (*deep.Rule).JSON)})
	}
	_, err = io.WriteString(c.Output, c.notesAsComments("#")+changed.String())
	return err
}

func showDeepTables(c *Call, g *deep.Grammar, withSets, asJSON bool) error {
	tables, err := deep.Tables(c.Context, g)
	if err != nil {
		return err
	}
	result := deep.NewTablesJSON(tables)
	for i := 0; withSets && i < len(tables); i++ {
		sets, err := tables[i].Sets(c.Context)
		if result.Sets = append(result.Sets, sets); err != nil {
			return err
		}
	}
	if asJSON {
		err = c.writeJSON(result)
	} else {
		c.takeNotes() // each grammar's stand under its rules
		page := c.blankPage(nil)
		page.DeepTables(tables, result.Sets)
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
	page.Doubts(c.takeNotes())
	if page.DeepRun(run); page.Err() != nil || run.Accepted() {
		return page.Err()
	}
	return run.Errors
}
