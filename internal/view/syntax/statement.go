package syntax

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

func (t *Text) statement(written ast.Stmt) *phrase {
	if written == nil {
		return nil
	}
	p := newPhrase("statement", written)
	keyword := t.at(t.index(p.span.Start))
	rest := source.Span{Start: keyword.Span.End, End: p.span.End}
	switch s := written.(type) {
	case *ast.Show:
		return expr(s.Value)
	case *ast.Assign:
		p.with(place(s.Target), expr(s.Value))
		if s.Value == nil {
			p.with(&phrase{name: s.Op.String() + s.Op.String(), span: t.after(s.Target.Where()).Span.To(p.span), terminal: true})
		}
	case *ast.CallStmt:
		p.with(call(s.Call)...)
	case *ast.Compound:
		p.with(t.statements(keyword, s.Body))
	case *ast.Repeat:
		p.with(t.statements(keyword, s.Body), expr(s.Cond))
	case *ast.For:
		if counter, ok := s.Var.(*ast.Name); ok {
			p.with(name(counter))
		}
		p.with(expr(s.From), expr(s.To), t.statement(s.Body))
	case *ast.Case:
		p.with(expr(s.Subject)).with(each(s.Arms, t.arm)...)
		if s.Else != nil {
			p.with(t.statements(t.elseAfter(p.parts[len(p.parts)-1].span), s.Else.Body))
		}
	case *ast.Read:
		p.with(&phrase{name: "places", span: rest, parts: each(s.Targets, place)})
	case *ast.Write:
		p.with(&phrase{name: "items", span: rest, parts: each(s.Items, item)})
	default:
		for _, part := range ast.Parts(s) {
			if x, ok := part.(ast.Expr); ok {
				p.with(expr(x))
			} else {
				p.with(t.statement(part.(ast.Stmt)))
			}
		}
	}
	return p
}

// statements derives the list that follows opener. The syntax tree leaves out
// an empty statement, as before the "end" of "a := 1; end", so it is put back.
func (t *Text) statements(opener lexer.Token, list []ast.Stmt) *phrase {
	var parts []*phrase
	for separator := opener; ; {
		part := emptyStatement(separator.Span)
		if len(list) > 0 && t.after(separator.Span).Kind != lexer.Semicolon {
			part, list = t.statement(list[0]), list[1:]
		}
		parts = append(parts, part)
		separator = t.after(part.span)
		if separator.Kind != lexer.Semicolon {
			// Any that are left follow a mistake.
			return over("statements", append(parts, each(list, t.statement)...)...)
		}
	}
}

func emptyStatement(before source.Span) *phrase {
	return &phrase{name: "statement", span: before.After()}
}

func (t *Text) elseAfter(lastArm source.Span) lexer.Token {
	token := t.after(lastArm)
	for token.Kind == lexer.Semicolon {
		token = t.after(token.Span)
	}
	return token
}

func (t *Text) arm(a ast.Arm) *phrase {
	parts := append(each(a.Labels, bounds), t.statement(a.Body))
	return over("arm", parts...)
}

func item(i ast.Item) *phrase { return over("item", expr(i.Value), expr(i.Width), expr(i.Decimals)) }
