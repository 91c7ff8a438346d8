package heap

// This file holds the usual cases of the Quick fit, for a machine's inner loop.
// One that reports false has changed nothing, and leaves the case to Allocate or Free.
// Native code does the same by hand, so it must follow any change to them, or to
// the layout of a Header, a Site or a Freed.

// QuickNew is Allocate for a block that needs no page saved and no more memory.
func (h *Heap) QuickNew(site *Site) (pointer int64, ok bool) {
	if int(site.List) >= len(h.Lists) || h.Generation == MaxGeneration {
		return 0, false
	}
	address := h.Lists[site.List]
	end := int(address) + site.Size
	switch {
	case address != 0 && !h.Guarded[address>>PageBits]:
		h.Lists[site.List] = h.Headers[address].Site
	case address == 0 && int(h.Top)+site.Size <= int(h.Limit) && !h.Guarded[h.Top>>PageBits]:
		address, end = h.Top, int(h.Top)+site.Size
		h.Top = uint32(end)
	default:
		return 0, false
	}
	h.Rover = uint32(end)
	return h.start(address, site), true
}

// QuickFree is Free for a small block that needs no page saved.
func (h *Heap) QuickFree(pointer int64, site *Site) bool {
	if h.Fit != Quick || !h.Holds(pointer) || len(h.Freed) == cap(h.Freed) {
		return false
	}
	address := Address(pointer)
	header := &h.Headers[address]
	made := h.Sites[header.Site]
	end := address + made.Size
	if header.Pins > 0 || made.Size > pageSize || int(made.List) >= len(h.Lists) || h.Guarded[address>>PageBits] || h.Guarded[(end-1)>>PageBits] {
		return false
	}
	for cell := address; cell < end; cell++ {
		h.Cells[cell] = 0
	}
	h.Freed = append(h.Freed, Freed{pointer, made.Number, site.Number})
	*header = Header{Site: h.Lists[made.List]}
	h.Lists[made.List] = uint32(address)
	return true
}
