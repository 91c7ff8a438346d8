package types

import (
	"iter"
	"math"
	"strings"

	"pl0i/internal/text/source"
)

// mostFollowed is how many blocks one value shows.
const mostFollowed = 20

// A Datum is a value of any type as it lies in a machine's cells. It is valid
// until that machine runs again.
type Datum struct {
	Type  *Type
	Cells []int64
	// Text returns the string that a cell stands for.
	Text func(cell int64) string
	// Block returns what a pointer other than nil points to: the block's own
	// Referent and its cells, or nil if it was freed. Without Block, no pointer dangles.
	Block func(pointer int64) (*Referent, []int64)
}

// Scalar returns the value of a datum that is a scalar.
func (d Datum) Scalar() Value {
	cell := d.Cells[0]
	switch d.Type.Kind {
	case RealKind:
		return Value{Real: math.Float64frombits(uint64(cell))}
	case StringKind:
		return Value{Text: d.Text(cell)}
	case PointerKind:
		if _, made := d.Target(); made == nil && cell != 0 && d.Block != nil {
			return Value{Int: cell, Text: "freed"}
		}
	}
	return Value{Int: cell}
}

// Target returns the block that a pointer points to, and what it was made as.
// That is nil if there is no block.
func (d Datum) Target() (block Datum, made *Referent) {
	if d.Cells[0] == 0 || d.Block == nil {
		return Datum{}, nil
	}
	if made, d.Cells = d.Block(d.Cells[0]); made == nil {
		return Datum{}, nil
	}
	d.Type = made.Type
	return d, made
}

// Part returns the element or field of type t that starts offset cells in.
func (d Datum) Part(t *Type, offset int) Datum {
	d.Type, d.Cells = t, d.Cells[offset:offset+t.Size]
	return d
}

// Fields yields the active fields of a record, each tag before its variant.
func (d Datum) Fields() iter.Seq[*Field] {
	return func(yield func(*Field) bool) {
		for parts := d.Type.Parts(); ; {
			for i := range parts.Fields {
				if !yield(&parts.Fields[i]) {
					return
				}
			}
			if parts.Choice == nil {
				return
			}
			active := parts.Choice.Active(d.Cells[parts.Choice.Tag.Offset])
			if active == nil {
				return
			}
			parts = active.Parts
		}
	}
}

// Scalars yields the offset and type of each active scalar of d, lowest first.
func (d Datum) Scalars() iter.Seq2[int, *Type] {
	return func(yield func(int, *Type) bool) { d.scalars(0, math.MaxUint16, yield) }
}

// ScalarsOf is Scalars for one kind. It passes over the parts that hold none.
func (d Datum) ScalarsOf(kind Kind) iter.Seq2[int, *Type] {
	return func(yield func(int, *Type) bool) { d.scalars(0, 1<<kind, yield) }
}

// Pointers yields the offset and the cell of each active pointer or object in d that is not nil.
func (d Datum) Pointers() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		d.scalars(0, 1<<PointerKind, func(offset int, _ *Type) bool { return d.Cells[offset] == 0 || yield(offset, d.Cells[offset]) })
	}
}

func (d Datum) scalars(start int, kinds uint16, yield func(int, *Type) bool) bool {
	switch t := d.Type; {
	case t.kinds()&kinds == 0:
	case t.Scalar():
		return yield(start, t)
	case t.Kind == ArrayKind:
		for offset := 0; offset < t.Size; offset += t.Elem.Size {
			if !d.Part(t.Elem, offset).scalars(start+offset, kinds, yield) {
				return false
			}
		}
	default:
		for field := range d.Fields() {
			if !d.Part(field.Type, field.Offset).scalars(start+field.Offset, kinds, yield) {
				return false
			}
		}
	}
	return true
}

// Pieces yields the text of d a little at a time, as an array's can be huge.
// Strings are in quotes.
func (d Datum) Pieces() iter.Seq[string] {
	return func(yield func(string) bool) { (&printer{yield: yield}).print(d) }
}

// Followed is Pieces with each pointer followed by its block, as in "@1 -> (v: 1, next: nil)".
// A block that is shown already, and any after the first 20, is only its address.
func (d Datum) Followed() iter.Seq[string] {
	return func(yield func(string) bool) { (&printer{yield, map[int64]bool{}}).print(d) }
}

type printer struct {
	yield func(string) bool
	shown map[int64]bool // nil if pointers are not followed
}

func (p *printer) print(d Datum) bool {
	switch t := d.Type; t.Kind {
	case ArrayKind:
		for offset, before := 0, "["; offset < t.Size; offset, before = offset+t.Elem.Size, ", " {
			if !p.yield(before) || !p.print(d.Part(t.Elem, offset)) {
				return false
			}
		}
		return p.yield("]")
	case RecordKind:
		if !p.yield("(") {
			return false
		}
		before := ""
		for field := range d.Fields() {
			if !p.yield(before+field.Name+": ") || !p.print(d.Part(field.Type, field.Offset)) {
				return false
			}
			before = ", "
		}
		return p.yield(")")
	case PointerKind:
		return p.yield(t.Format(d.Scalar())) && p.follow(d)
	}
	return p.yield(d.Type.Describe(d.Scalar()))
}

func (p *printer) follow(pointer Datum) bool {
	block, made := pointer.Target()
	if made == nil || p.shown == nil || p.shown[pointer.Cells[0]] || len(p.shown) == mostFollowed {
		return true
	}
	p.shown[pointer.Cells[0]] = true
	return p.yield(" -> ") && (made.Class == 0 || p.yield(made.Name)) && p.print(block)
}

// Brief returns the text of d, cut to limit characters.
func (d Datum) Brief(limit int) string {
	if text := d.Text; text != nil {
		d.Text = func(cell int64) string { return source.Shorten(text(cell), limit) }
	}
	var out strings.Builder
	for piece := range d.Pieces() {
		if out.WriteString(piece); out.Len()/4 > limit {
			break
		}
	}
	return source.Shorten(out.String(), limit)
}
