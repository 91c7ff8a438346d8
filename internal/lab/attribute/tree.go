package attribute

import (
	"math"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/result"
	"pl0i/internal/typed/types"
)

const longestValue = 60 // characters

// draw returns the derivation tree, each node labelled with its attributes.
func (e *evaluation) draw() *result.Node {
	type pair struct {
		from *instance
		to   *result.Node
	}
	root := result.NewNode("")
	for queue := []pair{{e.root, root}}; len(queue) > 0; queue = queue[1:] {
		n, node := queue[0].from, queue[0].to
		if node.Label = e.label(n); n.scheme != nil && len(n.children) == 0 {
			node.Children = []*result.Node{result.NewNode(grammar.Epsilon)}
		}
		for _, child := range n.children {
			drawn := result.NewNode("")
			node.Children, queue = append(node.Children, drawn), append(queue, pair{child, drawn})
		}
	}
	return root
}

// label marks an inherited attribute with the way it flows, down, and a synthesized one with up.
func (e *evaluation) label(n *instance) string {
	s, parts := e.shapes[n.symbol], []string{e.grammar.Label(n.symbol)}
	attributes := s.attributes
	if s.class != classCount {
		attributes = attributes[:1] // the others only say where the value came from
	}
	record := datum(s, n.values)
	for _, arrow := range [...]string{"↓", "↑"} {
		for _, a := range attributes {
			if a.inherited == (arrow == "↓") {
				parts = append(parts, arrow+a.Name+" = "+record.Part(a.Type, a.Offset).Brief(longestValue))
			}
		}
	}
	return strings.Join(parts, "  ")
}

// datum lays values out as a machine would, so that they print as a program's do.
func datum(s *shape, values []types.Value) types.Datum {
	cells := make([]int64, len(values))
	for i, value := range values {
		switch s.cells[i] {
		case types.Real:
			cells[i] = int64(math.Float64bits(value.Real))
		case types.String:
			cells[i] = int64(i)
		default:
			cells[i] = value.Int
		}
	}
	return types.Datum{Type: s.record, Cells: cells, Text: func(cell int64) string { return values[cell].Text }}
}
