// Package ll takes a grammar's sets and gives its strong LL(k) table, which for
// k = 1 is the LL(1) table, and the top-down parser that the table drives.
package ll

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// A Table has a row for each nonterminal.
type Table struct{ *parsing.Table }

// New puts each rule A → α in row A, under the words of FIRST(α)·FOLLOW(A).
func New(s *sets.Sets) (*Table, error) {
	t := &Table{parsing.NewTable(s, s.Grammar.Size())}
	for _, rule := range s.Grammar.Rules {
		t.Add(int(rule.Left), t.Predict(rule), parsing.Action{Move: parsing.Expand, Rule: rule})
	}
	return t, t.Err()
}

// Predict returns the lookaheads that choose a rule.
func (t *Table) Predict(rule *grammar.Rule) sets.Set {
	return t.Sets.Concat(t.Sets.Tail(rule, 0), t.Sets.Follow.Of[rule.Left])
}

// Parse returns the derivation tree of in. A rejection is a diag.List that
// points into the input. The observer may be nil.
func (t *Table) Parse(ctx context.Context, in parsing.Input, observer parsing.Observer) (*parsing.Node, error) {
	if !t.OK() {
		return nil, parsing.ErrConflicts
	}
	g := t.Sets.Grammar
	root := &parsing.Node{Symbol: g.Start}
	run := &parsing.Run{Input: in, Context: ctx, Observer: observer, Stack: []parsing.Entry{{Node: &parsing.Node{Symbol: grammar.Bottom}}, {Node: root}}}
	for {
		action, wanted := t.choose(run)
		if action.Move == parsing.Reject {
			return nil, run.Reject(in.Unexpected(g, run.Position, wanted))
		}
		if err := run.Do(action); err != nil {
			return nil, err
		}
		top := run.Top().Node
		run.Stack = run.Stack[:len(run.Stack)-1]
		switch action.Move {
		case parsing.Accept:
			root.Walk(g, nil, func(n *parsing.Node) {
				if n.Rule != nil {
					n.Cover(parsing.Token{Span: n.Span})
				}
			})
			return root, nil
		case parsing.Match:
			top.Span = in.At(run.Position).Span
			run.Position++
		case parsing.Expand:
			top.Rule, top.Span = action.Rule, in.At(run.Position).Span
			for _, symbol := range top.Rule.Right {
				top.Children = append(top.Children, &parsing.Node{Symbol: symbol})
			}
			for _, part := range slices.Backward(top.Parts(g)) {
				run.Stack = append(run.Stack, parsing.Entry{Node: part})
			}
		}
	}
}

// choose returns the next action and, if that is to reject, the lookaheads that would have done.
func (t *Table) choose(run *parsing.Run) (parsing.Action, []sets.Word) {
	g, top, next := t.Sets.Grammar, run.Top().Symbol, run.At(run.Position).Symbol
	reject := parsing.Action{Move: parsing.Reject}
	switch {
	case g.IsOutput(top):
		return parsing.Action{Move: parsing.Emit}, nil
	case g.IsNonterminal(top):
		if cell := t.Rows[top][run.Lookahead(run.Position, t.Sets.K)]; cell != nil {
			return cell[0], nil
		}
		return reject, t.expected(run)
	case top == grammar.Bottom && next == grammar.End:
		return parsing.Action{Move: parsing.Accept}, nil
	case top == grammar.Bottom:
		return reject, []sets.Word{sets.WordOf(grammar.End)}
	case top == next:
		return parsing.Action{Move: parsing.Match}, nil
	}
	return reject, []sets.Word{sets.WordOf(top)}
}

// expected returns FIRST of the stack. The top's row would list all of its
// FOLLOW, with symbols that cannot come in this place.
func (t *Table) expected(run *parsing.Run) []sets.Word {
	s := t.Sets
	words := s.Of()
	for _, entry := range slices.Backward(run.Stack[1:]) {
		if !s.Grammar.IsOutput(entry.Symbol) {
			words = s.Concat(words, s.First.Of[entry.Symbol])
		}
	}
	return s.Words(s.Concat(words, s.Of(grammar.End)))
}
