// Package parsing holds what the LL and the LR parsers share: they take an
// Input, look up a Table, tell an observer of each Step, and give a tree of
// Nodes or a rejection that points into the input.
package parsing

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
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
	Skip // a token, after an error
	Pop  // a symbol, after an error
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
	return [...]string{Push: "push", Accept: "accept", Match: "match", Emit: "output", Reject: "error", Skip: "error: skip", Pop: "error: pop"}[a.Move]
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
	// Claims say why each action is there, in a table without states.
	Claims []Claim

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

// Remove takes an action out of a cell.
func (t *Table) Remove(row int, lookahead sets.Word, action Action) {
	cell := t.Rows[row][lookahead]
	if i := slices.Index(cell, action); i >= 0 && len(cell) > 1 {
		t.Rows[row][lookahead] = slices.Delete(cell, i, i+1)
		t.clashes--
	} else if i >= 0 {
		delete(t.Rows[row], lookahead)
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

// ErrConflicts refuses to run a table that has two actions in a cell.
var ErrConflicts = errors.New("a table with conflicts cannot be run")

// An Entry is one place of a parser's stack.
type Entry struct {
	*Node
	State int // in a parser that has states
}

// Reduced returns what is left of a stack without a rule's right side, and the node that replaces that.
func Reduced(stack []Entry, rule *grammar.Rule) ([]Entry, *Node) {
	node, base := &Node{Symbol: rule.Left, Rule: rule}, len(stack)-len(rule.Right)
	for _, entry := range stack[base:] {
		node.Children = append(node.Children, entry.Node)
	}
	return stack[:base], node
}

// A Step is what a parser sees and what it is about to do. Its stack, bottom
// first and from "#", is good only during the observer's call.
type Step struct {
	Stack    []Entry
	Position int // of the next token
	Action   Action
}

// An Observer is told of each step of a parser.
type Observer func(Step)

// A Run is the bookkeeping of one parse.
type Run struct {
	Input
	Context  context.Context
	Observer Observer // or nil
	Stack    []Entry
	Position int

	steps int
	idle  int // steps since a token was last taken
}

const (
	// maxIdle ends a parser that reduces empty rules for ever, or builds a tree of exponential size.
	maxIdle = 200_000
	// maxSteps bounds the memory of a tree.
	maxSteps = 10_000_000
)

// Do announces an action. It returns an error if the parse must stop instead.
func (r *Run) Do(action Action) error {
	if r.idle++; action.Move == Match || action.Move == Push || action.Move == Shift || action.Move == Skip {
		r.idle = 0
	}
	// Closing a long right-recursive list takes steps in proportion to its length.
	if r.idle > maxIdle+20*r.Position {
		return r.Reject(diag.Errorf(diag.Syntax, r.Text, r.At(r.Position).Span, "the parser has made 200,000 steps here without reading a symbol"))
	}
	if r.steps++; r.steps > maxSteps {
		return r.Reject(diag.Errorf(diag.Syntax, r.Text, r.At(r.Position).Span, "the parse passes the limit of 10,000,000 steps here"))
	}
	if r.Observer != nil {
		r.Observer(Step{r.Stack, r.Position, action})
	}
	if r.Context.Err() != nil {
		return context.Cause(r.Context)
	}
	return nil
}

// Reject announces the step that fails, and returns fault as an error.
func (r *Run) Reject(fault *diag.Diagnostic) error {
	if r.Observer != nil {
		r.Observer(Step{r.Stack, r.Position, Action{Move: Reject}})
	}
	return fault.Err()
}

// Top returns the top of the stack.
func (r *Run) Top() Entry { return r.Stack[len(r.Stack)-1] }
