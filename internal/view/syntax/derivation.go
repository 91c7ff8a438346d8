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
	return root.draw(&rest)
}

// draw takes the phrase's tokens from the front of rest.
func (p *phrase) draw(rest *[]lexer.Token) *result.Node {
	node := result.NewNode(p.name)
	takeUpTo := func(offset int) {
		for ; len(*rest) > 0 && (*rest)[0].Span.Start < offset; *rest = (*rest)[1:] {
			node.Children = append(node.Children, result.NewNode((*rest)[0].Text))
		}
	}
	for _, part := range p.parts {
		takeUpTo(part.span.Start)
		node.Children = append(node.Children, part.draw(rest))
	}
	takeUpTo(p.span.End)
	if p.terminal {
		node.Children = nil
	} else if node.Children == nil {
		node.Children = append(node.Children, result.NewNode("ε"))
	}
	return node
}
