package engine

import (
	"fmt"
	"slices"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	cellSize = 8
	// Scalar globals take the upper half of the entry's window.
	firstScalar = windowSize / 2
	longestLeap = 4 << 20 // cells

	// DefaultLimit is the memory that a machine may use unless told otherwise.
	DefaultLimit = 1 << 30
	// MaxLimit keeps every address within an instruction's 32 bits.
	MaxLimit = 4 << 30
)

// A store knows which cells hold global variables. Free cells are all zero.
type store struct {
	limit        int64
	scalars      arena
	others       arena
	argumentsEnd int // while a call waits for room, the end of its arguments
}

// An arena hands out cells below top. It is a value: free is never changed in
// place, so a copy is all that undo needs.
type arena struct {
	top       int
	free      []extent // in order, and never touching
	freeCells int
}

type extent struct{ start, end int }

func (a *arena) take(size, ceiling int) (cell int, ok bool) {
	for i, hole := range a.free {
		end := hole.start + size
		if end > hole.end && (hole.end < a.top || end > ceiling) {
			continue
		}
		a.free = slices.Clone(a.free)
		if a.free[i].start = end; end >= hole.end {
			a.free = slices.Delete(a.free, i, i+1)
		}
		a.freeCells -= min(end, hole.end) - hole.start
		a.top = max(a.top, end)
		return hole.start, true
	}
	if a.top+size > ceiling {
		return 0, false
	}
	a.top += size
	return a.top - size, true
}

func (a *arena) give(hole extent) {
	a.freeCells += hole.end - hole.start
	from, _ := slices.BinarySearchFunc(a.free, hole.start, func(e extent, start int) int { return e.start - start })
	to := from
	if from > 0 && a.free[from-1].end == hole.start {
		from--
		hole.start = a.free[from].start
	}
	if to < len(a.free) && a.free[to].start == hole.end {
		hole.end = a.free[to].end
		to++
	}
	a.free = slices.Concat(a.free[:from], []extent{hole}, a.free[to:])
}

func (m *Machine) initStore(limit int64) {
	m.limit = min(limit, MaxLimit)
	m.scalars.top, m.others.top = firstScalar, windowSize
	m.grow(windowSize)
	m.guard(firstScalar, windowSize, true)
	m.opened = m.store
}

// stackBase returns the first cell of the first page above the globals.
func (m *Machine) stackBase() int { return (m.others.top + pageSize - 1) &^ (pageSize - 1) }

// room returns the cells that the limit leaves if the stack ends at stackEnd.
func (m *Machine) room(stackEnd int) int {
	return int((m.limit-m.texts.bytes-m.heap.Bytes()-m.queue.Bytes())/cellSize) - (stackEnd - windowSize - m.others.freeCells)
}

// shareRoom lowers the end of the stack, after something else has taken memory.
func (m *Machine) shareRoom() { m.stackEnd = min(m.stackEnd, m.stackEnd+m.room(m.stackEnd)) }

func (m *Machine) outOfMemory(what string) *fault {
	hint := "--max-memory sets the limit"
	if m.heap.Bytes() > m.limit/2 {
		hint = heap.MemoryHint
	}
	return &fault{
		message: fmt.Sprintf("out of memory: %s would pass the limit of %s", what, source.Bytes(m.limit)),
		hint:    hint,
	}
}

// reserve makes sure that the stack can reach end.
func (m *Machine) reserve(end int) error {
	if m.room(end) < 0 && !m.makeRoom(func() bool { return m.room(end) >= 0 }) {
		return m.outOfMemory("the stack")
	}
	m.grow(end)
	m.stackEnd = min(len(m.memory)-windowSize, end+m.room(end))
	return nil
}

// grow makes memory reach a whole window past end. Pages that are never
// written cost nothing, so it copies only those that are not zero.
func (m *Machine) grow(end int) {
	if end+windowSize <= len(m.memory) {
		return
	}
	spare := end / 8
	if end < 2*len(m.memory) {
		// It is creeping up, so double it; while it is small, leap further.
		spare = max(spare, min(max(end, min(7*end, longestLeap)), m.room(end)))
	}
	pages := (end+spare+windowSize)/pageSize + 1
	grown := make([]int64, pages*pageSize)
	for start := 0; start < len(m.memory); start += pageSize {
		if old := (*page)(m.memory[start:]); *old != (page{}) {
			copy(grown[start:], old[:])
		}
	}
	m.memory, m.guarded = grown, append(m.guarded, make([]bool, pages-len(m.guarded))...)
}

// Allocate gives a global variable its cells, all zero.
func (m *Machine) Allocate(variable *typed.Symbol) error {
	size, ok := variable.Type.Size, false
	if variable.Type.Scalar() {
		if variable.Cell, ok = m.scalars.take(size, windowSize); ok {
			return nil
		}
	}
	m.frame = 0
	oldBase := m.stackBase()
	if fits := func() bool { return m.room(m.others.top) >= size }; fits() || int64(size) <= m.limit/cellSize && m.makeRoom(fits) {
		variable.Cell, ok = m.others.take(size, windowSize+int(m.limit/cellSize)*2)
	}
	if !ok {
		return m.outOfMemory(fmt.Sprintf("%q, with its %d cells,", variable.Name, size))
	}
	for start := oldBase; start < min(m.stackBase(), len(m.memory)); start += pageSize {
		if used := (*page)(m.memory[start:]); *used != (page{}) {
			*used = page{} // the stack was here
		}
	}
	m.grow(m.stackBase())
	m.guard(oldBase, m.stackBase(), true)
	return nil
}

// Free gives back the cells of a global variable.
func (m *Machine) Free(variable *typed.Symbol) {
	hole := extent{variable.Cell, variable.Cell + variable.Type.Size}
	for start := hole.start; start < hole.end; {
		end := min(start&^(pageSize-1)+pageSize, hole.end)
		if slices.ContainsFunc(m.memory[start:end], func(cell int64) bool { return cell != 0 }) {
			m.preserve(start, 1)
			clear(m.memory[start:end])
		}
		start = end
	}
	if variable.Cell < windowSize {
		m.scalars.give(hole)
	} else {
		m.others.give(hole)
	}
}

// Value returns what a global variable holds now.
func (m *Machine) Value(variable *typed.Symbol) types.Datum {
	return m.datum(variable.Type, variable.Cell)
}

func (m *Machine) datum(t *types.Type, cell int) types.Datum {
	return types.Datum{Type: t, Cells: m.cells(cell, t.Size), Text: m.texts.text, Block: m.heap.Target}
}

// cells returns size cells from an address. One on the heap is a pointer plus an offset.
func (m *Machine) cells(address, size int) []int64 {
	if address >= heap.FirstPointer {
		return m.heap.Cells[heap.Address(int64(address)):][:size]
	}
	return m.memory[address : address+size]
}

// changing is cells for those that are about to change.
func (m *Machine) changing(address, size int) []int64 {
	if address >= heap.FirstPointer {
		m.heap.Preserve(heap.Address(int64(address)), size)
	} else {
		m.preserve(address, size)
	}
	return m.cells(address, size)
}
