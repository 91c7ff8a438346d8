package deep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
)

// String returns the grammar as a file.
func (g *Grammar) String() string {
	var out strings.Builder
	for _, line := range g.settings {
		out.WriteString(source.Escape(line) + "\n")
	}
	for _, rule := range g.Rules {
		out.WriteString(source.Escape(rule.String()) + "\n")
	}
	return out.String()
}

// A factoring rewrites rules that start alike.
type factoring struct {
	*Grammar
	taken   map[string]bool
	deepest map[head]int // the greatest depth at which each is rewritten
}

// A head is the left side of a rule.
type head struct {
	from *state
	left *symbol
}

// LeftFactor turns (p, A) → (q₁, αβ₁) and (p, A) → (q₂, αβ₂) into (p, A) → (n, αN),
// (n, N) → (q₁, β₁) and (n, N) → (q₂, β₂). The result is only to be printed. Its notes name
// the rules for which that cannot be done; if it can for none of them, that is the error.
func (g *Grammar) LeftFactor(ctx context.Context) (*Grammar, error) {
	f := &factoring{&Grammar{settings: g.settings, limit: g.limit}, map[string]bool{}, map[head]int{}}
	for _, rule := range g.Rules {
		for _, name := range append(namesOf(rule.right), rule.from.name, rule.to.name, rule.left.name) {
			f.taken[name] = true
		}
	}
	sim, err := simulate(ctx, g)
	if err != nil {
		return nil, err
	}
	for _, rule := range g.Rules {
		if !sim.complete {
			f.deepest[head{rule.from, rule.left}] = g.limit
		}
	}
	for _, form := range sim.forms {
		if len(form.steps) > 0 {
			h := head{form.state, form.nonterminals[form.index]}
			f.deepest[h] = max(f.deepest[h], form.index+1)
		}
	}
	if f.add(g.Rules); len(f.Notes) > 0 && len(f.Rules) == len(g.Rules) {
		return nil, errors.New(strings.TrimSuffix(strings.ToLower(f.Notes[0][:1])+f.Notes[0][1:], "."))
	}
	return f.Grammar, nil
}

func (f *factoring) add(rules []*Rule) {
	type start struct {
		head
		first *symbol
	}
	groups := map[start][]*Rule{}
	for _, rule := range rules {
		key := start{head{rule.from, rule.left}, rule.right[0]}
		groups[key] = append(groups[key], rule)
	}
	for _, rule := range rules {
		if group := groups[start{head{rule.from, rule.left}, rule.right[0]}]; len(group) == 1 {
			f.Rules = append(f.Rules, rule)
		} else if group[0] == rule {
			f.factor(group)
		}
	}
}

func (f *factoring) factor(group []*Rule) {
	first, shared := group[0], group[0].right
	for _, rule := range group {
		n := 0
		for n < min(len(shared), len(rule.right)) && shared[n] == rule.right[n] {
			n++
		}
		shared = shared[:n]
	}
	depth, reason := f.deepest[head{first.from, first.left}]+len(nonterminalsOf(&Rule{right: shared})), ""
	if slices.ContainsFunc(group, func(rule *Rule) bool { return len(rule.right) == len(shared) }) {
		reason = "one would be left empty, and a state grammar has no ε-rules"
	} else if f.limit > 0 && depth > f.limit {
		reason = fmt.Sprintf("the new nonterminal would lie at depth %d, past the limit", depth)
	}
	if reason != "" {
		f.Rules = append(f.Rules, group...)
		f.Notes = append(f.Notes, fmt.Sprintf("The rules %s start alike, but cannot be factored: %s.", joined(numbers(group)), reason))
		return
	}
	rest := head{&state{name: f.fresh(first.from.name)}, &symbol{name: f.fresh(first.left.name), nonterminal: true}}
	f.deepest[rest], f.Rules = depth, append(f.Rules, &Rule{from: first.from, left: first.left, to: rest.from, right: append(slices.Clip(shared), rest.left)})
	tails := make([]*Rule, len(group))
	for i, rule := range group {
		tails[i] = &Rule{rule.Number, rest.from, rule.to, rest.left, rule.right[len(shared):]}
	}
	f.add(tails)
}

func (f *factoring) fresh(stem string) string {
	name := stem + "'"
	for n := 2; f.taken[name]; n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	f.taken[name] = true
	return name
}
