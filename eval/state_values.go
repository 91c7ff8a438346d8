package eval

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/runtime/heap/report"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file writes the values of a state. The blocks of each type are made in
// a temporary array, so that a pointer is written as an element of that, and
// sharing and cycles need no care. A cell at a time is filled in all of them,
// which lets a "for" stand for a million links.

const (
	statementsPerEntry = 1000 // keeps the entries that fill a large array small
	shortestLoop       = 8
)

// A pool is the blocks of one type: those that are reachable, and then one for each that pointers dangle to.
type pool struct {
	name   string
	made   *types.Referent
	blocks []types.Datum
	size   int
}

// A slot is an element of a pool's array, from 1.
type slot struct {
	pool  *pool
	index int
}

type heapWriter struct {
	*stateWriter
	pools   []*pool
	slots   map[int64]slot // by pointer
	counter string
}

// values writes the heap and the variables, and all that had to wait for them.
func (w *stateWriter) values(symbols []*typed.Symbol) {
	h := &heapWriter{stateWriter: w, slots: map[int64]slot{}}
	h.gather()
	for _, p := range h.pools {
		h.allocate(p)
	}
	for _, p := range h.pools {
		h.fill(p)
	}
	for _, p := range h.pools {
		free := "dispose(%s[%s])"
		if p.made.Class != 0 {
			free = "%s[%s].Free"
		}
		h.repeat(len(p.blocks)+1, p.size, func(i string) string { return fmt.Sprintf(free, p.name, i) })
	}
	for _, symbol := range symbols {
		if !w.mustStayBuiltIn(symbol) {
			h.variable(symbol)
		}
	}
	w.flush()
	for _, symbol := range symbols {
		w.addMethods(symbol.Class)
	}
	for _, symbol := range symbols {
		if w.mustStayBuiltIn(symbol) {
			h.variable(symbol)
		}
	}
	w.flush()
}

func (h *heapWriter) gather() {
	byType := map[*types.Referent]*pool{}
	place := func(pointer int64, made *types.Referent) *pool {
		if byType[made] == nil {
			byType[made] = &pool{name: h.temporary(), made: made}
			h.pools = append(h.pools, byType[made])
		}
		p := byType[made]
		p.size++
		h.slots[pointer] = slot{p, p.size}
		return p
	}
	// A freed block is known only by the types of the pointers to it, of which the narrowest serves all.
	dangling, store := map[int64]*types.Referent{}, h.machine.Heap()
	noteDangling := func(d types.Datum) {
		for offset, t := range d.ScalarsOf(types.PointerKind) {
			if pointer := d.Cells[offset]; pointer != 0 && !store.Holds(pointer) && (dangling[pointer] == nil || t.Referent.Is(dangling[pointer])) {
				dangling[pointer] = t.Referent
			}
		}
	}
	roots := h.roots()
	for _, root := range roots {
		noteDangling(root.Value)
	}
	survey := report.New(store, h.machine.Text, roots)
	for pointer := range store.Blocks() {
		if survey.Reaches(pointer) {
			p, block := place(pointer, store.SiteOf(pointer).Referent), survey.Block(pointer)
			p.blocks = append(p.blocks, block)
			noteDangling(block)
		}
	}
	for _, pointer := range slices.Sorted(maps.Keys(dangling)) {
		place(pointer, dangling[pointer])
	}
}

func (h *heapWriter) allocate(p *pool) {
	if h.counter == "" {
		h.counter = h.temporary()
		h.emit("var %s;", h.counter)
	}
	element := p.made.Name
	if p.made.Class == 0 {
		element = "^" + element
	} else if p.made == types.TObject.Referent {
		element = h.typeText(types.TObject)
	}
	h.flush()
	h.emit("var %s: array[1..%d] of %s;", p.name, p.size, element)
	h.repeat(1, p.size, func(i string) string {
		if p.made.Class != 0 && len(h.scope.Spellings("new")) > 0 { // the class has no methods yet, so this is TObject's
			return fmt.Sprintf("%s[%s] := %s.Create", p.name, i, element)
		}
		return fmt.Sprintf("new(%s[%s])", p.name, i)
	})
}

// A store puts a value in one cell of a block. A pointer is the slot that it points to.
type store struct {
	index  int
	target slot
	value  types.Value
}

func (h *heapWriter) fill(p *pool) {
	type column struct {
		offset int
		path   string
		t      *types.Type
	}
	stores := map[column][]store{}
	for i, block := range p.blocks {
		for offset, t := range block.Scalars() {
			if cell := block.Cells[offset]; cell != 0 {
				s := store{index: i + 1}
				if t.Kind == types.PointerKind {
					s.target = h.slots[cell]
				} else {
					s.value = block.Part(t, offset).Scalar()
				}
				c := column{offset, pathTo(block, offset), t}
				stores[c] = append(stores[c], s)
			}
		}
	}
	// In order of offset, a tag comes before the cells that it shares out.
	columns := slices.SortedFunc(maps.Keys(stores), func(a, b column) int { return cmp.Or(a.offset-b.offset, strings.Compare(a.path, b.path)) })
	for _, c := range columns {
		path := c.path
		if p.made.Class == 0 {
			path = "^" + path
		}
		for rest := stores[c]; len(rest) > 0 && !h.stopped; {
			first, length, step := rest[0], run(rest, c.t), 0
			if length < shortestLoop {
				length = 1
			} else {
				step = rest[1].number() - first.number()
			}
			h.repeat(first.index, first.index+length-1, func(i string) string {
				return fmt.Sprintf("%s[%s]%s := %s", p.name, i, path, h.value(first, c.t, step, i))
			})
			rest = rest[length:]
		}
	}
}

// number is what may count up or down along a run: an integer, or the index of a slot.
func (s store) number() int { return s.target.index + int(s.value.Int) }

// run returns how many stores are to blocks in a row, and of values that are equal or count by one.
func run(stores []store, t *types.Type) int {
	const small = 1 << 30
	first, n := stores[0], 1
	for ; n < len(stores); n++ {
		s, step := stores[n], stores[1].number()-first.number()
		counts := step*step == 1 && (t.Kind == types.PointerKind || t.Kind == types.IntegerKind)
		if s.index != first.index+n || s.target.pool != first.target.pool || max(s.value.Int, first.value.Int) > small || min(s.value.Int, first.value.Int) < -small ||
			s.value.Text != first.value.Text || math.Float64bits(s.value.Real) != math.Float64bits(first.value.Real) ||
			step != 0 && !counts || s.number() != first.number()+n*step {
			break
		}
	}
	return n
}

// value writes what a run that starts with first stores in the block numbered i.
func (h *heapWriter) value(first store, t *types.Type, step int, i string) string {
	number := strconv.Itoa(first.number())
	if step != 0 {
		number = fmt.Sprintf("%d %c %s", first.number()-step*first.index, "- +"[step+1], i)
	}
	switch {
	case first.target.pool != nil:
		return first.target.pool.name + "[" + number + "]"
	case step != 0:
		return number
	}
	return h.literal(t, first.value)
}

// variable writes the cells of a variable that its declaration leaves at zero.
func (h *heapWriter) variable(symbol *typed.Symbol) {
	if !h.written[symbol] {
		h.flush()
		h.declare(symbol)
	}
	if symbol.Kind != typed.Variable || symbol.Fixed || symbol.Type.Scalar() && symbol.Type.Kind != types.PointerKind {
		return
	}
	d := h.Datum(symbol)
	for offset, t := range d.Scalars() {
		if cell := d.Cells[offset]; cell != 0 && !h.stopped {
			s := store{value: d.Part(t, offset).Scalar()}
			if t.Kind == types.PointerKind {
				s = store{target: h.slots[cell]}
			}
			h.statement(symbol.Name + pathTo(d, offset) + " := " + h.value(s, t, 0, ""))
		}
	}
}

// pathTo is Path as source, in which the least integer is no literal.
func pathTo(d types.Datum, offset int) string {
	path, _ := d.Path(offset, nil)
	return strings.ReplaceAll(path, strconv.FormatInt(math.MinInt64, 10), types.IntegerLiteral(math.MinInt64))
}

// repeat writes a statement for each index from first to last.
func (h *heapWriter) repeat(first, last int, statement func(index string) string) {
	if first == last {
		h.statement(statement(strconv.Itoa(first)))
	} else if first < last {
		h.statement(fmt.Sprintf("for %s := %d to %d do %s", h.counter, first, last, statement(h.counter)))
	}
}

func (w *stateWriter) statement(text string) {
	if w.statements = append(w.statements, text); len(w.statements) == statementsPerEntry {
		w.flush()
	}
}

func (w *stateWriter) flush() {
	if len(w.statements) > 0 {
		w.emit("begin\n  %s\nend;", strings.Join(w.statements, ";\n  "))
		w.statements = w.statements[:0]
	}
}
