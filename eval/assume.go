package eval

import (
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/diag"
	"pl0i/internal/typed"
)

// Assume is Declare for a view of a file: it takes an undeclared name for an
// integer variable. A program is meant to be whole, so there that stays a mistake.
func (s *Session) Assume(entry *ast.Entry) (*typed.Entry, diag.List) {
	return s.keepDeclarations(entry, check.Options{Assume: !entry.Program})
}
