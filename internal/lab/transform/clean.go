package transform

import (
	"slices"

	"pl0i/internal/lab/grammar"
)

// removeUseless drops the nonterminals that derive no word, then those that cannot be reached.
func (d *draft) removeUseless() {
	d.keep((*grammar.Grammar).Productive)
	d.keep((*grammar.Grammar).Reachable)
}

// removeEmpty gives each rule a copy for each way to leave out erasable
// nonterminals, and drops the ε-rules. If the language has the empty word, it
// gets one ε-rule, of a start symbol that is on no right side.
func (d *draft) removeEmpty() {
	if !d.settle() {
		return
	}
	erasable, start, startIsUsed := d.erasable(), d.order[0], false
	for _, left := range d.order {
		var rules []side
		for _, right := range d.rules[left] {
			startIsUsed = startIsUsed || slices.Contains(right, start)
			rules = append(rules, d.expand(right, func(name grammar.Name) []side {
				if erasable[name] {
					return []side{{name}, {}}
				}
				return nil
			})...)
		}
		d.rules[left] = slices.DeleteFunc(rules, func(right side) bool { return len(right) == 0 || slices.Equal(right, side{left}) })
	}
	switch {
	case !erasable[start]:
	case startIsUsed:
		name := d.fresh(start)
		d.order = slices.Insert(slices.DeleteFunc(d.order, func(n grammar.Name) bool { return n == name }), 0, name)
		d.rules[name] = []side{{start}, {}}
	default:
		d.rules[start] = append(d.rules[start], side{})
	}
}

// erasable is nullable with output symbols counted, since leaving one out would change the translation.
func (d *draft) erasable() map[grammar.Name]bool {
	erasable := map[grammar.Name]bool{}
	stays := func(name grammar.Name) bool { return !erasable[name] }
	for changed := true; changed && d.ok(); {
		changed = false
		for _, left := range slices.Backward(d.order) {
			if !erasable[left] && slices.ContainsFunc(d.rules[left], func(right side) bool { return !slices.ContainsFunc(right, stays) }) {
				erasable[left], changed = true, true
			}
		}
	}
	return erasable
}

// expand returns right with each symbol replaced in every way that choices gives; nil leaves it alone.
func (d *draft) expand(right side, choices func(grammar.Name) []side) []side {
	results, copied := []side{{}}, 0
	for i, name := range right {
		replacements := choices(name)
		if replacements == nil || !d.ok() {
			continue
		}
		if len(results)*len(replacements) > 2*grammar.MaxRules {
			d.err = tooLarge()
			return nil
		}
		var longer []side
		for _, head := range results {
			for _, replacement := range replacements {
				longer = append(longer, d.join(head, right[copied:i], replacement))
			}
		}
		results, copied = distinct(longer), i+1
	}
	for i, head := range results {
		results[i] = d.join(head, right[copied:])
	}
	return results
}

// removeUnits replaces each rule A → B by the other rules that B leads to.
func (d *draft) removeUnits() {
	if !d.settle() {
		return
	}
	rules := map[grammar.Name][]side{}
	for _, left := range d.order {
		seen := map[grammar.Name]bool{}
		var gather func(grammar.Name)
		gather = func(from grammar.Name) {
			seen[from] = true
			for _, right := range d.rules[from] {
				if len(right) != 1 || right[0].Kind != grammar.Nonterminal {
					rules[left] = append(rules[left], d.join(right))
				} else if !seen[right[0]] && d.ok() {
					gather(right[0])
				}
			}
		}
		gather(left)
	}
	d.rules = rules
}

// keepOnly leaves one side of a translation: the terminals, or the output symbols as terminals.
func (d *draft) keepOnly(kind grammar.Kind) {
	for _, rules := range d.rules {
		for i, right := range rules {
			rules[i] = nil
			for _, name := range right {
				switch name.Kind {
				case kind:
					rules[i] = append(rules[i], grammar.Name{Kind: grammar.Terminal, Text: name.Text})
				case grammar.Nonterminal:
					rules[i] = append(rules[i], name)
				}
			}
		}
	}
}
