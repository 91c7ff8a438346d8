package debugger

import (
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A watch is a variable's name, with a path if only a part of it is meant. In a
// listing it is a cell. One on the heap is the size cells from address, which
// its name meant when it was set.
type watch struct {
	name, path string
	address    int64
	size       int
}

func (w watch) String() string { return w.name + w.path }

// parseWatch puts text in the form that a change is shown in.
func (d *Debugger) parseWatch(text string) watch {
	text = strings.NewReplacer("][", ", ", ",", ", ").Replace(strings.Join(strings.Fields(text), ""))
	if _, err := strconv.Atoi(text); err == nil && d.isListing() {
		text = stackName + "[" + text + "]"
	}
	end := strings.IndexAny(text+".", "[.")
	return watch{name: text[:end], path: text[end:]}
}

// covers reports whether w includes the scalar at path in the variable name.
func (w watch) covers(name, path string) bool {
	prefix := strings.TrimSuffix(w.path, "]")
	if w.size > 0 || w.name != name || len(path) < len(prefix) || !strings.EqualFold(path[:len(prefix)], prefix) {
		return false
	}
	return len(path) == len(prefix) || strings.IndexByte("[],.", path[len(prefix)]) >= 0
}

// variables yields the variables of every block, as a watch may be set before its block runs.
func (d *Debugger) variables(yield func(*typed.Symbol) bool) {
	for _, stage := range d.Stages {
		blocks := [][]*typed.Symbol{stage.Declared}
		for routine := range stage.Program.Blocks {
			blocks = append(blocks, routine.Symbols)
		}
		for _, symbol := range slices.Concat(blocks...) {
			if symbol.Kind.Stored() && !yield(symbol) {
				return
			}
		}
	}
}

func setWatch(c *call) error {
	w := c.parseWatch(c.argument())
	if w.name == "" {
		return c.usageError("the name of a variable is missing")
	}
	if onHeap, err := c.watchHeap(w); onHeap {
		return err
	}
	candidates := slices.Collect(c.variables)
	if c.isListing() {
		candidates = []*typed.Symbol{stackVariable(types.MaxSize)}
	}
	found := named(candidates, w.name)
	switch {
	case len(found) == 0 && c.isListing():
		return c.errorAt(c.rest, "a listing has no names").WithHint(`watch a cell of the stack, as in "watch s[3]"`).Err()
	case len(found) == 0:
		return c.errorAt(c.rest, "the program has no variable %s", source.Quote(w.name)).WithHint(suggest(candidates, w.name)).Err()
	case !slices.ContainsFunc(found, func(s *typed.Symbol) bool { return extentOf(s.Type, w.path).size > 0 }):
		return c.errorAt(c.rest, "%s has no part %s", source.Quote(w.name), source.Quote(w.path)).
			WithHint(`write an index as a number, as in "a[2]"`).Err()
	}
	w.name = found[0].Name
	if !slices.Contains(c.watches, w) {
		c.watches = append(c.watches, w)
	}
	return c.remark("will stop when " + w.String() + " changes")
}

// watchHeap sets w, if it is a place on the heap in the selected frame.
func (c *call) watchHeap(w watch) (onHeap bool, err error) {
	v := c.viewFrom(c.frame(), "")
	checked, err := v.check(c)
	if err != nil {
		return strings.ContainsAny(c.argument(), "^↑"), err
	}
	place := checked.Body.Body[0].(*typed.Show).Value
	if root := typed.Root(place); typed.OnHeap(place) == nil && (root == nil || v.places[root.Symbol] < c.freeCell(c.frame()) || root.Symbol.Kind != typed.Reference) {
		return false, nil
	}
	aside, err := c.evaluate(v, pcode.Unit{Entry: checked, Locate: true})
	if err != nil {
		return true, err
	}
	w.size = place.About().Type.Size
	w.address = aside.Cell(aside.T - w.size - 1)
	name, t := c.machine.HeapName(w.address, place.About().Type)
	if t == nil {
		return true, c.errorAt(c.rest, "this is no place of the program's: the expression itself made its block").Err()
	}
	if !slices.Contains(c.watches, w) {
		c.watches = append(c.watches, w)
	}
	return true, c.remark("will stop when " + name + " changes")
}

// named returns the symbols that are spelt name or, if none is, differ from it only in case.
func named(symbols []*typed.Symbol, name string) []*typed.Symbol {
	var exact, folded []*typed.Symbol
	for _, symbol := range symbols {
		if symbol.Name == name {
			exact = append(exact, symbol)
		} else if strings.EqualFold(symbol.Name, name) {
			folded = append(folded, symbol)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return folded
}

func suggest(symbols []*typed.Symbol, name string) string {
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		names[i] = symbol.Name
	}
	slices.Sort(names)
	return spell.Hint(spell.Nearest(name, slices.Values(names)))
}

// An extent is the cells of a part of a variable.
type extent struct{ offset, size int }

type watchedPart struct {
	of   *types.Type
	path string
}

// reaches reports whether w can include a cell of variable, whichever variants
// are active. It is asked for every cell that a long copy changes.
func (d *Debugger) reaches(w watch, variable *typed.Symbol, offset int) bool {
	if w.size > 0 || w.name != variable.Name {
		return false
	}
	part := watchedPart{variable.Type, w.path}
	e, known := d.extents[part]
	if !known {
		e = extentOf(part.of, part.path)
		d.extents[part] = e
	}
	return e.offset <= offset && offset < e.offset+e.size
}

// extentOf finds path, such as "[2, 3].x", in a t. It has no cells if there is no such part.
func extentOf(t *types.Type, path string) extent {
	offset := 0
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return strings.ContainsRune("[], .", r) }) {
		if field := slices.IndexFunc(t.Fields, func(f types.Field) bool { return strings.EqualFold(f.Name, step) }); field >= 0 {
			t, offset = t.Fields[field].Type, offset+t.Fields[field].Offset
			continue
		}
		if t.Kind != types.ArrayKind {
			return extent{}
		}
		index, known := indexNamed(t.Index, step)
		if !known || !t.Contains(index) {
			return extent{}
		}
		t, offset = t.Elem, offset+int(index-t.Low)*t.Elem.Size
	}
	if strings.Count(path, "[") != strings.Count(path, "]") {
		return extent{}
	}
	return extent{offset, t.Size}
}

func indexNamed(t *types.Type, word string) (index int64, known bool) {
	switch t {
	case types.Integer:
		index, err := strconv.ParseInt(word, 10, 64)
		return index, err == nil
	case types.Boolean:
		index = int64(slices.Index([]string{"false", "true"}, typed.Fold(word)))
		return index, index >= 0
	}
	return t.Constant(word)
}
