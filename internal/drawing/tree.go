// Package drawing takes a tree of labels and draws it, with box characters or
// for Graphviz. Nothing here recurses and indentation is bounded, so the
// drawing of a tree of any depth is linear in its size.
package drawing

import (
	"bufio"
	"io"
	"strconv"

	"pl0i/internal/source"
	"pl0i/internal/style"
)

// A Node is a labelled tree. The label may be any text.
type Node struct {
	Label    string
	Children []*Node
}

// New returns a node with the given children.
func New(label string, children ...*Node) *Node { return &Node{label, children} }

const (
	deepestPart   = 40 // levels
	shallowest    = 6
	indentColumns = 3
	labelColumns  = 20 // kept free for a label at the deepest level
)

// Write draws the tree, a node to a line. A branch that would be indented too
// far for the sheet ends in a number, and goes on below under that number.
func (n *Node) Write(w io.Writer, sheet style.Sheet) error {
	p := &pen{out: bufio.NewWriter(w), sheet: sheet, deepest: deepestPart, parts: []*Node{n}}
	if sheet.Width > 0 {
		p.deepest = min(deepestPart, max(shallowest, (sheet.Width-labelColumns)/indentColumns))
	}
	for i := 0; i < len(p.parts) && p.err == nil; i++ {
		if i > 0 {
			p.line("", "", "")
			p.line(reference(i)+" is:", "", "")
		}
		p.part(p.parts[i])
	}
	return p.out.Flush()
}

func reference(part int) string { return "[" + strconv.Itoa(part) + "]" }

type pen struct {
	out     *bufio.Writer
	err     error
	sheet   style.Sheet
	deepest int
	parts   []*Node // the root, and the branches that were cut off
}

func (p *pen) line(before, label, after string) {
	_, p.err = p.out.WriteString(p.sheet.Paint(style.Faint, before) + source.Escape(label) + p.sheet.Paint(style.Faint, after) + "\n")
}

func (p *pen) part(root *Node) {
	type level struct {
		indent  string
		waiting []*Node
	}
	p.line("", root.Label, "")
	for open := []level{{"", root.Children}}; len(open) > 0 && p.err == nil; {
		top := &open[len(open)-1]
		if len(top.waiting) == 0 {
			open = open[:len(open)-1]
			continue
		}
		node, branch, below := top.waiting[0], "├─ ", "│  "
		top.waiting = top.waiting[1:]
		if len(top.waiting) == 0 {
			branch, below = "└─ ", "   "
		}
		if len(open) == p.deepest && len(node.Children) > 0 {
			p.line(top.indent+branch, node.Label, " … "+reference(len(p.parts)))
			p.parts = append(p.parts, node)
			continue
		}
		p.line(top.indent+branch, node.Label, "")
		open = append(open, level{top.indent + below, node.Children})
	}
}
