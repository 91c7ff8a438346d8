package eval

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// transactions lets every change to the symbol table be taken back: each one
// leaves its inverse. The machine does the same for the store, in step.
type transactions struct {
	open       transaction
	past       []transaction
	loading    bool // entries join one transaction, which is judged at its end
	previewing bool
}

type transaction struct {
	inverses  []func()
	changes   bool // it does more than look
	logLength int  // before it
}

func (s *Session) onUndo(inverse func()) { s.open.inverses = append(s.open.inverses, inverse) }

// revert takes back all but the first keep changes of t.
func (s *Session) revert(t *transaction, keep int) {
	if len(t.inverses) > keep {
		s.machine.Forget()
	}
	for _, inverse := range slices.Backward(t.inverses[keep:]) {
		inverse()
	}
	t.inverses = t.inverses[:keep]
}

// end closes the open transaction according to err, which it returns.
func (s *Session) end(err error) error {
	switch {
	case s.loading:
		return err
	case err != nil:
		s.revert(&s.open, 0)
		s.log.Truncate(s.open.logLength)
		s.machine.Rollback()
	case s.open.changes || s.machine.Changed():
		s.machine.Commit()
		s.past = append(s.past, s.open)
	default:
		s.machine.Rollback() // no cell differs
		if n := len(s.past); n > 0 {
			s.past[n-1].inverses = append(s.past[n-1].inverses, s.open.inverses...)
		}
	}
	forgotten := len(s.past) - s.machine.Undoable()
	clear(s.past[:forgotten])
	s.past, s.open, s.pending = s.past[forgotten:], transaction{logLength: s.log.Len()}, pending{}
	return err
}

// Atomically makes one transaction of all the entries that load runs. A
// procedure that one of them breaks is an error only if it is still broken at the end.
func (s *Session) Atomically(load func() error) error {
	if s.loading {
		return load()
	}
	s.loading, s.section = true, lexer.NoWord
	err := load()
	s.loading, s.section = false, lexer.NoWord
	if broken := s.breakage(); err == nil && len(broken) > 0 {
		err = broken
	}
	return s.end(err)
}

func (s *Session) beginPreview() (finish func()) {
	keep, changes, before := len(s.open.inverses), s.open.changes, s.pending
	s.previewing, s.pending = true, pending{}
	return func() {
		s.revert(&s.open, keep)
		s.previewing, s.open.changes, s.pending = false, changes, before
	}
}

// Undo takes back the last entry that changed something, with those after it
// that only looked, and returns its text.
func (s *Session) Undo() (string, error) {
	switch {
	case s.loading:
		return "", errors.New("a loaded file is one transaction, so nothing can be undone inside it")
	case len(s.past) == 0:
		return "", errors.New("there is nothing to undo")
	}
	last := s.past[len(s.past)-1]
	s.past = s.past[:len(s.past)-1]
	s.revert(&last, 0)
	s.machine.Undo()
	s.open.logLength, s.section = last.logLength, lexer.NoWord
	return s.log.Truncate(last.logLength).Text, nil
}

// Drop removes globals that nothing else uses.
func (s *Session) Drop(symbols []*typed.Symbol) error {
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		for _, user := range s.usersOf(symbol.Name) {
			if user.Routine.Needs[symbol.Name] && !slices.Contains(symbols, user) {
				return fmt.Errorf("cannot drop %s: %s %s uses it", source.Quote(symbol.Name), user.Kind.Noun(), source.Quote(user.Name))
			}
		}
		names[i] = symbol.Name
	}
	return s.remove(symbols, history.Record{Text: ":drop " + strings.Join(names, " ")})
}

// Reset removes everything. It can be undone like an entry.
func (s *Session) Reset() error {
	s.setPascalWrite(false)
	return s.remove(s.scope.Symbols(), history.Record{Kind: history.Reset, Text: ":reset"})
}

func (s *Session) remove(symbols []*typed.Symbol, record history.Record) error {
	for _, symbol := range symbols {
		if s.scope.Exact(symbol.Name) == symbol {
			s.replace(symbol, nil)
		}
	}
	s.freeReplaced()
	s.log.Add(record)
	s.open.changes, s.section = true, lexer.NoWord
	return s.end(nil)
}

func (s *Session) setPascalWrite(on bool) {
	if s.output.Pascal != on {
		s.output.Pascal, s.open.changes = on, true
		s.onUndo(func() { s.output.Pascal = !on })
	}
}

// Mark returns the session's place in its log, for ChangeSince.
func (s *Session) Mark() int { return s.log.Len() }

// ChangeSince returns what the one transaction or undo since mark did, for a
// journal. It reports false if nothing was accepted.
func (s *Session) ChangeSince(mark int) (history.Change, bool) {
	if s.log.Len() <= mark {
		return history.Change{Effect: history.Undid}, s.log.Len() < mark
	}
	change := history.Change{Effect: history.Ran, Records: s.log.Since(mark)}
	if n := len(s.past); n == 0 || s.past[n-1].logLength < mark {
		change.Effect = history.Looked
	}
	return change, true
}

// Relist adds records that only looked to the accepted entries, without running them again.
func (s *Session) Relist(records []history.Record) {
	for _, record := range records {
		s.log.Add(record)
	}
	_ = s.end(nil) // it returns only the error that it is given
}
