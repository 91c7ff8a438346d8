package transform

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

// factorLeft turns A → x y | x z into A → x A′ and A′ → y | z, until no two alternatives start alike.
func (d *draft) factorLeft() {
	if !d.settle() {
		return
	}
	for queue := slices.Clone(d.order); len(queue) > 0 && d.ok(); queue = queue[1:] {
		left, groups := queue[0], map[grammar.Name][]side{}
		for _, right := range d.rules[left] {
			if len(right) > 0 {
				groups[right[0]] = append(groups[right[0]], right)
			}
		}
		var rules []side
		for _, right := range d.rules[left] {
			if len(right) == 0 || len(groups[right[0]]) == 1 {
				rules = append(rules, right)
			} else if group := groups[right[0]]; group != nil {
				shared, rest := sharedStart(group), d.fresh(left)
				for _, member := range group {
					d.rules[rest] = append(d.rules[rest], member[len(shared):])
				}
				rules, queue, groups[right[0]] = append(rules, d.join(shared, side{rest})), append(queue, rest), nil
			}
		}
		d.rules[left] = rules
	}
}

func sharedStart(group []side) side {
	shared := group[0]
	for _, right := range group[1:] {
		n := 0
		for n < min(len(shared), len(right)) && shared[n] == right[n] {
			n++
		}
		shared = shared[:n]
	}
	return shared
}

// factorRight turns A → y x | z x into A → A′ x and A′ → y | z.
func (d *draft) factorRight() {
	d.mirror()
	d.factorLeft()
	d.mirror()
}

func (d *draft) mirror() {
	for _, rules := range d.rules {
		for i := range rules {
			rules[i] = slices.Clone(rules[i])
			slices.Reverse(rules[i])
		}
	}
}

// substitute takes "B in A" and replaces B by each of its right sides, in the
// rules of A. Given "B" alone, it does so in all but B's own. An unused B goes.
func (d *draft) substitute(argument string) {
	nonterminal, within, _ := strings.Cut(argument, " in ")
	if d.has(argument) {
		nonterminal, within = argument, ""
	}
	name, ok := d.nonterminal(nonterminal)
	targets := slices.DeleteFunc(slices.Clone(d.order), func(n grammar.Name) bool { return n == name })
	if ok && within != "" {
		targets = make([]grammar.Name, 1)
		targets[0], ok = d.nonterminal(within)
	}
	if !ok {
		return
	}
	replacements, used := d.rules[name], false
	for _, left := range targets {
		var rules []side
		for _, right := range d.rules[left] {
			used = used || slices.Contains(right, name)
			rules = append(rules, d.expand(right, func(n grammar.Name) []side {
				if n == name {
					return replacements
				}
				return nil
			})...)
		}
		d.rules[left] = rules
	}
	if !used && within != "" {
		d.err = fmt.Errorf("no rule of %s has %s in it", within, nonterminal)
	} else if !used {
		d.err = fmt.Errorf("no rule of another nonterminal has %s in it", nonterminal)
	}
	d.dropIfUnused(name)
}

func (d *draft) dropIfUnused(name grammar.Name) {
	for _, left := range d.order {
		if left != name && slices.ContainsFunc(d.rules[left], func(right side) bool { return slices.Contains(right, name) }) {
			return
		}
	}
	if d.ok() && name != d.order[0] {
		delete(d.rules, name)
	}
}

// absorbAfter takes "B b" and replaces each such pair by a new nonterminal that has
// B's rules with b at their ends, so that b leaves FOLLOW(B). Given "B" alone,
// it absorbs each terminal that both follows B in a rule and can start it.
func (d *draft) absorbAfter(pair string) {
	nonterminal, terminal := strings.TrimSpace(pair), ""
	if i := strings.LastIndexAny(nonterminal, " \t"); i >= 0 && !d.has(nonterminal) {
		nonterminal, terminal = strings.TrimSpace(nonterminal[:i]), nonterminal[i+1:]
	}
	name, ok := d.nonterminal(nonterminal)
	if !ok {
		return
	}
	if inside, length := grammar.Unquote(terminal); length == len(terminal) {
		terminal = inside
	}
	followers := d.followers(name)
	if terminal != "" {
		followers = slices.DeleteFunc(followers, func(n grammar.Name) bool { return n.Text != terminal })
	} else if followers = d.starting(name, followers); len(followers) == 0 && d.ok() {
		d.err = fmt.Errorf("no terminal both starts %s and stands right after it; name one, or substitute what stands there first", nonterminal)
	}
	if len(followers) == 0 && d.ok() {
		d.err = fmt.Errorf("no rule has the terminal %s right after %s", source.Quote(terminal), nonterminal)
	}
	for _, follower := range followers {
		d.absorb(name, follower)
	}
	d.dropIfUnused(name)
}

func (d *draft) followers(name grammar.Name) (terminals []grammar.Name) {
	for _, left := range d.order {
		for _, right := range d.rules[left] {
			for i := 1; i < len(right); i++ {
				if right[i-1] == name && right[i].Kind == grammar.Terminal && !slices.Contains(terminals, right[i]) {
					terminals = append(terminals, right[i])
				}
			}
		}
	}
	return terminals
}

func (d *draft) starting(name grammar.Name, terminals []grammar.Name) []grammar.Name {
	g := d.grammar()
	s, err := sets.New(d.ctx, g, 1)
	if d.err = err; err != nil {
		return nil
	}
	nonterminal, _ := g.Lookup(name)
	return slices.DeleteFunc(terminals, func(n grammar.Name) bool {
		terminal, _ := g.Lookup(n)
		return !s.Has(s.First.Of[nonterminal], sets.WordOf(terminal))
	})
}

func (d *draft) absorb(name, terminal grammar.Name) {
	pair := d.fresh(name)
	for _, right := range d.rules[name] {
		d.rules[pair] = append(d.rules[pair], d.join(right, side{terminal}))
	}
	for _, left := range d.order {
		for i, right := range d.rules[left] {
			var replaced side
			for _, n := range right {
				if last := len(replaced) - 1; n == terminal && last >= 0 && replaced[last] == name {
					replaced[last] = pair
				} else {
					replaced = append(replaced, n)
				}
			}
			d.rules[left][i] = replaced
		}
	}
}
