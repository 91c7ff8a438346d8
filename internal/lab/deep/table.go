package deep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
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

	rows        map[rowKey]*Row
	simulations map[*Grammar]*simulation // of the whole family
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
		t := &Table{Grammar: member, Complete: simulations[member].complete, rows: map[rowKey]*Row{}, simulations: simulations}
		if err := t.fill(ctx); err != nil {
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

func (t *Table) fill(ctx context.Context) error {
	type use struct {
		rule  *Rule
		depth int
	}
	firsts := map[use]*firstSet{}
	for _, f := range t.simulations[t.Grammar].forms {
		for _, d := range f.steps {
			u := use{d.rule, f.index + 1}
			if firsts[u] == nil {
				firsts[u] = newFirstSet(t.simulations)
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

const maxDepths = 6 // that a conflict lists

// A Conflict is a state that works at several Depths, or else a cell with several Rules.
type Conflict struct {
	State       string
	Depths      []int
	Nonterminal string
	Token       string
	Rules       []*Rule
}

func (t *Table) findConflicts() {
	depths := map[string][]int{}
	for _, row := range t.Rows {
		depths[row.State] = append(depths[row.State], row.Depth)
		for _, token := range row.tokens {
			if rules := row.Cells[token.name]; len(rules) > 1 {
				t.Conflicts = append(t.Conflicts, Conflict{row.State, []int{row.Depth}, row.Nonterminal, token.name, rules})
			}
		}
	}
	for _, row := range t.Rows {
		slices.Sort(depths[row.State])
		if used := slices.Compact(depths[row.State]); len(used) > 1 {
			t.Conflicts = append(t.Conflicts, Conflict{State: row.State, Depths: used})
		}
		delete(depths, row.State)
	}
}

func (c Conflict) String() string {
	if len(c.Rules) > 0 {
		return fmt.Sprintf("at depth %d in the state %s, each of the rules %s lets %s begin with %s",
			c.Depths[0], c.State, joined(numbers(c.Rules)), c.Nonterminal, source.Quote(c.Token))
	}
	depths := joined(c.Depths[:min(len(c.Depths), maxDepths)])
	if len(c.Depths) > maxDepths {
		depths += ", …"
	}
	return fmt.Sprintf("the state %s rewrites at more than one depth: %s", c.State, depths)
}

func numbers(rules []*Rule) []int {
	all := make([]int, len(rules))
	for i, rule := range rules {
		all[i] = rule.Number
	}
	return all
}

func joined(numbers []int) string {
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = strconv.Itoa(n)
	}
	return strings.Join(words, ", ")
}

// A predictor picks each rule from the tables, and never goes back.
type predictor struct {
	machine
	tables map[*Grammar]*Table
	// exact says that the tables lack nothing, so that what they reject is no word.
	exact bool
}

// An undecided says why the tables cannot go on, though the input may be right.
type undecided string

func (p *predictor) run(ctx context.Context, c configuration) (outcome, undecided, error) {
	var path *trail
	for idle := 0; ctx.Err() == nil; idle++ {
		before := c.position
		var made move
		if c, made = p.settle(c); made == accept {
			return outcome{accepted: true, last: c, trail: path}, "", nil
		}
		t, found := p.target(c)
		if made == reject || !found {
			return outcome{last: c, trail: path, failure: explain(c)}, "", nil
		}
		if c.position > before {
			idle = 0
		} else if idle > (len(p.input)-c.position+1)*len(c.state.grammar.Rules)+len(p.tables) {
			return outcome{}, "the table's rules go round without reading", nil
		}
		rules, why := p.choose(c, t)
		switch len(rules) {
		case 0:
			return outcome{last: c, trail: path, failure: why}, "", nil
		case 1:
			c, path = p.apply(c, t, rules[0]), &trail{rules[0], path}
		default:
			return outcome{}, undecided(fmt.Sprintf("reading ahead does not show where the text of %s begins", source.Quote(t.top.name))), nil
		}
	}
	return outcome{}, "", context.Cause(ctx)
}

// choose returns the rules in the cells of the tokens where the target's text can begin.
func (p *predictor) choose(c configuration, t target) ([]*Rule, failure) {
	g := c.state.grammar
	row := p.tables[g].rows[rowKey{t.depth, c.state, t.top}]
	switch {
	case row == nil:
		return nil, failure{position: c.position, reason: fmt.Sprintf("no rule for %s in the state %s leads to a word",
			source.Quote(t.top.name), source.Quote(c.state.name))}
	case t.depth > 1 && (len(row.rules) == 1 || len(g.parts) > 0):
		// One rule needs no token, and a part's text could lie anywhere above.
		return row.rules, failure{}
	}
	starts, why := p.across(c, t.above)
	if len(starts) > 0 {
		why = failure{position: slices.Max(starts), expected: row.tokens}
	}
	var rules []*Rule
	for _, start := range starts {
		if token := p.at(start); token != nil {
			if cell := row.Cells[token.name]; cell != nil && !slices.Contains(rules, cell[0]) {
				rules = append(rules, cell[0])
			}
		}
	}
	return rules, why
}
