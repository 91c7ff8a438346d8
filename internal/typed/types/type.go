// Package types describes the types of the language, their layout in cells,
// and how their values are written. Every scalar takes one 64-bit cell, and an
// array or record is its elements side by side.
package types

import (
	"fmt"
	"slices"
	"strings"
)

// A Kind is the family of a type.
type Kind uint8

// The kinds. An expression with a mistake in it is Invalid, which every check
// accepts, so that the mistake is reported once.
const (
	InvalidKind Kind = iota
	IntegerKind
	RealKind
	BooleanKind
	StringKind
	ArrayKind
	RecordKind
)

// A Type keeps its structure once it is made.
type Type struct {
	Kind Kind
	Name string // that a declaration gave it, for as long as that stands
	Size int    // in cells, at most MaxSize
	// Depth is how many arrays and records are nested in it.
	Depth int

	Low, High int64 // an array's bounds
	Elem      *Type
	Fields    []Field
}

// A Field is a part of a record, Offset cells from its start.
type Field struct {
	Name   string
	Type   *Type
	Offset int
}

// MaxSize stands for any size too large for a memory, so that sums cannot overflow.
const MaxSize = 1 << 40

// The scalar types.
var (
	Invalid = &Type{Kind: InvalidKind, Name: "?", Size: 1}
	Integer = &Type{Kind: IntegerKind, Name: "integer", Size: 1}
	Real    = &Type{Kind: RealKind, Name: "real", Size: 1}
	Boolean = &Type{Kind: BooleanKind, Name: "boolean", Size: 1}
	String  = &Type{Kind: StringKind, Name: "string", Size: 1}
)

// NewArray returns array[low..high] of elem, where low <= high.
func NewArray(low, high int64, elem *Type) *Type {
	size := MaxSize
	if gap := uint64(high - low); gap < uint64(MaxSize/elem.Size) {
		size = int(gap+1) * elem.Size
	}
	return &Type{Kind: ArrayKind, Size: size, Depth: elem.Depth + 1, Low: low, High: high, Elem: elem}
}

// NewRecord returns a record of fields, and sets their offsets.
func NewRecord(fields []Field) *Type {
	t := &Type{Kind: RecordKind, Fields: fields}
	for i, field := range fields {
		fields[i].Offset = t.Size
		t.Size = min(t.Size+field.Type.Size, MaxSize)
		t.Depth = max(t.Depth, field.Type.Depth+1)
	}
	return t
}

// Named returns t under a name. A scalar keeps its own, so that scalar types
// can be compared with ==.
func (t *Type) Named(name string) *Type {
	if t.Scalar() {
		return t
	}
	named := *t
	named.Name = name
	return &named
}

// Scalar reports whether t is neither an array nor a record.
func (t *Type) Scalar() bool { return t.Kind < ArrayKind }

// Numeric reports whether t is integer or real.
func (t *Type) Numeric() bool { return t == Integer || t == Real }

// Length returns the number of an array's elements.
func (t *Type) Length() int { return t.Size / t.Elem.Size }

// Same reports whether a and b have the same structure.
func Same(a, b *Type) bool {
	switch {
	case a == b:
		return true
	case a.Kind != b.Kind || a.Size != b.Size || a.Scalar():
		return false
	case a.Kind == ArrayKind:
		return a.Low == b.Low && a.High == b.High && Same(a.Elem, b.Elem)
	}
	return slices.EqualFunc(a.Fields, b.Fields, func(x, y Field) bool {
		return strings.EqualFold(x.Name, y.Name) && Same(x.Type, y.Type)
	})
}

func (t *Type) String() string {
	if t.Name != "" {
		return t.Name
	}
	return t.Structure((*Type).String)
}

// Structure writes out t itself as source, and its parts as part says.
func (t *Type) Structure(part func(*Type) string) string {
	var pieces []string
	switch t.Kind {
	case ArrayKind:
		for more := true; more; more = t.Kind == ArrayKind && t.Name == "" {
			pieces = append(pieces, IntegerLiteral(t.Low)+".."+IntegerLiteral(t.High))
			t = t.Elem
		}
		return fmt.Sprintf("array[%s] of %s", strings.Join(pieces, ", "), part(t))
	case RecordKind:
		for _, field := range t.Fields {
			pieces = append(pieces, field.Name+": "+part(field.Type))
		}
		return "record " + strings.Join(pieces, "; ") + " end"
	}
	return t.Name
}

// Path names the part of type part that lies offset cells into a t, as in
// "[2, 3].x". With no part it goes down to a scalar, whose type it returns.
func (t *Type) Path(offset int, part *Type) (string, *Type) {
	var path strings.Builder
	for !t.Scalar() && (part == nil || t.Depth > part.Depth) {
		if t.Kind == ArrayKind {
			fmt.Fprintf(&path, "[%d]", t.Low+int64(offset/t.Elem.Size))
			t, offset = t.Elem, offset%t.Elem.Size
			continue
		}
		field := t.fieldAt(offset)
		path.WriteString("." + field.Name)
		t, offset = field.Type, offset-field.Offset
	}
	return strings.ReplaceAll(path.String(), "][", ", "), t
}

// ScalarAt returns the type of the cell that lies offset cells into a t.
func (t *Type) ScalarAt(offset int) *Type {
	switch t.Kind {
	case ArrayKind:
		return t.Elem.ScalarAt(offset % t.Elem.Size)
	case RecordKind:
		field := t.fieldAt(offset)
		return field.Type.ScalarAt(offset - field.Offset)
	}
	return t
}

func (t *Type) fieldAt(offset int) Field {
	i, exact := slices.BinarySearchFunc(t.Fields, offset, func(f Field, offset int) int { return f.Offset - offset })
	if !exact {
		i--
	}
	return t.Fields[i]
}
