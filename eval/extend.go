package eval

import (
	"context"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/check/fix"
	"pl0i/internal/text/diag"
	"pl0i/lexer"
	"pl0i/parser"
)

// Redo is Atomically for a change from a journal. That was a step of ":undo"
// when it was made, so it is one again even if it now finds nothing to change.
func (s *Session) Redo(load func() error) error {
	return s.Atomically(func() error {
		s.open.changes = true
		return load()
	})
}

// Extend lets run put a longer entry in the place of the last one, whose effects
// stay. The two are then one entry, to the list and to Undo.
func (s *Session) Extend(run func() error) error {
	s.open.logLength--
	last := s.log.Truncate(s.open.logLength)
	err := run()
	if err != nil {
		s.Relist([]history.Record{last})
	}
	return err
}

// TookNoBranch reports whether the entry that has just run ended in an "if" that lacked an "else" to run.
func (s *Session) TookNoBranch() bool { return s.machine.TookNoBranch() }

// Advise takes the error of checking entry, which was read with options, and
// gives it back with the fixes that have been tried and found to work.
func (s *Session) Advise(ctx context.Context, entry *ast.Entry, options parser.Options, err error) error {
	list := diag.From(err)
	if list == nil || list[0].Kind == diag.Runtime || list[0].Source != entry.Source {
		return err
	}
	mistakes := func(ctx context.Context, entry *ast.Entry) diag.List {
		defer s.beginPreview()()
		_, errs := s.check(entry, check.Options{Context: ctx})
		return errs
	}
	if !entry.Program { // it was blamed for only the first
		if all := mistakes(ctx, entry); len(all) > 1 {
			list = append(list[:1:1], all[1:]...)
		}
	}
	options.Start, options.Typing = entry.Span.Start, options.Typing || entry.Unfinished
	if options.Start > 0 {
		options.Section = lexer.NoWord
	}
	return entry.Blame(fix.Entry(ctx, entry, list, options, mistakes))
}
