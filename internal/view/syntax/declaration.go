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
		return []*phrase{name(d.Name), expr(d.Value)}
	case *ast.TypeDecl:
		return []*phrase{name(d.Name), typeOf(d.Type)}
	case *ast.VarDecl:
		return []*phrase{variables("variables", d)}
	case *ast.RoutineDecl:
		return []*phrase{name(d.Name), t.parameters(d), typeOf(d.Result), t.body(d)}
	}
	return nil
}

func (t *Text) body(d *ast.RoutineDecl) *phrase {
	if d.Body == nil {
		return &phrase{name: "body", span: t.before(d.Span.After()).Span} // "forward"
	}
	return over("body", over("block", t.items(d.Body.Items)...))
}

func (t *Text) parameters(d *ast.RoutineDecl) *phrase {
	opening := t.after(d.Name.Span)
	if opening.Kind != lexer.LeftParen {
		return nil
	}
	p := &phrase{name: "parameters", span: opening.Span}
	for _, group := range d.Params {
		p.with(variables("group", group))
		p.span.End = group.Span.End
	}
	p.span.End = t.after(p.span).Span.End
	return p
}

func variables(rule string, d *ast.VarDecl) *phrase {
	return newPhrase(rule, d, each(d.Names, name)...).with(typeOf(d.Type), expr(d.Initial))
}

func typeOf(written ast.Type) *phrase {
	switch t := written.(type) {
	case *ast.Name:
		return over("type", name(t))
	case *ast.SizedType:
		return expr(t.Length)
	case *ast.ArrayType:
		return newPhrase("type", t, each(t.Ranges, bounds)...).with(typeOf(t.Elem))
	case *ast.RecordType:
		fields := func(d *ast.VarDecl) *phrase { return variables("fields", d) }
		return newPhrase("type", t, each(t.Fields, fields)...)
	case *ast.BadExpr:
	}
	return nil
}

func bounds(r ast.Range) *phrase {
	if r.High == nil {
		return expr(r.Low)
	}
	return over("range", expr(r.Low), expr(r.High))
}
