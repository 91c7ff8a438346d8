package syntax

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// outline returns the nonterminals of the whole text.
func (t *Text) outline() *phrase {
	root := &phrase{name: "entry", span: source.Span{Start: t.entry.Span.Start, End: len(t.entry.Source.Content)}}
	if t.at(0).Word == lexer.Program && t.at(1).Kind == lexer.Name && (t.entry.Program || len(t.entry.Items) == 0) {
		root.with(&phrase{name: nameRule, span: t.at(1).Span})
	}
	if t.entry.Program {
		root.name = "program"
		return root.with(over("block", t.items(t.entry.Items)...))
	}
	return root.with(t.items(t.entry.Items)...)
}

func (t *Text) items(items []ast.Node) []*phrase {
	var parts []*phrase
	for _, item := range items {
		if s, ok := item.(ast.Stmt); ok {
			parts = append(parts, t.statement(s))
			continue
		}
		// The tree keeps neither a section's keyword nor its ";", so the tokens say where it starts and ends.
		_, routine := item.(*ast.RoutineDecl)
		before := t.before(item.Where())
		if earlier := t.before(before.Span); !routine && before.Kind == lexer.Name && (earlier.Word == lexer.Var || earlier.Word == lexer.Const || earlier.Kind == lexer.Comma) {
			before = earlier // a type stands first, as in "var int a"
		}
		if routine || before.Kind != lexer.Comma || len(parts) == 0 {
			parts = append(parts, newPhrase("declaration", item))
		}
		section := parts[len(parts)-1].with(t.declared(item)...)
		if !routine && before.Word != lexer.NoWord {
			section.span.Start = before.Span.Start
		}
		section.span.End = item.Where().End
		if after := t.after(item.Where()); after.Kind == lexer.Semicolon {
			section.span.End = after.Span.End
		}
	}
	return parts
}

func (t *Text) declared(decl ast.Node) []*phrase {
	switch d := decl.(type) {
	case *ast.ConstDecl:
		return []*phrase{name(d.Name), t.typeAfter(d.Name, d.Type), value(d.Value)}
	case *ast.TypeDecl:
		if constants, listed := d.Type.(*ast.EnumType); listed {
			return append([]*phrase{name(d.Name)}, each(constants.Names, name)...)
		}
		return []*phrase{name(d.Name), t.typeOf(d.Type)}
	case *ast.VarDecl:
		return []*phrase{t.variables("variables", d)}
	case *ast.RoutineDecl:
		return append(t.header(d, d.Class != nil), t.body(d))
	}
	return nil
}

func (t *Text) header(d *ast.RoutineDecl, method bool) []*phrase {
	var parts []*phrase
	if method {
		parts = append(parts, &phrase{name: "kind", span: t.at(t.index(d.Span.Start)).Span}, name(d.Class))
	}
	called := name(d.Name)
	if d.Op != ast.NoOp {
		called = &phrase{name: "sign", span: t.at(t.index(d.Span.Start) + 1).Span}
	}
	if called == nil {
		return parts
	}
	return append(parts, called, t.parameters(d, called.span), name(d.ResultName), t.typeOf(d.Result))
}

func (t *Text) body(d *ast.RoutineDecl) *phrase {
	if d.Body == nil {
		return &phrase{name: "body", span: t.before(d.Span.After()).Span} // "forward"
	}
	return over("body", over("block", t.items(d.Body.Items)...))
}

func (t *Text) parameters(d *ast.RoutineDecl, called source.Span) *phrase {
	opening := t.after(called)
	if opening.Kind != lexer.LeftParen {
		return nil
	}
	p := &phrase{name: "parameters", span: opening.Span}
	for _, group := range d.Params {
		p.with(t.variables("group", group))
		p.span.End = group.Span.End
	}
	p.span.End = t.after(p.span).Span.End
	return p
}

func (t *Text) variables(rule string, d *ast.VarDecl) *phrase {
	return newPhrase(rule, d, each(d.Names, name)...).with(t.typeAfter(d, d.Type), expr(d.Initial))
}

// typeAfter derives the part of a type that follows the start of node. In "var int a[3]" that is only the 3.
func (t *Text) typeAfter(node ast.Node, written ast.Type) *phrase {
	if array, ok := written.(*ast.ArrayType); ok && array.Elem != nil && array.Elem.Where().Start < node.Where().Start && len(array.Ranges) > 0 {
		return bounds(array.Ranges[0])
	}
	if written == nil || written.Where().Start < node.Where().Start {
		return nil
	}
	return t.typeOf(written)
}

// value derives what a constant is given: an expression, or an array or record in brackets.
func value(written ast.Expr) *phrase {
	switch x := written.(type) {
	case *ast.ListValue:
		return newPhrase("value", x, each(x.Items, value)...)
	case *ast.RecordValue:
		p := newPhrase("value", x)
		for _, field := range x.Fields {
			p.with(name(field.Name), value(field.Value))
		}
		return p
	default:
		return expr(x)
	}
}
