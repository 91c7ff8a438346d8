// Package heap takes the requests of "new" and "dispose" and gives pointers
// that can always be checked. Both machines use it, so they agree on every
// address and every error.
//
// A pointer is one cell: 0 is nil, the low 32 bits are an address, and the high
// bits are the generation of the block, which its header repeats for as long as
// it lives. So one comparison catches both nil and a dangling pointer, even
// after the cells have been used again.
//
// The heap is flat arrays, cut into pages. A page is copied before its first
// change after a mark, so going back costs what was written since.
package heap

import (
	"iter"
	"math"
	"slices"

	"pl0i/internal/typed/types"
)

// A Heap holds blocks. The fields are exported for a machine's inner loop,
// which may do by hand what Holds, Pin, Unpin and the Quick methods do.
type Heap struct {
	// Cells and Headers are indexed by address, and have one length. A cell
	// outside any block is zero.
	Cells   []int64
	Headers []Header
	// Guarded says for each page that Preserve must come before a change to it.
	Guarded []bool
	State

	*sites
	journal
}

// A Header is what the allocator knows of the block that starts at its address.
type Header struct {
	Generation uint32 // 0 where no block starts
	// Site is the number of the Site that made the block. For a hole on one of
	// the Lists, it is the address of the next hole.
	Site uint32
	Pins uint32 // how many running calls have a part of the block by "var"
}

// A State is all of a heap but its pages. A mark keeps a copy of it.
type State struct {
	Top uint32 // the first address above all blocks and holes
	// Limit is how far QuickNew may raise Top. It is 0 when that needs more work.
	Limit      uint32
	Generation uint32 // of the newest block
	Rover      uint32 // the end of the newest block
	Fit        Fit
	// Lists holds, for the Quick fit, the hole of each size that was freed last, or 0.
	Lists []uint32
	// Freed lists the blocks that were freed lately, oldest first. It is only
	// appended to, so a mark's copy stays true.
	Freed []Freed

	holes     []Hole // for the other fits: in order, and never touching
	peak      uint32 // the highest Top that was seen before it fell
	ownsLists bool   // Lists and holes are shared with no mark
	ownsFreed bool
}

// A Freed is a block that is gone, and the sites that made and freed it.
type Freed struct {
	Pointer      int64
	Made, Killed uint32
}

const (
	// CellBytes is what a cell of the heap costs, with its header.
	CellBytes = 20
	// MaxGeneration keeps a pointer positive. After it, generations start again from 1.
	MaxGeneration = math.MaxInt32
	// FirstPointer is less than any pointer but nil, and more than any address.
	FirstPointer = 1 << 32

	rememberedFreed = 10_000
	// The memory limit is asked again after so many cells, as strings and the stack share it.
	longestQuickRise = 4096
	maxTop           = 1 << 30
)

// New returns an empty heap.
func New(fit Fit) *Heap {
	h := &Heap{State: State{Top: 1, Fit: fit}, sites: &sites{numbers: map[Site]uint32{}, lists: map[int]uint32{}}}
	h.grow(pageSize)
	h.Headers[0].Generation = math.MaxUint32 // which nil does not have
	return h
}

// Clone returns a heap with the same blocks, which changes apart from h and has no marks.
func (h *Heap) Clone() *Heap {
	pages := pagesBelow(h.Top)
	clone := &Heap{
		Cells: slices.Clone(h.Cells[:pages*pageSize]), Headers: slices.Clone(h.Headers[:pages*pageSize]),
		Guarded: make([]bool, pages), State: h.State, sites: h.sites,
	}
	clone.Lists, clone.holes, clone.Freed = slices.Clone(h.Lists), slices.Clone(h.holes), slices.Clone(h.Freed)
	clone.Limit, clone.peak, clone.ownsLists = 0, 0, true
	return clone
}

// Address returns where pointer points. Adding an offset to a pointer adds it to the address.
func Address(pointer int64) int { return types.Address(pointer) }

// PointerTo returns the pointer to the live block that starts at address.
func (h *Heap) PointerTo(address int) int64 {
	return int64(h.Headers[address].Generation)<<32 | int64(address)
}

// Holds reports whether pointer points to a live block: it is not nil, and does not dangle.
func (h *Heap) Holds(pointer int64) bool {
	address := Address(pointer)
	return pointer >= FirstPointer && address < len(h.Headers) && int64(h.Headers[address].Generation) == pointer>>32
}

// Dangles reports whether pointer points to a block that was freed.
func (h *Heap) Dangles(pointer int64) bool { return pointer != 0 && !h.Holds(pointer) }

// SiteOf returns the site that made the live block at pointer, and so its type and size.
func (h *Heap) SiteOf(pointer int64) *Site { return h.Sites[h.Headers[Address(pointer)].Site] }

// Block returns the cells of the live block at pointer, to be read.
func (h *Heap) Block(pointer int64) []int64 {
	return h.Cells[Address(pointer):][:h.SiteOf(pointer).Size]
}

// Target serves as a Datum's Block. A block whose type has been declared again
// with another size is about to be freed, and counts as freed already.
func (h *Heap) Target(pointer int64) (*types.Referent, []int64) {
	if h.Holds(pointer) {
		if site := h.SiteOf(pointer); site.Referent.Type != nil && site.Referent.Type.Size == site.Size {
			return site.Referent, h.Block(pointer)
		}
	}
	return nil, nil
}

// Blocks yields a pointer to each live block, lowest first. The caller may free them as they come.
func (h *Heap) Blocks() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for address := 1; address < int(h.Top); {
			header := h.Headers[address]
			if header.Generation == 0 {
				address++
				continue
			}
			if !yield(h.PointerTo(address)) {
				return
			}
			address += h.Sites[header.Site].Size
		}
	}
}

// Store changes a cell of a live block.
func (h *Heap) Store(address int, cell int64) {
	h.Preserve(address, 1)
	h.Cells[address] = cell
}

// Pin notes that a call has a part of the live block at pointer by "var".
func (h *Heap) Pin(pointer int64) {
	h.Preserve(Address(pointer), 1)
	h.Headers[Address(pointer)].Pins++
}

// Unpin notes that such a call has returned. One that fails needs no Unpin, as Back undoes its Pin.
func (h *Heap) Unpin(pointer int64) {
	h.Preserve(Address(pointer), 1)
	h.Headers[Address(pointer)].Pins--
}

// Bytes returns what the heap counts towards a memory limit: all up to its top.
func (h *Heap) Bytes() int64 { return int64(h.Top-1) * CellBytes }

func (h *Heap) grow(cells int) {
	pages := pagesBelow(uint32(cells))
	h.Cells, h.Headers = extended(h.Cells, pages*pageSize), extended(h.Headers, pages*pageSize)
	h.Guarded = extended(h.Guarded, pages)
}

func extended[E any](old []E, length int) []E {
	grown := make([]E, length)
	copy(grown, old)
	return grown
}
