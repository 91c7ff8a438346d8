package answer

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

// A row is a table's cells by their columns: a lookahead, or a nonterminal for GOTO, which is held as a shift.
type row map[sets.Word]cell

type cell struct {
	actions []parsing.Action
	text    string // as the student wrote it
}

type tableMarker struct {
	*Marks
	speller
	t *class.Table
	// The student's rows, by symbol or by the student's own number of a state.
	given map[int]row
	order []int
	// With states, the student's number for each of the lab's, and the other way round.
	theirs, ours map[int]int
}

// MarkTable marks each cell that is filled in text or in t.
func MarkTable(t *class.Table, text *source.Text) (*Marks, error) {
	if err := checkSize(text); err != nil {
		return nil, err
	}
	m := &tableMarker{Marks: newMarks("cells"), speller: newSpeller(t.Sets.Grammar), t: t, given: map[int]row{}}
	if err := m.readTable(text); err != nil {
		return nil, err
	}
	right := make([]row, len(t.Rows))
	for _, i := range t.RowOrder() {
		right[i] = m.rightRow(i)
	}
	if t.Class.HasStates() {
		if max(len(right), len(m.order)) > maxStates {
			return nil, &sets.TooLarge{Message: "the table passes the limit of 500 states that can be marked"}
		}
		m.matchStates(right)
	}
	for _, i := range t.RowOrder() {
		m.markRow(i, right[i])
	}
	for _, state := range m.order {
		if _, matched := m.ours[state]; !matched && t.Class.HasStates() {
			m.note(&m.Wrong, fmt.Sprintf("State %d", state), "matches no state of the right table", func() string {
				return fmt.Sprintf("That has %s.", source.Count(len(right), "state", "states"))
			})
		}
	}
	return m.Marks, nil
}

func (m *tableMarker) rightRow(i int) row {
	r := row{}
	for lookahead, actions := range m.t.Rows[i] {
		r[lookahead] = cell{actions: actions}
	}
	if m.t.Class.HasStates() {
		for _, edge := range m.t.LR.States[i].Edges {
			if m.g.IsNonterminal(edge.Symbol) {
				r[sets.WordOf(edge.Symbol)] = cell{actions: []parsing.Action{{Move: parsing.Shift, State: edge.To}}}
			}
		}
	}
	return r
}

func (m *tableMarker) markRow(i int, right row) {
	name, have := "Row "+m.t.RowName(i), m.given[i]
	if m.t.Class.HasStates() {
		state, matched := m.theirs[i]
		if name, have = "State "+strconv.Itoa(state), m.given[state]; !matched {
			m.Total += len(right)
			m.note(&m.Missing, "A state", "is not there", func() string { return "It has the item " + m.item(i, func(lr.Item) bool { return true }) + "." })
			return
		}
	}
	columns := maps.Clone(right)
	maps.Copy(columns, have)
	for _, column := range slices.SortedFunc(maps.Keys(columns), sets.Compare) {
		want, got := right[column].actions, have[column].actions
		wrong := slices.IndexFunc(got, func(a parsing.Action) bool { return !slices.ContainsFunc(want, m.same(a)) })
		missing := slices.IndexFunc(want, func(b parsing.Action) bool {
			return !slices.ContainsFunc(got, func(a parsing.Action) bool { return m.same(a)(b) })
		})
		entry := name + ", column " + m.g.Labels(column.Symbols())
		switch m.count(wrong < 0 && missing < 0); {
		case wrong >= 0:
			m.note(&m.Wrong, entry, "must not hold "+source.Quote(have[column].text), func() string { return m.whyNot(i, column, got[wrong], want) })
		case missing >= 0 && len(got) > 0:
			m.note(&m.Missing, entry, "has a conflict, and lacks one of its actions", func() string { return m.why(i, column, want[missing]) })
		case missing >= 0:
			m.note(&m.Missing, entry, "must not be empty", func() string { return m.why(i, column, want[missing]) })
		}
	}
}

// same returns a test for the lab's action that is the student's. A shift to a state that the student lacks is not held against them twice.
func (m *tableMarker) same(given parsing.Action) func(parsing.Action) bool {
	return func(right parsing.Action) bool {
		if given.Move != parsing.Shift || right.Move != parsing.Shift {
			return given == right
		}
		state, matched := m.theirs[right.State]
		_, taken := m.ours[given.State]
		return matched && state == given.State || !matched && !taken
	}
}

// item returns the first item of a state that passes a test.
func (m *tableMarker) item(state int, test func(lr.Item) bool) string {
	items := m.t.LR.States[state].Items
	it := items[max(slices.IndexFunc(items, test), 0)]
	left := m.g.Label(it.Rule.Left)
	if it.Rule.Number == 0 {
		left = m.g.Label(m.g.Start) + "'"
	}
	return left + " -> " + strings.TrimSpace(m.g.Labels(it.Rule.Right[:it.Dot])+" • "+m.g.Labels(it.Rule.Right[it.Dot:]))
}

func (m *tableMarker) why(row int, column sets.Word, a parsing.Action) string {
	g, next := m.g, m.g.Labels(column.Symbols())
	switch a.Move {
	case parsing.Accept:
		return "The parser accepts when it has made the start symbol and the input is at its end."
	case parsing.Shift:
		return fmt.Sprintf("The state has the item %s, so it has an edge for %s.", m.item(row, func(it lr.Item) bool {
			symbol, ok := it.Next()
			return ok && symbol == column.Symbols()[0]
		}), next)
	case parsing.Push:
		c := m.t.Claims[slices.IndexFunc(m.t.Claims, func(c parsing.Claim) bool {
			return int(c.Row) == row && c.Action == a && m.t.Sets.Has(c.Lookaheads, column)
		})]
		if c.Rule == nil {
			return fmt.Sprintf("A sentence can start with %s, so the parser pushes.", next)
		}
		return fmt.Sprintf("In rule %d, %s, what comes after %s can start with %s, so the parser pushes.", c.Rule.Number, g.Show(c.Rule), g.Label(c.Row), next)
	}
	set := "FOLLOW(" + g.Label(a.Rule.Left) + ")"
	switch method := m.t.Class.Method; {
	case a.Move == parsing.Expand && m.t.Sets.Has(m.t.Sets.Tail(a.Rule, 0), column):
		set = "FIRST of its right side"
	case a.Move == parsing.Expand && m.t.Sets.K > 1:
		set = "FIRST of its right side, joined to " + set
	case a.Move == parsing.Expand:
		set += ", and the right side can be empty"
	case method == lr.LR0:
		return fmt.Sprintf("Rule %d, %s, is complete in this state, and LR(0) reduces in every column.", a.Rule.Number, g.Show(a.Rule))
	case method == lr.LALR || method == lr.LR1:
		set = "the lookaheads of its complete item"
	}
	return fmt.Sprintf("Rule %d, %s, goes there, since %s is in %s.", a.Rule.Number, g.Show(a.Rule), next, set)
}

func (m *tableMarker) whyNot(row int, column sets.Word, a parsing.Action, want []parsing.Action) string {
	g, next := m.g, m.g.Labels(column.Symbols())
	switch {
	case a.Move == parsing.Reject:
		return "That is no action or rule of this table."
	case a.Move == parsing.Accept:
		return "The parser accepts only when it has made the start symbol and the input is at its end."
	case a.Move == parsing.Push:
		return fmt.Sprintf("In no rule can what comes after %s start with %s.", m.t.RowName(row), next)
	case a.Move == parsing.Shift && len(want) > 0 && want[0].Move == parsing.Shift:
		return "The edge leads to the state with the item " + m.item(want[0].State, func(lr.Item) bool { return true }) + "."
	case a.Move == parsing.Shift:
		return fmt.Sprintf("No item of this state has %s after its dot.", next)
	}
	rule := fmt.Sprintf("Rule %d, %s,", a.Rule.Number, g.Show(a.Rule))
	inRow := slices.ContainsFunc(m.t.Claims, func(c parsing.Claim) bool { return int(c.Row) == row && c.Action == a })
	if m.t.Class.HasStates() {
		inRow = slices.ContainsFunc(m.t.LR.States[row].Items, func(it lr.Item) bool { return it.Rule == a.Rule && it.Dot == len(a.Rule.Right) })
	}
	switch {
	case !inRow && a.Move == parsing.Expand:
		return rule + " belongs in row " + g.Label(a.Rule.Left) + "."
	case !inRow:
		return rule + " is not complete here."
	case a.Move == parsing.Expand:
		return fmt.Sprintf("%s goes under FIRST(α)·FOLLOW(%s), where α is its right side, and %s is not in that.", rule, g.Label(a.Rule.Left), next)
	}
	return fmt.Sprintf("%s is complete here, but %s cannot come after it.", rule, next)
}
