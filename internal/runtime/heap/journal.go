package heap

import (
	"iter"
	"slices"
)

const (
	// PageBits is small, as a debugger sets a mark at every step.
	PageBits = 5
	pageSize = 1 << PageBits
)

// A journal holds what it takes to return to each mark.
type journal struct {
	marks   []mark
	saved   []*savedPage
	changed bool // a block was made or freed, or the fit set, since the last mark
	held    int64
}

type mark struct {
	State
	saved   int   // how many pages had been saved before it
	pages   int   // that it guards; those above were all zero
	changed bool  // as it was before the mark
	bytes   int64 // that it keeps alive
}

type savedPage struct {
	number  int
	cells   [pageSize]int64
	headers [pageSize]Header
}

func pagesBelow(address uint32) int { return int(address+pageSize-1) >> PageBits }

// Preserve saves the pages of size cells from address, which are about to change.
func (h *Heap) Preserve(address, size int) {
	for number := address >> PageBits; number <= (address+size-1)>>PageBits; number++ {
		if !h.Guarded[number] {
			continue
		}
		h.own() // so that an open page tells the inner loop that the Lists are its own too
		h.Guarded[number] = false
		start := number << PageBits
		h.saved = append(h.saved, &savedPage{number, [pageSize]int64(h.Cells[start:]), [pageSize]Header(h.Headers[start:])})
		h.hold(pageSize * CellBytes)
	}
}

// own copies the lists of holes, if the last mark still shares them.
func (h *Heap) own() {
	if !h.ownsLists {
		h.Lists, h.holes, h.ownsLists = slices.Clone(h.Lists), slices.Clone(h.holes), true
		h.hold(int64(4*len(h.Lists) + 8*len(h.holes)))
	}
}

func (h *Heap) hold(bytes int64) {
	if n := len(h.marks); n > 0 {
		h.marks[n-1].bytes += bytes
		h.held += bytes
	}
}

// last returns the last mark. With none, no page is guarded.
func (h *Heap) last() mark {
	if len(h.marks) == 0 {
		return mark{}
	}
	return h.marks[len(h.marks)-1]
}

// Mark remembers the present state, for Back.
func (h *Heap) Mark() {
	last := h.last()
	for _, page := range h.saved[last.saved:] {
		h.Guarded[page.number] = true
	}
	pages := max(last.pages, pagesBelow(max(h.Top, h.peak)))
	for number := last.pages; number < pages; number++ {
		h.Guarded[number] = true
	}
	h.Limit, h.ownsLists, h.ownsFreed = 0, false, false
	h.marks = append(h.marks, mark{State: h.State, saved: len(h.saved), pages: pages, changed: h.changed})
	h.changed = false
}

// Marks returns how many marks there are.
func (h *Heap) Marks() int { return len(h.marks) }

// Rollback returns to the last mark, and keeps it.
func (h *Heap) Rollback() {
	last := &h.marks[len(h.marks)-1]
	pages := max(last.pages, pagesBelow(max(h.Top, h.peak)))
	for _, page := range slices.Backward(h.saved[last.saved:]) {
		copy(h.Cells[page.number<<PageBits:], page.cells[:])
		copy(h.Headers[page.number<<PageBits:], page.headers[:])
		h.Guarded[page.number], pages = true, max(pages, page.number+1)
	}
	clear(h.Cells[last.pages<<PageBits : pages<<PageBits])
	clear(h.Headers[last.pages<<PageBits : pages<<PageBits])
	clear(h.Guarded[last.pages:pages])
	clear(h.saved[last.saved:])
	h.State, h.saved, h.changed = last.State, h.saved[:last.saved], false
	h.held, last.bytes = h.held-last.bytes, 0
}

// Back returns to the last mark, and forgets it.
func (h *Heap) Back() {
	h.Rollback()
	h.Unmark(1)
}

// Unmark drops the last n marks, so that Back goes to the one before them.
func (h *Heap) Unmark(n int) {
	if n >= len(h.marks) {
		h.Forget(n)
		return
	}
	kept, last := len(h.marks)-n, h.last()
	for _, dropped := range h.marks[kept:] {
		h.marks[kept-1].bytes += dropped.bytes
		h.changed = h.changed || dropped.changed
	}
	h.marks = slices.Delete(h.marks, kept, len(h.marks))
	clear(h.Guarded[h.last().pages:last.pages])
}

// Forget drops the n oldest marks.
func (h *Heap) Forget(n int) {
	if n >= len(h.marks) {
		clear(h.Guarded[:h.last().pages])
		h.journal = journal{}
		return
	}
	for _, dropped := range h.marks[:n] {
		h.held -= dropped.bytes
	}
	pages := h.marks[n].saved
	clear(h.marks[:n])
	clear(h.saved[:pages])
	if h.marks, h.saved = h.marks[n:], h.saved[pages:]; pages > 0 {
		for i := range h.marks {
			h.marks[i].saved -= pages
		}
	}
}

// Changed reports whether, since the last mark, a block was made or freed, the
// fit was set, or a cell came to hold what same does not take for its old value.
func (h *Heap) Changed(same func(old, now int64) bool) bool {
	last := h.last()
	if h.changed || h.Generation != last.Generation || len(h.Freed) != len(last.Freed) {
		return true
	}
	return slices.ContainsFunc(h.saved[last.saved:], func(page *savedPage) bool {
		return !slices.EqualFunc(page.cells[:], h.Cells[page.number<<PageBits:][:pageSize], same)
	})
}

// Held returns about how many bytes the marks keep alive.
func (h *Heap) Held() int64 { return h.held }

// Contents yields the cells that the heap has now, and those that it would get
// back by returning to its last n marks. A machine seeks its live strings there.
func (h *Heap) Contents(n int) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		if !yield(h.Cells[:h.Top]) || min(n, len(h.marks)) == 0 {
			return
		}
		for _, page := range h.saved[h.marks[max(0, len(h.marks)-n)].saved:] {
			if !yield(page.cells[:]) {
				return
			}
		}
	}
}
