package transform

import (
	"context"
	"strings"

	"pl0i/internal/lab/grammar"
)

// A Kind is one of the transformations, by the name of its flag.
type Kind string

// The kinds.
const (
	LeftRecursion Kind = "left-recursion"
	LeftFactor    Kind = "left-factor"
	RightFactor   Kind = "right-factor"
	Substitute    Kind = "substitute" // takes "B" or "B in A"
	Absorb        Kind = "absorb"     // takes "B" or "B b"
	Useless       Kind = "useless"
	Epsilon       Kind = "epsilon"
	Unit          Kind = "unit"
	InputGrammar  Kind = "input-grammar"
	OutputGrammar Kind = "output-grammar"
)

// A Step is a transformation with its argument, if it takes one.
type Step struct {
	Kind     Kind
	Argument string
}

// String returns the step as it is typed, in quotes if a shell needs them.
func (s Step) String() string {
	switch {
	case s.Argument == "":
		return "--" + string(s.Kind)
	case strings.ContainsAny(s.Argument, " '<>()[]{};&*?"):
		return "--" + string(s.Kind) + ` "` + s.Argument + `"`
	}
	return "--" + string(s.Kind) + " " + s.Argument
}

// Apply returns what the steps, in turn, make of g.
func Apply(ctx context.Context, g *grammar.Grammar, steps ...Step) (*grammar.Grammar, error) {
	d := newDraft(ctx, g)
	for _, step := range steps {
		switch step.Kind {
		case LeftRecursion:
			d.removeLeftRecursion()
		case LeftFactor:
			d.factorLeft()
		case RightFactor:
			d.factorRight()
		case Substitute:
			d.substitute(step.Argument)
		case Absorb:
			d.absorbAfter(step.Argument)
		case Useless:
			d.removeUseless()
		case Epsilon:
			d.removeEmpty()
		case Unit:
			d.removeUnits()
		case InputGrammar:
			d.keepOnly(grammar.Terminal)
		case OutputGrammar:
			d.keepOnly(grammar.Output)
		}
	}
	if !d.settle() {
		return nil, d.err
	}
	return d.grammar(), nil
}
