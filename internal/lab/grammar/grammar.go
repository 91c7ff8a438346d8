// Package grammar takes a context-free grammar as people write it and gives
// numbered rules over numbered symbols, each with its place in the text. Output
// symbols stay in a rule's Items and are left out of its Right, so sets and
// tables never see them.
package grammar

import (
	"iter"
	"slices"

	"pl0i/internal/text/source"
)

// A Symbol numbers a symbol of one grammar, in order of first appearance.
type Symbol int32

// The symbols that every grammar has and no rule holds.
const (
	End     Symbol = iota // $, the end of the input
	Bottom                // #, the bottom of the stack
	Unknown               // a word of the input that is no terminal
	firstOwn
)

// A Kind is the sort of a symbol.
type Kind uint8

// The kinds.
const (
	Terminal Kind = iota
	Nonterminal
	Output
	marker
)

// A Name identifies a symbol apart from any grammar. Text has no quotes and no "@".
type Name struct {
	Kind Kind
	Text string
}

// A Mention is a name at a place in a text.
type Mention struct {
	Name
	Span source.Span
}

// A Production is one alternative, before its symbols are numbered.
type Production struct {
	Left  Mention
	Right []Mention
	Span  source.Span
	prec  string
}

// An Item is a symbol at its place on a right side.
type Item struct {
	Symbol Symbol
	Span   source.Span
}

// A Rule is one alternative of a nonterminal.
type Rule struct {
	Number   int // from 1
	Left     Symbol
	Right    []Symbol // without output symbols
	Items    []Item   // as written, with output symbols
	LeftSpan source.Span
	// Span covers the right side. That of an alternative with nothing in it
	// is empty and lies just past its arrow or bar.
	Span source.Span
	prec string // what its "%prec" names
}

// A Grammar is a list of rules, and does not change.
type Grammar struct {
	Source *source.Text // what the spans point into
	Start  Symbol
	Rules  []*Rule // rule i is Rules[i-1]
	// Nonterminals are in the order of their first rules, Terminals in that of first use.
	Nonterminals, Terminals []Symbol
	Notation                Notation
	Patterns                []Pattern // of the terminals that regular expressions define

	names   []Name
	symbols map[Name]Symbol
	rulesOf [][]*Rule

	levels     []level
	priorities map[string]Priority

	// How it was read, if it was.
	written         []Definition
	classes         map[Name]bool
	guesses         []string
	options         Options
	quoting, ranged bool
}

// New numbers the symbols of productions, of which there must be at least one.
// The first left side is the start symbol.
func New(text *source.Text, productions []Production) *Grammar {
	g := &Grammar{Source: text, Start: firstOwn, symbols: map[Name]Symbol{}, names: []Name{{marker, "$"}, {marker, "#"}, {marker, "?"}}}
	for _, p := range productions {
		g.number(p.Left.Name)
	}
	for i, p := range productions {
		rule := &Rule{Number: i + 1, Left: g.number(p.Left.Name), LeftSpan: p.Left.Span, Span: p.Span, prec: p.prec}
		for _, m := range p.Right {
			symbol := g.number(m.Name)
			rule.Items = append(rule.Items, Item{symbol, m.Span})
			if m.Kind != Output {
				rule.Right = append(rule.Right, symbol)
			}
		}
		g.Rules = append(g.Rules, rule)
	}
	g.rulesOf = make([][]*Rule, len(g.names))
	for _, rule := range g.Rules {
		g.rulesOf[rule.Left] = append(g.rulesOf[rule.Left], rule)
	}
	return g
}

func (g *Grammar) number(name Name) Symbol {
	symbol, known := g.symbols[name]
	if !known {
		symbol = Symbol(len(g.names))
		g.symbols[name], g.names = symbol, append(g.names, name)
		switch name.Kind {
		case Nonterminal:
			g.Nonterminals = append(g.Nonterminals, symbol)
		case Terminal:
			g.Terminals = append(g.Terminals, symbol)
		}
	}
	return symbol
}

// Size returns the number of symbols: the length of a slice indexed by Symbol.
func (g *Grammar) Size() int { return len(g.names) }

// Name returns the kind and the bare text of s.
func (g *Grammar) Name(s Symbol) Name { return g.names[s] }

// Texts yields the bare text of each of symbols.
func (g *Grammar) Texts(symbols []Symbol) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, s := range symbols {
			if !yield(g.names[s].Text) {
				return
			}
		}
	}
}

// Lookup finds the symbol that has a name.
func (g *Grammar) Lookup(name Name) (Symbol, bool) {
	s, ok := g.symbols[name]
	return s, ok
}

// IsNonterminal reports whether s is a nonterminal.
func (g *Grammar) IsNonterminal(s Symbol) bool { return g.names[s].Kind == Nonterminal }

// IsOutput reports whether s is an output symbol.
func (g *Grammar) IsOutput(s Symbol) bool { return g.names[s].Kind == Output }

// Translates reports whether the grammar has output symbols.
func (g *Grammar) Translates() bool {
	return slices.ContainsFunc(g.names, func(n Name) bool { return n.Kind == Output })
}

// RulesOf returns the alternatives of s, in order.
func (g *Grammar) RulesOf(s Symbol) []*Rule { return g.rulesOf[s] }

// setStart reports whether there is a nonterminal of that name.
func (g *Grammar) setStart(name string) bool {
	s, ok := g.symbols[Name{Nonterminal, name}]
	if ok {
		g.Start = s
	}
	return ok
}

// With returns a grammar of some of g's rules, of which there must be one at
// least. A nonterminal that is left with none becomes a terminal.
func (g *Grammar) With(rules []*Rule) *Grammar {
	productions, lefts := g.productions(rules), map[Name]bool{}
	for _, p := range productions {
		lefts[p.Left.Name] = true
	}
	for _, p := range productions {
		for i, m := range p.Right {
			if m.Kind == Nonterminal && !lefts[m.Name] {
				p.Right[i].Kind = Terminal
			}
		}
	}
	other := g.Rewritten(productions)
	other.setStart(g.names[g.Start].Text)
	other.setPriorities(g.levels)
	return other
}

// Rewritten returns a grammar of other rules over the same terminals.
func (g *Grammar) Rewritten(productions []Production) *Grammar {
	other := New(g.Source, productions)
	other.Patterns = g.Patterns
	return other
}

func (g *Grammar) productions(rules []*Rule) []Production {
	productions := make([]Production, len(rules))
	for i, rule := range rules {
		productions[i] = Production{Left: Mention{g.names[rule.Left], rule.LeftSpan}, Span: rule.Span, prec: rule.prec}
		for _, item := range rule.Items {
			productions[i].Right = append(productions[i].Right, Mention{g.names[item.Symbol], item.Span})
		}
	}
	return productions
}
