package check

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file checks arrays and records: their types, subscripts and fields.

const maxTypeDepth = 10_000

// A fieldIndex holds a record's fields under their folded names.
type fieldIndex map[string][]types.Field

func (c *checker) bound(x ast.Expr) (int64, bool) {
	value, t := c.constant(x)
	if t != types.Integer && t != types.Invalid {
		c.errorf(diag.Type, x.Where(), "an array's bound must be an integer, not %s", describe(t))
	}
	return value.Int, t == types.Integer
}

func (c *checker) sizedArray(written *ast.SizedType) *types.Type {
	length, ok := c.bound(written.Length)
	if ok && length < 1 {
		c.errorf(diag.Type, written.Length.Where(), "an array needs at least one element, not %d", length)
	}
	if !ok || length < 1 {
		return types.Invalid
	}
	return types.NewArray(0, length-1, types.Integer)
}

func (c *checker) array(written *ast.ArrayType) *types.Type {
	t := c.typeOf(written.Elem)
	for _, bounds := range slices.Backward(written.Ranges) {
		low, lowOK := c.bound(bounds.Low)
		high, highOK := c.bound(bounds.High)
		switch {
		case !lowOK || !highOK:
			t = types.Invalid
		case low > high:
			c.errorf(diag.Type, bounds.Low.Where().To(bounds.High.Where()), "the range %d..%d is empty", low, high).
				WithHint("the lower bound comes first")
			t = types.Invalid
		case t != types.Invalid:
			t = types.NewArray(low, high, t)
		}
	}
	return t
}

func (c *checker) record(written *ast.RecordType) *types.Type {
	var fields []types.Field
	seen, valid := map[string]bool{}, true
	for _, group := range written.Fields {
		t := c.typeOf(group.Type)
		valid = valid && t != types.Invalid
		for _, name := range group.Names {
			if seen[name.Text] {
				c.errorf(diag.Name, name.Span, "the field %s is declared twice in this record", source.Quote(name.Text))
			}
			seen[name.Text] = true
			fields = append(fields, types.Field{Name: name.Text, Type: t})
		}
	}
	if !valid {
		return types.Invalid
	}
	return types.NewRecord(fields)
}

func (c *checker) subscripts(base typed.Expr, x *ast.Index) typed.Expr {
	for i, written := range x.Indices {
		index := c.exprOf(types.Integer, written, "an index")
		info := typed.Info{Span: x.Span, Calls: base.About().Calls || index.About().Calls}
		if i < len(x.Indices)-1 {
			info.Span.End = written.Where().End
		}
		switch t := typeOf(base); t.Kind {
		case types.InvalidKind:
		case types.ArrayKind:
			info.Type = t.Elem
			base = &typed.Index{Info: info, Array: base, Index: index}
		case types.StringKind:
			info.Type = t
			base = &typed.Char{Info: info, String: base, Index: index}
		default:
			if _, element := base.(*typed.Index); element {
				c.errorf(diag.Type, written.Where(), "one index too many: the element is already %s", describe(t))
			} else {
				c.errorf(diag.Type, spanOf(base), "%s is %s, not an array", c.quote(base), describe(t))
			}
			base = bad(x.Span)
		}
	}
	return base
}

func (c *checker) field(base typed.Expr, x *ast.Field) typed.Expr {
	t := typeOf(base)
	if t.Kind != types.RecordKind {
		if t != types.Invalid {
			d := c.errorf(diag.Type, spanOf(base), "%s is %s, not a record", c.quote(base), describe(t))
			if name := typed.Fold(x.Name.Text); name == "length" || name == "size" {
				d.Hint = "write length(" + c.text.Excerpt(spanOf(base), 30) + ")"
			}
		}
		return bad(x.Span)
	}
	matches := c.fieldsOf(t)[typed.Fold(x.Name.Text)]
	if i := slices.IndexFunc(matches, func(field types.Field) bool { return field.Name == x.Name.Text }); i >= 0 {
		matches = matches[i : i+1]
	}
	switch len(matches) {
	case 0:
		c.unknownField(base, x.Name)
	case 1:
		return &typed.Field{Info: typed.Info{Span: x.Span, Type: matches[0].Type, Calls: base.About().Calls}, Record: base, Field: &matches[0]}
	default:
		c.ambiguous(x.Name, matches[0].Name, matches[1].Name)
	}
	return bad(x.Span)
}

// fieldsOf indexes a record once, so that naming a field of a wide one is no search.
func (c *checker) fieldsOf(record *types.Type) fieldIndex {
	index, known := c.fields[record]
	if known {
		return index
	}
	index = fieldIndex{}
	for _, field := range record.Fields {
		folded := typed.Fold(field.Name)
		index[folded] = append(index[folded], field)
	}
	if c.fields == nil {
		c.fields = map[*types.Type]fieldIndex{}
	}
	c.fields[record] = index
	return index
}

func (c *checker) unknownField(record typed.Expr, name *ast.Name) {
	d := c.errorf(diag.Name, name.Span, "%s has no field %s", c.quote(record), source.Quote(name.Text))
	d.Code, d.Found, d.Expected = diag.NoField, c.quote(record), source.Quote(name.Text)
	if len(c.errors) > diag.MaxShown {
		return
	}
	var names []string
	for _, field := range typeOf(record).Fields {
		names = append(names, field.Name)
	}
	if d.Suggest(name.Text, slices.Values(names)).Meant == "" {
		d.Hint = "its fields are " + source.Shorten(strings.Join(names, ", "), 80)
	}
}
