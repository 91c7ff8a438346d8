package engine

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	// A string's cell holds this tag and an index. Cells have no types at run
	// time, so the collector keeps any string whose handle it sees; the tag
	// makes it unlikely that a number looks like one. The empty string is 0.
	handleTag  = 0x5A17 << 48
	handleMask = 1<<48 - 1

	textOverhead   = 32 // bytes that a string costs beside its characters
	leastCollected = 1 << 20
	leastGrown     = 256 // bytes; a shorter string is cheaper to copy
)

type texts struct {
	table     []text
	vacant    []int
	bytes     int64
	collectAt int64
	epoch     int // counts collections
	cursor    cursor
}

type text struct {
	content string
	length  int // in characters
	// builder holds content and has room after it, until a join takes that
	// room. So a string that grows at its end is not copied each time.
	builder *strings.Builder
}

// A cursor remembers the last character found, so that a walk along a string
// with wide characters takes linear time.
type cursor struct {
	handle        int64
	index, offset int
}

func (t *texts) entry(handle int64) text {
	if handle == 0 {
		return text{}
	}
	return t.table[handle&handleMask]
}

func (t *texts) text(handle int64) string { return t.entry(handle).content }

// roomForText makes room for a string of size bytes. It may free any string
// whose handle is in no cell.
func (m *Machine) roomForText(size int) error {
	cells := (size + textOverhead) / cellSize
	if m.texts.bytes+int64(size) > max(m.texts.collectAt, leastCollected) {
		m.collect()
	}
	if fits := func() bool { return m.room(m.stackTop()) > cells }; !fits() && !m.makeRoom(fits) {
		return m.outOfMemory("the strings")
	}
	return nil
}

func (m *Machine) addText(content string, length int) int64 {
	if content == "" {
		return 0
	}
	t := &m.texts
	index := len(t.table)
	if n := len(t.vacant); n > 0 {
		index, t.vacant = t.vacant[n-1], t.vacant[:n-1]
		t.table[index] = text{content: content, length: length}
	} else {
		t.table = append(t.table, text{content: content, length: length})
	}
	t.bytes += int64(len(content) + textOverhead)
	m.stackEnd = min(m.stackEnd, m.stackEnd+m.room(m.stackEnd))
	return handleTag | int64(index)
}

func (m *Machine) newText(content string) (int64, error) {
	if err := m.roomForText(len(content)); err != nil {
		return 0, err
	}
	return m.addText(content, utf8.RuneCountInString(content)), nil
}

func (m *Machine) join(left, right int64) (int64, error) {
	if left == 0 || right == 0 {
		return left | right, nil
	}
	a, b := m.texts.entry(left), m.texts.entry(right)
	if err := m.roomForText(len(a.content) + len(b.content)); err != nil {
		return 0, err
	}
	if len(a.content) < leastGrown {
		return m.addText(a.content+b.content, a.length+b.length), nil
	}
	builder := a.builder
	if builder == nil {
		builder = &strings.Builder{}
		builder.Grow(len(a.content) + len(b.content))
		builder.WriteString(a.content)
	}
	builder.WriteString(b.content)
	joined := m.addText(builder.String(), a.length+b.length)
	m.texts.table[left&handleMask].builder, m.texts.table[joined&handleMask].builder = nil, builder
	return joined, nil
}

// character returns the index-th character of a string, counting from 1.
func (m *Machine) character(handle, index int64) (int64, error) {
	t, at := m.texts.entry(handle), &m.texts.cursor
	switch {
	case t.length == 0:
		return 0, fmt.Errorf("index %d is outside the string, which is empty", index)
	case index < 1 || index > int64(t.length):
		return 0, fmt.Errorf("index %d is outside the string's bounds 1..%d", index, t.length)
	case t.length == len(t.content):
		*at = cursor{handle, int(index), int(index) - 1}
	case at.handle != handle || int(index) < at.index/2:
		*at = cursor{handle, 1, 0}
	}
	for ; at.index < int(index); at.index++ {
		_, size := utf8.DecodeRuneInString(t.content[at.offset:])
		at.offset += size
	}
	for ; at.index > int(index); at.index-- {
		_, size := utf8.DecodeLastRuneInString(t.content[:at.offset])
		at.offset -= size
	}
	r, _ := utf8.DecodeRuneInString(t.content[at.offset:])
	return m.newText(string(r))
}

// stackTop returns the end of the cells that are in use.
func (m *Machine) stackTop() int {
	if m.frame == 0 {
		return max(m.stackBase()+m.entry.spare, m.argumentsEnd)
	}
	return m.frame + m.at.owner.size
}

// makeRoom frees strings until fits holds. As a last resort it gives up the
// oldest undo records, which may be all that keeps a string alive.
func (m *Machine) makeRoom(fits func() bool) bool {
	if m.collect(); fits() {
		return true
	}
	held := m.texts.bytes
	live, _ := m.mark(nil)
	m.texts.bytes = 0
	for i, t := range m.texts.table {
		if live[i] {
			m.texts.bytes += int64(len(t.content) + textOverhead)
		}
	}
	helps := fits()
	for m.texts.bytes = held; helps && !fits(); m.collect() {
		for range (len(m.past) + 1) / 2 {
			m.forgetOldest()
		}
	}
	return helps
}

// mark finds the strings that the program or the given undo records can reach.
func (m *Machine) mark(past []*checkpoint) (live []bool, scanned int) {
	live = make([]bool, len(m.texts.table))
	if len(live) == 0 {
		return nil, 0
	}
	scan := func(cells []int64) {
		scanned += len(cells)
		for _, cell := range cells {
			if index := uint64(cell ^ handleTag); index < uint64(len(live)) {
				live[index] = m.texts.table[index].length > 0
			}
		}
	}
	scan(m.memory[:m.entry.size])
	scan(m.memory[firstScalar:m.scalars.top])
	scan(m.memory[windowSize:min(m.stackTop(), len(m.memory))])
	for _, record := range append([]*checkpoint{{saved: m.saved}}, past...) {
		for _, saved := range record.saved {
			if saved.cells != nil {
				scan(saved.cells[:])
			}
		}
	}
	return live, scanned
}

func (m *Machine) collect() {
	t := &m.texts
	live, scanned := m.mark(m.past)
	for i, old := range t.table {
		if !live[i] && old.length > 0 {
			t.bytes -= int64(len(old.content) + textOverhead)
			t.table[i], t.vacant = text{}, append(t.vacant, i)
		}
	}
	// Waiting for as much garbage as was scanned keeps the total cost linear.
	t.collectAt = t.bytes + max(t.bytes, int64(scanned+len(t.table))*cellSize, leastCollected)
	t.epoch, t.cursor = t.epoch+1, cursor{}
}
