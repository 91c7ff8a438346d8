package eval

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// dependents keeps every routine and class bound to the globals of today: when
// a name is declared, those that use it are checked and translated again.
type dependents struct {
	// users maps a folded name to the routines that use it or once did. It
	// only grows, so it needs no undoing.
	users map[string]map[string]bool
	pending
}

// pending is what the open transaction has still to do, or to answer for.
type pending struct {
	cause      *typed.Symbol   // the latest declaration
	stale      []retranslation // whose bodies are still to be checked
	replaced   []*typed.Symbol // variables to free once the entry has run
	copyOfLast *typed.Symbol   // the one of those that "_" stands for
	breaches   []breach
	losses     []loss
	outdated   []*types.Referent // whose blocks a preview would have freed
}

type retranslation struct {
	symbol  *typed.Symbol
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
	if symbol.Class != nil && !s.previewing {
		s.machine.DeclareClass(symbol.Class)
	}
	s.cause, symbol.Rank = symbol, symbol.Order
	displaced := s.scope.Displaced(symbol)
	for _, old := range displaced {
		symbol.Rank = min(symbol.Rank, old.Rank)
		s.withdraw(old)
	}
	s.enter(symbol)
	if len(displaced) > 0 && displaced[0].Kind == typed.TypeName {
		s.retireType(displaced[0], symbol)
	} else if waiting := s.scope.Waiting[typed.Fold(symbol.Name)]; waiting != nil && waiting.Name == symbol.Name && symbol.Kind != typed.TypeName {
		s.losses = append(s.losses, loss{cause: symbol, referent: waiting})
	}
	s.noteUses(symbol)
	s.refreshUsers(symbol.Name, symbol)
	return nil
}

func (s *Session) enter(symbol *typed.Symbol) {
	s.scope.Add(symbol)
	s.open.changes = true
	s.onUndo(func() { s.scope.Delete(symbol) })
}

func (s *Session) withdraw(old *typed.Symbol) {
	s.scope.Delete(old)
	s.open.changes = true
	s.onUndo(func() { s.scope.Add(old) })
	switch {
	case old.Kind == typed.Variable:
		s.replaced = append(s.replaced, old)
	case old.Routine != nil:
		s.machine.Forget() // or its code would be kept for good
	case old.Kind == typed.TypeName && !old.Alias && old.Class == nil && !old.Lists() && old.Type != types.Invalid:
		// The variables that keep the old type must not pass for the new one.
		old.Type.Name = ""
		s.onUndo(func() { old.Type.Name = old.Name })
	}
}

// retireType does what follows when fresh takes the place of a type's name.
func (s *Session) retireType(old, fresh *typed.Symbol) {
	if lost := lossOf(old, fresh); lost != (loss{cause: fresh}) {
		s.losses = append(s.losses, lost)
	}
	if old.Class != nil && old.Class != fresh.Class {
		s.outdate(old.Type.Referent)
	}
	constants := s.constantsOf(old)
	for _, constant := range constants {
		s.withdraw(constant)
	}
	for _, constant := range constants {
		s.refreshUsers(constant.Name, nil)
	}
}

// constantsOf returns those that come and go with a type's name.
func (s *Session) constantsOf(enum *typed.Symbol) (constants []*typed.Symbol) {
	if !enum.Lists() {
		return nil
	}
	for _, name := range enum.Type.Constants {
		if constant := s.scope.Exact(name); constant != nil && constant.Listed && constant.Type == enum.Type {
			constants = append(constants, constant)
		}
	}
	return constants
}

// changedInPlace is told of a change to a type, a class or a method, which code may have been made from.
func (s *Session) changedInPlace(inverse func()) {
	s.machine.Forget()
	s.open.changes = true
	s.onUndo(inverse)
}

func (s *Session) setRoutine(symbol *typed.Symbol, routine *typed.Routine) {
	old := symbol.Routine
	symbol.Routine = routine
	s.changedInPlace(func() { symbol.Routine = old })
}

func (s *Session) freeReplaced() {
	for _, variable := range s.replaced {
		s.machine.Free(variable)
	}
	s.replaced, s.copyOfLast = nil, nil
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
		for _, user := range s.LookupAll(candidate) {
			if user.Name == candidate && user.Routine != nil && user.Routine.Uses[folded] {
				users = append(users, user)
			}
		}
	}
	slices.SortStableFunc(users, func(a, b *typed.Symbol) int { return cmp.Or(a.Rank-b.Rank, strings.Compare(a.Name, b.Name)) })
	return users
}

// stands reports whether symbol is one of today's globals or methods.
func (s *Session) stands(symbol *typed.Symbol) bool {
	if symbol.IsMethod() {
		class := symbol.Routine.Class
		return s.scope.ClassOf(class.Type) == class && slices.Contains(class.Methods, symbol)
	}
	return s.scope.Has(symbol)
}

// refreshUsers checks again the headers of the routines, but for except, that use
// name. It does so at once, so that the rest of the entry calls them rightly;
// their bodies wait for retranslate.
func (s *Session) refreshUsers(name string, except *typed.Symbol) {
	for _, user := range s.usersOf(name) {
		if user != except && s.stands(user) {
			s.refresh(user)
		}
	}
}

// refresh checks one header again. A new signature takes a new symbol, which in
// turn changes its callers, and a method's makes its whole class anew.
func (s *Session) refresh(user *typed.Symbol) {
	old := user.Routine
	fresh, errs := check.Header(old, s.globals)
	if len(errs) == 0 {
		errs = s.collision(user, fresh)
	}
	if len(errs) > 0 {
		bodiless := *old
		bodiless.Body, fresh = nil, &bodiless
	}
	switch {
	case fresh.SameSignature(old):
		s.setRoutine(user, fresh)
		s.stale = append(s.stale, retranslation{user, fresh, s.cause, errs})
	case user.IsMethod():
		s.remake(old.Class)
	default:
		successor := check.SymbolFor(fresh)
		successor.Order, successor.Rank, successor.Used = user.Order, user.Rank, user.Used
		s.withdraw(user)
		s.enter(successor)
		s.stale = append(s.stale, retranslation{successor, fresh, s.cause, nil})
		s.refreshUsers(successor.Name, successor)
	}
}

// collision reports an overload whose fresh header has the types of another in its set.
func (s *Session) collision(user *typed.Symbol, fresh *typed.Routine) diag.List {
	for _, other := range s.scope.Named(user.Name) {
		if other == user || !other.Routine.Rivals(fresh) {
			continue
		}
		if now, errs := check.Header(other.Routine, s.globals); len(errs) == 0 && now.Rivals(fresh) { // it may be about to change too
			return diag.List{diag.Errorf(diag.Name, fresh.Source, fresh.Decl.Header, "there would be two of %s", fresh.Signature())}
		}
	}
	return nil
}

// remake checks a class again from its declaration.
func (s *Session) remake(class *typed.Class) {
	if errs := check.Class(class, s.globals); len(errs) > 0 {
		object := class.Object()
		s.breaks(s.scope.Exact(class.Name()), errs[0], func() bool { return s.scope.ClassOf(class.Type) == class && class.Object() == object })
	}
}

// redefined brings up to date all that rests on a class with new members: its
// descendants, and the routines that use it, among which are the bodies that it has kept.
func (s *Session) redefined(class *typed.Class) {
	for _, method := range class.Methods {
		s.noteUses(method)
	}
	for _, symbol := range s.scope.Symbols() {
		if symbol.Class != nil && symbol.Class.Parent == class {
			s.remake(symbol.Class)
		}
	}
	s.refreshUsers(class.Name(), nil)
}

// retranslate checks the bodies of the stale routines. A broken one is left without.
func (s *Session) retranslate() {
	for _, r := range s.stale {
		current := func() bool { return r.symbol.Routine == r.routine && s.stands(r.symbol) }
		if !current() {
			continue
		}
		if len(r.errs) == 0 {
			r.errs = check.Body(r.routine, s.globals)
		}
		if s.noteUses(r.symbol); len(r.errs) > 0 {
			r.routine.Body = nil
			s.breaches = append(s.breaches, breach{r.cause, r.symbol, r.errs[0], current})
		}
	}
	s.stale = nil
}
