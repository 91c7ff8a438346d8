package lr

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// A Settlement is a shift/reduce conflict that priorities have decided.
type Settlement struct {
	State  int
	Token  grammar.Symbol
	Rule   *grammar.Rule
	Winner parsing.Move // Shift, Reduce, or Reject for "%nonassoc"
}

// Verdict returns the winner as yacc words it.
func (s Settlement) Verdict() string {
	return map[parsing.Move]string{parsing.Shift: "shift", parsing.Reduce: "reduce", parsing.Reject: "error"}[s.Winner]
}

// Settle decides conflicts as yacc does. The higher priority wins, of the rule
// or of the token, and between equals the associativity. A state that no shift
// leads to any more loses its actions.
func (t *Table) Settle() {
	g := t.Sets.Grammar
	if t.Method == Strong || !g.HasPriorities() {
		return
	}
	for _, cell := range t.Conflicts() {
		shift, reductions, token := cell.Actions[0], slices.Clone(cell.Actions[1:]), cell.Lookahead.Symbols()[0]
		if shift.Move != parsing.Shift {
			continue
		}
		slices.SortFunc(reductions, func(a, b parsing.Action) int { return a.Rule.Number - b.Rule.Number })
		for _, reduce := range reductions {
			winner, decided := decide(g.RulePriority(reduce.Rule), g.PriorityOf(token))
			if !decided {
				continue
			}
			if t.Settled = append(t.Settled, Settlement{cell.Row, token, reduce.Rule, winner}); winner != parsing.Reduce {
				t.Remove(cell.Row, cell.Lookahead, reduce)
			}
			if winner != parsing.Shift {
				t.Remove(cell.Row, cell.Lookahead, shift)
				break
			}
		}
	}
	t.emptyUnreachable()
}

func decide(rule, token grammar.Priority) (winner parsing.Move, decided bool) {
	switch {
	case rule.Level == 0 || token.Level == 0:
		return 0, false
	case rule.Level > token.Level, rule.Level == token.Level && token.Associativity == grammar.Left:
		return parsing.Reduce, true
	case rule.Level < token.Level, token.Associativity == grammar.Right:
		return parsing.Shift, true
	}
	return parsing.Reject, token.Associativity == grammar.Nonassoc
}

func (t *Table) emptyUnreachable() {
	reached := make([]bool, len(t.States))
	reached[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, edge := range t.States[queue[0]].Edges {
			open := t.Sets.Grammar.IsNonterminal(edge.Symbol) || slices.Contains(t.Rows[queue[0]][sets.WordOf(edge.Symbol)], parsing.Action{Move: parsing.Shift, State: edge.To})
			if open && !reached[edge.To] {
				reached[edge.To], queue = true, append(queue, edge.To)
			}
		}
	}
	for state, row := range t.Rows {
		for lookahead := range row {
			for !reached[state] && len(row[lookahead]) > 0 {
				t.Remove(state, lookahead, row[lookahead][0])
			}
		}
	}
}

// A Count is the conflicts of a table as Bison counts them: by state and token.
type Count struct {
	ShiftReduce  int `json:"shiftReduce"`
	ReduceReduce int `json:"reduceReduce"`
}

// CountByToken leaves useless rules out first, as Bison does.
func (t *Table) CountByToken(ctx context.Context) (count Count, err error) {
	if useful := t.Sets.Grammar.Useful(); useful != t.Sets.Grammar {
		s, err := sets.New(ctx, useful, 1)
		if err == nil {
			t, err = New(s, t.Method)
		}
		if err != nil {
			return count, err
		}
		t.Settle()
	}
	for _, cell := range t.Conflicts() {
		reductions := len(cell.Actions)
		if slices.ContainsFunc(cell.Actions, func(a parsing.Action) bool { return a.Move != parsing.Reduce }) {
			count.ShiftReduce++
			reductions--
		}
		count.ReduceReduce += reductions - 1
	}
	return count, nil
}
