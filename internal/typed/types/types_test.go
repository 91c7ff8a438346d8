package types

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRealsPrintInTheirShortestForm(t *testing.T) {
	for want, x := range map[string]float64{
		"3.0": 3, "0.1": 0.1, "0.0001": 1e-4, "1e-05": 1e-5, "100000000000000000000.0": 1e20, "1e+21": 1e21,
		"-0.0": math.Copysign(0, -1), "-inf": math.Inf(-1), "nan": math.NaN(),
	} {
		assert.Equal(t, want, Real.Format(Value{Real: x}))
	}
}

func TestStringLiteralPicksItsQuotes(t *testing.T) {
	assert.Equal(t, `'it''s \'`, StringLiteral(`it's \`))
	assert.Equal(t, `"a\n\"\\"`, StringLiteral("a\n\"\\"))
}

func point(name string) *Type {
	return NewRecord([]Field{{Name: name, Type: Integer}, {Name: "v", Type: NewArray(1, 2, Real)}})
}

func TestSameGoesByStructure(t *testing.T) {
	assert.True(t, Same(point("x").Named("a"), point("X")))
	assert.False(t, Same(point("x"), point("y")))
	assert.False(t, Same(NewArray(0, 1, Real), NewArray(1, 2, Real)))
	assert.False(t, Same(NewArray(0, 1, Real), NewArray(0, 1, Integer)))
}

func TestPathNamesACell(t *testing.T) {
	grid := NewArray(-1, 0, NewArray(5, 6, point("x")))
	assert.Equal(t, "array[-1..0, 5..6] of record x: integer; v: array[1..2] of real end", grid.String())
	path, scalar := grid.Path(grid.Size-1, nil)
	assert.Equal(t, "[0, 6].v[2]", path)
	assert.Same(t, Real, scalar)
}

func TestHugeSizesDoNotOverflow(t *testing.T) {
	huge := NewArray(math.MinInt64, math.MaxInt64, Integer)
	assert.Equal(t, MaxSize, huge.Size)
	assert.Equal(t, MaxSize, NewArray(1, 1<<30, huge).Size)
}

// doubling returns a record that uses another twice, with a field between, at each of 36 levels.
func doubling() *Type {
	t := Real
	for range 36 {
		t = NewRecord([]Field{{Name: "a", Type: t}, {Name: "n", Type: Integer}, {Name: "b", Type: t}})
	}
	return t
}

func TestASharedPartIsNotVisitedTwice(t *testing.T) {
	assert.True(t, Same(doubling(), doubling()))
	assert.Less(t, len(doubling().String()), 4*longestText)
}

func TestADatumGoesByItsTags(t *testing.T) {
	node := &Referent{Name: "node"}
	node.Type = NewVariantRecord(Parts{[]Field{{Name: "more", Type: Boolean}}, &Choice{Variants: []*Variant{
		{Labels: []Interval{{0, 0}}, Parts: Parts{Fields: []Field{{Name: "n", Type: Integer}}}},
		{Labels: []Interval{{1, 1}}, Parts: Parts{Fields: []Field{{Name: "next", Type: NewPointer(node)}}}},
	}}})
	assert.Equal(t, "record case more: boolean of false: (n: integer); true: (next: ^node) end", node.Type.String())

	const last = 2 * mostFollowed
	chain := func(pointer int64) (*Referent, []int64) {
		if pointer > last {
			return nil, nil
		}
		return node, []int64{1, pointer + 1}
	}
	number, link := Datum{Type: node.Type, Cells: []int64{0, 7}, Block: chain}, Datum{Type: node.Type, Cells: []int64{1, 7}, Block: chain}
	assert.Empty(t, maps.Collect(number.Pointers()))
	assert.Equal(t, map[int]int64{1: 7}, maps.Collect(link.Pointers()))
	path, _ := link.Path(1, nil)
	assert.Equal(t, ".next", path)
	assert.Equal(t, mostFollowed, strings.Count(strings.Join(slices.Collect(link.Followed()), ""), "->"))
	link.Cells[1] = last + 1
	assert.Equal(t, "(more: true, next: @41 (freed))", link.Brief(80))
}
