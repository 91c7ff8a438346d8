package lab

import (
	"cmp"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/style"
)

type automatonFlags struct {
	input            *inputFlag
	nfa, dot, asJSON *bool
}

func defineAutomaton(flags *pflag.FlagSet) func(*Call) error {
	f := automatonFlags{
		input:  addInputFlag(flags, "run the DFA on `WORD`"),
		nfa:    flags.Bool("nfa", false, "stop at the NFA"),
		dot:    flags.Bool("dot", false, "print only the DFA, or the NFA, for Graphviz"),
		asJSON: addJSONFlag(flags),
	}
	return withGrammar(f.run)
}

func (f automatonFlags) run(c *Call, g *grammar.Grammar) error {
	if *f.dot && *f.asJSON {
		return errTwoForms()
	}
	if f.input.text != nil && (*f.dot || *f.nfa) {
		return usageErrorf("--input goes with neither --dot nor --nfa")
	}
	nfa, err := automaton.NFA(g)
	if err != nil {
		return err
	}
	var dfa *automaton.Automaton
	if !*f.nfa {
		if dfa, err = nfa.DFA(c.Context); err != nil {
			return err
		}
	}
	switch {
	case *f.asJSON:
		return f.writeJSON(c, nfa, dfa)
	case *f.dot:
		page := c.blankPage(g)
		page.AutomatonDot(cmp.Or(dfa, nfa))
		return page.Err()
	case f.input.text != nil:
		return showRun(c, dfa, parsing.Split(g, f.input.text))
	}
	return showAutomata(c, nfa, dfa)
}

func showAutomata(c *Call, nfa, dfa *automaton.Automaton) error {
	page := c.page(nfa.Grammar)
	if nfa.Deterministic() {
		page.Say(style.Strong, "The NFA, which is a DFA already:")
		page.Automaton(nfa)
		return page.Err()
	}
	page.Say(style.Strong, "The NFA:")
	if page.Automaton(nfa); dfa != nil {
		page.Say(style.Strong, "The DFA:")
		page.Automaton(dfa)
	}
	return page.Err()
}

func showRun(c *Call, dfa *automaton.Automaton, in parsing.Input) error {
	page := c.page(dfa.Grammar)
	path, err := dfa.Run(in)
	if page.Path(path, in, err == nil); err == nil {
		page.Say(style.Strong, "Accepted.")
	}
	return cmp.Or(page.Err(), err)
}

func (f automatonFlags) writeJSON(c *Call, nfa, dfa *automaton.Automaton) error {
	result := automataJSON{NFA: newAutomatonJSON(nfa), DFA: newAutomatonJSON(dfa)}
	if f.input.text == nil {
		return c.writeJSON(result)
	}
	path, err := dfa.Run(parsing.Split(dfa.Grammar, f.input.text))
	if result.verdictJSON, err = newVerdictJSON(err); err != nil {
		return err
	}
	for _, state := range path {
		result.Path = append(result.Path, state.Name)
	}
	return c.answer(result, result.Accepted)
}
