package engine

import "slices"

const (
	pageBits = 7
	pageSize = 1 << pageBits

	maxUndoEntries = 100
	maxUndoBytes   = 256 << 20
	maxSparePages  = 256
)

type page [pageSize]int64

// A journal keeps what entries have overwritten. Every page of globals is
// guarded until its first change, so the cost follows what was written.
type journal struct {
	saved      []savedPage // by the open transaction
	opened     store       // as that found it
	past       []*checkpoint
	pastBytes  int
	sparePages []*page
	spare      *checkpoint // a forgotten one, to be used again
	noUndo     bool
}

type savedPage struct {
	number int
	cells  *page // nil if they were all zero
}

type checkpoint struct {
	saved []savedPage
	store store
	bytes int
}

func (m *Machine) guard(start, end int, guarded bool) {
	for number := start >> pageBits; number < end>>pageBits; number++ {
		m.guarded[number] = guarded
	}
}

func (m *Machine) page(number int) *page { return (*page)(m.memory[number<<pageBits:]) }

// preserve saves the pages of size cells from start, which are about to change.
func (m *Machine) preserve(start, size int) {
	for number := start >> pageBits; number <= (start+size-1)>>pageBits; number++ {
		if !m.guarded[number] {
			continue
		}
		m.guarded[number] = false
		saved := savedPage{number: number}
		if now := m.page(number); *now != (page{}) {
			if n := len(m.sparePages); n > 0 {
				saved.cells, m.sparePages = m.sparePages[n-1], m.sparePages[:n-1]
			} else {
				saved.cells = new(page)
			}
			*saved.cells = *now
		}
		if len(m.saved) == cap(m.saved) { // append's small steps would leave megabytes of garbage
			m.saved = slices.Grow(m.saved, len(m.saved))
		}
		m.saved = append(m.saved, saved)
	}
}

// Changed reports whether the open transaction has left any value different, or
// has made or freed a block.
func (m *Machine) Changed() bool {
	return m.heapInUse() && m.heap.Changed(m.texts.sameValue) || slices.ContainsFunc(m.saved, func(saved savedPage) bool {
		if saved.cells == nil {
			return *m.page(saved.number) != page{}
		}
		now := m.page(saved.number)
		return *now != *saved.cells && !slices.EqualFunc(now[:], saved.cells[:], m.texts.sameValue)
	})
}

// DisableUndo makes Commit keep nothing.
func (m *Machine) DisableUndo() { m.noUndo = true }

// Commit ends the open transaction, and keeps it for Undo.
func (m *Machine) Commit() {
	done := m.spare
	if m.spare = nil; done == nil {
		done = new(checkpoint)
	}
	spareList := done.saved
	*done = checkpoint{saved: m.saved, store: m.opened}
	for _, saved := range m.saved {
		m.guarded[saved.number] = true
		if saved.cells != nil {
			done.bytes += pageSize * cellSize
		}
	}
	m.past, m.pastBytes = append(m.past, done), m.pastBytes+done.bytes
	if m.heapInUse() {
		m.heap.Mark()
	}
	for len(m.past) > maxUndoEntries || m.pastBytes+int(m.heap.Held()) > maxUndoBytes && len(m.past) > 1 || m.noUndo && len(m.past) > 0 {
		m.forgetOldest()
	}
	m.saved, m.opened = spareList, m.store
}

func (m *Machine) forgetOldest() {
	m.pastBytes -= m.past[0].bytes
	m.spare, m.past[0] = m.past[0], nil
	m.spare.saved = m.recycle(m.spare.saved)
	m.past = m.past[1:]
	if m.heapInUse() {
		m.heap.Forget(1)
	}
}

// recycle keeps pages for the next transaction. With no undo it keeps them all,
// so that there is never more than one copy of the store, live or as garbage.
func (m *Machine) recycle(list []savedPage) []savedPage {
	for _, saved := range list {
		if saved.cells != nil && (m.noUndo || len(m.sparePages) < maxSparePages) {
			m.sparePages = append(m.sparePages, saved.cells)
		}
	}
	if cap(list) > maxSparePages && !m.noUndo {
		return nil
	}
	return list[:0]
}

// Rollback ends the open transaction, and puts the store back as it found it.
func (m *Machine) Rollback() {
	for _, saved := range m.saved {
		m.guarded[saved.number] = true
		if saved.cells == nil {
			*m.page(saved.number) = page{}
		} else {
			*m.page(saved.number) = *saved.cells
		}
	}
	if m.heapInUse() {
		m.heap.Rollback()
	}
	oldBase := m.stackBase()
	m.saved, m.store = m.recycle(m.saved), m.opened
	m.guard(m.stackBase(), oldBase, false)
}

// Undoable returns how many committed transactions can still be undone.
func (m *Machine) Undoable() int { return len(m.past) }

// Undo takes back the last committed transaction. None may be open.
func (m *Machine) Undo() {
	last := m.past[len(m.past)-1]
	m.past[len(m.past)-1] = nil
	m.past, m.pastBytes = m.past[:len(m.past)-1], m.pastBytes-last.bytes
	m.saved, m.opened = last.saved, last.store
	if m.heapInUse() {
		m.heap.Back()
	}
	m.Rollback()
}
