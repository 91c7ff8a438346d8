package engine

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"unicode/utf8"
	"unsafe"
)

const (
	// A string's cell holds a tag and an index, and the empty string is 0. Cells
	// have no types at run time, so any that has the tag is taken for a string.
	handleMask = 1<<28 - 1

	textOverhead   = 32 // bytes that a string costs beside its characters
	leastCollected = 1 << 20
	leastGrown     = 256 // bytes; a shorter string is cheaper to copy
)

// newHandleTag draws the tag at random, so that no program can hold a number that looks like a handle.
func newHandleTag() int64 { return (rand.Int64() | 1<<62) &^ handleMask }

type texts struct {
	tag       int64
	constants map[textIdentity]int64 // the long ones that have a handle now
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

// A textIdentity tells one string from others without reading it.
type textIdentity struct {
	data *byte
	size int
}

// A cursor remembers the last character found, so that a walk along a string
// with wide characters takes linear time.
type cursor struct {
	handle        int64
	index, offset int
}

func (t *texts) entry(handle int64) text {
	if !t.holds(handle) {
		return text{}
	}
	return t.table[handle&handleMask]
}

func (t *texts) text(handle int64) string { return t.entry(handle).content }

func (t *texts) holds(cell int64) bool {
	index := uint64(cell ^ t.tag)
	return index < uint64(len(t.table)) && t.table[index].length > 0
}

// sameValue reports whether two cells are equal, or are handles of equal strings.
func (t *texts) sameValue(a, b int64) bool {
	return a == b || t.holds(a) && t.holds(b) && t.text(a) == t.text(b)
}

// roomForText makes room for a string of size bytes. It may free any string
// whose handle is in no cell.
func (m *Machine) roomForText(size int) error {
	cells := (size + textOverhead) / cellSize
	if m.texts.bytes+int64(size) > max(m.texts.collectAt, leastCollected) {
		m.collect()
		m.texts.collectAt += 2 * int64(size) // or a long string would set off the next collection too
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
	m.shareRoom()
	return t.tag | int64(index)
}

func (m *Machine) newText(content string) (int64, error) {
	if err := m.roomForText(len(content)); err != nil {
		return 0, err
	}
	return m.addText(content, utf8.RuneCountInString(content)), nil
}

// constantText is newText for a constant, whose many uses share one handle if it is long.
func (m *Machine) constantText(content string) (handle int64, err error) {
	if len(content) < leastGrown {
		return m.newText(content)
	}
	identity := textIdentity{unsafe.StringData(content), len(content)}
	if handle = m.texts.constants[identity]; handle != 0 {
		return handle, nil
	}
	if handle, err = m.newText(content); m.texts.constants == nil {
		m.texts.constants = map[textIdentity]int64{}
	}
	m.texts.constants[identity] = handle
	return handle, err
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
			if m.texts.holds(cell) {
				live[cell&handleMask] = true
			}
		}
	}
	scan(m.memory[:m.entry.size])
	scan(m.memory[firstScalar:m.scalars.top])
	scan(m.memory[windowSize:min(m.stackTop(), len(m.memory))])
	scan(m.shown.Cells)
	if m.event != nil {
		scan(m.event.Arguments)
	}
	for arguments := range m.queue.Contents() {
		scan(arguments)
	}
	for cells := range m.heap.Contents(len(past) + 1) {
		scan(cells)
	}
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
	maps.DeleteFunc(t.constants, func(_ textIdentity, handle int64) bool { return !t.holds(handle) })
	// Waiting for as much garbage as was scanned keeps the total cost linear.
	t.collectAt = t.bytes + max(t.bytes, int64(scanned+len(t.table))*cellSize, leastCollected)
	t.epoch, t.cursor = t.epoch+1, cursor{}
}
