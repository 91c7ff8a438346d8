package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file resolves the types of arrays and records.

func (c *checker) array(written *ast.ArrayType) *types.Type {
	t := c.typeOf(written.Elem)
	for _, bounds := range slices.Backward(written.Ranges) {
		t = arrayOver(c.indexType(bounds), t)
	}
	return t
}

func arrayOver(index, elem *types.Type) *types.Type {
	if index == types.Invalid || elem == types.Invalid {
		return types.Invalid
	}
	return types.NewArrayOver(index, elem)
}

// indexType resolves what stands in an array's brackets: a range, a type or a length.
func (c *checker) indexType(bounds ast.Range) *types.Type {
	if bounds.High != nil {
		return c.rangeType(bounds, "an array's bound")
	}
	length, t := c.valueOrType(bounds.Low)
	switch {
	case t == nil:
		return c.countFromZero(length)
	case t != types.Invalid && (!t.Ordinal() || t == types.Integer):
		c.errorf(diag.Type, bounds.Low.Where(), "an array cannot have an element for every %s", source.Shorten(t.String(), 40)).
			WithHint(`its index is a range, such as "1..10", or an enumeration`)
		return types.Invalid
	}
	return t
}

// countFromZero returns the index of an array of that length.
func (c *checker) countFromZero(length typed.Expr) *types.Type {
	switch n, ok := c.fold(length); {
	case !ok:
	case typeOf(length) != types.Integer:
		c.errorf(diag.Type, spanOf(length), "an array's bound must be an integer, not %s", describe(typeOf(length)))
	case n.Int < 1:
		c.errorf(diag.Type, spanOf(length), "an array needs at least one element, not %d", n.Int)
	default:
		return types.NewRange(types.Integer, 0, n.Int-1)
	}
	return types.Invalid
}

// mostLabels bounds the code that each use of a tag or a variant's field takes.
const mostLabels = 1000

// A fieldList gathers the fields of one record or class.
type fieldList struct {
	of      string
	seen    map[string]bool
	labels  int
	invalid bool
}

func (c *checker) record(written *ast.RecordType) *types.Type {
	list := fieldList{of: "record", seen: map[string]bool{}}
	parts := c.recordParts(written, &list)
	switch {
	case list.invalid:
		return types.Invalid
	case list.labels > mostLabels:
		c.errorf(diag.Type, written.Span, "this record's variants have too many labels").WithHint(`the limit is 1,000; a range such as "1..9" counts as one`)
		return types.Invalid
	case len(parts.Fields) == 0:
		c.errorf(diag.Type, written.Span, "a record needs at least one field")
		return types.Invalid
	}
	return types.NewVariantRecord(parts)
}

func (c *checker) fieldGroup(group *ast.VarDecl, list *fieldList) []types.Field {
	t := c.typeOf(group.Type)
	list.invalid = list.invalid || t == types.Invalid
	fields := make([]types.Field, len(group.Names))
	for i, name := range group.Names {
		if list.seen[name.Text] {
			c.errorf(diag.Name, name.Span, "the field %s is declared twice in this %s", source.Quote(name.Text), list.of)
		}
		list.seen[name.Text], fields[i] = true, types.Field{Name: name.Text, Type: t}
	}
	return fields
}

func (c *checker) recordParts(written *ast.RecordType, list *fieldList) (parts types.Parts) {
	for _, group := range written.Fields {
		parts.Fields = append(parts.Fields, c.fieldGroup(group, list)...)
	}
	if written.Tag == nil {
		return parts
	}
	tag := c.fieldGroup(written.Tag, list)[0]
	parts.Fields, parts.Choice = append(parts.Fields, tag), &types.Choice{}
	if tag.Type != types.Invalid && !tag.Type.Ordinal() {
		c.errorf(diag.Type, written.Tag.Span, "a tag must be an integer, a boolean, an enumeration or a range, not %s", describe(tag.Type))
		tag.Type, list.invalid = types.Invalid, true
	}
	var all []placedLabel
	for _, alternative := range written.Variants {
		variant := &types.Variant{Parts: c.recordParts(alternative.Parts, list)}
		list.labels += len(alternative.Labels)
		for _, bounds := range alternative.Labels {
			label, ok := c.label(bounds, tag.Type, "a variant's label")
			if list.invalid = list.invalid || !ok; ok {
				variant.Labels, all = append(variant.Labels, types.Interval{Low: label.Low.Int, High: label.High.Int}), append(all, label)
			}
		}
		parts.Choice.Variants = append(parts.Choice.Variants, variant)
	}
	c.requireDistinct(all, tag.Type, "a variant")
	return parts
}
