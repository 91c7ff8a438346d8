package eval

import (
	"errors"
	"slices"

	"pl0i/history"
	"pl0i/lexer"
)

// transactions lets every change to the symbol table be taken back: each one
// leaves its inverse. The machine does the same for the store, in step.
type transactions struct {
	open       transaction
	past       []transaction
	loading    bool // entries join one transaction, which is judged at its end
	previewing bool
	forgetful  bool
}

type transaction struct {
	inverses  []func()
	changes   bool       // it does more than look
	logLength int        // before it
	last      *lastValue // before it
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
		s.last = s.open.last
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
	s.past, s.open, s.pending = s.past[forgotten:], transaction{logLength: s.log.Len(), last: s.last}, pending{}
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

// Try calls run, and takes back all the entries that it has run. Inside a loaded file it does nothing.
func (s *Session) Try(run func()) {
	if !s.loading {
		section := s.section
		_ = s.Atomically(func() error { run(); return errors.ErrUnsupported }) // any error takes it back
		s.section = section
	}
}

func (s *Session) beginPreview() (finish func()) {
	keep, changes, before := len(s.open.inverses), s.open.changes, s.pending
	s.previewing, s.pending = true, pending{}
	return func() {
		if s.copyOfLast != nil {
			s.machine.Free(s.copyOfLast)
		}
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
	// An entry that was extended is several transactions, from one place in the log.
	length := s.past[len(s.past)-1].logLength
	for n := len(s.past) - 1; n >= 0 && s.past[n].logLength == length; n-- {
		s.revert(&s.past[n], 0)
		s.machine.Undo()
		s.last, s.past = s.past[n].last, s.past[:n]
	}
	s.open.logLength, s.open.last, s.section = length, s.last, lexer.NoWord
	return s.log.Truncate(length).Text, nil
}

// DisableUndo makes the session keep nothing for Undo, and no list of its entries.
func (s *Session) DisableUndo() {
	s.forgetful = true
	s.machine.DisableUndo()
}

// record logs what has been accepted. A forgetful session keeps only the latest, which an "else" may extend.
func (s *Session) record(record history.Record) {
	if s.forgetful {
		s.log.Truncate(0)
		s.open.logLength = 0
	}
	s.log.Add(record)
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
