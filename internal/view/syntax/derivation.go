// Package syntax takes an entry as it was written and gives its tokens and its
// derivation tree. The syntax tree says which nonterminal covers which span;
// the tokens between those spans are then hung in as the terminals.
package syntax

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// A phrase is a nonterminal, the text that it derives and the nonterminals in that.
type phrase struct {
	name  string
	span  source.Span
	parts []*phrase
	// terminal marks "++" and "--", each one symbol of the grammar and two tokens.
	terminal bool
}

func newPhrase(name string, node ast.Node, parts ...*phrase) *phrase {
	return (&phrase{name: name, span: node.Where()}).with(parts...)
}

// with adds the parts that are there.
func (p *phrase) with(parts ...*phrase) *phrase {
	for _, part := range parts {
		if part != nil {
			p.parts = append(p.parts, part)
		}
	}
	return p
}

// over returns a phrase that reaches from the first of parts to the last.
func over(name string, parts ...*phrase) *phrase {
	p := (&phrase{name: name}).with(parts...)
	if len(p.parts) == 0 {
		return nil
	}
	p.span = p.parts[0].span.To(p.parts[len(p.parts)-1].span)
	return p
}

func each[T any](list []T, derive func(T) *phrase) []*phrase {
	parts := make([]*phrase, len(list))
	for i, element := range list {
		parts[i] = derive(element)
	}
	return parts
}

// Derivation returns the derivation tree of a text that has no mistake. Its
// leaves are the tokens, and ε where a nonterminal derives nothing.
func (t *Text) Derivation() *result.Node {
	root, rest := t.outline(), t.tokens
	if len(root.parts) == 1 && len(rest) > 0 && root.parts[0].span == rest[0].Span.To(rest[len(rest)-1].Span) {
		root = root.parts[0]
	}
	return root.draw(t.entry.Source, &rest)
}

// draw takes the phrase's tokens from the front of rest.
func (p *phrase) draw(text *source.Text, rest *[]lexer.Token) *result.Node {
	node := &result.Node{Label: p.name, Place: result.Place{Source: text, Span: p.span}}
	takeUpTo := func(offset int) {
		for ; len(*rest) > 0 && (*rest)[0].Span.Start < offset; *rest = (*rest)[1:] {
			node.Children = append(node.Children, &result.Node{Label: (*rest)[0].Text, Place: result.Place{Source: text, Span: (*rest)[0].Span}})
		}
	}
	for _, part := range p.parts {
		takeUpTo(part.span.Start)
		node.Children = append(node.Children, part.draw(text, rest))
	}
	takeUpTo(p.span.End)
	if p.terminal {
		node.Children = nil
	} else if node.Children == nil {
		node.Children = append(node.Children, result.NewNode("ε"))
	}
	return node
}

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
	case *ast.Post:
		p.with(place(s.Call), expr(s.Delay))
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
