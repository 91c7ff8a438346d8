package eval

import (
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/typed"
)

// Assume is Declare for a view of a file. In all but a program it takes an
// undeclared name for an integer variable, and its error is the one that Run would give.
func (s *Session) Assume(entry *ast.Entry) (*typed.Entry, error) {
	checked, errs := s.check(entry, check.Options{Assume: !entry.Program})
	s.accept(entry)
	return checked, s.end(shown(entry, errs))
}
