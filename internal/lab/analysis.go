package lab

import (
	"github.com/spf13/pflag"

	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// analysisCommands are those that take any context-free grammar.
func analysisCommands() []Command {
	return []Command{{
		Name:    "check",
		Summary: "Find a grammar's classes, faults and ambiguity",
		Detail: `Lists the nullable, unreachable and unproductive symbols, the cycles and the left
recursion, and the classes that the grammar is in. If it is in none, a bounded
search looks for a shortest sentence with two trees.`,
		Example: "check pl0",
		Define:  defineCheck,
	}, {
		Name:    "sets",
		Summary: "Work out FIRST, FOLLOW, BEFORE and EFF",
		Detail:  `Shows each nonterminal's sets. "$" is the end of the input, and "#" the bottom` + "\nof the stack.",
		Example: "sets expr.grammar --steps\nsets expr.grammar -k 2",
		Define:  defineSets,
	}, {
		Name:    "ll",
		Summary: "Build the LL table, or parse top-down",
		Detail: `Shows the LL(1) or strong LL(k) table, in which e3 means "expand by rule 3", and
explains each conflict. With --input it shows the parse, step by step.`,
		Example: "ll pl0\n" + `ll expr.grammar --input "n + n * n" --descent`,
		Define:  defineLL,
	}, {
		Name:    "lr",
		Summary: "Build an LR table, or parse bottom-up",
		Detail: `Shows the strong LR(k) table, which has no states, or with --method the item
sets and the ACTION and GOTO table. In a cell, r3 means "reduce by rule 3" and
s5 "shift and enter state 5". With --input it shows the parse, step by step.`,
		Example: "lr expr.grammar --method lalr\n" + `lr expr.grammar --method slr --input "n + n * n"`,
		Define:  defineLR,
	}, {
		Name:    "transform",
		Summary: "Rewrite a grammar, keeping its language",
		Detail: `Applies the transformations in the order of their flags, and prints a grammar
that can be read back.`,
		Example: "transform expr.grammar --left-recursion --left-factor\n" + `transform list.grammar --absorb "B b" --left-factor`,
		Define:  defineTransform,
	}, {
		Name:    "automaton",
		Summary: "Build a regular grammar's NFA and DFA",
		Detail: `Shows the finite automata of a right-linear or left-linear grammar. An arrow
marks the first state, and a star each final one. With --input it runs the DFA.`,
		Example: "automaton number.grammar --dot\n" + `automaton number.grammar --input "d d . d"`,
		Define:  defineAutomaton,
	}, {
		Name:    "generate",
		Summary: "Write a recursive-descent parser in PL/0",
		Detail: `Prints a PL/0 program that parses each line of its input by an LL(1) grammar,
and prints its left parse and its translation, or why it is rejected.`,
		Example: "generate expr.grammar > parser.pl0",
		Define:  defineGenerate,
	}}
}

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
