package lab

import (
	"slices"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

type setsFlags struct {
	only          string // the one family to show, if any
	k             *int
	steps, asJSON *bool
	of            *[]string
	answer        *string
}

func defineSets(only string) func(*pflag.FlagSet) func(*Call) error {
	return func(flags *pflag.FlagSet) func(*Call) error {
		return withGrammar(setsFlags{
			only:   only,
			k:      addLookaheadFlag(flags),
			steps:  flags.Bool("steps", false, "show what each round adds"),
			of:     flags.StringArray("of", nil, "give FIRST and EFF of a string of `SYMBOLS`"),
			answer: addAnswerFlag(flags),
			asJSON: addJSONFlag(flags),
		}.run)
	}
}

func (f setsFlags) run(c *Call, g *grammar.Grammar) error {
	if *f.answer != "" && (*f.steps || len(*f.of) > 0) {
		return usageErrorf("--answer goes with neither --steps nor --of")
	}
	var phrases [][]grammar.Symbol
	for _, text := range *f.of {
		symbols, err := g.Symbols(text)
		if phrases = append(phrases, symbols); err != nil {
			return usageErrorf("--of: %v", err)
		}
	}
	s, err := sets.New(c.Context, g, *f.k)
	if err != nil {
		return err
	}
	eff := s.EFF()
	families := []sets.Family{s.First, s.Follow, s.Before(), eff}
	for _, symbols := range phrases { // so that a limit is met before anything is printed
		s.OfString(s.First, symbols)
		s.OfString(eff, symbols)
	}
	switch {
	case s.Err() != nil:
		return s.Err()
	case *f.answer != "":
		return markSets(c, s, families, *f.answer, *f.asJSON)
	case *f.asJSON:
		result := newSetsJSON(s, families, *f.steps)
		for _, symbols := range phrases {
			result.First[g.Labels(symbols)] = wordLabels(g, s.Words(s.OfString(s.First, symbols)))
			result.EFF[g.Labels(symbols)] = wordLabels(g, s.Words(s.OfString(eff, symbols)))
		}
		return c.writeJSON(result)
	}
	families = slices.DeleteFunc(families, func(family sets.Family) bool { return f.only != "" && family.Name != f.only })
	page := c.page(g)
	for i := 0; *f.steps && i < len(families); i++ {
		page.Growth(s, families[i])
	}
	if page.Sets(s, families); phrases != nil {
		page.Strings(s, eff, phrases)
	}
	return page.Err()
}

type familyJSON map[string][]string

type setsJSON struct {
	First  familyJSON   `json:"first"`
	Follow familyJSON   `json:"follow"`
	Before familyJSON   `json:"before"`
	EFF    familyJSON   `json:"eff"`
	Steps  []growthJSON `json:"steps,omitempty"`
}

type growthJSON struct {
	Set    string   `json:"set"`
	Round  int      `json:"round"`
	Rule   int      `json:"rule,omitempty"`
	Symbol string   `json:"symbol"`
	Gains  []string `json:"gains"`
}

// newSetsJSON takes the four families in the order of the keys.
func newSetsJSON(s *sets.Sets, families []sets.Family, withSteps bool) setsJSON {
	g := s.Grammar
	all := mapped(families, func(family sets.Family) familyJSON {
		words := familyJSON{}
		for _, symbol := range g.Nonterminals {
			words[g.Label(symbol)] = wordLabels(g, s.Words(family.Of[symbol]))
		}
		return words
	})
	result := setsJSON{First: all[0], Follow: all[1], Before: all[2], EFF: all[3]}
	for i := 0; withSteps && i < len(families); i++ {
		for _, step := range families[i].Steps {
			growth := growthJSON{Set: families[i].Name, Round: step.Round, Symbol: g.Label(step.Symbol), Gains: wordLabels(g, s.Words(step.Added))}
			if step.Rule != nil {
				growth.Rule = step.Rule.Number
			}
			result.Steps = append(result.Steps, growth)
		}
	}
	return result
}
