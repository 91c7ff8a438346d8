package deep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
)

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
