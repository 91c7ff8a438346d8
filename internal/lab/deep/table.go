package deep

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

// A Table is the deep LL table of one grammar.
type Table struct {
	Grammar   *Grammar
	Rows      []*Row
	Tokens    []string // the columns
	Conflicts []Conflict
	// Complete says that the simulation saw every form. If it did not, the
	// conflicts are real, but rows and entries may be missing.
	Complete bool

	rows map[rowKey]*Row
}

type rowKey struct {
	depth       int
	state       *state
	nonterminal *symbol
}

// A Row gives the rules for each token where the nonterminal's text begins.
type Row struct {
	Depth              int
	State, Nonterminal string
	Cells              map[string][]*Rule

	rules  []*Rule
	tokens []*symbol
}

// Tables returns the table of each grammar of g's family, g's first.
func Tables(ctx context.Context, g *Grammar) ([]*Table, error) {
	family, simulations := g.Family(), map[*Grammar]*simulation{}
	for _, member := range family {
		var err error
		if simulations[member], err = simulate(ctx, member); err != nil {
			return nil, err
		}
	}
	var tables []*Table
	for _, member := range family {
		t := &Table{Grammar: member, Complete: simulations[member].complete, rows: map[rowKey]*Row{}}
		if err := t.fill(ctx, simulations); err != nil {
			return nil, err
		}
		t.findConflicts()
		tables = append(tables, t)
	}
	return tables, nil
}

// Deterministic reports whether no table has a conflict.
func Deterministic(tables []*Table) bool {
	return !slices.ContainsFunc(tables, func(t *Table) bool { return len(t.Conflicts) > 0 })
}

func (t *Table) fill(ctx context.Context, simulations map[*Grammar]*simulation) error {
	type use struct {
		rule  *Rule
		depth int
	}
	firsts := map[use]*firstSet{}
	for _, f := range simulations[t.Grammar].forms {
		for _, d := range f.steps {
			u := use{d.rule, f.index + 1}
			if firsts[u] == nil {
				firsts[u] = &firstSet{simulations: simulations, terminals: map[*symbol]bool{}, seen: map[place]bool{}}
			}
			firsts[u].follow(place{f, f.index}, d)
		}
	}
	columns := map[*symbol]bool{}
	for _, u := range slices.SortedFunc(maps.Keys(firsts), func(a, b use) int { return cmp.Or(a.rule.Number-b.rule.Number, a.depth-b.depth) }) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		firsts[u].finish()
		row := t.row(rowKey{u.depth, u.rule.from, u.rule.left})
		row.rules = append(row.rules, u.rule)
		for _, token := range inOrder(firsts[u].terminals) {
			if row.Cells[token.name] == nil {
				row.tokens = append(row.tokens, token)
			}
			row.Cells[token.name], columns[token] = append(row.Cells[token.name], u.rule), true
		}
	}
	for _, token := range inOrder(columns) {
		t.Tokens = append(t.Tokens, token.name)
	}
	return nil
}

func inOrder(set map[*symbol]bool) []*symbol {
	return slices.SortedFunc(maps.Keys(set), func(a, b *symbol) int { return a.number - b.number })
}

func (t *Table) row(key rowKey) *Row {
	if t.rows[key] == nil {
		t.rows[key] = &Row{Depth: key.depth, State: key.state.name, Nonterminal: key.nonterminal.name, Cells: map[string][]*Rule{}}
		t.Rows = append(t.Rows, t.rows[key])
	}
	return t.rows[key]
}
