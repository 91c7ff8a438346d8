package heap

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/text/source"
)

// A Fit is a strategy for choosing the hole that a new block takes.
type Fit uint8

// The fits. All but Quick split holes, and merge those that touch.
const (
	Quick Fit = iota // the hole of just the block's size that was freed last
	First            // the lowest hole that is big enough
	Next             // as First, from the last block made
	Best             // the smallest
	Worst            // the largest
)

// FitNames returns the names of the fits, in the order of their values.
func FitNames() []string { return []string{"quick", "first", "next", "best", "worst"} }

func (f Fit) String() string { return FitNames()[f] }

// ParseFit returns the fit with the given name, in any letter case.
func ParseFit(name string) (Fit, error) {
	if i := slices.Index(FitNames(), strings.ToLower(name)); i >= 0 {
		return Fit(i), nil
	}
	return Quick, fmt.Errorf("there is no fit %s; the fits are %s", source.Quote(name), strings.Join(FitNames(), ", "))
}

// A Hole is free cells below the top.
type Hole struct{ Address, Size uint32 }

func (hole Hole) end() uint32 { return hole.Address + hole.Size }

func byAddress(a, b Hole) int { return cmp.Compare(a.Address, b.Address) }

// Holes returns the holes, lowest first.
func (h *Heap) Holes() []Hole {
	holes := slices.Clone(h.holes)
	for list, address := range h.Lists {
		for ; address != 0; address = h.Headers[address].Site {
			holes = append(holes, Hole{address, uint32(h.sizes[list])})
		}
	}
	slices.SortFunc(holes, byAddress)
	return holes
}

// SetFit changes the strategy. The holes count as freed again, from the lowest up.
func (h *Heap) SetFit(fit Fit) {
	if fit == h.Fit {
		return
	}
	holes := h.Holes()
	h.Fit, h.Lists, h.holes, h.ownsLists = fit, nil, nil, true
	h.Limit, h.changed = 0, true
	for _, hole := range holes {
		h.link(hole.Address, 0)
		h.giveHole(hole)
	}
}

func (h *Heap) link(hole, next uint32) {
	if h.Headers[hole].Site != next {
		h.Preserve(int(hole), 1)
		h.Headers[hole].Site = next
	}
}

func (h *Heap) list(number uint32) *uint32 {
	if int(number) >= len(h.Lists) {
		h.Lists = extended(h.Lists, len(h.sizes))
	}
	return &h.Lists[number]
}

// takeHole returns the address of free cells for a block of site, or 0.
func (h *Heap) takeHole(site *Site) (address uint32) {
	if h.Fit == Quick {
		first := h.list(site.List)
		address, *first = *first, h.Headers[*first].Site
		return address
	}
	i := h.choose(site.Size)
	if i < 0 {
		return 0
	}
	hole := &h.holes[i]
	address, *hole = hole.Address, Hole{hole.Address + uint32(site.Size), hole.Size - uint32(site.Size)}
	if hole.Size == 0 {
		h.holes = slices.Delete(h.holes, i, i+1)
	}
	return address
}

// choose returns the index of the hole that the fit picks for size cells, or -1.
func (h *Heap) choose(size int) int {
	start, chosen := 0, -1
	if h.Fit == Next {
		start, _ = slices.BinarySearchFunc(h.holes, h.Rover+1, func(hole Hole, end uint32) int { return cmp.Compare(hole.end(), end) })
	}
	for n := range h.holes {
		i := (start + n) % len(h.holes)
		switch offered := h.holes[i].Size; {
		case int(offered) < size:
		case h.Fit == First || h.Fit == Next || h.Fit == Best && int(offered) == size:
			return i
		case chosen < 0 || h.Fit == Best && offered < h.holes[chosen].Size || h.Fit == Worst && offered > h.holes[chosen].Size:
			chosen = i
		}
	}
	return chosen
}

func (h *Heap) giveHole(hole Hole) {
	if h.Fit == Quick {
		first := h.list(h.listFor(int(hole.Size)))
		h.link(hole.Address, *first)
		*first = hole.Address
		return
	}
	from, _ := slices.BinarySearchFunc(h.holes, hole, byAddress)
	to := from
	if from > 0 && h.holes[from-1].end() == hole.Address {
		from--
		hole = Hole{h.holes[from].Address, h.holes[from].Size + hole.Size}
	}
	if to < len(h.holes) && h.holes[to].Address == hole.end() {
		hole.Size += h.holes[to].Size
		to++
	}
	if hole.end() == h.Top {
		h.peak, h.Top, h.holes = max(h.peak, h.Top), hole.Address, h.holes[:from]
		return
	}
	h.holes = slices.Replace(h.holes, from, to, hole)
}
