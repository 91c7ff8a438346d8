package postfix

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
)

// A term is a symbol with its operands.
type term struct {
	symbol
	operands []*term
}

// Prefix returns the symbols as running text, each operator before its
// operands. The code must have no jump inside an expression.
func (c Code) Prefix() *result.Text {
	var stack []*term
	for _, s := range c.symbols {
		if s.text != "" {
			rest := len(stack) - s.takes
			stack = append(stack[:rest], &term{s, slices.Clone(stack[rest:])})
		}
	}
	text := &result.Text{Flows: true}
	for _, statement := range stack {
		ast.Walk(statement, func(t *term) []*term { return t.operands }, func(t *term) bool {
			text.Pieces = append(text.Pieces, t.piece(t.text, t.named))
			return true
		})
	}
	return text
}
