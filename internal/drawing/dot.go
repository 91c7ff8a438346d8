package drawing

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"pl0i/internal/source"
)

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
		_, err = fmt.Fprintf(out, "  n%d [label=%s%s];\n", i, Quote(nodes[i].Label), shape)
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

// Quote returns a string for a dot file that Graphviz shows as the given
// lines of text, centred. A line of over 1,000 characters is shortened.
func Quote(lines ...string) string {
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
