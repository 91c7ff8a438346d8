package lr

import (
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// strong pushes in the row of each symbol that has more of its rule after it,
// and reduces in the row of a rule's last symbol or, for ε, of each that can lie under it.
func strong(s *sets.Sets) *Table {
	g := s.Grammar
	t := &Table{Table: parsing.NewTable(s, g.Size()), Method: Strong}
	before, eff, end, push := s.Before().Of, s.EFF().Of, s.Of(grammar.End), parsing.Action{Move: parsing.Push}
	t.Claim(parsing.Claim{Row: grammar.Bottom, Action: push, Lookaheads: s.Concat(eff[g.Start], end)})
	t.Claim(parsing.Claim{Row: g.Start, Action: parsing.Action{Move: parsing.Accept}, Lookaheads: end})
	for _, rule := range g.Rules {
		for i := 1; i < len(rule.Right); i++ {
			lookaheads := s.Concat(s.Concat(eff[rule.Right[i]], s.Tail(rule, i+1)), s.Follow.Of[rule.Left])
			t.Claim(parsing.Claim{Row: rule.Right[i-1], Rule: rule, Dot: i, Action: push, Lookaheads: lookaheads})
		}
	}
	for _, rule := range g.Rules {
		claim := parsing.Claim{Rule: rule, Dot: len(rule.Right), Action: parsing.Action{Move: parsing.Reduce, Rule: rule}, Lookaheads: s.Follow.Of[rule.Left]}
		rows := before[rule.Left]
		if claim.Dot > 0 {
			rows = s.Of(rule.Right[claim.Dot-1])
		}
		for _, row := range s.Words(rows) {
			claim.Row = row.Symbols()[0]
			t.Claim(claim)
		}
	}
	return t
}
