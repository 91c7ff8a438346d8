package check

import (
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// constDecl declares a constant. One that is an array or a record is a variable
// that nothing may change, and the result is the stores that fill it.
func (c *checker) constDecl(decl *ast.ConstDecl) typed.Stmt {
	symbol := &typed.Symbol{Kind: typed.Constant}
	if decl.Type == nil {
		symbol.Value, symbol.Type = c.constant(decl.Value)
		c.declare(decl.Name, symbol)
		return nil
	}
	if symbol.Type = c.typeOf(decl.Type); symbol.Type.Scalar() {
		var ok bool
		if symbol.Value, ok = c.scalarConstant(symbol.Type, decl.Value); !ok {
			symbol.Type = types.Invalid
		}
		c.declare(decl.Name, symbol)
		return nil
	}
	symbol.Kind, symbol.Fixed = typed.Variable, true
	stores := &typed.Block{At: decl.At}
	c.fill(stores, c.variable(decl.Name.Span, symbol), decl.Value)
	c.declare(decl.Name, symbol)
	return stores
}

func (c *checker) scalarConstant(t *types.Type, written ast.Expr) (types.Value, bool) {
	if t == types.Invalid {
		return types.Value{}, false
	}
	return c.fold(c.exprOf(t, written, "this value"))
}

// fill adds the stores that give a place the constant value written.
func (c *checker) fill(stores *typed.Block, place typed.Expr, written ast.Expr) {
	t, span := typed.Declared(place), written.Where()
	store := func(value typed.Expr) {
		stores.Body = append(stores.Body, &typed.Assign{At: ast.At{Span: span}, Target: place, Value: value})
	}
	if t.Scalar() {
		if value, ok := c.scalarConstant(t, written); ok {
			store(c.known(span, t, "", value))
		}
		return
	}
	switch value := written.(type) {
	case *ast.BadExpr:
		return
	case *ast.Name:
		other := c.exprOf(t, value, "this value")
		if root := typed.Root(other); root != nil && root.Symbol.Fixed {
			store(other)
		} else {
			c.fold(other) // it says that this is no constant
		}
		return
	case *ast.Paren:
		if t.Kind == types.ArrayKind {
			c.fillArray(stores, place, span, []ast.Expr{value.X})
			return
		}
	case *ast.ListValue:
		if t.Kind == types.ArrayKind {
			c.fillArray(stores, place, span, value.Items)
			return
		}
	case *ast.RecordValue:
		if t.Kind == types.RecordKind {
			c.fillRecord(stores, place, value)
			return
		}
	default:
	}
	hint := `list its elements in parentheses, as in "(1, 2, 3)"`
	if t.Kind == types.RecordKind {
		hint = `name its fields in parentheses, as in "(` + short(t.Fields[0].Name) + `: …)"`
	}
	c.errorf(diag.Type, span, "this value must be %s", describe(t)).WithHint(hint)
}

func (c *checker) fillArray(stores *typed.Block, array typed.Expr, span source.Span, items []ast.Expr) {
	t := typeOf(array)
	if len(items) != t.Length() {
		c.errorf(diag.Type, span, "this array needs %s, not %d", source.Count(t.Length(), "value", "values"), len(items)).
			WithHint("its index runs over " + t.Bounds())
		return
	}
	for i, item := range items {
		index := ordinal(item.Where(), t.Index, t.Low+int64(i))
		c.fill(stores, &typed.Index{Info: about(spanOf(array), t.Elem), Array: array, Index: index}, item)
	}
}

// fillRecord takes the fields in their order: after a tag, those of the variant that it selects.
func (c *checker) fillRecord(stores *typed.Block, record typed.Expr, written *ast.RecordValue) {
	given, mistakes := written.Fields, len(c.errors)
	for parts := typeOf(record).Parts(); len(parts.Fields) > 0; {
		for i := range parts.Fields {
			field := &parts.Fields[i]
			if len(given) == 0 {
				c.errorf(diag.Type, written.Span, "the field %s has no value", source.Quote(field.Name)).WithHint("give every field one, in their order")
				return
			}
			if name := given[0].Name; !strings.EqualFold(name.Text, field.Name) {
				c.errorf(diag.Type, name.Span, "the field %s comes here, not %s", source.Quote(field.Name), source.Quote(name.Text)).
					WithHint("give every field a value, in their order").Propose(replace(name.Span, field.Name))
				return
			}
			c.fill(stores, &typed.Field{Info: about(spanOf(record), field.Type), Record: record, Field: field}, given[0].Value)
			given = given[1:]
		}
		choice := parts.Choice
		if parts = (types.Parts{}); choice == nil {
			break
		}
		if len(c.errors) > mistakes || len(stores.Body) == 0 {
			return
		}
		tag, ok := stores.Body[len(stores.Body)-1].(*typed.Assign).Value.(*typed.Const)
		if !ok {
			return
		}
		if active := choice.Active(tag.Value.Int); active != nil {
			parts = active.Parts
		}
	}
	if len(given) > 0 {
		c.errorf(diag.Type, given[0].Name.Span, "there is no field left for %s", source.Quote(given[0].Name.Text))
	}
}
