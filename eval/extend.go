package eval

import "pl0i/history"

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
