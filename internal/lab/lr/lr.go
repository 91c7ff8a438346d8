// Package lr takes a grammar's sets and gives a bottom-up table, and the parser
// that it drives. The strong LR(k) table has a row for each symbol that can be
// on top of the stack; the other methods have one for each set of items.
package lr

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
)

// A Method is a way to build the table. All but Strong need sets for k = 1.
type Method string

// The methods.
const (
	Strong Method = "strong"
	LR0    Method = "lr0"
	SLR    Method = "slr"
	LALR   Method = "lalr"
	LR1    Method = "lr1"
)

// A Table is the ACTION table, with the states that hold GOTO.
type Table struct {
	*parsing.Table
	Method Method
	States []*State // nil for Strong
	// Settled lists the conflicts that priorities have taken out.
	Settled []Settlement
}

// New builds the table.
func New(s *sets.Sets, method Method) (*Table, error) {
	if method == Strong {
		t := strong(s)
		return t, t.Err()
	}
	states, err := collect(s, method)
	if err != nil {
		return nil, err
	}
	t := &Table{Table: parsing.NewTable(s, len(states)), Method: method, States: states}
	t.fill()
	return t, t.Err()
}

func (t *Table) fill() {
	s, g := t.Sets, t.Sets.Grammar
	anything := s.Of(grammar.End)
	for _, terminal := range g.Terminals {
		anything, _ = anything.Union(s.Of(terminal))
	}
	for row, state := range t.States {
		for _, edge := range state.Edges {
			if !g.IsNonterminal(edge.Symbol) {
				t.Add(row, s.Of(edge.Symbol), parsing.Action{Move: parsing.Shift, State: edge.To})
			}
		}
		for _, item := range state.Items {
			reduce := parsing.Action{Move: parsing.Reduce, Rule: item.Rule}
			switch {
			case item.Dot < len(item.Rule.Right):
			case item.Rule.Number == 0:
				t.Add(row, s.Of(grammar.End), parsing.Action{Move: parsing.Accept})
			case t.Method == LR0:
				t.Add(row, anything, reduce)
			case t.Method == SLR:
				t.Add(row, s.Follow.Of[item.Rule.Left], reduce)
			default:
				t.Add(row, item.Lookaheads, reduce)
			}
		}
	}
}

// Parse returns the derivation tree of in. A rejection is a diag.List that
// points into the input. The observer may be nil.
func (t *Table) Parse(ctx context.Context, in parsing.Input, observer parsing.Observer) (*parsing.Node, error) {
	if !t.OK() {
		return nil, parsing.ErrConflicts
	}
	run := &parsing.Run{Input: in, Context: ctx, Observer: observer, Stack: []parsing.Entry{{Node: &parsing.Node{Symbol: grammar.Bottom}}}}
	for {
		action, fault := t.choose(run)
		if fault != nil {
			return nil, run.Reject(fault)
		}
		if err := run.Do(action); err != nil {
			return nil, err
		}
		switch next := in.At(run.Position); action.Move {
		case parsing.Accept:
			return run.Top().Node, nil
		case parsing.Reduce:
			kept, node := parsing.Reduced(run.Stack, action.Rule)
			node.Cover(next)
			entry := parsing.Entry{Node: node}
			if t.Method != Strong {
				entry.State, _ = t.States[kept[len(kept)-1].State].Goto(node.Symbol)
			}
			run.Stack = append(kept, entry)
		default:
			run.Stack = append(run.Stack, parsing.Entry{Node: &parsing.Node{Symbol: next.Symbol, Span: next.Span}, State: action.State})
			run.Position++
		}
	}
}

// choose returns the next action. Without states, the table cannot know what
// lies under the top of the stack, so that is checked here.
func (t *Table) choose(run *parsing.Run) (parsing.Action, *diag.Diagnostic) {
	g, row := t.Sets.Grammar, run.Top().State
	if t.Method == Strong {
		row = int(run.Top().Symbol)
	}
	cell := t.Rows[row][run.Lookahead(run.Position, t.Sets.K)]
	if cell == nil {
		return parsing.Action{}, run.Unexpected(g, run.Position, t.Lookaheads(row))
	}
	action, span := cell[0], run.At(run.Position).Span
	switch {
	case action.Move == parsing.Accept && len(run.Stack) > 2:
		return action, diag.Errorf(diag.Syntax, run.Text, span, "expected more input: the stack holds more than # %s", g.Label(g.Start))
	case action.Move == parsing.Reduce && !endsWith(run.Stack, action.Rule.Right):
		return action, diag.Errorf(diag.Syntax, run.Text, span, "expected %s on top of the stack, to reduce by rule %d", g.Labels(action.Rule.Right), action.Rule.Number)
	}
	return action, nil
}

func endsWith(stack []parsing.Entry, symbols []grammar.Symbol) bool {
	return len(stack) > len(symbols) &&
		slices.EqualFunc(stack[len(stack)-len(symbols):], symbols, func(e parsing.Entry, s grammar.Symbol) bool { return e.Symbol == s })
}
