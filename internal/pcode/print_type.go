package pcode

import (
	"errors"
	"strconv"
	"strings"

	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// The words that start the two kinds of line which are no instructions.
const (
	typeWord = "TYP"
	vmtWord  = "VMT"
)

// Named types can nest so that writing one out doubles at every level.
const mostTypeBytes = 1 << 24

var errHugeType = errors.New("a type has too many parts to be written out in a listing")

// A typeWriter writes types so that a listing stands alone. Arrays and records
// are written out. An enumeration, a class and what a pointer points to are only
// named, and declared at the end. A range is its base, as RNG does its checks.
type typeWriter struct {
	written   map[*types.Type]string
	referents map[*types.Referent]string
	taken     map[string]int  // how many types have wanted each name
	waiting   []func() string // the declarations of the names given so far
	bytes     int
}

func newTypeWriter() typeWriter {
	w := typeWriter{written: map[*types.Type]string{}, referents: map[*types.Referent]string{types.TObject.Referent: "TObject"}, taken: map[string]int{"record": 1, "class": 1}}
	for name := range builtinTypes() {
		w.taken[typed.Fold(name)] = 1
	}
	return w
}

func (w *typeWriter) isHuge() bool { return w.bytes > mostTypeBytes }

func (w *typeWriter) write(t *types.Type) string {
	t = t.Base()
	text, known := w.written[t]
	if !known && !w.isHuge() {
		text = w.structure(t)
		w.written[t] = text
	}
	return text
}

// part is write for a type inside another, whose text it becomes a part of.
func (w *typeWriter) part(t *types.Type) string {
	text := w.write(t)
	if w.bytes += len(text); w.isHuge() {
		return ""
	}
	return text
}

func (w *typeWriter) structure(t *types.Type) string {
	switch {
	case t.Kind == types.EnumKind:
		return w.declare(t.Name, func() string { return t.Structure(w.part) })
	case t.IsClass():
		return w.referent(t.Referent)
	case t.Referent != nil:
		return "^" + w.referent(t.Referent)
	case t.Kind == types.ArrayKind:
		var bounds []string
		for more := true; more; more = t.Kind == types.ArrayKind && t.Name == "" {
			bounds, t = append(bounds, types.IntegerLiteral(t.Low)+".."+types.IntegerLiteral(t.High)), t.Elem
		}
		return "array[" + strings.Join(bounds, ", ") + "] of " + w.part(t)
	}
	return t.Structure(w.part)
}

func (w *typeWriter) referent(r *types.Referent) string {
	name, known := w.referents[r]
	switch {
	case known:
	case r.Class != 0:
		name = w.declare(r.Name, func() string { return w.class(r) })
	case r.Type == nil: // it still waits, so there is no such block
		name = types.Integer.Name
	case builtinTypes()[r.Name] == r.Type:
		name = r.Name
	case r.Type.Kind == types.EnumKind:
		name = w.write(r.Type)
	default:
		name = w.declare(r.Name, func() string { return w.part(r.Type) })
	}
	w.referents[r] = name
	return name
}

func (w *typeWriter) class(r *types.Referent) string {
	if r.Type == nil {
		return "class(TObject) end"
	}
	var fields []string
	for _, field := range r.Type.Fields[len(r.Parent.Type.Fields):] {
		fields = append(fields, " "+field.Name+": "+w.part(field.Type))
	}
	return "class(" + w.referent(r.Parent) + ")" + strings.Join(fields, ";") + " end"
}

// declare returns a name like wanted that no other type of the listing has.
func (w *typeWriter) declare(wanted string, definition func() string) string {
	name := wanted
	for w.taken[typed.Fold(name)] > 0 {
		w.taken[typed.Fold(wanted)]++
		name = wanted + "_" + strconv.Itoa(w.taken[typed.Fold(wanted)])
	}
	w.taken[typed.Fold(name)]++
	w.waiting = append(w.waiting, func() string { return name + " = " + definition() })
	return name
}

func (w *typeWriter) declarations() (all []string) {
	for i := 0; i < len(w.waiting); i++ { // one may name more
		all = append(all, w.waiting[i]())
	}
	return all
}
