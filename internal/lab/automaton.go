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
	input, scan                                 *inputFlag
	nfa, minimal, matrix, pushdown, dot, asJSON *bool
}

func defineAutomaton(flags *pflag.FlagSet) func(*Call) error {
	return withRegex(flags, automatonFlags{
		input:    addInputFlag(flags, "run the DFA on `WORD`"),
		scan:     addTextFlag(flags, "scan", "cut `TEXT` into tokens"),
		nfa:      flags.Bool("nfa", false, "stop at the NFA"),
		minimal:  flags.Bool("minimal", false, "merge the DFA's equivalent states"),
		matrix:   flags.Bool("matrix", false, "number the states as a scanner's table has them"),
		pushdown: flags.Bool("pushdown", false, "show the pushdown automaton of any grammar"),
		dot:      flags.Bool("dot", false, "print only the last automaton, for Graphviz"),
		asJSON:   addJSONFlag(flags),
	}.run)
}

func (f automatonFlags) check() error {
	runs, scans := f.input.text != nil, f.scan.text != nil
	switch {
	case *f.dot && *f.asJSON:
		return errTwoForms()
	case runs && (*f.dot || *f.nfa):
		return usageErrorf("--input goes with neither --dot nor --nfa")
	case !atMostOne(scans, runs, *f.dot):
		return usageErrorf("--scan goes with neither --input nor --dot")
	case *f.nfa && (scans || *f.minimal || *f.matrix):
		return usageErrorf("--scan, --minimal and --matrix need the DFA, so they do not go with --nfa")
	case *f.pushdown && (runs || scans || *f.nfa || *f.minimal || *f.matrix || *f.dot):
		return usageErrorf(`--pushdown only lists the moves; "ll --input" and "derive" run them`)
	}
	return nil
}

// automata are the stages that were asked for. The others are nil.
type automata struct {
	nfa, dfa, minimal *automaton.Automaton
	rounds            []automaton.Partition
	matrix            *automaton.Matrix
}

func (a automata) last() *automaton.Automaton {
	if a.matrix != nil {
		return a.matrix.Automaton
	}
	return cmp.Or(a.minimal, a.dfa, a.nfa)
}

// stages say which automata to build after the NFA, and whether their inputs are characters.
type stages struct{ spelled, dfa, minimal, matrix bool }

func buildAutomata(c *Call, g *grammar.Grammar, wanted stages) (a automata, err error) {
	if wanted.spelled || wanted.matrix {
		if g, err = automaton.ForScanner(g, wanted.spelled); err != nil {
			return a, err
		}
	}
	if a.nfa, err = automaton.NFA(g); err != nil || !wanted.dfa {
		return a, err
	}
	if g.Translates() && !a.nfa.Writes {
		c.notes = append(c.notes, "The output is left out, since a finite automaton cannot write what comes after a recursion.")
	}
	if a.dfa, err = a.nfa.DFA(c.Context); err == nil && wanted.minimal {
		a.minimal, a.rounds, err = a.dfa.Minimal(c.Context)
	}
	if err == nil && wanted.matrix {
		a.matrix = a.last().Matrix()
	}
	return a, err
}

func (f automatonFlags) run(c *Call, g *grammar.Grammar) error {
	if err := f.check(); err != nil {
		return err
	} else if *f.pushdown {
		return showPushdown(c, g, *f.asJSON)
	}
	a, err := buildAutomata(c, g, stages{f.scan.text != nil || len(g.Patterns) > 0 && f.input.text == nil, !*f.nfa, *f.minimal, *f.matrix})
	switch {
	case err != nil:
		return err
	case *f.asJSON:
		return f.writeJSON(c, a)
	case *f.dot:
		page := c.blankPage(a.nfa.Grammar)
		page.AutomatonDot(a.last())
		return page.Err()
	}
	page := c.blankPage(g)
	if f.scan.text == nil && len(a.nfa.Grammar.Terminals) == len(g.Terminals) {
		page = c.page(g)
	}
	page.Doubts(c.takeNotes())
	page.Turn(a.nfa.Grammar)
	switch {
	case f.input.text != nil:
		run, err := a.run(c, f.input)
		if page.Path(run.path, run.in, err == nil); err == nil {
			if page.Say(style.Strong, "Accepted."); run.output != nil {
				page.Output(run.output)
			}
		}
		return cmp.Or(page.Err(), err)
	case a.matrix != nil:
		page.Matrix(a.matrix)
	case f.scan.text == nil:
		if g.Notation != grammar.Regex && !automaton.IsRegular(g) {
			page.Say(style.Plain, "The rules are not linear, but their language is regular. Each nonterminal is written out in its place.")
		}
		page.Automata(a.nfa, a.dfa)
		if a.minimal != nil {
			page.Rounds(a.dfa, a.rounds)
			page.Automaton("The minimal DFA:", a.minimal)
		}
	}
	if f.scan.text != nil {
		var tokens []automaton.Token
		tokens, err = a.last().Scan(c.Context, f.scan.text)
		page.Tokens(f.scan.text, tokens)
	}
	return cmp.Or(page.Err(), err)
}

type automatonRun struct {
	in     parsing.Input
	path   []*automaton.State
	output []string // nil if the automaton does not write
}

func (a automata) run(c *Call, input *inputFlag) (run automatonRun, err error) {
	run.in = a.dfa.Split(input.text)
	if run.path, err = a.last().Run(run.in); err == nil && a.nfa.Writes && a.matrix == nil {
		run.output, err = a.nfa.Translate(c.Context, run.in)
	}
	return run, err
}

func showPushdown(c *Call, g *grammar.Grammar, asJSON bool) error {
	transitions := automaton.Pushdown(g)
	if asJSON {
		return c.writeJSON(newPushdownJSON(g, transitions))
	}
	page := c.page(g)
	page.Pushdown(transitions)
	return page.Err()
}

func (f automatonFlags) writeJSON(c *Call, a automata) error {
	result := newAutomataJSON(a)
	var err error
	switch {
	case f.scan.text != nil:
		var tokens []automaton.Token
		tokens, err = a.last().Scan(c.Context, f.scan.text)
		result.Tokens = mapped(tokens, func(t automaton.Token) tokenJSON {
			line, column := f.scan.text.Position(t.Span.Start)
			return tokenJSON{t.Kind, f.scan.text.Slice(t.Span), line, column}
		})
	case f.input.text != nil:
		var run automatonRun
		run, err = a.run(c, f.input)
		result.Path, result.Output = mapped(run.path, func(s *automaton.State) string { return s.Name }), run.output
	default:
		return c.writeJSON(result)
	}
	if result.verdictJSON, err = newVerdictJSON(err); err != nil {
		return err
	}
	return c.answer(result, result.Accepted)
}
