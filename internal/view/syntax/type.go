package syntax

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

func (t *Text) typeOf(written ast.Type) *phrase {
	switch w := written.(type) {
	case *ast.Name:
		return over("type", name(w))
	case *ast.SizedType:
		return expr(w.Length)
	case *ast.ArrayType:
		return newPhrase("type", w, each(w.Ranges, bounds)...).with(t.typeOf(w.Elem))
	case *ast.RecordType:
		if w.Tag == nil {
			return newPhrase("type", w, each(w.Fields, t.fields)...)
		}
		return newPhrase("type", w, t.parts(w))
	case *ast.EnumType:
		return newPhrase("type", w, each(w.Names, name)...)
	case *ast.RangeType:
		return over("type", bounds(w.Range))
	case *ast.PointerType:
		return newPhrase("type", w, name(w.Target))
	case *ast.ClassType:
		return t.class(w)
	case *ast.BadExpr:
	}
	return nil
}

func (t *Text) fields(d *ast.VarDecl) *phrase { return t.variables("fields", d) }

// parts derives what stands between "record" and "end", or between a variant's brackets.
func (t *Text) parts(r *ast.RecordType) *phrase {
	start := t.at(t.index(r.Span.Start)).Span.End
	p := &phrase{name: "parts", span: source.Span{Start: start, End: max(start, t.before(r.Span.After()).Span.Start)}}
	p.with(each(r.Fields, t.fields)...)
	if r.Tag != nil {
		p.with(each(r.Tag.Names, name)...).with(t.typeOf(r.Tag.Type))
	}
	for _, variant := range r.Variants {
		if arm := over("variant", each(variant.Labels, bounds)...); arm != nil && variant.Parts != nil {
			arm.span.End = variant.Parts.Span.End
			p.with(arm.with(t.parts(variant.Parts)))
		}
	}
	return p
}

func (t *Text) class(c *ast.ClassType) *phrase {
	p := newPhrase("class", c, name(c.Parent))
	next := t.index(c.Span.Start) + 1
	// The tree leaves out the words of visibility, which do nothing.
	visibilities := func(upTo int) {
		for ; next < t.index(upTo); next++ {
			if token := t.at(next); slices.Contains([]lexer.Word{lexer.Private, lexer.Protected, lexer.Public}, token.Soft) && (c.Parent == nil || token.Span != c.Parent.Span) {
				p.with(&phrase{name: "member", span: token.Span})
			}
		}
	}
	for _, decl := range c.Members {
		visibilities(decl.Where().Start)
		member := newPhrase("member", decl)
		if method, ok := decl.(*ast.RoutineDecl); ok {
			member.with(t.header(method, true)...)
		} else {
			member.with(t.fields(decl.(*ast.VarDecl)))
		}
		if after := t.after(member.span); after.Kind == lexer.Semicolon {
			member.span.End = after.Span.End
		} else if _, last := decl.(*ast.VarDecl); last {
			member = member.parts[0]
		}
		next = t.index(member.span.End)
		p.with(member)
	}
	visibilities(c.Span.End)
	return p
}

func bounds(r ast.Range) *phrase {
	if r.High == nil {
		return expr(r.Low)
	}
	return over("range", expr(r.Low), expr(r.High))
}
