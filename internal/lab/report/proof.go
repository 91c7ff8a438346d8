package report

import (
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

// Proof shows why a table without states has conflicts or has none, as it is done by hand.
func (p *Page) Proof(t *class.Table, proof []parsing.Rivalry) {
	shown := proof[:min(len(proof), mostRows)]
	if t.Class.TopDown() {
		p.topDownProof(t, shown)
	} else {
		p.bottomUpProof(t.Sets, shown)
	}
	p.cutShort(mostRows, len(proof), "pairs")
}

func (p *Page) topDownProof(t *class.Table, proof []parsing.Rivalry) {
	s := t.Sets
	rules := result.NewTable("", "RULE A -> α", "FIRST(α)", "FOLLOW(A)", "FIRST(α)·FOLLOW(A)").AlignRight(0)
	for _, c := range t.Claims {
		rules.Add(strconv.Itoa(c.Rule.Number), p.g.Show(c.Rule), p.set(s, s.Tail(c.Rule, 0)), p.set(s, s.Follow.Of[c.Row]), p.set(s, c.Lookaheads))
	}
	if p.table(rules); len(proof) == 0 {
		p.Say(style.Plain, "No nonterminal has two rules, so there is nothing to compare.")
		return
	}
	pairs := result.NewTable("", "RULES", "SHARE")
	for _, r := range proof {
		pairs.Add(p.g.Label(r.First.Row), strconv.Itoa(r.First.Rule.Number)+" and "+strconv.Itoa(r.Second.Rule.Number), p.set(s, r.Shared))
	}
	p.Say(style.Plain, "Two rules of one nonterminal must share nothing:")
	p.table(pairs)
}

func (p *Page) bottomUpProof(s *sets.Sets, proof []parsing.Rivalry) {
	if len(proof) == 0 {
		p.Say(style.Plain, "No symbol on top of the stack allows two moves, so there is nothing to compare.")
		return
	}
	pairs := result.NewTable("TOP", "MOVE", "RULE", "LOOKAHEADS", "SHARE")
	for _, r := range proof {
		pairs.Add(p.g.Label(r.First.Row), r.First.Action.String(), p.claimed(r.First), p.lookaheads(s, r.First))
		pairs.Add("", r.Second.Action.String(), p.claimed(r.Second), p.lookaheads(s, r.Second), p.set(s, r.Shared))
	}
	p.Say(style.Plain, "Two moves under one symbol on top of the stack must share nothing:")
	p.table(pairs)
}

// claimed returns a claim's rule, with a dot where the stack ends.
func (p *Page) claimed(c parsing.Claim) string {
	switch start := p.g.Label(p.g.Start); {
	case c.Rule != nil:
		return p.g.Label(c.Rule.Left) + " -> " + dotted(p.g.Labels(c.Rule.Right[:c.Dot]), p.g.Labels(c.Rule.Right[c.Dot:]))
	case c.Action.Move == parsing.Push:
		return p.newStart() + " -> " + dotted("#", start)
	default:
		return p.newStart() + " -> " + dotted("# "+start, "")
	}
}

func (p *Page) lookaheads(s *sets.Sets, c parsing.Claim) string {
	left, rest := p.newStart(), []grammar.Symbol{p.g.Start}
	if c.Rule != nil {
		left, rest = p.g.Label(c.Rule.Left), c.Rule.Right[c.Dot:]
	}
	parts := []string{"FOLLOW(" + left + ")"}
	if c.Action.Move == parsing.Push {
		parts = []string{"EFF(" + p.g.Labels(rest) + ")", parts[0]}
	}
	return strings.Join(parts, "·") + " = " + p.set(s, c.Lookaheads)
}
