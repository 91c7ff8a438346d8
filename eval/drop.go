package eval

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/check"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// Drop removes globals that nothing else uses. An enumeration takes its
// constants with it, and a class its methods. A method alone loses only its body.
func (s *Session) Drop(symbols []*typed.Symbol) error {
	var names []string
	var all []*typed.Symbol
	for _, symbol := range symbols {
		names, all = append(names, symbol.Name), append(append(all, symbol), s.constantsOf(symbol)...)
		if symbol.Class != nil {
			all = append(all, symbol.Class.Methods...)
		}
	}
	going := map[*typed.Symbol]bool{}
	for _, symbol := range all {
		going[symbol] = true
	}
	for _, symbol := range all {
		if why := s.neededBy(symbol, going); why != "" {
			return fmt.Errorf("cannot drop %s: %s", source.Quote(symbol.Name), why)
		}
	}
	record := history.Record{Text: ":drop " + strings.Join(slices.Compact(names), " ")}
	for _, symbol := range symbols {
		if symbol.Class != nil {
			s.freeBlocks(symbol.Type.Referent, heap.Origin{Source: &source.Text{Name: "<command>", FirstLine: 1, Content: record.Text}})
		}
	}
	return s.remove(all, record)
}

// neededBy says why symbol must stay though others are going, or nothing if it need not.
func (s *Session) neededBy(symbol *typed.Symbol, going map[*typed.Symbol]bool) string {
	uses := func(user *typed.Symbol) string { return user.Noun() + " " + source.Quote(user.Name) + " uses it" }
	if symbol.IsMethod() {
		hasBody := func(m *typed.Symbol) bool { return m.Routine.Decl.Body != nil }
		if !going[s.scope.Exact(symbol.Routine.Class.Name())] && !slices.ContainsFunc(s.LookupAll(symbol.Name), hasBody) {
			return "it has no body; to take its header out, declare its class again"
		}
		return ""
	}
	if symbol.Listed && !going[s.scope.Exact(symbol.Type.Name)] {
		return "it goes only with its enumeration, " + source.Quote(symbol.Type.Name)
	}
	for _, user := range s.usersOf(symbol.Name) {
		if user.IsMethod() && going[user] && !going[s.scope.Exact(user.Routine.Class.Name())] {
			if s.headerOnly(user).Needs[symbol.Name] {
				return uses(user)
			}
		} else if user.Routine.Needs[symbol.Name] && !going[user] {
			return uses(user)
		}
	}
	if symbol.Kind != typed.TypeName {
		return ""
	}
	staying := func(symbols []*typed.Symbol) []*typed.Symbol {
		return slices.DeleteFunc(symbols, func(other *typed.Symbol) bool { return going[other] })
	}
	if holder := lossOf(symbol, nil).holder(staying(s.scope.Symbols())); holder != nil {
		return uses(holder)
	}
	if symbol.Class != nil {
		if variables := staying(s.reaching(symbol.Type.Referent)); len(variables) > 0 {
			return "variable " + source.Quote(variables[0].Name) + " leads to one of its objects"
		}
	}
	return ""
}

// headerOnly returns a method as its class declares it, with no body.
func (s *Session) headerOnly(method *typed.Symbol) *typed.Routine {
	bare := *method.Routine
	bare.Decl, bare.Source = bare.Header, bare.Class.Source
	// Any error here is one that the method has already, and that its transaction answers for.
	routine, _ := check.Header(&bare, s.globals)
	_ = check.Body(routine, s.globals)
	return routine
}

// Reset removes everything. It can be undone like an entry.
func (s *Session) Reset() error {
	s.setPascalWrite(false)
	waiting := s.scope.Waiting
	s.scope.Waiting, s.last = nil, nil
	s.onUndo(func() { s.scope.Waiting = waiting })
	s.machine.Heap().Clear()
	s.machine.Heap().SetFit(s.fit)
	return s.remove(s.scope.Symbols(), history.Record{Kind: history.Reset, Text: ":reset"})
}

// remove takes symbols out, and ends a change that record stands for.
func (s *Session) remove(symbols []*typed.Symbol, record history.Record) error {
	for _, symbol := range symbols {
		switch {
		case !s.stands(symbol):
		case symbol.IsMethod():
			s.setRoutine(symbol, s.headerOnly(symbol))
		default:
			s.withdraw(symbol)
		}
	}
	s.freeReplaced()
	s.record(record)
	s.open.changes, s.section = true, lexer.NoWord
	return s.end(nil)
}
