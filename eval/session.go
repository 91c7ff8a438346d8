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
	"pl0i/internal/runtime/heap"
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
	fit     heap.Fit   // that Reset goes back to
	last    *lastValue

	globals  check.Globals
	declared func(string) (bool, bool)
	dependents
	transactions
}

// Attach returns a session on a front end's own input and output.
func Attach(input *textio.Input, output *textio.Output, maxMemory int64) *Session {
	s := &Session{machine: engine.New(cmp.Or(maxMemory, engine.DefaultLimit), input, output), output: output}
	s.globals = check.Globals{
		Scope: &s.scope, Declare: s.declare, Use: s.use,
		OnUndo: s.changedInPlace, Outdate: s.outdate, Redefined: s.redefined, Last: s.lastSymbol,
	}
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
	// Warn, if set, is given the checker's warnings about an entry that is right, before it runs.
	Warn func(diag.List)
}

// Run checks and runs entry as one transaction. A long program loses its statements on the way.
func (s *Session) Run(ctx context.Context, entry *ast.Entry, probes Probes) error {
	long := entry.Program && len(entry.Source.Content) > 1<<20 && probes.Observer == nil
	checked, errs := s.check(entry, check.Options{Context: ctx, Consume: long})
	err := entry.Blame(errs)
	if err == nil && len(checked.Warnings) > 0 && probes.Warn != nil {
		probes.Warn(checked.Warnings)
	}
	if err == nil && len(checked.Body.Body) > 0 {
		if err = s.execute(ctx, checked, probes); err == nil {
			s.keepLast()
		}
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
	for _, statement := range checked.Body.Body {
		switch statement := statement.(type) {
		case *typed.Show: // "_" gets its type
			t := statement.Value.About().Type
			if s.last = (&lastValue{typ: t}); !t.Scalar() {
				s.last.cells = []int64{}
			}
		case *typed.Write:
		default:
			s.open.changes = true // so that ":undo" would take it
		}
	}
	_ = s.end(nil) // it returns only the error that it is given
	return checked, errs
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
		s.record(record)
	}
	s.section = entry.Section
	s.freeReplaced()
}

// Lookup returns the first of LookupAll, or nil.
func (s *Session) Lookup(name string) *typed.Symbol {
	if all := s.LookupAll(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// LookupAll returns the global that name means, or all of its overloads. The name
// may be such as "T.m" or "operator +", and in any letter case that only one name has.
func (s *Session) LookupAll(name string) []*typed.Symbol {
	if class, method, dotted := strings.Cut(name, "."); dotted {
		if owner := s.Lookup(class); owner != nil && owner.Class != nil {
			return owner.Class.Named(method)
		}
		return nil
	}
	spellings := s.scope.Spellings(typed.Fold(name))
	if len(spellings) > 0 && !slices.ContainsFunc(spellings, func(other *typed.Symbol) bool { return other.Name != spellings[0].Name }) {
		name = spellings[0].Name
	}
	return s.scope.Named(name)
}

// Globals returns the global symbols in order of declaration, each with its
// address in Wirth's layout, and the size of their frame. A class's methods follow it.
func (s *Session) Globals() (symbols []*typed.Symbol, frameSize int) {
	for _, symbol := range s.scope.Symbols() {
		if symbols = append(symbols, symbol); symbol.Class != nil {
			symbols = append(symbols, symbol.Class.Methods...)
		}
	}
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
