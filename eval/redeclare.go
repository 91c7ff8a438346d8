package eval

import (
	"fmt"
	"maps"
	"slices"

	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// dependents keeps every procedure bound to the globals of today: when a name
// is declared, those that use it are checked and translated again.
type dependents struct {
	// users maps a folded name to the routines that use it or once did. It
	// only grows, so it needs no undoing.
	users map[string]map[string]bool
	pending
}

type pending struct {
	stale    []retranslation          // whose bodies are still to be checked
	broken   map[string]retranslation // by name
	replaced []*typed.Symbol          // variables to free once the entry has run
}

type retranslation struct {
	routine *typed.Routine
	cause   *typed.Symbol
	errs    diag.List
}

func (s *Session) declare(symbol *typed.Symbol) error {
	if symbol.Kind == typed.Variable && !s.previewing {
		if err := s.machine.Allocate(symbol); err != nil {
			return err
		}
	}
	s.replace(s.scope.Exact(symbol.Name), symbol)
	s.noteUses(symbol)
	s.refreshUsers(symbol, symbol)
	return nil
}

// replace puts fresh in the place of old. Either may be nil.
func (s *Session) replace(old, fresh *typed.Symbol) {
	if fresh == nil {
		s.scope.Remove(old.Name)
	} else {
		s.scope.Put(fresh)
	}
	if old != nil && old.Kind == typed.Variable {
		s.replaced = append(s.replaced, old)
	} else if old != nil && old.Routine != nil {
		s.machine.Forget() // or its code would be kept for good
	}
	if old != nil && old.Kind == typed.TypeName && !old.Type.Scalar() {
		// The variables that keep the old type must not pass for the new one.
		old.Type.Name = ""
		s.onUndo(func() { old.Type.Name = old.Name })
	}
	s.open.changes = true
	s.onUndo(func() {
		if old == nil {
			s.scope.Remove(fresh.Name)
		} else {
			s.scope.Restore(old)
		}
	})
}

func (s *Session) freeReplaced() {
	for _, variable := range s.replaced {
		s.machine.Free(variable)
	}
	s.replaced = nil
}

func (s *Session) use(symbol *typed.Symbol) {
	symbol.Used = true
	s.onUndo(func() { symbol.Used = false })
}

func (s *Session) noteUses(symbol *typed.Symbol) {
	if symbol.Routine == nil {
		return
	}
	if s.users == nil {
		s.users = map[string]map[string]bool{}
	}
	for name := range symbol.Routine.Uses {
		if s.users[name] == nil {
			s.users[name] = map[string]bool{}
		}
		s.users[name][symbol.Name] = true
	}
}

func (s *Session) usersOf(name string) []*typed.Symbol {
	var users []*typed.Symbol
	folded := typed.Fold(name)
	for candidate := range s.users[folded] {
		if user := s.scope.Exact(candidate); user != nil && user.Routine != nil && user.Routine.Uses[folded] {
			users = append(users, user)
		}
	}
	typed.SortByOrder(users)
	return users
}

// refreshUsers checks again the headers of the routines that use changed. It
// does so at once, so that the rest of the entry calls them rightly; their
// bodies wait for retranslate. A new signature takes a new symbol, which in
// turn changes its callers.
func (s *Session) refreshUsers(changed, cause *typed.Symbol) {
	for _, user := range s.usersOf(changed.Name) {
		if user == changed || s.scope.Exact(user.Name) != user {
			continue
		}
		fresh, errs := check.Header(user.Routine, s.globals)
		if len(errs) > 0 {
			bodiless := *user.Routine
			bodiless.Body, fresh = nil, &bodiless
		}
		s.stale = append(s.stale, retranslation{fresh, cause, errs})
		if old := user.Routine; fresh.SameSignature(old) {
			user.Routine = fresh
			s.onUndo(func() { user.Routine = old })
			s.machine.Forget()
			continue
		}
		successor := check.SymbolFor(fresh)
		successor.Order, successor.Used = user.Order, user.Used
		s.replace(user, successor)
		s.refreshUsers(successor, cause)
	}
}

func (s *Session) current(r retranslation) *typed.Symbol {
	if symbol := s.scope.Exact(r.routine.Name); symbol != nil && symbol.Routine == r.routine {
		return symbol
	}
	return nil
}

// retranslate checks the bodies of the stale routines. A broken one is left without.
func (s *Session) retranslate() {
	for _, r := range s.stale {
		symbol := s.current(r)
		if symbol == nil {
			continue
		}
		if len(r.errs) == 0 {
			r.errs = check.Body(r.routine, s.globals)
		}
		if s.noteUses(symbol); len(r.errs) > 0 {
			if r.routine.Body = nil; s.broken == nil {
				s.broken = map[string]retranslation{}
			}
			s.broken[symbol.Name] = r
		}
	}
	s.stale = nil
}

// breakage reports a declaration that has left a routine broken.
func (s *Session) breakage() diag.List {
	if len(s.broken) == 0 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(s.broken)) {
		r := s.broken[name]
		if symbol := s.current(r); symbol != nil {
			why := r.errs[0]
			return diag.List{diag.Errorf(diag.Name, r.cause.Source, r.cause.Span, "declaring %s like this would break %s %s",
				source.Quote(r.cause.Name), symbol.Kind.Noun(), source.Quote(name)).
				WithNote(fmt.Sprintf("at %s: %s", diag.Place(why.Source, why.Span), why.Message), why.Source, why.Span).
				WithHint(fmt.Sprintf(`declare both again in one entry, or first ":drop %s"`, source.Shorten(name, 30)))}
		}
	}
	return nil
}
