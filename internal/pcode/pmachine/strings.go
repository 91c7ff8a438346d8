package pmachine

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"pl0i/internal/pcode"
	"pl0i/internal/typed/types"
)

const (
	// A string's cell is 0 if it is empty, and otherwise firstHandle plus its
	// place in the heap. Cells have no types, so any that looks like a handle
	// keeps its string alive; few numbers do.
	firstHandle    = 0x70C0 << 48
	stringOverhead = 56 // bytes, beside the characters
	leastGarbage   = 1 << 20
)

type heap struct {
	strings []str
	free    []int
	bytes   int64
	sweepAt int64
}

type str struct {
	text   string
	length int    // in characters
	runes  []rune // made when text, with wide characters in it, is first indexed
}

func (s *str) bytes() int64 { return int64(len(s.text) + 4*len(s.runes) + stringOverhead) }

func (h *heap) clone() heap {
	return heap{strings: slices.Clone(h.strings), free: slices.Clone(h.free), bytes: h.bytes, sweepAt: h.sweepAt}
}

func (h *heap) find(cell int64) (*str, error) {
	if cell == 0 {
		return &str{}, nil
	}
	if i := uint64(cell - firstHandle); i < uint64(len(h.strings)) && h.strings[i].length > 0 {
		return &h.strings[i], nil
	}
	return nil, fmt.Errorf("the cell holds %d, which is no string", cell)
}

func (h *heap) text(cell int64) string {
	if s, err := h.find(cell); err == nil {
		return s.text
	}
	return ""
}

// makeRoom reports whether so many cells, and more bytes of strings, fit in the
// limit. It frees strings first, and then the history that keeps others alive.
func (m *Machine) makeRoom(cells int, more int64) bool {
	fits := func() bool { return int64(cells)*cellSize+m.heap.bytes+more <= m.options.MaxMemory }
	if !fits() || more > 0 && m.heap.bytes+more > max(m.heap.sweepAt, leastGarbage) {
		m.sweep()
	}
	for !fits() && m.heap.bytes > 0 && m.history != nil && len(m.history.marks) > 1 {
		m.history.forget(len(m.history.marks) / 2)
		m.sweep()
	}
	return fits()
}

// sweep frees the strings that no cell holds.
func (m *Machine) sweep() {
	h := &m.heap
	live := make([]bool, len(h.strings))
	mark := func(cell int64) {
		if i := uint64(cell - firstHandle); i < uint64(len(live)) {
			live[i] = true
		}
	}
	cells := m.cells[:min(max(m.T, m.kept), len(m.cells))]
	if m.history != nil {
		cells = m.cells // stepping back revives those above the top
		for _, w := range m.history.writes {
			mark(w.old)
		}
	}
	for _, cell := range cells {
		mark(cell)
	}
	for i := range h.strings {
		if s := &h.strings[i]; s.length > 0 && !live[i] {
			h.bytes -= s.bytes()
			*s = str{}
			h.free = append(h.free, i)
		}
	}
	// The next sweep waits for garbage in proportion to this one's work.
	h.sweepAt = 2*h.bytes + int64(len(cells)+len(live))*cellSize + leastGarbage
}

// charge counts bytes of strings against the limit.
func (m *Machine) charge(bytes int) error {
	if !m.makeRoom(max(m.T+1, m.kept), int64(bytes)) {
		return m.outOfMemory("the strings")
	}
	m.heap.bytes += int64(bytes)
	m.room = min(m.room, m.cellsAllowed())
	return nil
}

// add enters a string that has been charged for, and returns its cell.
func (h *heap) add(s str) int64 {
	i := len(h.strings)
	if n := len(h.free); n > 0 {
		i, h.free = h.free[n-1], h.free[:n-1]
		h.strings[i] = s
	} else {
		h.strings = append(h.strings, s)
	}
	return firstHandle + int64(i)
}

func (m *Machine) newString(text string) (int64, error) {
	if text == "" {
		return 0, nil
	}
	if err := m.charge(len(text) + stringOverhead); err != nil {
		return 0, err
	}
	return m.heap.add(str{text: text, length: utf8.RuneCountInString(text)}), nil
}

// operateOnStrings is SOP.
func (m *Machine) operateOnStrings(operation int64) error {
	a, err := m.heap.find(m.top(1))
	if err != nil {
		return err
	}
	b, err := m.heap.find(m.top(0))
	switch {
	case err != nil:
		return err
	case operation != pcode.Add:
		m.replace(2, compare(operation, a.text, b.text))
	case a.length == 0 || b.length == 0:
		m.replace(2, m.top(1)+m.top(0)) // the empty string's cell is 0
	default:
		if err := m.charge(len(a.text) + len(b.text) + stringOverhead); err != nil {
			return err
		}
		m.replace(2, m.heap.add(str{text: a.text + b.text, length: a.length + b.length}))
	}
	return nil
}

// character is CHA.
func (m *Machine) character() error {
	s, err := m.heap.find(m.top(1))
	index := m.top(0)
	switch {
	case err != nil:
		return err
	case s.length == 0:
		return fmt.Errorf("index %d is outside the string, which is empty", index)
	case index < 1 || index > int64(s.length):
		return fmt.Errorf("index %d is outside the string's bounds 1..%d", index, s.length)
	case s.length == len(s.text):
		return m.give(2, types.String, types.Value{Text: string(rune(s.text[index-1]))})
	case s.runes == nil:
		if err := m.charge(4 * s.length); err != nil {
			return err
		}
		s.runes = []rune(s.text)
	}
	return m.give(2, types.String, types.Value{Text: string(s.runes[index-1])})
}
