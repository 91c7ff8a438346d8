package heap

import "pl0i/internal/typed/types"

// Allocate makes a block for site, all zero but for an object's cell 0. It
// reports false, and changes nothing, if Bytes would grow by more than room.
func (h *Heap) Allocate(site *Site, room int64) (pointer int64, ok bool) {
	h.own()
	ceiling := min(int64(h.Top)+max(room, 0)/CellBytes, maxTop)
	address := h.takeHole(site)
	if address == 0 {
		end := int64(h.Top) + int64(site.Size)
		if end > ceiling {
			return 0, false
		}
		if end > int64(len(h.Cells)) {
			h.grow(int(min(max(end, 2*int64(len(h.Cells))), ceiling)))
		}
		address, h.Top = h.Top, uint32(end)
	}
	if h.Limit = 0; h.Fit == Quick {
		h.Limit = uint32(min(int64(len(h.Cells)), ceiling, int64(h.Top)+longestQuickRise))
	}
	h.Preserve(int(address), 1)
	h.Generation %= MaxGeneration
	h.Rover, h.changed = address+uint32(site.Size), true
	return h.start(address, site), true
}

func (h *Heap) start(address uint32, site *Site) (pointer int64) {
	h.Generation++
	h.Headers[address] = Header{Generation: h.Generation, Site: site.Number}
	h.Cells[address] = site.Class
	return int64(h.Generation)<<32 | int64(address)
}

// Free frees the block at pointer, as site asks. It reports false, and changes
// nothing, if the block is not live or is pinned; Misuse says which.
func (h *Heap) Free(pointer int64, site *Site) bool {
	if !h.Holds(pointer) || h.Headers[Address(pointer)].Pins > 0 {
		return false
	}
	h.own()
	address, made := Address(pointer), h.SiteOf(pointer)
	h.Preserve(address, made.Size)
	clear(h.Cells[address : address+made.Size])
	h.Headers[address] = Header{}
	h.giveHole(Hole{uint32(address), uint32(made.Size)})
	if len(h.Freed) == cap(h.Freed) {
		h.forgetFreed()
	}
	h.Freed, h.changed = append(h.Freed, Freed{pointer, made.Number, site.Number}), true
	return true
}

// FreeAll frees each block that was made as a type that doomed picks, as site asks.
func (h *Heap) FreeAll(site *Site, doomed func(*types.Referent) bool) {
	for pointer := range h.Blocks() {
		if doomed(h.SiteOf(pointer).Referent) {
			h.Free(pointer, site)
		}
	}
}

// Clear frees every block and leaves no hole, so that the next address is 1. No
// pointer may be left.
func (h *Heap) Clear() {
	if h.Top == 1 {
		return
	}
	h.Preserve(1, int(h.Top)-1)
	clear(h.Cells[1:h.Top])
	clear(h.Headers[1:h.Top])
	h.State = State{Top: 1, Generation: h.Generation, Fit: h.Fit, peak: max(h.peak, h.Top), ownsLists: true}
	h.changed = true
}

// forgetFreed makes room in Freed, and keeps what must be remembered.
func (h *Heap) forgetFreed() {
	const most = 3 * rememberedFreed
	kept := h.remembered()
	if !h.ownsFreed || cap(h.Freed) < most {
		h.Freed, h.ownsFreed = make([]Freed, 0, min(4*cap(h.Freed)+16, most)), true
	}
	h.Freed = append(h.Freed[:0], kept...)
}

func (h *Heap) remembered() []Freed { return h.Freed[max(0, len(h.Freed)-rememberedFreed):] }
