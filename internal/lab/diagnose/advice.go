package diagnose

import (
	"context"
	"slices"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/transform"
)

// largestTried is the size of grammar, in rules and symbols, up to which advice is tried before it is given.
const largestTried = 250

// Advice is a transformation that may remove a conflict.
type Advice struct {
	Steps []transform.Step
	Tried bool
	Left  int // the conflicts in the new table, if it was tried
}

// Advise returns the most promising transformation, if any applies.
func (c Conflict) Advise(ctx context.Context, t *class.Table) (best Advice, found bool) {
	g := t.Sets.Grammar
	candidates := c.bottomUpRemedies(t)
	if t.Class.TopDown() {
		candidates = c.topDownRemedies(g)
	}
	if size(g) > largestTried && len(candidates) > 0 {
		return Advice{Steps: candidates[0]}, true
	}
	for _, steps := range candidates {
		changed, err := transform.Apply(ctx, g, steps...)
		if err != nil || changed.String() == g.String() {
			continue
		}
		after, err := t.Class.Table(ctx, changed)
		if err != nil {
			continue
		}
		if left := len(Conflicts(after)); !found || left < best.Left {
			best, found = Advice{steps, true, left}, true
		}
	}
	return best, found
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
