package syntax

import (
	"pl0i/internal/ast"
	"pl0i/internal/source"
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
			parts = append(parts, statement(s))
			continue
		}
		// The tree keeps neither a section's keyword nor its ";", so the tokens say where it starts and ends.
		_, routine := item.(*ast.RoutineDecl)
		before := t.before(item.Where())
		opens := before.Kind != lexer.Comma && before.Kind != lexer.Semicolon && before.Word != lexer.NoWord
		if routine || opens || len(parts) == 0 {
			parts = append(parts, newPhrase("declaration", item))
		}
		section := parts[len(parts)-1].with(t.declared(item)...)
		if opens && !routine {
			section.span.Start = before.Span.Start
		}
		if section.span.End = item.Where().End; t.after(item.Where()).Kind == lexer.Semicolon {
			section.span.End = t.after(item.Where()).Span.End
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
		parts := []*phrase{name(d.Name), t.parameters(d), typeOf(d.Result)}
		if d.Body != nil {
			parts = append(parts, over("block", t.items(d.Body.Items)...))
		}
		return parts
	}
	return nil
}

func (t *Text) parameters(d *ast.RoutineDecl) *phrase {
	opening := t.after(d.Name.Span)
	if opening.Kind != lexer.LeftParen {
		return nil
	}
	p := &phrase{name: "parameters", span: opening.Span}
	for _, group := range d.Params {
		p.with(variables("group", group)).span.End = group.Span.End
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
		return newPhrase("type", t, each(t.Fields, func(d *ast.VarDecl) *phrase { return variables("fields", d) })...)
	}
	return nil
}

func bounds(r ast.Range) *phrase {
	if r.High == nil {
		return expr(r.Low)
	}
	return over("range", expr(r.Low), expr(r.High))
}
