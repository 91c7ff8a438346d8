package deep

import (
	"context"
	"fmt"
	"slices"

	"pl0i/internal/text/source"
)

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
