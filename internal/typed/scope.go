package typed

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/typed/types"
)

// Fold returns the spelling that all letter cases of a name share.
func Fold(name string) string { return strings.ToLower(name) }

// A Scope is the symbol table of one block. The zero value is empty. Methods
// are not in it, but in their classes.
type Scope struct {
	byFolded map[string][]*Symbol
	next     int

	// Waiting holds, by their folded names, the types that a "^" has named before they are declared.
	Waiting map[string]*types.Referent
	// Classes counts those that have been declared, to number them.
	Classes int
}

// Next returns the Order that the next declaration gets.
func (s *Scope) Next() int { return s.next }

// Len returns about how many names there are: spellings of one name count once.
func (s *Scope) Len() int { return len(s.byFolded) }

// Spellings returns the symbols whose names fold to folded. The list never changes.
func (s *Scope) Spellings(folded string) []*Symbol { return s.byFolded[folded] }

// Declares reports whether name is declared in any letter case, and whether as
// a routine with parameters. That is all the parser asks of a symbol table. A
// class that is only announced is still to be declared.
func (s *Scope) Declares(name string) (declared, takesArguments bool) {
	for _, symbol := range s.Spellings(Fold(name)) {
		declared = declared || symbol.Class == nil || symbol.Class.Object() != nil
		takesArguments = takesArguments || symbol.Routine != nil && len(symbol.Routine.Params) > 0
	}
	return declared, takesArguments
}

// Exact returns a symbol spelt just so, or nil.
func (s *Scope) Exact(name string) *Symbol {
	for _, symbol := range s.byFolded[Fold(name)] {
		if symbol.Name == name {
			return symbol
		}
	}
	return nil
}

// Named returns the symbols spelt just so, in order: one, or a set of overloads.
func (s *Scope) Named(name string) []*Symbol {
	var set []*Symbol
	for _, symbol := range s.byFolded[Fold(name)] {
		if symbol.Name == name {
			set = append(set, symbol)
		}
	}
	SortByOrder(set)
	return set
}

// Has reports whether that very symbol is in s.
func (s *Scope) Has(symbol *Symbol) bool {
	return slices.Contains(s.byFolded[Fold(symbol.Name)], symbol)
}

// Displaced returns the symbols whose place a new one would take. A routine
// takes that of its rival in a set of overloads, and with none joins the set if
// it is marked so. Anything else takes the place of all that have its name.
func (s *Scope) Displaced(symbol *Symbol) []*Symbol {
	set := s.Named(symbol.Name)
	if len(set) == 0 || set[0].Routine == nil || symbol.Routine == nil {
		return set
	}
	if i := slices.IndexFunc(set, func(old *Symbol) bool { return old.Routine.Rivals(symbol.Routine) }); i >= 0 {
		return set[i : i+1]
	}
	if symbol.Routine.Overload {
		return nil
	}
	return set
}

// Put enters symbol, in the place of those that it displaces.
func (s *Scope) Put(symbol *Symbol) {
	symbol.Rank = symbol.Order
	for _, old := range s.Displaced(symbol) {
		symbol.Rank = min(symbol.Rank, old.Rank)
		s.Delete(old)
	}
	s.Add(symbol)
}

// Restore enters symbol with the Rank that it has, in the place of all of its name.
func (s *Scope) Restore(symbol *Symbol) {
	s.Remove(symbol.Name)
	s.Add(symbol)
}

// Add enters symbol with the Rank that it has, beside any of its name.
func (s *Scope) Add(symbol *Symbol) {
	if s.byFolded == nil {
		s.byFolded = map[string][]*Symbol{}
	}
	folded := Fold(symbol.Name)
	s.byFolded[folded] = append(s.byFolded[folded], symbol)
	s.next = max(s.next, symbol.Order+1)
}

// Delete takes out that very symbol.
func (s *Scope) Delete(symbol *Symbol) {
	folded := Fold(symbol.Name)
	if rest := slices.DeleteFunc(slices.Clone(s.byFolded[folded]), func(old *Symbol) bool { return old == symbol }); len(rest) > 0 {
		s.byFolded[folded] = rest
	} else {
		delete(s.byFolded, folded)
	}
}

// Remove takes out the symbols spelt name.
func (s *Scope) Remove(name string) {
	for _, symbol := range s.Named(name) {
		s.Delete(symbol)
	}
}

// ClassOf returns the class of a type that IsClass, or nil if its name no longer means it.
func (s *Scope) ClassOf(t *types.Type) *Class {
	if t == types.TObject {
		return TObject
	}
	if symbol := s.Exact(t.Name); symbol != nil && symbol.Type == t {
		return symbol.Class
	}
	return nil
}

// Symbols returns all the symbols in order of declaration.
func (s *Scope) Symbols() []*Symbol {
	all := make([]*Symbol, 0, len(s.byFolded))
	for _, spellings := range s.byFolded {
		all = append(all, spellings...)
	}
	SortByOrder(all)
	return all
}

// SortByOrder puts symbols of one scope in order of declaration.
func SortByOrder(symbols []*Symbol) {
	slices.SortStableFunc(symbols, func(a, b *Symbol) int { return cmp.Compare(a.Rank, b.Rank) })
}
