package eval

import "pl0i/history"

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
