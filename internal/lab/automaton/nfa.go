package automaton

import (
	"slices"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// NFA builds the automaton of a regular grammar. The nonterminals of a linear
// one are its states. Any other is taken as a regular expression.
func NFA(g *grammar.Grammar) (*Automaton, error) {
	b := newLinear(g)
	if b == nil || !b.outputFits() || b.kindsBackwards() {
		// Output that a finite automaton cannot write is left out, if the rest is regular.
		if nfa, err := thompson(g); err == nil || b == nil {
			return nfa, err
		}
	}
	if b.Writes = g.Translates() && b.outputFits(); b.rightwards {
		b.forwards()
	} else {
		b.backwards()
	}
	return b.Automaton, nil
}

// IsRegular reports whether a grammar is right-linear or left-linear, or is EBNF that is a regular expression.
func IsRegular(g *grammar.Grammar) bool {
	if b := newLinear(g); b != nil && (b.strict || g.UsesEBNF()) {
		return true
	}
	if !g.UsesEBNF() {
		return false
	}
	_, err := thompson(g)
	return err == nil
}

// A linear builds the NFA of a grammar whose rules have one nonterminal at most, all at the same end.
type linear struct {
	*Automaton
	rightwards bool
	strict     bool            // no nonterminal that was written is taken for a class
	classes    []bool          // the nonterminals that stand for one terminal out of several
	rules      []*grammar.Rule // of the others
	named      map[string]int
	finals     map[string]int // by token kind
	counts     map[string]int
}

// newLinear returns nil if the grammar is not linear, even with nonterminals such as digit -> 0 | 1 as classes.
func newLinear(g *grammar.Grammar) *linear {
	if g.Notation == grammar.Regex {
		return nil
	}
	for _, strict := range []bool{true, false} {
		b := &linear{Automaton: &Automaton{Grammar: g}, strict: strict, classes: make([]bool, g.Size()), named: map[string]int{}, finals: map[string]int{}, counts: map[string]int{}}
		for _, s := range g.Nonterminals {
			b.classes[s] = g.IsClass(s) || !strict && s != g.Start && isClass(g, s)
		}
		b.rules = slices.DeleteFunc(slices.Clone(g.Rules), func(rule *grammar.Rule) bool { return b.classes[rule.Left] })
		for _, b.rightwards = range []bool{true, false} {
			if !slices.ContainsFunc(b.rules, func(rule *grammar.Rule) bool { path, _ := b.split(rule); return slices.ContainsFunc(path, b.isState) }) {
				return b
			}
		}
	}
	return nil
}

func isClass(g *grammar.Grammar, s grammar.Symbol) bool {
	return !slices.ContainsFunc(g.RulesOf(s), func(rule *grammar.Rule) bool {
		return len(rule.Items) != 1 || g.Name(rule.Items[0].Symbol).Kind != grammar.Terminal
	})
}

func (b *linear) isState(s grammar.Symbol) bool { return b.Grammar.IsNonterminal(s) && !b.classes[s] }

// split returns a rule without the nonterminal at its end, and that nonterminal, or End if it has none.
func (b *linear) split(rule *grammar.Rule) (path []grammar.Symbol, state grammar.Symbol) {
	switch last := len(rule.Right) - 1; {
	case last >= 0 && b.rightwards && b.isState(rule.Right[last]):
		return rule.Right[:last], rule.Right[last]
	case last >= 0 && !b.rightwards && b.isState(rule.Right[0]):
		return rule.Right[1:], rule.Right[0]
	}
	return rule.Right, grammar.End
}

// outputFits reports whether no output symbol lies beyond a rule's nonterminal.
func (b *linear) outputFits() bool {
	return !slices.ContainsFunc(b.rules, func(rule *grammar.Rule) bool {
		_, state := b.split(rule)
		return state != grammar.End && (b.rightwards && rule.Items[len(rule.Items)-1].Symbol != state || !b.rightwards && rule.Items[0].Symbol != state)
	})
}

// kindsBackwards reports whether a left-linear grammar names kinds of tokens, for which its one final state would not do.
func (b *linear) kindsBackwards() bool {
	g := b.Grammar
	return !b.rightwards && !isUsed(g, g.Start) && slices.ContainsFunc(g.RulesOf(g.Start), func(rule *grammar.Rule) bool {
		return len(rule.Items) > 0 && g.IsOutput(rule.Items[len(rule.Items)-1].Symbol)
	})
}

func isUsed(g *grammar.Grammar, s grammar.Symbol) bool {
	return slices.ContainsFunc(g.Rules, func(rule *grammar.Rule) bool { return slices.Contains(rule.Right, s) })
}

// writesInside reports whether a rule has an output symbol anywhere but at the very end of a word.
func (b *linear) writesInside(rule *grammar.Rule) bool {
	_, state := b.split(rule)
	i := slices.IndexFunc(rule.Items, func(item grammar.Item) bool { return b.Grammar.IsOutput(item.Symbol) })
	return i >= 0 && (i < len(rule.Items)-1 || state != grammar.End || !b.rightwards)
}

// forwards makes A → a B an edge from A to B. A rule that ends in a terminal
// leads to the final state of its token kind, which is its output symbol if it
// has one, and otherwise its left side.
func (b *linear) forwards() {
	b.addStates()
	for _, rule := range b.rules {
		switch path, next := b.split(rule); {
		case next != grammar.End:
			b.connect(b.stateOf(rule.Left), rule, b.stateOf(next))
		case len(path) == 0 && (len(rule.Items) == 0 || !b.Writes):
			b.States[b.stateOf(rule.Left)].accept(b.kindOf(rule))
		default:
			b.connect(b.stateOf(rule.Left), rule, b.final(rule))
		}
	}
}

// backwards makes A → B a an edge from B to A. It starts in a new state, and ends in the start symbol.
func (b *linear) backwards() {
	b.add("(start)")
	b.addStates()
	b.States[b.stateOf(b.Grammar.Start)].accept(Kind{Name: b.Grammar.Label(b.Grammar.Start)})
	for _, rule := range b.rules {
		from := 0
		if _, before := b.split(rule); before != grammar.End {
			from = b.stateOf(before)
		}
		b.connect(from, rule, b.stateOf(rule.Left))
	}
}

func (b *linear) addStates() {
	g := b.Grammar
	b.Transducer = b.Writes && slices.ContainsFunc(b.rules, b.writesInside)
	b.add(g.Label(g.Start))
	for _, s := range g.Nonterminals {
		if s != g.Start && b.isState(s) {
			b.add(g.Label(s))
		}
	}
}

func (b *linear) stateOf(nonterminal grammar.Symbol) int {
	return b.named[b.Grammar.Label(nonterminal)]
}

// connect leads from one state to another by a rule's terminals, through new
// states if it has several. Each edge writes the output up to the next terminal.
func (b *linear) connect(from int, rule *grammar.Rule, to int) {
	inputs, output, stem := []sets.Word{""}, sets.Word(""), b.States[from].Name+"."
	for _, item := range rule.Items {
		switch s := item.Symbol; {
		case b.Grammar.IsOutput(s):
			output += sets.WordOf(s)
		case b.isState(s):
		case inputs[0] != "":
			between := b.numbered(stem)
			b.link(from, inputs, between, output)
			from, output = between, ""
			fallthrough
		default:
			inputs = members(b.Grammar, s)
		}
	}
	b.link(from, inputs, to, output)
}

// members returns the terminals of a class, or the terminal itself.
func members(g *grammar.Grammar, s grammar.Symbol) (inputs []sets.Word) {
	if !g.IsNonterminal(s) {
		return []sets.Word{sets.WordOf(s)}
	}
	for _, rule := range g.RulesOf(s) {
		inputs = append(inputs, sets.WordOf(rule.Right...))
	}
	return inputs
}

func (b *linear) add(name string) int {
	b.named[name] = b.newState(name)
	return b.named[name]
}

func (b *linear) numbered(stem string) int {
	for {
		b.counts[stem]++
		name := stem + strconv.Itoa(b.counts[stem])
		if _, taken := b.named[name]; !taken {
			return b.add(name)
		}
	}
}

func (b *linear) lastOutput(rule *grammar.Rule) (symbol grammar.Symbol, writes bool) {
	for _, item := range slices.Backward(rule.Items) {
		if b.Grammar.IsOutput(item.Symbol) {
			return item.Symbol, true
		}
	}
	return grammar.End, false
}

func (b *linear) kindOf(rule *grammar.Rule) Kind {
	if symbol, writes := b.lastOutput(rule); writes && !b.Transducer {
		return Kind{Name: b.Grammar.Name(symbol).Text, rank: rule.Number, written: true}
	}
	return Kind{Name: b.Grammar.Label(rule.Left), rank: rule.Number}
}

// final returns the state in which a rule ends. It is named after the rule's output, if it has any.
func (b *linear) final(rule *grammar.Rule) int {
	kind := b.kindOf(rule)
	label := kind.Name
	symbol, writes := b.lastOutput(rule)
	if writes {
		label = b.Grammar.Label(symbol)
	}
	if _, known := b.finals[label]; !known && writes {
		b.finals[label] = b.add(label)
	} else if !known {
		b.finals[label] = b.numbered("F")
	}
	b.States[b.finals[label]].accept(kind)
	return b.finals[label]
}
