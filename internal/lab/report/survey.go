package report

import (
	"cmp"
	"strings"

	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// Survey shows a grammar's properties, its classes and its ambiguity.
func (p *Page) Survey(properties diagnose.Properties, survey diagnose.Survey) {
	p.Say(style.Plain, "%s.", p.g.Summary())
	p.fact("Nullable", p.g.Labels(properties.Nullable))
	p.fact("Unreachable", p.g.Labels(properties.Unreachable))
	p.fact("Unproductive", p.g.Labels(properties.Unproductive))
	p.fact("Cycles", p.loops(properties.Cycles, ""))
	p.fact("Left recursion", p.loops(properties.LeftRecursion, " …"))

	classes := map[diagnose.Answer][]string{}
	if properties.Regular {
		classes[diagnose.Yes] = []string{"regular"}
	} else {
		classes[diagnose.No] = []string{"regular"}
	}
	if survey.Ambiguous() == diagnose.Yes {
		classes[diagnose.No] = append(classes[diagnose.No], "LL(k) or LR(k) for any k")
	} else {
		for _, verdict := range survey.Verdicts {
			classes[verdict.Answer] = append(classes[verdict.Answer], verdict.Class.String())
			if k := verdict.Class.K; verdict.Class.TopDown() && k > 1 {
				classes[survey.Full[k-2]] = append(classes[survey.Full[k-2]], diagnose.FullName(k-2))
			}
		}
	}
	for _, row := range []struct {
		title  string
		answer diagnose.Answer
	}{{"It is", diagnose.Yes}, {"It is not", diagnose.No}, {"Too large for", diagnose.Unknown}} {
		if names := classes[row.answer]; names != nil {
			p.fact(row.title, p.join(names, ", "))
		}
	}
	if useless := len(p.g.Rules) - len(p.g.Useful().Rules); useless > 0 {
		p.Say(style.Plain, `The classes are those of the grammar without its %s. Useless rules are not counted here, but can cause conflicts in a table; "transform --useless" removes them.`,
			source.Count(useless, "useless rule", "useless rules"))
	}
	p.ambiguity(survey)
}

func (p *Page) fact(title, value string) {
	const width = len("Left recursion:  ")
	p.hanging(style.Plain, padded(title+":", width), cmp.Or(value, "none"))
}

// loops shows each as a derivation, in which rest follows all but the first symbol.
func (p *Page) loops(loops [][]grammar.Symbol, rest string) string {
	texts := make([]string, len(loops))
	for i, loop := range loops {
		steps := []string{p.g.Label(loop[0])}
		for _, s := range loop[1:] {
			steps = append(steps, p.g.Label(s)+rest)
		}
		texts[i] = strings.Join(steps, " ⇒ ")
	}
	return p.join(texts, ", ")
}

func (p *Page) ambiguity(survey diagnose.Survey) {
	switch a := survey.Ambiguity; {
	case a == nil:
		p.Say(style.Plain, "It is unambiguous, as every %v grammar is.", survey.Unambiguous())
	case a.Trees != nil:
		p.twoTrees(a)
	case a.Exhausted:
		p.Say(style.Plain, "It is unambiguous: each of its sentences was tried.")
	default:
		p.Say(style.Plain, "No sentence of up to %d symbols is ambiguous; longer ones were not searched in full.", a.Searched)
	}
}

func (p *Page) twoTrees(a *example.Ambiguity) {
	which := "A"
	if a.Shortest {
		which = "A shortest"
	}
	p.Say(style.Error, "It is ambiguous. %s sentence with two trees:", which)
	p.Example(p.word(a.Sentence))
	p.beside(p.sheet.TextWidth(), func(p *Page) { p.Tree(a.Trees[0]) }, func(p *Page) { p.Tree(a.Trees[1]) })
}
