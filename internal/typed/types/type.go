// Package types describes the types of the language, their layout in cells,
// and how their values are written. Every scalar takes one 64-bit cell, and an
// array or record is its elements side by side.
package types

import "math"

// A Kind is the family of a type. A range has the kind of its base.
type Kind uint8

// The kinds. An expression with a mistake in it is Invalid, which every check
// accepts, so that the mistake is reported once.
const (
	InvalidKind Kind = iota
	IntegerKind
	RealKind
	BooleanKind
	StringKind
	EnumKind    // its cell counts the constants from 0
	PointerKind // a pointer, a class or nil: see Address
	ArrayKind
	RecordKind // also the block of an object
)

// A Type keeps its structure once it is made. Only what a Referent stands for can change.
type Type struct {
	Kind Kind
	// holds has a bit for each kind of scalar in an array or record.
	holds uint16
	Name  string // that a declaration gave it, for as long as that stands
	Size  int    // in cells, at most MaxSize
	// Depth is how many arrays and records are nested in it.
	Depth int

	// Low and High are an array's bounds, or the ends of an Ordinal type.
	Low, High int64
	base      *Type    // of a range
	Constants []string // of an enumeration, or of the one that a range is cut from

	Index *Type // the base type of an array's subscripts
	Elem  *Type

	// Fields holds all of a record's, those of its variants too, in the order written.
	Fields []Field
	Choice *Choice // its outermost "case", if it has one

	Referent *Referent // what a pointer or class points to; Nil has none
}

// MaxSize stands for any size too large for a memory, so that sums cannot overflow.
const MaxSize = 1 << 40

// The built-in scalar types.
var (
	Invalid = &Type{Kind: InvalidKind, Name: "?", Size: 1}
	Integer = &Type{Kind: IntegerKind, Name: "integer", Size: 1, Low: math.MinInt64, High: math.MaxInt64}
	Real    = &Type{Kind: RealKind, Name: "real", Size: 1}
	Boolean = &Type{Kind: BooleanKind, Name: "boolean", Size: 1, High: 1}
	String  = &Type{Kind: StringKind, Name: "string", Size: 1}
	Nil     = &Type{Kind: PointerKind, Name: "nil", Size: 1}
)

// NewEnum returns an enumeration, which differs from every other type.
func NewEnum(name string, constants []string) *Type {
	return &Type{Kind: EnumKind, Name: name, Size: 1, High: int64(len(constants) - 1), Constants: constants}
}

// NewRange returns low..high of an Ordinal type, where low <= high.
func NewRange(base *Type, low, high int64) *Type {
	return &Type{Kind: base.Kind, Size: 1, Low: low, High: high, base: base.Base(), Constants: base.Constants}
}

// NewArray returns array[low..high] of elem, where low <= high.
func NewArray(low, high int64, elem *Type) *Type {
	return NewArrayOver(&Type{base: Integer, Low: low, High: high}, elem)
}

// NewArrayOver returns array[index] of elem, for an Ordinal index.
func NewArrayOver(index, elem *Type) *Type {
	size := MaxSize
	if gap := uint64(index.High - index.Low); gap < uint64(MaxSize/elem.Size) {
		size = int(gap+1) * elem.Size
	}
	return &Type{
		Kind: ArrayKind, holds: elem.kinds(), Size: size, Depth: elem.Depth + 1,
		Low: index.Low, High: index.High, Index: index.Base(), Elem: elem,
	}
}

// Named returns t under a name. A built-in type, an enumeration and a class
// keep their own, so that they can be compared with ==.
func (t *Type) Named(name string) *Type {
	if t.Scalar() && !t.IsRange() && (t.Kind != PointerKind || t.IsClass()) {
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

// Ordinal reports whether t's values can be counted from Low to High.
func (t *Type) Ordinal() bool {
	return t.Kind == IntegerKind || t.Kind == BooleanKind || t.Kind == EnumKind
}

// IsRange reports whether t is cut from another type.
func (t *Type) IsRange() bool { return t.base != nil }

// Base returns the type that t has in an expression: itself, unless it is a range.
func (t *Type) Base() *Type {
	if t.IsRange() {
		return t.base
	}
	return t
}

// Contains reports whether n lies from Low to High.
func (t *Type) Contains(n int64) bool { return t.Low <= n && n <= t.High }

// Length returns the number of an array's elements.
func (t *Type) Length() int { return t.Size / t.Elem.Size }

// Holds reports whether t is a scalar of that kind, or has a cell that can be one.
func (t *Type) Holds(kind Kind) bool { return t.kinds()&(1<<kind) != 0 }

func (t *Type) kinds() uint16 {
	if t.Scalar() {
		return 1 << t.Kind
	}
	return t.holds
}
