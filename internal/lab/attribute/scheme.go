package attribute

import (
	"context"
	"strconv"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// A scheme is what one rule computes. Its places are the rule's symbols: 0 is
// the left side, and those on the right count from 1.
type scheme struct {
	rule *grammar.Rule
	// stages[i] is what happens once i symbols of the right side are parsed.
	stages []stage
	names  []string // of each place
}

type stage struct {
	copies  []copying
	actions []*action
}

// A slot is an attribute at a place of a rule.
type slot struct{ place, attribute int }

// A copying gives an attribute the value of its namesake, where no action has to.
type copying struct{ to, from slot }

type action struct {
	entry *typed.Entry
	span  source.Span
	// loads are put in their variables before it runs, and stores taken back afterwards.
	loads, stores []binding
	uses          []use
}

type binding struct {
	slot
	variable *typed.Symbol
}

func (s *scheme) symbol(place int) grammar.Symbol {
	if place == 0 {
		return s.rule.Left
	}
	return s.rule.Items[place-1].Symbol
}

type variableKey struct {
	symbol grammar.Symbol
	name   string
}

func (l *Language) checkRules(ctx context.Context) error {
	if a := l.inheritedByNonterminal(); a != nil && !l.method.topDown() {
		l.refuse(diag.Type, a.span, "an LR parser cannot compute an inherited attribute: it builds a node before it knows the parent").
			WithHint("use synthesized attributes or a variable of the preamble, or make the grammar LL")
		return nil
	}
	for i, rule := range l.grammar.Rules {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		s := &scheme{rule: rule, stages: make([]stage, len(rule.Items)+1), names: make([]string, len(rule.Items)+1)}
		l.schemes = append(l.schemes, s)
		if err := l.checkRule(s, l.actions[i]); err != nil {
			return err
		}
	}
	return nil
}

func (l *Language) checkRule(s *scheme, actions []placed) error {
	before := len(l.errors)
	o := &order{Language: l, scheme: s, places: map[*typed.Symbol]int{}, known: map[slot]bool{}}
	variables, err := o.bind()
	if err != nil {
		return err
	}
	for _, written := range actions {
		if l.isInside(s.rule, written) && !l.method.topDown() {
			l.refuse(diag.Type, written.span, "an LR parser cannot run an action inside a rule: it learns which rule it is in only at the end").
				WithHint("move the action to the end, or into an empty rule of a new nonterminal that stands here")
			continue
		}
		entry, errs := l.code.checkWith(l.code.parse("begin", inside(written.span), "end."), variables)
		l.errors = append(l.errors, errs...)
		s.stages[written.after].actions = append(s.stages[written.after].actions, &action{entry: entry, span: written.span})
	}
	if len(l.errors) == before {
		o.check()
	}
	for _, d := range l.errors[before:] {
		o.explain(d)
	}
	return nil
}

// identifier returns what the checker calls a symbol: E' is E_, and <if part> is if_part.
func identifier(name string) string {
	return strings.Map(func(r rune) rune {
		if isNamePart(r) {
			return r
		}
		return '_'
	}, strings.TrimSuffix(strings.TrimPrefix(name, "<"), ">"))
}

// bind returns a variable for each way to name a place. The left side has its
// symbol's name, also with 0 after it. On the right a symbol is numbered, and the number may be left
// out if the rule has the symbol just once.
func (o *order) bind() ([]*typed.Symbol, error) {
	total, seen, taken := map[grammar.Symbol]int{}, map[grammar.Symbol]int{}, map[string]int{}
	for place := range o.stages {
		total[o.symbol(place)]++
	}
	var variables []*typed.Symbol
	for place := range o.stages {
		symbol := o.symbol(place)
		seen[symbol] += min(place, 1)
		var names []string
		for _, stem := range o.stems(symbol) {
			if place == 0 || total[symbol] == 1 {
				names = append(names, stem)
			}
			names = append(names, stem+strconv.Itoa(seen[symbol]))
		}
		if o.names[place] = names[0]; o.shapes[symbol].record == nil {
			continue
		}
		if other, clash := taken[names[0]]; clash && o.names[other] == names[0] {
			o.refuse(diag.Name, o.span(place), "two symbols of this rule would be called %s in its actions", source.Quote(names[0])).WithHint("rename one of them")
		}
		for i, name := range names {
			if _, clash := taken[name]; clash && i > 0 {
				continue
			}
			variable, err := o.variable(symbol, name)
			if err != nil {
				return nil, err
			}
			taken[name], o.places[variable], variables = place, place, append(variables, variable)
		}
	}
	return variables, nil
}

// stems returns a symbol's names without their numbers. That of an output symbol
// needs its "@", which has become "_", if another symbol has the same text.
func (l *Language) stems(symbol grammar.Symbol) []string {
	name := l.grammar.Name(symbol)
	plain := identifier(name.Text)
	if name.Kind != grammar.Output {
		return []string{plain}
	}
	for _, kind := range []grammar.Kind{grammar.Terminal, grammar.Nonterminal} {
		if other, found := l.grammar.Lookup(grammar.Name{Kind: kind, Text: name.Text}); found && l.shapes[other].record != nil {
			return []string{"_" + plain}
		}
	}
	return []string{plain, "_" + plain}
}

// variable returns the record that holds a symbol's attributes while an action
// that calls it name runs. Actions never overlap, so all rules share it.
func (l *Language) variable(symbol grammar.Symbol, name string) (*typed.Symbol, error) {
	key := variableKey{symbol, name}
	if l.variables[key] != nil {
		return l.variables[key], nil
	}
	l.variables[key] = &typed.Symbol{Name: name, Kind: typed.Variable, Type: l.shapes[symbol].record, Source: l.text}
	return l.variables[key], l.code.machine.Allocate(l.variables[key])
}
