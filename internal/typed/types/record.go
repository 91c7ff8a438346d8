package types

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Field is a part of a record, Offset cells from the record's start.
type Field struct {
	Name   string
	Type   *Type
	Offset int
	// Variant is the innermost one that it lies in. The field can be used only
	// while that and each one round it is active: see Guards.
	Variant *Variant
	// Selects is set for a tag. A store into it that makes another variant
	// active, or none, makes the shared cells zero.
	Selects *Choice
}

// Parts are the fields of a record or of a variant, and the "case" that follows them.
type Parts struct {
	Fields []Field // the last is the tag, if there is a Choice
	Choice *Choice
}

// A Choice is the "case" of a record. Its variants share the Size cells after the Tag.
type Choice struct {
	Tag      *Field
	Variants []*Variant
	Size     int
	byLabel  []labelled // in order of their values
}

type labelled struct {
	Interval
	variant *Variant
}

// A Variant is active while the tag of the choice that it is Of matches one of its Labels.
type Variant struct {
	Labels []Interval
	Parts
	Of   *Choice
	Size int
}

// An Interval is the values from Low to High.
type Interval struct{ Low, High int64 }

// NewRecord returns a record of fields, and sets their offsets.
func NewRecord(fields []Field) *Type { return NewVariantRecord(Parts{Fields: fields}) }

// NewVariantRecord returns a record of parts. It needs only the fields' names
// and types and the variants' labels, and fills in the rest.
func NewVariantRecord(parts Parts) *Type {
	t := &Type{Kind: RecordKind, Depth: 1, Choice: parts.Choice}
	t.Size = t.layOut(parts, 0, nil)
	return t
}

// layOut adds parts to t from offset on, and returns where they end.
func (t *Type) layOut(parts Parts, offset int, within *Variant) int {
	for i := range parts.Fields {
		field := &parts.Fields[i]
		field.Offset, field.Variant = offset, within
		offset = min(offset+field.Type.Size, MaxSize)
		t.Depth, t.holds = max(t.Depth, field.Type.Depth+1), t.holds|field.Type.kinds()
	}
	choice := parts.Choice
	if choice != nil {
		choice.Tag = &parts.Fields[len(parts.Fields)-1]
		choice.Tag.Selects = choice
	}
	if t.Fields = append(t.Fields, parts.Fields...); choice == nil {
		return offset
	}
	for _, variant := range choice.Variants {
		variant.Of, variant.Size = choice, t.layOut(variant.Parts, offset, variant)-offset
		choice.Size = max(choice.Size, variant.Size)
		for _, label := range variant.Labels {
			choice.byLabel = append(choice.byLabel, labelled{label, variant})
		}
	}
	slices.SortFunc(choice.byLabel, func(a, b labelled) int { return cmp.Compare(a.High, b.High) })
	return min(offset+choice.Size, MaxSize)
}

// Parts returns what a record has outside its variants.
func (t *Type) Parts() Parts {
	if t.Choice == nil {
		return Parts{Fields: t.Fields}
	}
	tag := slices.IndexFunc(t.Fields, func(f Field) bool { return f.Selects != nil })
	return Parts{t.Fields[:tag+1], t.Choice}
}

// Offset returns where the shared cells start in the record.
func (c *Choice) Offset() int { return c.Tag.Offset + 1 }

// Active returns the variant that a value of the tag selects, or nil.
func (c *Choice) Active(tag int64) *Variant {
	i, _ := slices.BinarySearchFunc(c.byLabel, tag, func(l labelled, tag int64) int { return cmp.Compare(l.High, tag) })
	if i == len(c.byLabel) || tag < c.byLabel[i].Low {
		return nil
	}
	return c.byLabel[i].variant
}

// Matches reports whether a value of the tag selects v.
func (v *Variant) Matches(tag int64) bool {
	return slices.ContainsFunc(v.Labels, func(l Interval) bool { return l.Low <= tag && tag <= l.High })
}

// String writes the labels as source.
func (v *Variant) String() string {
	labels := make([]string, len(v.Labels))
	for i, label := range v.Labels {
		if labels[i] = v.Of.Tag.Type.Literal(label.Low); label.High != label.Low {
			labels[i] += ".." + v.Of.Tag.Type.Literal(label.High)
		}
	}
	return strings.Join(labels, ", ")
}

// Guards returns the variants that must be active for f to be used, outermost first.
func (f *Field) Guards() []*Variant {
	var guards []*Variant
	for v := f.Variant; v != nil; v = v.Of.Tag.Variant {
		guards = append(guards, v)
	}
	slices.Reverse(guards)
	return guards
}

// Inactive words the error of using the named field while c's tag has another variant's value.
func (c *Choice) Inactive(field string, tag int64) string {
	return fmt.Sprintf("field %q is not active: %q is %s", field, c.Tag.Name, c.Tag.Type.Format(Value{Int: tag}))
}

// fieldAt returns the field over a cell, or nil. Where variants share the cell,
// it takes the one that is active in cells or, with no cells, the first.
func (t *Type) fieldAt(offset int, cells []int64) *Field {
	covers := func(f Field) bool { return f.Offset <= offset && offset < f.Offset+f.Type.Size }
	if t.Choice != nil && cells == nil {
		return &t.Fields[slices.IndexFunc(t.Fields, covers)]
	}
	parts := t.Parts()
	for parts.Choice != nil && offset >= parts.Choice.Offset() {
		active := parts.Choice.Active(cells[parts.Choice.Tag.Offset])
		if active == nil {
			return nil
		}
		parts = active.Parts
	}
	i, exact := slices.BinarySearchFunc(parts.Fields, offset, func(f Field, offset int) int { return f.Offset - offset })
	if !exact {
		i--
	}
	if i < 0 || !covers(parts.Fields[i]) {
		return nil
	}
	return &parts.Fields[i]
}

// Path names the part of type part that lies offset cells into a t, as in
// "[2, 3].x". With no part it goes down to a scalar, whose type it returns.
// It cannot know which variant is active, as Datum.Path does, and takes the first.
func (t *Type) Path(offset int, part *Type) (string, *Type) { return Datum{Type: t}.Path(offset, part) }

// Path is Type.Path through the active variants. A cell that is in no field,
// such as an object's first, passes for an integer.
func (d Datum) Path(offset int, part *Type) (string, *Type) {
	var path strings.Builder
	t := d.descend(offset, part, &path)
	return strings.ReplaceAll(path.String(), "][", ", "), t
}

// ScalarAt returns the type that Path would.
func (t *Type) ScalarAt(offset int) *Type { return Datum{Type: t}.ScalarAt(offset) }

// ScalarAt returns the type that Path would.
func (d Datum) ScalarAt(offset int) *Type { return d.descend(offset, nil, nil) }

func (d Datum) descend(offset int, part *Type, path *strings.Builder) *Type {
	t, cells := d.Type, d.Cells
	for !t.Scalar() && (part == nil || t.Depth > part.Depth) {
		var start int
		if t.Kind == ArrayKind {
			n := offset / t.Elem.Size
			if path != nil {
				path.WriteString("[" + t.Index.Format(Value{Int: t.Low + int64(n)}) + "]")
			}
			t, start = t.Elem, n*t.Elem.Size
		} else {
			field := t.fieldAt(offset, cells)
			if field == nil {
				return Integer
			}
			if path != nil {
				path.WriteString("." + field.Name)
			}
			t, start = field.Type, field.Offset
		}
		if offset -= start; cells != nil {
			cells = cells[start:]
		}
	}
	return t
}
