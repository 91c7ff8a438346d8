package eval

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/engine"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
	"pl0i/parser"
)

// A Session holds what the entries so far have declared and stored.
type Session struct {
	scope   typed.Scope
	machine *engine.Machine
	output  *textio.Output
	log     history.Log
	section lexer.Word // that the last entry ended in

	globals  check.Globals
	declared func(string) (bool, bool)
	dependents
	transactions
}

// Attach returns a session on a front end's own input and output.
func Attach(input *textio.Input, output *textio.Output, maxMemory int64) *Session {
	s := &Session{machine: engine.New(cmp.Or(maxMemory, engine.DefaultLimit), input, output), output: output}
	s.globals = check.Globals{Scope: &s.scope, Declare: s.declare, Use: s.use}
	s.declared = s.scope.Declares
	return s
}

// ParserOptions returns what the parser must know to read the session's next entry.
func (s *Session) ParserOptions() parser.Options {
	return parser.Options{Section: s.section, Declared: s.declared}
}

// Probes say what a run shows of its work.
type Probes struct {
	Mode     engine.Mode
	Observer engine.Observer
	// PMachine, if set, makes it a run of p-code in Style instead.
	PMachine *pmachine.Options
	Style    pcode.Style
}

// Run checks and runs entry as one transaction.
func (s *Session) Run(ctx context.Context, entry *ast.Entry, probes Probes) error {
	checked, errs := s.check(entry, check.Options{Context: ctx})
	err := entry.Blame(errs)
	if err == nil && len(checked.Body.Body) > 0 {
		err = s.execute(ctx, checked, probes)
	}
	if err == nil {
		s.accept(entry)
	}
	return s.end(err)
}

// Declare checks entry and keeps its declarations, right or wrong, without
// running it. It is for a session that only checks, and returns every mistake.
func (s *Session) Declare(entry *ast.Entry) (*typed.Entry, diag.List) {
	return s.DeclareWith(entry, check.Options{})
}

// DeclareWith is Declare with options for the checker.
func (s *Session) DeclareWith(entry *ast.Entry, options check.Options) (*typed.Entry, diag.List) {
	checked, errs := s.check(entry, options)
	s.accept(entry)
	if slices.ContainsFunc(checked.Body.Body, mayStore) {
		s.open.changes = true // so that ":undo" would take it
	}
	_ = s.end(nil) // it returns only the error that it is given
	return checked, errs
}

func mayStore(statement typed.Stmt) bool {
	switch statement.(type) {
	case *typed.Show, *typed.Write:
		return false
	default:
		return true
	}
}

// Preview checks entry and calls look while its declarations stand. Then it
// takes them back, and nothing has run.
func (s *Session) Preview(entry *ast.Entry, options check.Options, look func(*typed.Entry) error) error {
	defer s.beginPreview()()
	checked, errs := s.check(entry, options)
	if err := entry.Blame(errs); err != nil {
		return err
	}
	return look(checked)
}

func (s *Session) check(entry *ast.Entry, options check.Options) (*typed.Entry, diag.List) {
	checked, errs := check.Entry(entry, s.globals, options)
	for _, symbol := range checked.Declared {
		s.noteUses(symbol)
	}
	if checked.Writeln {
		s.setPascalWrite(true)
	}
	s.retranslate()
	if errs = append(slices.Clip(entry.Errors), errs...); len(errs) == 0 && !s.loading && !entry.Unfinished {
		errs = s.breakage()
	}
	errs.Sort()
	return checked, errs
}

// accept logs an entry in a form that means the same wherever it is read again.
func (s *Session) accept(entry *ast.Entry) {
	record := history.Record{Text: entry.Text()}
	switch end := entry.Span.End - entry.Span.Start; {
	case entry.Program:
		record.Kind = history.Program
	case entry.LacksSemicolon:
		record.Text = record.Text[:end] + ";" + record.Text[end:]
	}
	if entry.Continues != lexer.NoWord {
		record.Text = entry.Continues.String() + " " + strings.TrimSpace(record.Text)
	}
	if strings.TrimSpace(record.Text) != "" {
		s.log.Add(record)
	}
	s.section = entry.Section
	s.freeReplaced()
}

// Lookup returns the global that name means, or nil if there is not just one.
func (s *Session) Lookup(name string) *typed.Symbol {
	if spellings := s.scope.Spellings(typed.Fold(name)); len(spellings) == 1 {
		return spellings[0]
	}
	return s.scope.Exact(name)
}

// Globals returns the global symbols in order of declaration, each with its
// address in Wirth's layout, and the size of their frame.
func (s *Session) Globals() (symbols []*typed.Symbol, frameSize int) {
	symbols = s.scope.Symbols()
	return symbols, typed.LayOut(symbols)
}

// Datum returns what a global variable holds. One that a Preview declares has no cells.
func (s *Session) Datum(variable *typed.Symbol) types.Datum { return s.machine.Value(variable) }

// Accepted yields the entries that have been accepted and not taken back.
func (s *Session) Accepted() iter.Seq[history.Record] { return s.log.Current() }

// Assume is Declare for a view of a file: it takes an undeclared name for an
// integer variable. A program is meant to be whole, so there that stays a mistake.
func (s *Session) Assume(entry *ast.Entry) (*typed.Entry, diag.List) {
	return s.DeclareWith(entry, check.Options{Assume: !entry.Program})
}
