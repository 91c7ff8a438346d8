// Package parsing holds what the LL and the LR parsers share: they take an
// Input, look up a Table, tell an observer of each Step, and give a tree of
// Nodes or a rejection that points into the input.
package parsing

import (
	"maps"
	"slices"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// A Move is the sort of an action.
type Move uint8

// The moves. Those from Match on are made by parsers but stand in no table.
const (
	Expand Move = iota
	Reduce
	Push  // take an input symbol, in a strong LR parser
	Shift // take it and enter a state
	Accept
	Match
	Emit
	Reject
)

// An Action is a move with its rule or its state.
type Action struct {
	Move  Move
	Rule  *grammar.Rule // for Expand and Reduce
	State int           // for Shift
}

// String returns the action as a cell has it.
func (a Action) String() string {
	switch a.Move {
	case Expand:
		return "e" + strconv.Itoa(a.Rule.Number)
	case Reduce:
		return "r" + strconv.Itoa(a.Rule.Number)
	case Shift:
		return "s" + strconv.Itoa(a.State)
	}
	return [...]string{Push: "push", Accept: "accept", Match: "match", Emit: "output", Reject: "error"}[a.Move]
}

// Strings returns the actions as a cell has them.
func Strings(actions []Action) []string {
	texts := make([]string, len(actions))
	for i, action := range actions {
		texts[i] = action.String()
	}
	return texts
}

const maxEntries = 500_000

// A Table gives the actions for a row, which is a symbol or a state, and a lookahead.
type Table struct {
	Sets *sets.Sets
	Rows []map[sets.Word][]Action

	entries, clashes int
}

// A Cell is a place in a table, with what it holds.
type Cell struct {
	Row       int
	Lookahead sets.Word
	Actions   []Action
}

// NewTable returns a table of empty rows.
func NewTable(s *sets.Sets, rows int) *Table {
	return &Table{Sets: s, Rows: make([]map[sets.Word][]Action, rows)}
}

// Add puts an action in a row under each of the lookaheads.
func (t *Table) Add(row int, lookaheads sets.Set, action Action) {
	if t.Err() != nil {
		return
	}
	if t.Rows[row] == nil {
		t.Rows[row] = map[sets.Word][]Action{}
	}
	for _, word := range t.Sets.Words(lookaheads) {
		if cell := t.Rows[row][word]; !slices.Contains(cell, action) {
			t.Rows[row][word] = append(cell, action)
			t.entries++
			t.clashes += min(len(cell), 1)
		}
	}
}

// Err says why the table is not complete, if it is not.
func (t *Table) Err() error {
	if t.entries > maxEntries {
		return &sets.TooLarge{Message: "the table would pass the limit of 500,000 entries"}
	}
	return t.Sets.Err()
}

// OK reports whether no cell holds two actions.
func (t *Table) OK() bool { return t.clashes == 0 }

// Lookaheads returns those that a row has actions for, in order.
func (t *Table) Lookaheads(row int) []sets.Word {
	return slices.SortedFunc(maps.Keys(t.Rows[row]), sets.Compare)
}

// Conflicts returns the cells that hold more than one action, in order.
func (t *Table) Conflicts() []Cell {
	var conflicts []Cell
	for row := 0; row < len(t.Rows) && !t.OK(); row++ {
		first := len(conflicts)
		for word, actions := range t.Rows[row] {
			if len(actions) > 1 {
				conflicts = append(conflicts, Cell{row, word, actions})
			}
		}
		slices.SortFunc(conflicts[first:], func(a, b Cell) int { return sets.Compare(a.Lookahead, b.Lookahead) })
	}
	return conflicts
}
