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

// This file checks subscripts, the fields of records, and "^".

func (c *checker) subscripts(base typed.Expr, x *ast.Index) typed.Expr {
	for i, written := range x.Indices {
		t, span := typeOf(base), x.Span
		if i < len(x.Indices)-1 {
			span.End = written.Where().End
		}
		switch t.Kind {
		case types.ArrayKind:
			index := c.exprOf(t.Index, written, "an index")
			base = &typed.Index{Info: about(span, t.Elem, base, index), Array: base, Index: index}
		case types.StringKind:
			index := c.exprOf(types.Integer, written, "an index")
			base = &typed.Char{Info: about(span, t, base, index), String: base, Index: index}
		default:
			c.expr(written)
			c.notIndexed(base, written)
			base = bad(x.Span)
		}
	}
	return base
}

func (c *checker) notIndexed(base typed.Expr, index ast.Expr) {
	_, element := base.(*typed.Index)
	switch t := typeOf(base); {
	case t == types.Invalid:
	case element && t.Kind != types.PointerKind:
		c.errorf(diag.Type, index.Where(), "one index too many: the element is already %s", describe(t))
	default:
		c.lacksCaret(c.errorf(diag.Type, spanOf(base), "%s is %s, not an array", c.quote(base), describe(t)), base)
	}
}

// lacksCaret advises "^" after base, if that is a pointer.
func (c *checker) lacksCaret(d *diag.Diagnostic, base typed.Expr) {
	if t := typeOf(base); t.Referent != nil && !t.IsClass() {
		d.WithHint(`"` + c.excerpt(base) + `^" is what it points to`).Propose(after(spanOf(base), "^"))
	}
}

// field checks the field x.Name of base, which must be a record.
func (c *checker) field(base typed.Expr, x *ast.Call) typed.Expr {
	t := typeOf(base)
	if t.Kind != types.RecordKind {
		if t != types.Invalid {
			d := c.errorf(diag.Type, spanOf(base), "%s is %s, not a record", c.quote(base), describe(t))
			if name := typed.Fold(x.Name.Text); name == "length" || name == "size" {
				d.WithHint("write length(" + c.excerpt(base) + ")").Propose(replace(x.Span, "length("+c.text.Slice(x.Receiver.Where())+")"))
			}
			c.lacksCaret(d, base)
		}
		return bad(x.Span)
	}
	switch matches := c.fieldsNamed(t, x.Name.Text); len(matches) {
	case 0:
		c.unknownField(base, x.Name)
	case 1:
		return &typed.Field{Info: about(x.Span, matches[0].Type, base), Record: base, Field: matches[0]}
	default:
		c.ambiguous(x.Name, matches[0].Name, matches[1].Name)
	}
	return bad(x.Span)
}

// A fieldIndex holds a record's fields under both spellings of their names.
type fieldIndex map[spelling][]*types.Field

// fieldsNamed returns the field spelt name or, with none, those in any letter
// case. It indexes a record once, so that naming a field of a wide one is no search.
func (c *checker) fieldsNamed(record *types.Type, name string) []*types.Field {
	index, known := c.fields[record]
	if !known {
		index = fieldIndex{}
		for i, field := range record.Fields {
			for _, spelt := range spellingsOf(field.Name) {
				index[spelt] = append(index[spelt], &record.Fields[i])
			}
		}
		if c.fields == nil {
			c.fields = map[*types.Type]fieldIndex{}
		}
		c.fields[record] = index
	}
	if exact := index[spelling{name, true}]; exact != nil {
		return exact[:1]
	}
	return index[spelling{typed.Fold(name), false}]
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
	for _, other := range names {
		if d.Meant == "" && swapped(name.Text, other) {
			d.Propose(replace(name.Span, other))
		}
	}
}

// swapped reports whether a and b are the same two letters in another order, which is too short for a hint.
func swapped(a, b string) bool { return len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0] }

func (c *checker) deref(pointer typed.Expr, x *ast.Deref) typed.Expr {
	caret := source.Span{Start: x.X.Where().End, End: x.Span.End}
	switch t := typeOf(pointer); {
	case t == types.Invalid:
	case t.IsClass():
		c.errorf(diag.Type, x.Span, `%s is an object, which needs no "^"`, c.quote(pointer)).Propose(replace(caret, ""))
	case t.Referent == nil:
		d := c.errorf(diag.Type, x.Span, "%s is %s, not a pointer", c.quote(pointer), describe(t))
		if t.Numeric() && typed.OnHeap(pointer) == nil {
			d.Hint = "there is no power operator; multiply, or use sqr(x)"
		} else if t == types.Nil {
			d.Message = "nil points to nothing"
		} else {
			d.WithHint(`leave out the "^"`).Propose(replace(caret, ""))
		}
	case t.Referent.Type == nil:
		c.notYet(t.Referent, x.Span)
	default:
		c.follow(t)
		return &typed.Deref{Info: about(x.Span, t.Referent.Type, pointer), Pointer: pointer}
	}
	return bad(x.Span)
}
