package engine

import (
	"slices"

	"pl0i/internal/engine/native"
)

// A store must first have its page saved for undo, and looking costs more than
// the store. So where native code is known to store to a few pages only, those
// are saved before it starts, and it does not look.

const (
	mostUnguarded = 1024 // pages, beside those of the scalars
	// beatsPerPage keeps that saving from being the larger part of a short run.
	beatsPerPage = 8
)

type unguarded struct {
	pages    []int
	included map[int]bool
	prepared bool // in this run
	done     int  // how many of the pages are saved in this run
	early    map[int]bool
}

func (u *unguarded) unguard(cells native.Range) bool {
	first, last := int(cells.Low>>pageBits), int(cells.High>>pageBits)
	if last-first >= mostUnguarded {
		return false
	}
	var missing []int
	for page := first; page <= last; page++ {
		if !u.included[page] {
			missing = append(missing, page)
		}
	}
	if len(missing) > 0 && len(u.pages)+len(missing) > mostUnguarded && cells.High >= windowSize {
		return false
	}
	if u.included == nil {
		u.included, u.early = map[int]bool{}, map[int]bool{}
	}
	for _, page := range missing {
		u.pages, u.included[page] = append(u.pages, page), true
	}
	return true
}

func (m *Machine) unguardPages() {
	u := &m.native.unguarded
	for _, page := range u.pages[u.done:] {
		if page < len(m.guarded) && m.guarded[page] {
			m.preserve(page<<pageBits, 1)
			u.early[page] = true
		}
	}
	u.prepared, u.done = true, len(u.pages)
}

// guardAgain drops the early copies of the pages that did not change after all,
// so that undo keeps no more than it would have.
func (m *Machine) guardAgain() {
	u := &m.native.unguarded
	if u.prepared, u.done = false, 0; len(u.early) == 0 {
		return
	}
	m.saved = slices.DeleteFunc(m.saved, func(saved savedPage) bool {
		if !u.early[saved.number] || saved.cells == nil && *m.page(saved.number) != (page{}) || saved.cells != nil && *m.page(saved.number) != *saved.cells {
			return false
		}
		m.guarded[saved.number] = true
		m.recycle([]savedPage{saved})
		return true
	})
	clear(u.early)
}
