package report

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

func TestAGraphKeepsToItsLimit(t *testing.T) {
	node := &types.Referent{Name: "node"}
	link := types.NewPointer(node)
	node.Type = types.NewRecord([]types.Field{{Name: "next", Type: link}})
	h := heap.New(heap.Quick)
	site := h.Site(heap.Origin{Source: &source.Text{}, Referent: node})
	var blocks [4]int64
	for i := range blocks {
		blocks[i], _ = h.Allocate(site, math.MaxInt32)
	}
	h.Store(1, blocks[1])
	h.Store(3, blocks[3])
	require.True(t, h.Free(blocks[1], site))
	root := func(name string, pointer int64) Root {
		return Root{name, types.Datum{Type: link, Cells: []int64{pointer}}}
	}
	survey := New(h, nil, []Root{root("none", 0), root("high", blocks[3]), root("low", blocks[0])})

	graph := survey.Graph(3)
	assert.Equal(t, []string{"low"}, graph.Variables)
	assert.Equal(t, []Edge{{To: 1}, {From: 1, Path: ".next", To: 2, Dangling: true}}, graph.Edges)
	require.Len(t, graph.Nodes, 3)
	assert.Equal(t, "(next: @2 (freed))", graph.Nodes[0].Value)
	assert.True(t, graph.Nodes[1].Hole && graph.Nodes[2].Garbage)
	assert.Equal(t, 1, graph.Omitted)
	assert.Len(t, survey.Graph(-1).Edges, 4)
}
