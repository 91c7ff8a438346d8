package lab

import (
	"github.com/spf13/pflag"

	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

func defineCheck(flags *pflag.FlagSet) func(*Call) error {
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		properties := diagnose.PropertiesOf(g)
		survey, err := diagnose.NewSurvey(c.Context, g, example.Thorough)
		if err != nil {
			return err
		}
		if *asJSON {
			return c.writeJSON(newCheckJSON(g, properties, survey))
		}
		page := c.page(g)
		page.Survey(properties, survey)
		return page.Err()
	})
}

func defineSets(flags *pflag.FlagSet) func(*Call) error {
	k := addLookaheadFlag(flags)
	steps := flags.Bool("steps", false, "show what each round adds")
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		s, err := sets.New(c.Context, g, *k)
		if err != nil {
			return err
		}
		families := []sets.Family{s.First, s.Follow, s.Before(), s.EFF()}
		if err := s.Err(); err != nil {
			return err
		}
		if *asJSON {
			return c.writeJSON(newSetsJSON(s, families, *steps))
		}
		page := c.page(g)
		for i := 0; *steps && i < len(families); i++ {
			page.Growth(s, families[i])
		}
		page.Sets(s, families)
		return page.Err()
	})
}
