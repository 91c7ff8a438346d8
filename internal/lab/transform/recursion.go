package transform

import (
	"fmt"
	"maps"
	"slices"

	"pl0i/internal/lab/grammar"
)

// removeLeftRecursion turns A → A x | y into A → y A′ and A′ → x A′ | ε, once
// substitution has made indirect recursion direct. If recursion hides behind a
// nullable symbol, it starts again with ε-rules and unit rules removed.
func (d *draft) removeLeftRecursion() {
	if !d.settle() {
		return
	}
	order, rules, taken := slices.Clone(d.order), maps.Clone(d.rules), maps.Clone(d.taken)
	for left := range rules {
		rules[left] = slices.Clone(rules[left])
	}
	if d.turnRecursion(); len(d.leftRecursive()) == 0 {
		return
	}
	d.order, d.rules, d.taken = order, rules, taken
	d.removeEmpty()
	d.removeUnits()
	d.turnRecursion()
	if left := d.leftRecursive(); len(left) > 0 {
		d.err = fmt.Errorf("the left recursion of %s cannot be removed: an output symbol has to be written before it", left[0].Text)
	}
}

func (d *draft) leftRecursive() (names []grammar.Name) {
	if !d.settle() {
		return nil
	}
	g := d.grammar()
	corners := g.LeftCorners()
	for _, s := range g.Nonterminals {
		if corners.Loop(s) != nil {
			names = append(names, g.Name(s))
		}
	}
	return names
}

func (d *draft) turnRecursion() {
	recursive := d.leftRecursive()
	done := map[grammar.Name]bool{}
	startsWithDone := func(right side) bool { return len(right) > 0 && done[right[0]] }
	for i, left := range recursive {
		if d.ok() && slices.ContainsFunc(d.rules[left], startsWithDone) {
			leads := d.leadingTo(left)
			for _, earlier := range recursive[:i] {
				if leads[earlier] && d.ok() {
					d.substituteFirst(left, earlier)
				}
			}
		}
		done[left] = true
		d.turnDirect(left)
	}
}

// leadingTo returns the nonterminals whose first symbols lead to target. Substituting others would only add rules.
func (d *draft) leadingTo(target grammar.Name) map[grammar.Name]bool {
	starters := map[grammar.Name][]grammar.Name{}
	for _, left := range d.order {
		for _, right := range d.rules[left] {
			if len(right) > 0 {
				starters[right[0]] = append(starters[right[0]], left)
			}
		}
	}
	leads := map[grammar.Name]bool{}
	for queue := []grammar.Name{target}; len(queue) > 0; queue = queue[1:] {
		for _, left := range starters[queue[0]] {
			if !leads[left] {
				leads[left], queue = true, append(queue, left)
			}
		}
	}
	return leads
}

func (d *draft) substituteFirst(left, first grammar.Name) {
	if !slices.ContainsFunc(d.rules[left], func(right side) bool { return right.startsWith(first) }) {
		return
	}
	var rules []side
	for _, right := range d.rules[left] {
		if !right.startsWith(first) {
			rules = append(rules, d.join(right))
		} else if d.ok() {
			for _, replacement := range d.rules[first] {
				rules = append(rules, d.join(replacement, right[1:]))
			}
		}
	}
	d.rules[left] = distinct(rules)
}

func (d *draft) turnDirect(left grammar.Name) {
	var tails, others []side
	for _, right := range d.rules[left] {
		if !right.startsWith(left) {
			others = append(others, right)
		} else if len(right) > 1 {
			tails = append(tails, right[1:])
		}
	}
	if d.rules[left] = others; len(tails) == 0 || len(others) == 0 {
		return
	}
	rest := d.fresh(left)
	for i, right := range others {
		others[i] = d.join(right, side{rest})
	}
	for i, tail := range tails {
		tails[i] = d.join(tail, side{rest})
	}
	d.rules[rest] = append(tails, side{})
}
