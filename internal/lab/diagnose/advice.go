package diagnose

import (
	"context"
	"fmt"
	"slices"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/transform"
)

// adviceBudget is how many rules and symbols the grammars that one table's advice tries may have together.
const adviceBudget = 4_000

// Advice is a transformation that was tried, and left fewer conflicts.
type Advice struct {
	Steps []transform.Step
	Left  int // the conflicts in the new table
}

// An Adviser tries transformations on the grammar of one table.
type Adviser struct {
	table     *class.Table
	conflicts int
	budget    int
	left      map[string]int // by the steps that were tried
}

// NewAdviser returns one for a table that has conflicts.
func NewAdviser(t *class.Table) *Adviser {
	return &Adviser{t, len(Conflicts(t)), adviceBudget, map[string]int{}}
}

// Advise returns the transformation that does most for a conflict, if any helps.
func (a *Adviser) Advise(ctx context.Context, c Conflict) (best Advice, found bool) {
	candidates := c.bottomUpRemedies(a.table)
	if a.table.Class.TopDown() {
		candidates = c.topDownRemedies(a.table.Sets.Grammar)
	}
	best.Left = a.conflicts
	for _, steps := range candidates {
		key := fmt.Sprint(steps)
		if _, tried := a.left[key]; !tried {
			a.left[key] = a.try(ctx, steps)
		}
		if a.left[key] < best.Left {
			best, found = Advice{steps, a.left[key]}, true
		}
	}
	return best, found
}

// try returns the conflicts that steps leave, or as many as before if that is not found out.
func (a *Adviser) try(ctx context.Context, steps []transform.Step) int {
	if size(a.table.Sets.Grammar) > a.budget {
		return a.conflicts
	}
	changed, err := transform.Apply(ctx, a.table.Sets.Grammar, steps...)
	if err != nil {
		return a.conflicts
	}
	if a.budget -= size(changed); a.budget < 0 {
		return a.conflicts
	}
	after, err := a.table.Class.Table(ctx, changed)
	if err != nil {
		return a.conflicts
	}
	return len(Conflicts(after))
}

func size(g *grammar.Grammar) (n int) {
	for _, rule := range g.Rules {
		n += 1 + len(rule.Right)
	}
	return n
}

func (c Conflict) topDownRemedies(g *grammar.Grammar) (remedies [][]transform.Step) {
	left, rules := grammar.Symbol(c.Row), c.rules()
	unwind, factor := transform.Step{Kind: transform.LeftRecursion}, transform.Step{Kind: transform.LeftFactor}
	if g.LeftCorners().Loop(left) != nil {
		return [][]transform.Step{{unwind}, {unwind, factor}}
	}
	if shareSymbol(rules, func(right []grammar.Symbol) grammar.Symbol { return right[0] }) {
		return [][]transform.Step{{factor}}
	}
	var exposing []transform.Step
	for _, rule := range rules {
		if len(rule.Right) > 0 && g.IsNonterminal(rule.Right[0]) {
			step := transform.Step{Kind: transform.Substitute, Argument: g.Name(rule.Right[0]).Text + " in " + g.Name(left).Text}
			exposing = append(exposing, step)
		}
	}
	if c.Kind == FirstFollow {
		remedies = absorptions(g, left, c.Lookaheads[0].Symbols()[0])
	}
	if len(exposing) > 0 {
		remedies = append(remedies, append(exposing, factor))
	}
	if c.Kind == FirstFollow {
		remedies = append(remedies, []transform.Step{{Kind: transform.Substitute, Argument: g.Name(left).Text}, factor})
	}
	return remedies
}

// absorptions returns ways to take a terminal out of FOLLOW(left): at once if
// it stands right after left, or once what stands there has been substituted.
func absorptions(g *grammar.Grammar, left, terminal grammar.Symbol) (remedies [][]transform.Step) {
	const most = 3
	absorb := transform.Step{Kind: transform.Absorb, Argument: g.Name(left).Text + " " + g.Label(terminal)}
	var seen []grammar.Symbol
	for _, rule := range g.Rules {
		for i := 1; i < len(rule.Right) && len(remedies) < most; i++ {
			next := rule.Right[i]
			if rule.Right[i-1] != left || next != terminal && !g.IsNonterminal(next) || slices.Contains(seen, next) {
				continue
			}
			steps := []transform.Step{absorb, {Kind: transform.LeftFactor}}
			if next != terminal {
				steps = slices.Insert(steps, 0, transform.Step{Kind: transform.Substitute, Argument: g.Name(next).Text})
			}
			seen, remedies = append(seen, next), append(remedies, steps)
		}
	}
	return remedies
}

// bottomUpRemedies put a reduction off, until more of the input has been seen.
func (c Conflict) bottomUpRemedies(t *class.Table) (remedies [][]transform.Step) {
	g, rules := t.Sets.Grammar, c.rules()
	if t.Class.Method == lr.Strong && shareSymbol(rules, func(right []grammar.Symbol) grammar.Symbol { return right[len(right)-1] }) {
		remedies = append(remedies, []transform.Step{{Kind: transform.RightFactor}})
	}
	if slices.ContainsFunc(rules, func(rule *grammar.Rule) bool { return len(rule.Right) == 0 }) {
		remedies = append(remedies, []transform.Step{{Kind: transform.Epsilon}})
	}
	var all []transform.Step
	for _, rule := range rules[:min(len(rules), MostChoices)] {
		step := transform.Step{Kind: transform.Substitute, Argument: g.Name(rule.Left).Text}
		if rule.Left != g.Start && !slices.Contains(all, step) {
			all, remedies = append(all, step), append(remedies, []transform.Step{step})
		}
	}
	if len(all) > 1 {
		remedies = append(remedies, all)
	}
	return remedies
}

// shareSymbol reports whether two rules of one nonterminal have the same symbol at one end.
func shareSymbol(rules []*grammar.Rule, end func([]grammar.Symbol) grammar.Symbol) bool {
	seen := map[[2]grammar.Symbol]bool{}
	for _, rule := range rules {
		if len(rule.Right) == 0 {
			continue
		}
		key := [2]grammar.Symbol{rule.Left, end(rule.Right)}
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}
