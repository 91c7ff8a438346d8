// Package transform takes a grammar and gives another of the same language, in
// a shape that suits a parser better. Output symbols travel with their rules as
// if they were terminals, so the translation is kept too.
package transform

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// A side is the right side of a rule. It is never changed in place.
type side []grammar.Name

func (s side) startsWith(name grammar.Name) bool { return len(s) > 0 && s[0] == name }

// A draft is a grammar being rewritten. After a step has failed, the others do nothing.
type draft struct {
	ctx   context.Context
	from  *grammar.Grammar
	order []grammar.Name // the nonterminals, the start symbol first
	rules map[grammar.Name][]side
	taken map[string]bool
	made  int // symbols written so far, which bounds the work
	err   error
}

func newDraft(ctx context.Context, g *grammar.Grammar) *draft {
	d := &draft{ctx: ctx, from: g, order: []grammar.Name{g.Name(g.Start)}, rules: map[grammar.Name][]side{}, taken: map[string]bool{}}
	for s := range g.Size() {
		d.taken[g.Name(grammar.Symbol(s)).Text] = true
	}
	for _, s := range g.Nonterminals {
		if s != g.Start {
			d.order = append(d.order, g.Name(s))
		}
	}
	for _, rule := range g.Rules {
		var right side
		for _, item := range rule.Items {
			right = append(right, g.Name(item.Symbol))
		}
		d.rules[g.Name(rule.Left)] = append(d.rules[g.Name(rule.Left)], right)
	}
	return d
}

func (d *draft) grammar() *grammar.Grammar {
	var productions []grammar.Production
	for _, left := range d.order {
		for _, right := range d.rules[left] {
			p := grammar.Production{Left: grammar.Mention{Name: left}}
			for _, name := range right {
				p.Right = append(p.Right, grammar.Mention{Name: name})
			}
			productions = append(productions, p)
		}
	}
	return d.from.Rewritten(productions)
}

var errEmpty = errors.New("the grammar derives no word, so no rule would be left")

func tooLarge() error {
	return &sets.TooLarge{Message: "the result would pass the limit of 10,000 rules or 40,000 symbols"}
}

// settle reports whether the draft is sound, once it has dropped repeated rules
// and those that use a nonterminal with no rules, which would read as a terminal.
func (d *draft) settle() bool {
	if !d.ok() {
		return false
	}
	start := d.order[0]
	gone := func(name grammar.Name) bool { return name.Kind == grammar.Nonterminal && len(d.rules[name]) == 0 }
	for slices.ContainsFunc(d.order, gone) {
		d.order = slices.DeleteFunc(d.order, gone)
		for _, left := range slices.Backward(d.order) {
			d.rules[left] = slices.DeleteFunc(d.rules[left], func(right side) bool { return slices.ContainsFunc(right, gone) })
		}
	}
	rules, length := 0, 0
	for _, left := range d.order {
		d.rules[left] = distinct(d.rules[left])
		for _, right := range d.rules[left] {
			rules, length = rules+1, length+len(right)
		}
	}
	if gone(start) {
		d.err = errEmpty
	} else if rules > grammar.MaxRules || length > grammar.MaxLength {
		d.err = tooLarge()
	}
	return d.err == nil
}

func (d *draft) ok() bool {
	if d.err == nil && d.ctx.Err() != nil {
		d.err = context.Cause(d.ctx)
	}
	return d.err == nil
}

// join returns a new right side, and counts it against the limit.
func (d *draft) join(parts ...side) side {
	const maxMade = 50 * grammar.MaxLength
	if d.err != nil {
		return nil
	}
	joined := slices.Concat(parts...)
	if d.made += len(joined) + 1; d.made > maxMade {
		d.err = tooLarge()
	}
	return joined
}

func distinct(sides []side) []side {
	seen := map[string]bool{}
	return slices.DeleteFunc(sides, func(right side) bool {
		var key strings.Builder
		for _, name := range right {
			key.WriteByte(byte(name.Kind))
			key.WriteString(name.Text)
		}
		repeated := seen[key.String()]
		seen[key.String()] = true
		return repeated
	})
}

// fresh adds a nonterminal named after base, with primes while they can be
// counted at a glance, and puts it after those that base has already.
func (d *draft) fresh(base grammar.Name) grammar.Name {
	at := slices.Index(d.order, base) + 1
	stem := strings.TrimRight(base.Text, "'")
	for n := 1; ; n++ {
		name := grammar.Name{Kind: grammar.Nonterminal, Text: grammar.Derived(stem, strings.Repeat("'", min(n, 3)))}
		if n > 3 {
			name.Text = grammar.Derived(stem, "_"+strconv.Itoa(n))
		}
		if !d.taken[name.Text] {
			d.taken[name.Text], d.order = true, slices.Insert(d.order, at, name)
			return name
		}
		if at < len(d.order) && d.order[at] == name {
			at++
		}
	}
}

func (d *draft) has(nonterminal string) bool {
	return slices.Contains(d.order, grammar.Name{Kind: grammar.Nonterminal, Text: nonterminal})
}

// nonterminal finds the one that a user named.
func (d *draft) nonterminal(text string) (grammar.Name, bool) {
	name := grammar.Name{Kind: grammar.Nonterminal, Text: text}
	if d.settle() && !d.has(text) {
		d.err = fmt.Errorf("%s is not a nonterminal of the grammar", source.Quote(text))
		g := d.grammar()
		if nearest := spell.Nearest(text, g.Texts(g.Nonterminals)); nearest != "" {
			d.err = fmt.Errorf("%w; %s", d.err, spell.Hint(nearest))
		}
	}
	return name, d.err == nil
}

// keep drops the nonterminals that a property of the grammar does not hold for.
func (d *draft) keep(property func(*grammar.Grammar) []bool) {
	if !d.settle() {
		return
	}
	g := d.grammar()
	holds := property(g)
	for _, s := range g.Nonterminals {
		if !holds[s] {
			delete(d.rules, g.Name(s))
		}
	}
}
