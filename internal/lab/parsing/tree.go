package parsing

import (
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/source"
)

// A Node of a derivation tree is a terminal of the input, or a nonterminal with its rule.
type Node struct {
	Symbol   grammar.Symbol
	Rule     *grammar.Rule // nil for a terminal
	Children []*Node       // one for each symbol of Rule.Right
	// Span is the input that the node covers. If that is none, it is empty and lies at the next token.
	Span source.Span
}

// Cover sets the span of n from its children's, with next as the token after them.
func (n *Node) Cover(next Token) {
	n.Span = source.Span{Start: next.Span.Start, End: next.Span.Start}
	found := false
	for _, child := range n.Children {
		if child.Span.Start < child.Span.End {
			if !found {
				n.Span, found = child.Span, true
			}
			n.Span = n.Span.To(child.Span)
		}
	}
}

// Parts returns the children of n with a leaf for each output symbol among them.
func (n *Node) Parts(g *grammar.Grammar) []*Node {
	if n.Rule == nil || len(n.Rule.Items) == len(n.Children) {
		return n.Children
	}
	parts, children := make([]*Node, len(n.Rule.Items)), n.Children
	for i, item := range n.Rule.Items {
		if g.IsOutput(item.Symbol) {
			parts[i] = &Node{Symbol: item.Symbol}
		} else {
			parts[i], children = children[0], children[1:]
		}
	}
	return parts
}

// Walk calls enter before the parts of each node and leave after them. Either may be nil.
func (n *Node) Walk(g *grammar.Grammar, enter, leave func(*Node)) {
	type visit struct {
		node    *Node
		entered bool
	}
	for stack := []visit{{node: n}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.entered {
			if stack = stack[:len(stack)-1]; leave != nil {
				leave(top.node)
			}
			continue
		}
		if top.entered = true; enter != nil {
			enter(top.node)
		}
		parts := top.node.Parts(g)
		for i := range parts {
			stack = append(stack, visit{node: parts[len(parts)-1-i]})
		}
	}
}

// LeftParse returns the rule numbers of the leftmost derivation.
func (n *Node) LeftParse(g *grammar.Grammar) (numbers []int) {
	n.Walk(g, collectRules(&numbers), nil)
	return numbers
}

// RightParse returns the rule numbers of the rightmost derivation, last first.
func (n *Node) RightParse(g *grammar.Grammar) (numbers []int) {
	n.Walk(g, nil, collectRules(&numbers))
	return numbers
}

func collectRules(numbers *[]int) func(*Node) {
	return func(n *Node) {
		if n.Rule != nil {
			*numbers = append(*numbers, n.Rule.Number)
		}
	}
}

// Output returns the output symbols under n, left to right and without their "@".
func (n *Node) Output(g *grammar.Grammar) []string {
	output := []string{}
	n.Walk(g, func(n *Node) {
		if g.IsOutput(n.Symbol) {
			output = append(output, g.Name(n.Symbol).Text)
		}
	}, nil)
	return output
}

// Derivation returns the sentential forms of the leftmost or the rightmost
// derivation, as many as hold at most so many symbols together, and whether they are all.
func (n *Node) Derivation(rightmost bool, most int) (forms [][]grammar.Symbol, whole bool) {
	for form := []*Node{n}; ; {
		if most -= len(form) + 1; most < 0 {
			return forms, false
		}
		symbols, next := make([]grammar.Symbol, len(form)), -1
		for i, node := range form {
			if symbols[i] = node.Symbol; node.Rule != nil && (next < 0 || rightmost) {
				next = i
			}
		}
		if forms = append(forms, symbols); next < 0 {
			return forms, true
		}
		form = slices.Replace(form, next, next+1, form[next].Children...)
	}
}
