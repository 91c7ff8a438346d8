package report

import (
	"fmt"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/result"
)

// Past so many nodes, each further branch of a tree is drawn as an ellipsis.
const (
	mostTextNodes = 2_000
	mostDotNodes  = 100_000
)

// picture labels a tree level by level. A nonterminal has the number of its rule.
func (p *Page) picture(root *parsing.Node, most int) *result.Node {
	nodes, pictures := []*parsing.Node{root}, []*result.Node{{}}
	for i := 0; i < len(nodes); i++ {
		node, picture := nodes[i], pictures[i]
		if picture.Label = p.g.Label(node.Symbol); node.Rule == nil {
			continue
		}
		picture.Label += fmt.Sprintf(" (%d)", node.Rule.Number)
		switch parts := node.Parts(p.g); {
		case len(parts) == 0:
			picture.Children = []*result.Node{result.NewNode(grammar.Epsilon)}
		case len(nodes) > most:
			picture.Children = []*result.Node{result.NewNode("…")}
		default:
			for range parts {
				picture.Children = append(picture.Children, &result.Node{})
			}
			nodes, pictures = append(nodes, parts...), append(pictures, picture.Children...)
		}
	}
	return pictures[0]
}

// Tree draws a derivation tree.
func (p *Page) Tree(root *parsing.Node) {
	if p.block(); p.err == nil {
		p.err = p.picture(root, mostTextNodes).Write(p.out, p.sheet)
	}
}

// TreeDot writes a derivation tree for Graphviz.
func (p *Page) TreeDot(root *parsing.Node) { p.err = p.picture(root, mostDotNodes).WriteDot(p.out) }
