package result

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// A Node is a labelled tree. The label may be any text. Nothing that draws one
// recurses and indentation is bounded, so any drawing is linear in its size.
type Node struct {
	Label    string  `json:"label"`
	Children []*Node `json:"children,omitempty"`
	Place    Place   `json:"place,omitzero"`
}

// NewNode returns a node with the given children.
func NewNode(label string, children ...*Node) *Node { return &Node{Label: label, Children: children} }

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

// A Dot is a tree that is written for Graphviz.
type Dot struct{ *Node }

func (d Dot) Write(w io.Writer, _ style.Sheet) error { return d.WriteDot(w) }

// WriteDot writes the tree as a Graphviz graph, its leaves in boxes.
func (n *Node) WriteDot(w io.Writer) error {
	out := bufio.NewWriter(w)
	_, err := out.WriteString("digraph tree {\n  ordering=out;\n  node [fontname=\"Helvetica\", height=0.4, width=0.4];\n  edge [arrowhead=none];\n")
	nodes := []*Node{n}
	for i := 0; i < len(nodes) && err == nil; i++ {
		shape := ""
		if len(nodes[i].Children) == 0 {
			shape = ", shape=box"
		}
		_, err = fmt.Fprintf(out, "  n%d [label=%s%s];\n", i, DotString(nodes[i].Label), shape)
		for _, child := range nodes[i].Children {
			_, err = fmt.Fprintf(out, "  n%d -> n%d;\n", i, len(nodes))
			nodes = append(nodes, child)
		}
	}
	_, _ = out.WriteString("}\n") // Flush reports the error
	return out.Flush()
}

// longestLabel keeps a label within the 16 KiB that Graphviz reads in one string.
const longestLabel = 1000

// DotString returns a string for a dot file that Graphviz shows as the given
// lines of text, centred. A line of over 1,000 characters is shortened.
func DotString(lines ...string) string {
	var out strings.Builder
	for i, line := range lines {
		if i > 0 {
			out.WriteString(`\n`)
		}
		for _, r := range source.Shorten(source.Escape(line), longestLabel) {
			switch r {
			case '\\', '"':
				out.WriteString(`\` + string(r))
			case '&':
				out.WriteString("&amp;") // Graphviz reads entities in plain strings too
			default:
				out.WriteRune(r)
			}
		}
	}
	return `"` + out.String() + `"`
}
