package typed

import (
	"cmp"
	"slices"
	"strings"
)

// Fold returns the spelling that all letter cases of a name share.
func Fold(name string) string { return strings.ToLower(name) }

// A Scope is the symbol table of one block. The zero value is empty.
type Scope struct {
	byFolded map[string][]*Symbol
	next     int
}

// Next returns the Order that the next declaration gets.
func (s *Scope) Next() int { return s.next }

// Len returns about how many names there are: spellings of one name count once.
func (s *Scope) Len() int { return len(s.byFolded) }

// Spellings returns the symbols whose names fold to folded.
func (s *Scope) Spellings(folded string) []*Symbol { return s.byFolded[folded] }

// Declares reports whether name is declared in any letter case, and whether as
// a routine with parameters. That is all the parser asks of a symbol table.
func (s *Scope) Declares(name string) (declared, takesArguments bool) {
	spellings := s.Spellings(Fold(name))
	return len(spellings) > 0, slices.ContainsFunc(spellings, func(symbol *Symbol) bool {
		return symbol.Routine != nil && len(symbol.Routine.Params) > 0
	})
}

// Exact returns the symbol spelt just so, or nil.
func (s *Scope) Exact(name string) *Symbol {
	for _, symbol := range s.byFolded[Fold(name)] {
		if symbol.Name == name {
			return symbol
		}
	}
	return nil
}

// Put enters symbol, in the place of any of the same name.
func (s *Scope) Put(symbol *Symbol) {
	symbol.Rank = symbol.Order
	if old := s.Exact(symbol.Name); old != nil {
		symbol.Rank = old.Rank
	}
	s.Restore(symbol)
}

// Restore enters symbol with the Rank that it has.
func (s *Scope) Restore(symbol *Symbol) {
	if s.byFolded == nil {
		s.byFolded = map[string][]*Symbol{}
	}
	s.Remove(symbol.Name)
	folded := Fold(symbol.Name)
	s.byFolded[folded] = append(s.byFolded[folded], symbol)
	s.next = max(s.next, symbol.Order+1)
}

// Remove takes out the symbol spelt name, if there is one.
func (s *Scope) Remove(name string) {
	folded := Fold(name)
	if rest := slices.DeleteFunc(s.byFolded[folded], func(old *Symbol) bool { return old.Name == name }); len(rest) > 0 {
		s.byFolded[folded] = rest
	} else {
		delete(s.byFolded, folded)
	}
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
	slices.SortFunc(symbols, func(a, b *Symbol) int { return cmp.Compare(a.Rank, b.Rank) })
}
