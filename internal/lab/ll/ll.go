// Package ll takes a grammar's sets and gives its strong LL(k) table, which for
// k = 1 is the LL(1) table, and the top-down parser that the table drives.
package ll

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
)

// A Table has a row for each nonterminal.
type Table struct{ *parsing.Table }

// New puts each rule A → α in row A, under the words of FIRST(α)·FOLLOW(A).
func New(s *sets.Sets) (*Table, error) {
	t := &Table{parsing.NewTable(s, s.Grammar.Size())}
	for _, rule := range s.Grammar.Rules {
		t.Claim(parsing.Claim{Row: rule.Left, Rule: rule, Action: parsing.Action{Move: parsing.Expand, Rule: rule}, Lookaheads: t.Predict(rule)})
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
	return t.parse(ctx, in, observer, false)
}

// Recover is Parse that goes on after an error, to find the next.
func (t *Table) Recover(ctx context.Context, in parsing.Input, observer parsing.Observer) (*parsing.Node, error) {
	return t.parse(ctx, in, observer, true)
}

func (t *Table) parse(ctx context.Context, in parsing.Input, observer parsing.Observer, recovering bool) (*parsing.Node, error) {
	root := &parsing.Node{Symbol: t.Sets.Grammar.Start}
	if err := t.run(newRun(ctx, in, observer, root), recovering); err != nil {
		return nil, err
	}
	root.Walk(t.Sets.Grammar, nil, func(n *parsing.Node) {
		if n.Rule != nil {
			n.Cover(parsing.Token{Span: n.Span})
		}
	})
	return root, nil
}

// Resume parses from a position of the input, with symbols on the stack, of which the last is on top.
func (t *Table) Resume(ctx context.Context, in parsing.Input, observer parsing.Observer, position int, symbols []grammar.Symbol) error {
	nodes := make([]*parsing.Node, len(symbols))
	for i, symbol := range symbols {
		nodes[i] = &parsing.Node{Symbol: symbol}
	}
	run := newRun(ctx, in, observer, nodes...)
	run.Position = position
	return t.run(run, false)
}

func newRun(ctx context.Context, in parsing.Input, observer parsing.Observer, nodes ...*parsing.Node) *parsing.Run {
	run := &parsing.Run{Input: in, Context: ctx, Observer: observer, Stack: []parsing.Entry{{Node: &parsing.Node{Symbol: grammar.Bottom}}}}
	for _, node := range nodes {
		run.Stack = append(run.Stack, parsing.Entry{Node: node})
	}
	return run
}

// maxErrors is how many a recovering parse finds before it gives up.
const maxErrors = 100

func (t *Table) run(run *parsing.Run, recovering bool) error {
	if !t.OK() {
		return parsing.ErrConflicts
	}
	var faults diag.List
	for g, reported := t.Sets.Grammar, false; ; {
		action := t.choose(run)
		if action.Move == parsing.Reject && !reported {
			// Until a token is matched again, further errors are only echoes of this one.
			faults, reported = append(faults, run.Unexpected(g, run.Position, t.expected(run))), true
			if !recovering || len(faults) == maxErrors {
				_ = run.Reject(faults[0]) // the others are returned too
				return faults
			}
		}
		switch {
		case action.Move == parsing.Reject:
			action = t.recovery(run)
		case action.Move == parsing.Accept && faults != nil:
			_ = run.Reject(faults[0])
			return faults
		}
		if err := run.Do(action); err != nil || action.Move == parsing.Accept {
			return err
		}
		reported = reported && action.Move != parsing.Match
		t.move(run, action)
	}
}

func (t *Table) move(run *parsing.Run, action parsing.Action) {
	if action.Move == parsing.Skip {
		run.Position++
		return
	}
	top := run.Top().Node
	run.Stack, top.Span = run.Stack[:len(run.Stack)-1], run.At(run.Position).Span
	switch action.Move {
	case parsing.Match:
		run.Position++
	case parsing.Expand:
		top.Rule = action.Rule
		for _, symbol := range top.Rule.Right {
			top.Children = append(top.Children, &parsing.Node{Symbol: symbol})
		}
		for _, part := range slices.Backward(top.Parts(t.Sets.Grammar)) {
			run.Stack = append(run.Stack, parsing.Entry{Node: part})
		}
	}
}

// recovery skips tokens until the top has a rule for one, or pops it if one can follow it. A terminal is popped at once.
func (t *Table) recovery(run *parsing.Run) parsing.Action {
	s, top := t.Sets, run.Top().Symbol
	follows := s.Has(s.Follow.Of[top], run.Lookahead(run.Position, s.K)) || run.At(run.Position).Symbol == grammar.End
	if top == grammar.Bottom || s.Grammar.IsNonterminal(top) && !follows {
		return parsing.Action{Move: parsing.Skip}
	}
	return parsing.Action{Move: parsing.Pop}
}

func (t *Table) choose(run *parsing.Run) parsing.Action {
	g, top, next := t.Sets.Grammar, run.Top().Symbol, run.At(run.Position).Symbol
	switch {
	case g.IsOutput(top):
		return parsing.Action{Move: parsing.Emit}
	case g.IsNonterminal(top):
		if cell := t.Rows[top][run.Lookahead(run.Position, t.Sets.K)]; cell != nil {
			return cell[0]
		}
	case top == grammar.Bottom && next == grammar.End:
		return parsing.Action{Move: parsing.Accept}
	case top == next:
		return parsing.Action{Move: parsing.Match}
	}
	return parsing.Action{Move: parsing.Reject}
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
