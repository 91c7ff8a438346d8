package pmachine

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"pl0i/internal/pcode"
	"pl0i/internal/typed/types"
)

const (
	// A string's cell is 0 if it is empty, and otherwise firstHandle plus its
	// place in the table. Cells have no types, so any that looks like a handle
	// keeps its string alive; few numbers do.
	firstHandle    = 0x70C0 << 48
	stringOverhead = 56 // bytes, beside the characters
	leastGarbage   = 1 << 20
)

type stringTable struct {
	all       []str
	free      []int
	constants map[*pcode.Operand]int64 // the cell of each LDS that has run, which is never freed
	bytes     int64
	sweepAt   int64
	// lent gives the strings of the machine that lent the heap and the globals.
	// Their cells serve as they are, and those that have been read are remembered.
	lent     func(cell int64) string
	borrowed map[int64]*str
}

type str struct {
	text   string
	length int    // in characters
	runes  []rune // made when text, with wide characters in it, is first indexed
}

func (s *str) bytes() int64 { return int64(len(s.text) + 4*len(s.runes) + stringOverhead) }

func (t *stringTable) clone() stringTable {
	return stringTable{all: slices.Clone(t.all), free: slices.Clone(t.free), constants: maps.Clone(t.constants), bytes: t.bytes, sweepAt: t.sweepAt, lent: t.lent}
}

// own returns the string of this table that cell stands for, or nil.
func (t *stringTable) own(cell int64) *str {
	if i := uint64(cell - firstHandle); i < uint64(len(t.all)) && t.all[i].length > 0 {
		return &t.all[i]
	}
	return nil
}

func (t *stringTable) find(cell int64) (*str, error) {
	if cell == 0 {
		return &str{}, nil
	}
	if s := cmp.Or(t.own(cell), t.borrowed[cell]); s != nil {
		return s, nil
	}
	if t.lent == nil {
		return nil, fmt.Errorf("the cell holds %d, which is no string", cell)
	}
	if t.borrowed == nil {
		t.borrowed = map[int64]*str{}
	}
	text := t.lent(cell)
	t.borrowed[cell] = &str{text: text, length: utf8.RuneCountInString(text)}
	return t.borrowed[cell], nil
}

func (t *stringTable) text(cell int64) string {
	if s, err := t.find(cell); err == nil {
		return s.text
	}
	return ""
}

// makeRoom reports whether so many cells, and more bytes of strings, fit in the
// limit. It frees strings first, and then the history that keeps others alive.
func (m *Machine) makeRoom(cells int, more int64) bool {
	fits := func() bool { return int64(cells)*cellSize+m.besideStack()+more <= m.options.MaxMemory }
	if m.strings.bytes > 0 && (!fits() || more > 0 && m.strings.bytes+more > max(m.strings.sweepAt, leastGarbage)) {
		m.sweep()
	}
	for !fits() && m.strings.bytes > 0 && m.history != nil && len(m.history.marks) > 1 {
		m.history.forget(len(m.history.marks) / 2)
		m.sweep()
	}
	return fits()
}

// sweep frees the strings that no cell holds.
func (m *Machine) sweep() {
	t := &m.strings
	live := make([]bool, len(t.all))
	mark := func(cell int64) {
		if i := uint64(cell - firstHandle); i < uint64(len(live)) {
			live[i] = true
		}
	}
	cells := m.cells[:m.used()]
	if m.history != nil {
		cells = m.cells // stepping back revives those above the top
		for _, w := range m.history.writes {
			mark(w.old)
		}
	}
	searched := 0
	markAll := func(cells []int64) bool {
		for _, cell := range cells {
			mark(cell)
		}
		searched += len(cells)
		return true
	}
	markAll(cells)
	markAll(m.Shown.Cells)
	m.queue.Contents()(markAll)
	made, forgotten := m.Marks()
	m.Heap().Contents(made - forgotten)(markAll)
	for _, cell := range t.constants {
		mark(cell)
	}
	m.work += searched
	for i := range t.all {
		if s := &t.all[i]; s.length > 0 && !live[i] {
			t.bytes -= s.bytes()
			*s = str{}
			t.free = append(t.free, i)
		}
	}
	// The next sweep waits for garbage in proportion to this one's work.
	t.sweepAt = 2*t.bytes + int64(searched+len(live))*cellSize + leastGarbage
}

// charge counts bytes of strings against the limit.
func (m *Machine) charge(bytes int) error {
	if !m.makeRoom(max(m.T+1, m.kept), int64(bytes)) {
		return m.outOfMemory("the strings")
	}
	m.strings.bytes += int64(bytes)
	m.work += bytes
	m.room = min(m.room, m.cellsAllowed())
	return nil
}

// add enters a string that has been charged for, and returns its cell.
func (t *stringTable) add(s str) int64 {
	i := len(t.all)
	if n := len(t.free); n > 0 {
		i, t.free = t.free[n-1], t.free[:n-1]
		t.all[i] = s
	} else {
		t.all = append(t.all, s)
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
	return m.strings.add(str{text: text, length: utf8.RuneCountInString(text)}), nil
}

// loadString is LDS.
func (m *Machine) loadString(constant *pcode.Operand) error {
	cell, known := m.strings.constants[constant]
	if !known {
		var err error
		if cell, err = m.newString(constant.Text); err != nil {
			return err
		}
		if m.strings.constants == nil {
			m.strings.constants = map[*pcode.Operand]int64{}
		}
		m.strings.constants[constant] = cell
	}
	m.push(cell)
	return nil
}

// operateOnStrings is SOP.
func (m *Machine) operateOnStrings(operation int64) error {
	a, err := m.strings.find(m.top(1))
	if err != nil {
		return err
	}
	b, err := m.strings.find(m.top(0))
	switch {
	case err != nil:
		return err
	case operation != pcode.Add:
		m.work += len(a.text)
		m.replace(2, compare(operation, a.text, b.text))
	case a.length == 0:
		m.replace(2, m.top(0))
	case b.length == 0:
		m.T--
	default:
		if err := m.charge(len(a.text) + len(b.text) + stringOverhead); err != nil {
			return err
		}
		m.replace(2, m.strings.add(str{text: a.text + b.text, length: a.length + b.length}))
	}
	return nil
}

// character is CHA.
func (m *Machine) character() error {
	s, err := m.strings.find(m.top(1))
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
