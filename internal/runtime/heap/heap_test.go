package heap

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

var program = &source.Text{Name: "p.pl0", FirstLine: 1, Content: "new(p);\ndispose(p)"}

func maker(h *Heap, size int) *Site {
	block := types.NewArray(1, int64(size), types.Integer)
	return h.Site(Origin{Source: program, Referent: &types.Referent{Name: "block", Type: block}})
}

func killer(h *Heap) *Site { return h.Site(Origin{Source: program, Span: source.Span{Start: 8}}) }

func allocate(t *testing.T, h *Heap, site *Site) int64 {
	t.Helper()
	pointer, ok := h.QuickNew(site)
	if !ok {
		pointer, ok = h.Allocate(site, math.MaxInt32)
	}
	require.True(t, ok)
	return pointer
}

func free(t *testing.T, h *Heap, pointer int64) {
	t.Helper()
	require.True(t, h.QuickFree(pointer, killer(h)) || h.Free(pointer, killer(h)))
}

// A model is the heap as the manual describes it, with no thought for speed.
type model struct {
	fit        Fit
	top, rover uint32
	holes      []Hole // in the order of their freeing
	blocks     map[int64][]int64
}

func (m model) clone() model {
	m.holes, m.blocks = slices.Clone(m.holes), maps.Clone(m.blocks)
	return m
}

func (m *model) take(size uint32) (address uint32) {
	suits := slices.DeleteFunc(slices.Clone(m.holes), func(h Hole) bool { return h.Size < size || m.fit == Quick && h.Size > size })
	rank := map[Fit]func(Hole) int{
		Quick: func(h Hole) int { return -slices.Index(m.holes, h) },
		First: func(Hole) int { return 0 },
		Best:  func(h Hole) int { return int(h.Size) },
		Worst: func(h Hole) int { return -int(h.Size) },
		Next:  func(h Hole) int { return int(types.Bool(h.end() <= m.rover).Int) },
	}[m.fit]
	if len(suits) == 0 {
		address, m.top = m.top, m.top+size
	} else {
		i := slices.Index(m.holes, slices.MinFunc(suits, func(a, b Hole) int { return rank(a) - rank(b) }))
		address, m.holes[i] = m.holes[i].Address, Hole{m.holes[i].Address + size, m.holes[i].Size - size}
		m.holes = slices.DeleteFunc(m.holes, func(h Hole) bool { return h.Size == 0 })
	}
	m.rover = address + size
	return address
}

func (m *model) merge() {
	slices.SortFunc(m.holes, byAddress)
	for i := len(m.holes) - 1; i >= 0 && m.fit != Quick; i-- {
		if hole := m.holes[i]; hole.end() == m.top {
			m.top, m.holes = hole.Address, m.holes[:i]
		} else if i > 0 && m.holes[i-1].end() == hole.Address {
			m.holes[i-1].Size += hole.Size
			m.holes = slices.Delete(m.holes, i, i+1)
		}
	}
}

func (m *model) agrees(t *testing.T, h *Heap) {
	t.Helper()
	cells := make([]int64, len(h.Cells))
	for pointer, block := range m.blocks {
		copy(cells[Address(pointer):], block)
	}
	require.Equal(t, m.top, h.Top)
	require.True(t, slices.Equal(cells, h.Cells), "the cells differ")
	require.True(t, slices.Equal(slices.SortedFunc(slices.Values(m.holes), byAddress), h.Holes()), "the holes differ")
	require.Equal(t, slices.Sorted(maps.Keys(m.blocks)), slices.Sorted(h.Blocks()))
}

func TestRandomWorkAgreesWithAModel(t *testing.T) {
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		h, m := New(Fit(seed%5)), model{fit: Fit(seed % 5), top: 1, blocks: map[int64][]int64{}}
		var sites []*Site
		for _, size := range []int{1, 2, 3, 7, 45} {
			sites = append(sites, maker(h, size))
		}
		var marks []model
		for range 500 {
			live := slices.Sorted(maps.Keys(m.blocks))
			switch n := random.IntN(100); {
			case n < 38 || n < 75 && len(live) == 0:
				site := sites[random.IntN(len(sites))]
				pointer := allocate(t, h, site)
				require.Equal(t, int(m.take(uint32(site.Size))), Address(pointer), "seed %d", seed)
				m.blocks[pointer] = make([]int64, site.Size)
			case n < 62:
				pointer := live[random.IntN(len(live))]
				free(t, h, pointer)
				require.True(t, h.Dangles(pointer))
				m.holes = append(m.holes, Hole{uint32(pointer), uint32(len(m.blocks[pointer]))})
				if delete(m.blocks, pointer); m.fit != Quick {
					m.merge()
				}
			case n < 75:
				pointer := live[random.IntN(len(live))]
				block := slices.Clone(m.blocks[pointer])
				offset := random.IntN(len(block))
				block[offset], m.blocks[pointer] = random.Int64(), block
				h.Store(Address(pointer)+offset, block[offset])
			case n < 77:
				m.fit = (m.fit + 1 + Fit(random.IntN(4))) % 5
				m.merge()
				h.SetFit(m.fit)
			case n < 90 || len(marks) == 0:
				marks = append(marks, m.clone())
				h.Mark()
			case n < 94:
				m, marks = marks[len(marks)-1], marks[:len(marks)-1]
				h.Back()
			case n < 96:
				m = marks[len(marks)-1].clone()
				h.Rollback()
			case n < 98:
				marks = marks[:len(marks)-1]
				h.Unmark(1)
			case n < 99:
				marks = marks[1:]
				h.Forget(1)
			default:
				h, marks = h.Clone(), nil
			}
			m.agrees(t, h)
		}
	}
}

func TestPlacesAreKeptForTheLastBlocksFreed(t *testing.T) {
	h := New(Quick)
	site := maker(h, 1)
	var freed []int64
	for range 7 * rememberedFreed {
		freed = append(freed, allocate(t, h, site))
		free(t, h, freed[len(freed)-1])
	}
	oldest := freed[len(freed)-rememberedFreed]
	h.Mark()
	for range 4 * rememberedFreed {
		free(t, h, allocate(t, h, site))
	}
	assert.Empty(t, h.Notes(oldest))
	h.Back()
	fault := h.Misuse(oldest, "p")
	assert.Equal(t, `"p" points to a block that was already freed`, fault.Message)
	require.Len(t, fault.Notes, 2)
	assert.Equal(t, "allocated at p.pl0:1:1", fault.Notes[0].Message)
	assert.Equal(t, "freed at p.pl0:2:1", fault.Notes[1].Message)
	assert.Empty(t, h.Notes(freed[len(freed)-rememberedFreed-1]))
}

func TestAPinnedBlockCannotBeFreed(t *testing.T) {
	h := New(Quick)
	pointer := allocate(t, h, maker(h, 1))
	h.Mark()
	h.Pin(pointer)
	h.Pin(pointer)
	h.Unpin(pointer)
	assert.False(t, h.QuickFree(pointer, killer(h)) || h.Free(pointer, killer(h)))
	h.Rollback()
	free(t, h, pointer)
}

func TestGenerationsStartAgain(t *testing.T) {
	h := New(Quick)
	site := maker(h, 1)
	allocate(t, h, site)
	h.Generation = MaxGeneration - 1
	last, first := allocate(t, h, site), allocate(t, h, site)
	assert.True(t, h.Holds(last) && h.Holds(first))
	assert.False(t, h.Holds(0))
}

func TestAMarkHoldsOnlyWhatWasWritten(t *testing.T) {
	held := func(blocks int) int64 {
		h := New(Quick)
		site := maker(h, 2)
		for range blocks {
			allocate(t, h, site)
		}
		h.Mark()
		allocate(t, h, site)
		return h.Held()
	}
	assert.Equal(t, held(1), held(100_000))
}

func TestAllocateKeepsWithinItsRoom(t *testing.T) {
	h := New(Quick)
	site := maker(h, 10)
	_, ok := h.Allocate(site, 10*CellBytes-1)
	assert.False(t, ok)
	pointer, _ := h.Allocate(site, 10*CellBytes)
	_, ok = h.QuickNew(site)
	assert.False(t, ok)
	free(t, h, pointer)
	_, ok = h.Allocate(site, 0)
	assert.True(t, ok, "a hole costs nothing more")
}
