package eval

import (
	"fmt"
	"slices"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file finds what a declaration has broken. That is no mistake until the
// entry or the loaded file ends, as a later declaration may mend it.

// A breach is a symbol that cause has broken, for as long as it is open.
type breach struct {
	cause, victim *typed.Symbol
	why           *diag.Diagnostic // nil for a variable whose blocks were freed
	open          func() bool
}

func (s *Session) breaks(victim *typed.Symbol, why *diag.Diagnostic, open func() bool) {
	s.breaches = append(s.breaches, breach{s.cause, victim, why, open})
}

// A loss is what has gone with a type's name, and breaks whatever still holds it.
type loss struct {
	cause    *typed.Symbol
	referent *types.Referent // the name as "^" has it
	coined   *types.Type     // the enumeration or class that it declared
}

// lossOf returns what goes when fresh, which may be nil, takes the place of a type's name.
func lossOf(old, fresh *typed.Symbol) loss {
	lost := loss{cause: fresh}
	if fresh == nil || fresh.Referent != old.Referent {
		lost.referent = old.Referent
	}
	if old.Lists() || old.Class != nil && (fresh == nil || fresh.Class != old.Class) {
		lost.coined = old.Type
	}
	return lost
}

// holder returns the first of symbols whose type needs what is lost, or nil. Routines are checked again instead.
func (l loss) holder(symbols []*typed.Symbol) *typed.Symbol {
	seen := map[*types.Type]bool{}
	var needs func(t *types.Type) bool
	needs = func(t *types.Type) bool {
		switch {
		case t.Scalar():
			return t.Base() == l.coined || t.Referent != nil && t.Referent == l.referent
		case seen[t]:
			return false
		}
		if seen[t] = true; t.Kind == types.ArrayKind {
			return needs(t.Index) || needs(t.Elem)
		}
		return slices.ContainsFunc(t.Fields, func(field types.Field) bool { return needs(field.Type) })
	}
	for _, symbol := range symbols {
		if class := symbol.Class; class != nil && class.Parent != nil && (needs(class.Parent.Type) || needs(class.Object())) ||
			symbol.Routine == nil && needs(symbol.Type) {
			return symbol
		}
	}
	return nil
}

// outdate frees the blocks of a type that is about to get another layout, and
// so breaks each variable that reaches one.
func (s *Session) outdate(referent *types.Referent) {
	for _, variable := range s.reaching(referent) {
		s.breaks(variable, nil, func() bool { return s.scope.Has(variable) })
	}
	if s.previewing {
		s.outdated = append(s.outdated, referent)
	} else {
		s.freeBlocks(referent, heap.Origin{Source: s.cause.Source, Span: s.cause.Span})
	}
}

func (s *Session) freeBlocks(referent *types.Referent, by heap.Origin) {
	h := s.machine.Heap()
	h.FreeAll(h.Site(by), func(made *types.Referent) bool { return made.Is(referent) })
}

// reaching returns the variables from which a block made as referent can be
// reached. It goes backwards from those blocks, so each pointer is followed once.
func (s *Session) reaching(referent *types.Referent) (variables []*typed.Symbol) {
	h := s.machine.Heap()
	var todo, others []int64
	for pointer := range h.Blocks() {
		switch made := h.SiteOf(pointer).Referent; {
		case slices.ContainsFunc(s.outdated, made.Is):
		case made.Is(referent):
			todo = append(todo, pointer)
		case made.Type.Holds(types.PointerKind):
			others = append(others, pointer)
		}
	}
	if len(todo) == 0 {
		return nil
	}
	from := map[int64][]int64{}
	for _, block := range others {
		for _, target := range (types.Datum{Type: h.SiteOf(block).Referent.Type, Cells: h.Block(block)}).Pointers() {
			from[target] = append(from[target], block)
		}
	}
	reaches := make([]bool, len(h.Cells))
	for len(todo) > 0 {
		block := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !reaches[heap.Address(block)] {
			reaches[heap.Address(block)], todo = true, append(todo, from[block]...)
		}
	}
	for _, symbol := range s.scope.Symbols() {
		if symbol.Kind != typed.Variable || symbol.Cell == 0 { // one that a preview declares has no cells
			continue
		}
		for _, target := range s.Datum(symbol).Pointers() {
			if h.Holds(target) && reaches[heap.Address(target)] {
				variables = append(variables, symbol)
				break
			}
		}
	}
	return variables
}

// breakage reports a declaration that has left something broken.
func (s *Session) breakage() diag.List {
	for _, lost := range s.losses {
		if now := s.scope.Exact(lost.cause.Name); now != nil && now.Referent == lost.referent {
			lost.referent = nil // the type that was waited for has come after all
		}
		if victim := lost.holder(s.scope.Symbols()); victim != nil {
			d := wouldBreak(lost.cause, victim)
			d.Notes = []diag.Note{{Message: fmt.Sprintf("its type needs %s as it was", source.Quote(lost.cause.Name))}}
			return diag.List{d}
		}
	}
	for _, b := range s.breaches {
		if !b.open() {
			continue
		}
		d := wouldBreak(b.cause, b.victim)
		if why := b.why; why != nil {
			return diag.List{d.WithNote(fmt.Sprintf("at %s: %s", diag.Place(why.Source, why.Span), why.Message), why.Source, why.Span)}
		}
		d.Notes = []diag.Note{{Message: "it leads to a block with the old layout, which would be freed"}}
		if d.Hint = "first set the pointers in it to nil, or declare it again in the same entry"; b.victim.Type.Scalar() {
			d.Hint = fmt.Sprintf(`first set it to nil, with "%s := nil", or declare it again in the same entry`, source.Shorten(b.victim.Name, 30))
		}
		return diag.List{d}
	}
	return nil
}

func wouldBreak(cause, victim *typed.Symbol) *diag.Diagnostic {
	return diag.Errorf(diag.Name, cause.Source, cause.Span, "declaring %s like this would break %s %s",
		source.Quote(cause.Name), victim.Noun(), source.Quote(victim.Name)).
		WithHint(fmt.Sprintf(`declare both again in one entry, or first ":drop %s"`, source.Shorten(victim.Name, 60)))
}
