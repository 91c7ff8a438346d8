package lab

import (
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/deep"
	"pl0i/internal/lab/transform"
	"pl0i/internal/text/source"
)

func defineTransform(flags *pflag.FlagSet) func(*Call) error {
	var steps []transform.Step
	plain := func(kind transform.Kind, usage string) {
		flags.BoolFunc(string(kind), usage, func(value string) error {
			if value != "true" {
				return usageErrorf("it takes no value")
			}
			steps = append(steps, transform.Step{Kind: kind})
			return nil
		})
	}
	named := func(kind transform.Kind, usage string) {
		flags.Func(string(kind), usage, func(argument string) error {
			steps = append(steps, transform.Step{Kind: kind, Argument: argument})
			return nil
		})
	}
	flags.SortFlags = false
	plain(transform.LeftRecursion, "remove left recursion, direct and indirect")
	plain(transform.LeftFactor, "merge alternatives that start alike")
	plain(transform.RightFactor, "merge alternatives that end alike")
	named(transform.Substitute, "put `B`'s right sides in its place; or \"B in A\"")
	named(transform.Absorb, "move the terminal after `B` into it; or \"B b\"")
	plain(transform.Useless, "remove unproductive and unreachable symbols")
	plain(transform.Epsilon, "remove ε-rules")
	plain(transform.Unit, "remove rules such as A -> B")
	plain(transform.InputGrammar, "erase the output symbols")
	plain(transform.OutputGrammar, "erase the terminals, and make terminals of the output symbols")
	asJSON := addJSONFlag(flags)

	return func(c *Call) error {
		if len(steps) == 0 {
			return usageErrorf("name a transformation, such as --left-recursion or --left-factor")
		} else if deep.Is(c.File) {
			return transformStateGrammar(c, steps, *asJSON)
		}
		g, err := c.Grammar()
		if err != nil {
			return err
		}
		changed, err := transform.Apply(c.Context, g, steps...)
		if err != nil {
			return err
		}
		if g.HasPriorities() {
			c.notes = append(c.notes, "The priorities are left out, since the rules have changed.")
		}
		// A file in another notation has more than rules, which the result has lost.
		if _, owned := Owner(c.File); c.Replace != nil && !owned {
			c.Replace(typedText(changed.Format(c.Notation)), c.Notation)
		}
		if *asJSON {
			return c.writeJSON(grammarJSON{changed.Label(changed.Start), newRulesJSON(changed)})
		}
		_, err = io.WriteString(c.Output, c.notesAsComments("#")+changed.Format(c.Notation))
		return err
	}
}

func notInClass(c class.Class) error {
	return fmt.Errorf("the grammar is not %v; %q explains its conflicts", c, c.Command())
}

func (c *Call) notesAsComments(mark string) (comments string) {
	for _, note := range c.takeNotes() {
		comments += mark + " Note: " + source.Escape(note) + "\n"
	}
	return comments
}
