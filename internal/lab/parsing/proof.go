package parsing

import (
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// A Claim is the cells of one row that a rule asks for.
type Claim struct {
	Row        grammar.Symbol
	Rule       *grammar.Rule // nil for the added rule S′ → # S
	Dot        int           // of a push: where the symbols still to come begin
	Action     Action
	Lookaheads sets.Set
}

// Claim fills the cells that c asks for.
func (t *Table) Claim(c Claim) {
	if t.Err() == nil {
		t.Claims = append(t.Claims, c)
		t.Add(int(c.Row), c.Lookaheads, c.Action)
	}
}

// A Rivalry is two claims to one row for different actions. They must share no lookahead.
type Rivalry struct {
	First, Second Claim
	Shared        sets.Set
}

const maxRivalries = 100_000

// Proof returns every rivalry, row by row. The grammar is in the table's class if none shares anything.
func (t *Table) Proof() (all []Rivalry, err error) {
	claims := slices.Clone(t.Claims)
	slices.SortStableFunc(claims, func(a, b Claim) int { return int(a.Row - b.Row) })
	for i, a := range claims {
		for j := i + 1; j < len(claims) && claims[j].Row == a.Row; j++ {
			if b := claims[j]; a.Action != b.Action {
				all = append(all, Rivalry{a, b, a.Lookaheads.Shared(b.Lookaheads)})
			}
		}
		if len(all) > maxRivalries {
			return nil, &sets.TooLarge{Message: "the proof would pass the limit of 100,000 pairs of rules"}
		}
		if err := t.Err(); err != nil {
			return nil, err
		}
	}
	return all, nil
}
