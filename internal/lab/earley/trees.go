package earley

import (
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// trees builds the tree that takes each first way. If that passes a second way,
// it builds another that takes it, once. A first way has only older items in it,
// so both are finite even if the grammar has cycles.
func (p *parser) trees(root *phrase) (trees []*parsing.Node, err error) {
	for _, turn := range []bool{false, true} {
		b := &builder{parser: p, turn: turn}
		tree, err := b.build(root)
		if err != nil {
			return nil, err
		}
		if trees = append(trees, tree); !b.forked {
			break
		}
	}
	return trees, nil
}

type builder struct {
	*parser
	turn   bool // take the first second way that comes
	forked bool // one has come
}

// choose returns which of two ways to take.
func (b *builder) choose(second bool) int {
	first := second && !b.forked
	if b.forked = b.forked || second; first && b.turn {
		return 1
	}
	return 0
}

func (b *builder) build(root *phrase) (*parsing.Node, error) {
	nodes, phrases := []*parsing.Node{{}}, []*phrase{root}
	for i := 0; i < len(nodes); i++ {
		if len(nodes) > maxNodes {
			return nil, &sets.TooLarge{Message: "the tree would pass the limit of 2,000,000 nodes"}
		}
		node, it := nodes[i], phrases[i].items[b.choose(phrases[i].items[1] != nil)]
		node.Symbol, node.Rule, node.Children = it.rule.Left, it.rule, make([]*parsing.Node, it.dot)
		if node.Span = b.in.At(int(it.origin)).Span; it.end > it.origin {
			node.Span = node.Span.To(b.in.At(int(it.end) - 1).Span)
		} else {
			node.Span.End = node.Span.Start
		}
		for it.dot > 0 {
			w, child := it.ways[b.choose(it.ways[1].before != nil)], &parsing.Node{}
			if node.Children[it.dot-1] = child; w.last != nil {
				nodes, phrases = append(nodes, child), append(phrases, w.last)
			} else {
				token := b.in.At(int(it.end) - 1)
				child.Symbol, child.Span = token.Symbol, token.Span
			}
			it = w.before
		}
	}
	return nodes[0], nil
}
