package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

// A Graph is the heap as data, for a front end that draws. As a Result, it is written for Graphviz.
type Graph struct {
	Variables []string `json:"variables"` // those that point to a block, or dangle
	Nodes     []Node   `json:"nodes"`
	Edges     []Edge   `json:"edges"`
	Omitted   int      `json:"omitted,omitzero"` // blocks and holes past the limit
	Cells     int      `json:"cells"`
	Fit       string   `json:"fit"`
}

// A Node is a block or a hole.
type Node struct {
	Address int          `json:"address"`
	Size    int          `json:"size"`
	Hole    bool         `json:"hole,omitzero"`
	Garbage bool         `json:"garbage,omitzero"`
	Type    string       `json:"type,omitzero"`
	Value   string       `json:"value,omitzero"`
	Place   result.Place `json:"place,omitzero"` // where it was allocated
}

// An Edge is a pointer other than nil. It lies in the block at From or, if that
// is 0, in Variables[Variable].
type Edge struct {
	From     int    `json:"from"`
	Variable int    `json:"variable"`
	Path     string `json:"path"` // within that, such as ".next"
	To       int    `json:"to"`
	Dangling bool   `json:"dangling,omitzero"`
}

// Graph returns the lowest blocks and holes, and the pointers among them. It takes
// limit at most, or all if that is negative.
func (s *Survey) Graph(limit int) *Graph {
	g := &Graph{Cells: int(s.heap.Top) - 1, Fit: s.heap.Fit.String()}
	end := 0 // of the nodes
	for part := range s.stretches() {
		if len(g.Nodes) == limit {
			g.Omitted++
			continue
		}
		node := Node{Address: heap.Address(part.pointer), Size: part.size, Hole: part.state == free, Garbage: part.state == garbage}
		if !node.Hole {
			site := s.heap.SiteOf(part.pointer)
			node.Type, node.Value, node.Place = site.Referent.Name, s.Block(part.pointer).Brief(briefValue), placeOf(site)
		}
		g.Nodes, end = append(g.Nodes, node), node.Address+node.Size
	}
	lastRoot := int32(-1)
	for l := range s.links() {
		edge := Edge{From: heap.Address(l.block), To: heap.Address(l.pointer), Dangling: s.heap.Dangles(l.pointer)}
		if edge.From >= max(end, 1) {
			break
		}
		if edge.To >= end && !edge.Dangling {
			continue
		}
		if _, edge.Path = s.place(l); l.block == 0 {
			if l.root != lastRoot {
				g.Variables, lastRoot = append(g.Variables, s.roots[l.root].Name), l.root
			}
			edge.Variable = len(g.Variables) - 1
		}
		g.Edges = append(g.Edges, edge)
	}
	return g
}

func (g *Graph) Write(w io.Writer, _ style.Sheet) error {
	out := bufio.NewWriter(w)
	write := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports an error
	write("digraph heap {\n  rankdir=LR;\n  node [shape=box];\n")
	for i, name := range g.Variables {
		write("  v%d [label=%s, shape=plaintext];\n", i, result.DotString(name))
	}
	for _, node := range g.Nodes {
		look := ""
		if node.Garbage {
			look = ", style=filled, fillcolor=lightgrey"
		}
		if !node.Hole {
			write("  b%d [label=%s%s];\n", node.Address, result.DotString(fmt.Sprintf("@%d: %s", node.Address, node.Type), node.Value), look)
		}
	}
	dangles := false
	for _, edge := range g.Edges {
		from, to, look := fmt.Sprint("b", edge.From), fmt.Sprint("b", edge.To), ""
		if edge.From == 0 {
			from = fmt.Sprint("v", edge.Variable)
		}
		if edge.Dangling {
			to, look, dangles = "freed", ", style=dashed", true
		}
		write("  %s -> %s [label=%s%s];\n", from, to, result.DotString(strings.TrimPrefix(edge.Path, ".")), look)
	}
	if dangles {
		write("  freed [style=dashed];\n")
	}
	write("}\n")
	return out.Flush()
}
