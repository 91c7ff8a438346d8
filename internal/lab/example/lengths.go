package example

import (
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
)

// lengths holds, for each symbol, its shortest word and the shortest rest of a sentence around it.
type lengths struct {
	g               *grammar.Grammar
	inside, outside []int
	tree            []*parsing.Node // of the shortest word
	caller          []Place         // in the shortest surroundings
}

const endless = 1 << 30

func (l *lengths) of(symbols []grammar.Symbol) (n int) {
	for _, s := range symbols {
		n = min(n+l.inside[s], endless)
	}
	return n
}

func (l *lengths) trees(symbols []grammar.Symbol) (trees []*parsing.Node) {
	for _, s := range symbols {
		trees = append(trees, l.tree[s])
	}
	return trees
}

// measure shortens the lengths, rule by rule, until none changes.
func measure(g *grammar.Grammar) *lengths {
	far := slices.Repeat([]int{endless}, g.Size())
	l := &lengths{g, far, slices.Clone(far), make([]*parsing.Node, g.Size()), make([]Place, g.Size())}
	for _, t := range g.Terminals {
		l.inside[t], l.tree[t] = 1, &parsing.Node{Symbol: t}
	}
	l.outside[g.Start] = 0
	for changed := true; changed; {
		changed = false
		for _, rule := range g.Rules {
			n := l.of(rule.Right)
			if n < l.inside[rule.Left] {
				l.inside[rule.Left], changed = n, true
				l.tree[rule.Left] = &parsing.Node{Symbol: rule.Left, Rule: rule, Children: l.trees(rule.Right)}
			}
			for dot, s := range rule.Right {
				if around := l.outside[rule.Left] + n - l.inside[s]; n < endless && around < l.outside[s] {
					l.outside[s], l.caller[s], changed = around, Place{Rule: rule, Dot: dot}, true
				}
			}
		}
	}
	return l
}
