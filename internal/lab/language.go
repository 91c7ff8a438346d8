package lab

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/compare"
	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/diagram"
	"pl0i/internal/lab/earley"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/style"
)

// This file has the commands that look at a grammar's language, and build no table.

func defineCheck(flags *pflag.FlagSet) func(*Call) error {
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		properties := diagnose.PropertiesOf(g)
		survey, err := diagnose.NewSurvey(c.Context, g, g.Useful(), example.Thorough)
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

type wordsJSON struct {
	Words []string `json:"words"`
}

func defineWords(flags *pflag.FlagSet) func(*Call) error {
	const most = 100_000
	n := flags.IntP("number", "n", 10, "list `N` sentences")
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		if *n < 1 || *n > most {
			return usageErrorf("-n takes a number from 1 to 100,000")
		}
		words, err := example.Shortest(c.Context, g, *n)
		if len(words) == 0 && err == nil && !*asJSON {
			c.notes = append(c.notes, "The grammar derives no word.")
		}
		switch {
		case !*asJSON:
			page := c.blankPage(g)
			page.Words(words)
			return cmp.Or(page.Err(), err)
		case err != nil:
			return err
		}
		return c.writeJSON(wordsJSON{wordLabels(g, words)})
	})
}

type deriveJSON struct {
	*verdictJSON
	Ambiguous bool             `json:"ambiguous"`
	Trees     []derivationJSON `json:"trees"`
}

type derivationJSON struct {
	LeftParse  []int    `json:"leftParse"`
	RightParse []int    `json:"rightParse"`
	Leftmost   []string `json:"leftmost,omitempty"`
	Rightmost  []string `json:"rightmost,omitempty"`
	Output     []string `json:"output"`
}

func newDerivationJSON(g *grammar.Grammar, tree *parsing.Node) derivationJSON {
	const mostSymbols = 1_000_000
	forms := func(rightmost bool) []string {
		if forms, whole := tree.Derivation(rightmost, mostSymbols); whole {
			return mapped(forms, g.Labels)
		}
		return nil
	}
	return derivationJSON{tree.LeftParse(g), tree.RightParse(g), forms(false), forms(true), tree.Output(g)}
}

func defineDerive(flags *pflag.FlagSet) func(*Call) error {
	input := addInputFlag(flags, "derive `WORD`, with blanks between its symbols")
	dot := flags.Bool("dot", false, "print only the trees, for Graphviz")
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		if input.text == nil {
			return usageErrorf(`there is no sentence to derive; give one with --input ("words" lists some)`)
		} else if *dot && *asJSON {
			return errTwoForms()
		}
		trees, err := earley.Parse(c.Context, g, parsing.Split(g, input.text))
		switch {
		case *asJSON:
			verdict, err := newVerdictJSON(err)
			if err != nil {
				return err
			}
			derivations := mapped(trees, func(tree *parsing.Node) derivationJSON { return newDerivationJSON(g, tree) })
			return c.answer(deriveJSON{verdict, len(trees) > 1, derivations}, verdict.Accepted)
		case *dot:
			page := c.blankPage(g)
			for _, tree := range trees {
				page.TreeDot(tree)
			}
			return cmp.Or(page.Err(), err)
		}
		page := c.page(g)
		if err == nil {
			page.Derivations(trees)
		}
		return cmp.Or(page.Err(), err)
	})
}

type diagramJSON struct {
	Name  string   `json:"name"`
	Lines []string `json:"lines"`
}

func defineDiagram(flags *pflag.FlagSet) func(*Call) error {
	svg := flags.Bool("svg", false, "print one picture in SVG")
	asJSON := addJSONFlag(flags)
	return withRegex(flags, func(c *Call, g *grammar.Grammar) error {
		const pictureWidth = 100
		width := cmp.Or(c.Sheet.Width, c.Sheet.TextWidth())
		if *svg {
			width = pictureWidth
		}
		diagrams, err := diagram.Draw(g, width)
		switch {
		case *svg && *asJSON:
			return errTwoForms()
		case err != nil:
			return err
		case *svg:
			return diagram.WriteSVG(c.Output, diagrams)
		case *asJSON:
			return c.writeJSON(map[string][]diagramJSON{"diagrams": mapped(diagrams, func(d *diagram.Diagram) diagramJSON { return diagramJSON{d.Name, d.Lines()} })})
		}
		page := c.blankPage(g)
		page.Doubts(c.takeNotes())
		for _, d := range diagrams {
			page.Picture(d.Name+":", d.Lines())
		}
		return page.Err()
	})
}

type comparisonJSON struct {
	Same   bool    `json:"same"`
	Exact  bool    `json:"exact"`
	Length *int    `json:"length,omitempty"`
	Word   *string `json:"word,omitempty"`
	Only   string  `json:"only,omitempty"`
}

func defineCompare(flags *pflag.FlagSet) func(*Call) error {
	asJSON := addJSONFlag(flags)
	return withGrammar(func(c *Call, g *grammar.Grammar) error {
		if c.Second == nil {
			return usageErrorf("name the other grammar's file too")
		}
		other, err := c.grammarIn(c.Second)
		if err != nil {
			return err
		}
		grammars := [2]*grammar.Grammar{g, other}
		c.notes = nil
		for _, each := range grammars {
			c.notes = append(c.notes, mapped(each.Doubts(), func(doubt string) string { return each.Source.Name + ": " + doubt })...)
		}
		found, err := compare.Languages(c.Context, g, other)
		if err != nil {
			return err
		}
		only := grammars[found.Only]
		verdict, result := "The grammars have the same language.", comparisonJSON{Same: !found.Differ, Exact: found.Exact}
		if word := only.Labels(found.Word); found.Differ {
			result.Word, result.Only = &word, only.Source.Name
			verdict = fmt.Sprintf("The languages differ. Only %s derives this word, which is a shortest one:", only.Source.Name)
		} else if !found.Exact {
			result.Length = &found.Length
			verdict = fmt.Sprintf("The grammars derive the same words up to length %d. Longer ones were not compared.", found.Length)
		}
		if *asJSON {
			return c.answer(result, result.Same)
		}
		page := c.blankPage(g)
		page.Doubts(c.takeNotes())
		if page.Say(style.Strong, "%s", verdict); found.Differ {
			page.Example(cmp.Or(*result.Word, grammar.Epsilon))
			return cmp.Or(page.Err(), ErrNegative)
		}
		return page.Err()
	})
}
