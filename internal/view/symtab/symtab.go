// Package symtab takes symbols and gives the tables that a course draws of
// them: each block's names under its procedure, in Wirth's layout; the stack of
// tables at one line; and one table in which each name has its own stack.
package symtab

import (
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

const (
	deepestIndent = 8
	// One record may be written out for many names, and inside itself at every
	// level. Past this many such repeated rows, it is listed only the first time.
	mostRepeats = 1000
)

type table struct {
	*result.Table
	entries map[*typed.Routine]int
	classes map[*typed.Class]bool // that are listed, each with its methods
	listed  map[*types.Field]bool
	repeats int
}

// Table lists symbols and all that is declared inside them. Entries gives the
// address of each routine's p-code.
func Table(symbols []*typed.Symbol, entries map[*typed.Routine]int) *result.Table {
	t := table{entries: entries, classes: map[*typed.Class]bool{}, listed: map[*types.Field]bool{}}
	t.Table = result.NewTable("NAME", "KIND", "TYPE", "LEVEL", "ADDRESS", "SIZE", "USED").AlignRight(3, 4, 5)
	for _, symbol := range symbols {
		if symbol.Class != nil {
			t.classes[symbol.Class] = true
		}
	}
	for _, symbol := range symbols {
		if symbol.Routine == nil || !t.classes[symbol.Routine.Class] {
			t.addSymbol(symbol, symbol.Level)
		}
	}
	return t.Table
}

func indent(depth int) string { return strings.Repeat("  ", min(depth, deepestIndent)) }

func (t *table) addSymbol(symbol *typed.Symbol, depth int) {
	used := "no"
	if symbol.Used || symbol.Kind == typed.Result {
		used = "yes"
	}
	t.AddAt(PlaceOf(symbol), indent(depth)+symbol.Name, symbol.KindName(), TypeOf(symbol), strconv.Itoa(symbol.Level), addressOf(symbol, t.entries), sizeOf(symbol), used)
	switch {
	case symbol.Routine != nil:
		for _, inner := range symbol.Routine.Symbols {
			t.addSymbol(inner, depth+1)
		}
	case symbol.Class != nil:
		t.addClass(symbol.Class, depth+1)
	default:
		t.addInside(symbol.Type, depth+1, symbol.Kind == typed.TypeName)
	}
}

func addressOf(symbol *typed.Symbol, entries map[*typed.Routine]int) string {
	if symbol.Kind.Stored() {
		return strconv.Itoa(symbol.Address)
	}
	if entry, ok := entries[symbol.Routine]; ok {
		return strconv.Itoa(entry)
	}
	return ""
}

func sizeOf(symbol *typed.Symbol) string {
	switch {
	case symbol.Kind.Stored():
		return strconv.Itoa(symbol.Size())
	case symbol.Class != nil && symbol.Class.Object() != nil:
		return strconv.Itoa(symbol.Class.Object().Size)
	case symbol.Kind == typed.TypeName && symbol.Class == nil:
		return strconv.Itoa(symbol.Type.Size)
	case symbol.Routine != nil:
		return strconv.Itoa(symbol.Routine.FrameSize)
	}
	return ""
}

func (t *table) addPart(depth int, name, kind, typeName string, offset, size int) {
	t.Add(indent(depth)+source.Shorten(name, longestType), kind, typeName, "", "+"+strconv.Itoa(offset), strconv.Itoa(size))
}

// isTooMuch counts rows that repeat earlier ones. Past the limit it adds one row in their place.
func (t *table) isTooMuch(rows, depth int) bool {
	if t.repeats += rows; rows == 0 || t.repeats <= mostRepeats {
		return false
	}
	t.Add(indent(depth)+"…", "", "as above")
	return true
}

// addInside lists a record's fields where it is written out, and not where it is only named.
func (t *table) addInside(of *types.Type, depth int, declaredHere bool) {
	for ; of.Kind == types.ArrayKind && (of.Name == "" || declaredHere); declaredHere = false {
		of = of.Elem
	}
	if len(of.Fields) == 0 || of.Name != "" && !declaredHere {
		return
	}
	if first := &of.Fields[0]; !t.listed[first] || !t.isTooMuch(len(of.Fields), depth) {
		t.listed[first] = true
		t.addParts(of.Parts(), depth)
	}
}

func (t *table) addParts(parts types.Parts, depth int) {
	for _, field := range parts.Fields {
		kind := "field"
		if field.Selects != nil {
			kind = "tag"
		}
		t.addPart(depth, "."+field.Name, kind, brief(field.Type, false), field.Offset, field.Type.Size)
		t.addInside(field.Type, depth+1, false)
	}
	if parts.Choice == nil {
		return
	}
	for _, variant := range parts.Choice.Variants {
		t.addPart(depth, variant.String(), "variant", "", parts.Choice.Offset(), variant.Size)
		t.addParts(variant.Parts, depth+1)
	}
}

// addClass lists an object's cells, the class's own methods, and its VMT.
func (t *table) addClass(class *typed.Class, depth int) {
	if class.Object() == nil {
		return
	}
	t.addPart(depth, ".(vmt)", "field", "", 0, 1)
	fields, inherited, inheritedSlots := class.Object().Fields, 0, 0
	if parent := class.Parent; parent != nil {
		inherited, inheritedSlots = len(parent.Object().Fields), len(parent.Slots)
	}
	if t.isTooMuch(inherited, depth) {
		fields = fields[inherited:]
	}
	t.addParts(types.Parts{Fields: fields}, depth)
	for _, method := range class.Methods {
		t.addSymbol(method, depth)
	}
	onlyOwn := t.isTooMuch(max(0, inheritedSlots-1), depth)
	for slot, method := range class.Slots {
		if !onlyOwn || method.Routine.Class == class {
			t.Add(indent(depth)+"["+strconv.Itoa(slot)+"]", "slot", method.Routine.Name, "", addressOf(method, t.entries))
		}
	}
}

// PlaceOf returns where symbol is declared.
func PlaceOf(symbol *typed.Symbol) result.Place {
	return result.Place{Source: symbol.Source, Span: symbol.Span}
}
