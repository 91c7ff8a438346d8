package automaton

import (
	"slices"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
)

// Irregularity returns nil for a right-linear or left-linear grammar, and
// otherwise an error at the first nonterminal that does not end its rule.
func Irregularity(g *grammar.Grammar) error {
	if rightLinear(g) || leftLinear(g) {
		return nil
	}
	rule := g.Rules[slices.IndexFunc(g.Rules, func(rule *grammar.Rule) bool { return !endsInOnly(g, rule) })]
	item := rule.Items[slices.IndexFunc(rule.Items, func(item grammar.Item) bool { return g.IsNonterminal(item.Symbol) })]
	return diag.Errorf(diag.Syntax, g.Source, item.Span, "the grammar is not regular: %s does not end rule %d", g.Label(item.Symbol), rule.Number).
		WithHint("the rules must all be like A -> a B and A -> a, or all like A -> B a and A -> a").Err()
}

// endsInOnly reports whether a rule has no nonterminal before its last symbol.
func endsInOnly(g *grammar.Grammar, rule *grammar.Rule) bool {
	return len(rule.Right) == 0 || !slices.ContainsFunc(rule.Right[:len(rule.Right)-1], g.IsNonterminal)
}

func rightLinear(g *grammar.Grammar) bool {
	return !slices.ContainsFunc(g.Rules, func(rule *grammar.Rule) bool { return !endsInOnly(g, rule) })
}

func leftLinear(g *grammar.Grammar) bool {
	return !slices.ContainsFunc(g.Rules, func(rule *grammar.Rule) bool {
		return len(rule.Right) > 0 && slices.ContainsFunc(rule.Right[1:], g.IsNonterminal)
	})
}

type builder struct {
	*Automaton
	named  map[string]int
	finals map[string]int // by token kind
	counts map[string]int
}

// NFA builds the automaton of a regular grammar.
func NFA(g *grammar.Grammar) (*Automaton, error) {
	if err := Irregularity(g); err != nil {
		return nil, err
	}
	b := builder{&Automaton{Grammar: g}, map[string]int{}, map[string]int{}, map[string]int{}}
	if rightLinear(g) {
		b.forwards()
	} else {
		b.backwards()
	}
	return b.Automaton, nil
}

// forwards makes A → a B an edge from A to B. A rule that ends in a terminal
// leads to the final state of its token kind, which is its output symbol if it
// has one, and otherwise its left side.
func (b builder) forwards() {
	g := b.Grammar
	for _, s := range g.Nonterminals {
		b.add(g.Label(s))
	}
	for _, rule := range g.Rules {
		switch from, last := b.stateOf(rule.Left), len(rule.Right)-1; {
		case last < 0:
			b.States[from].Final = true
		case g.IsNonterminal(rule.Right[last]):
			b.connect(from, rule.Right[:last], b.stateOf(rule.Right[last]))
		default:
			b.connect(from, rule.Right, b.final(rule))
		}
	}
}

// backwards makes A → B a an edge from B to A. It starts in a new state, and ends in the start symbol.
func (b builder) backwards() {
	g := b.Grammar
	b.add("(start)")
	for _, s := range g.Nonterminals {
		b.add(g.Label(s))
	}
	b.States[b.stateOf(g.Start)].Final = true
	for _, rule := range g.Rules {
		from, path := 0, rule.Right
		if len(path) > 0 && g.IsNonterminal(path[0]) {
			from, path = b.stateOf(path[0]), path[1:]
		}
		b.connect(from, path, b.stateOf(rule.Left))
	}
}

func (b builder) stateOf(nonterminal grammar.Symbol) int {
	return b.named[b.Grammar.Label(nonterminal)]
}

// connect leads from one state to another by a path of terminals, through new states if it has several.
func (b builder) connect(from int, path []grammar.Symbol, to int) {
	for stem := b.States[from].Name + "."; len(path) > 1; path = path[1:] {
		between := b.numbered(stem)
		b.connect(from, path[:1], between)
		from = between
	}
	if edges, on := b.States[from].Edges, sets.WordOf(path...); !slices.Contains(edges[on], to) {
		edges[on] = append(edges[on], to)
	}
}

func (b builder) add(name string) int {
	b.named[name], b.States = len(b.States), append(b.States, &State{Name: name, Edges: map[sets.Word][]int{}})
	return b.named[name]
}

func (b builder) numbered(stem string) int {
	for {
		b.counts[stem]++
		name := stem + strconv.Itoa(b.counts[stem])
		if _, taken := b.named[name]; !taken {
			return b.add(name)
		}
	}
}

func (b builder) final(rule *grammar.Rule) int {
	kind := rule.Left
	for _, item := range rule.Items {
		if b.Grammar.IsOutput(item.Symbol) {
			kind = item.Symbol
		}
	}
	label := b.Grammar.Label(kind)
	state, known := b.finals[label]
	if !known {
		if kind == rule.Left {
			state = b.numbered("F")
		} else {
			state = b.add(label)
		}
		b.finals[label], b.States[state].Final = state, true
	}
	return state
}
