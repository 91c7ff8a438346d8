package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/drawing"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/style"
)

// Past so many nodes, each further branch of a tree is drawn as an ellipsis.
const (
	mostTextNodes = 2_000
	mostDotNodes  = 100_000
)

// picture labels a tree level by level. A nonterminal has the number of its rule.
func (p *Page) picture(root *parsing.Node, most int) *drawing.Node {
	nodes, pictures := []*parsing.Node{root}, []*drawing.Node{{}}
	for i := 0; i < len(nodes); i++ {
		node, picture := nodes[i], pictures[i]
		if picture.Label = p.g.Label(node.Symbol); node.Rule == nil {
			continue
		}
		picture.Label += fmt.Sprintf(" (%d)", node.Rule.Number)
		switch parts := node.Parts(p.g); {
		case len(parts) == 0:
			picture.Children = []*drawing.Node{drawing.New(grammar.Epsilon)}
		case len(nodes) > most:
			picture.Children = []*drawing.Node{drawing.New("…")}
		default:
			for range parts {
				picture.Children = append(picture.Children, &drawing.Node{})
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

// treesSideBySide puts the second tree under the first if there is no room beside it.
func (p *Page) treesSideBySide(first, second *parsing.Node) {
	const gap = 6
	left, right := p.treeLines(first), p.treeLines(second)
	column := widest(left) + gap
	if column+widest(right) > p.width() {
		p.Tree(first)
		p.Tree(second)
		return
	}
	height := max(len(left), len(right))
	left, right = slices.Concat(left, make([]string, height)), slices.Concat(right, make([]string, height))
	p.block()
	for i := range height {
		p.line(style.Plain, left[i]+strings.Repeat(" ", column-uniseg.StringWidth(left[i]))+right[i])
	}
}

func (p *Page) treeLines(root *parsing.Node) []string {
	var out strings.Builder
	_ = p.picture(root, mostTextNodes).Write(&out, style.Sheet{Width: p.sheet.Width}) // a Builder takes all
	return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
}
