package grammar

import "slices"

// Nullable says of each symbol whether it derives the empty word.
func (g *Grammar) Nullable() []bool { return g.closeOver(make([]bool, g.Size())) }

// Productive says of each symbol whether it derives any word.
func (g *Grammar) Productive() []bool {
	marked := make([]bool, g.Size())
	for s := range marked {
		marked[s] = !g.IsNonterminal(Symbol(s))
	}
	return g.closeOver(marked)
}

// closeOver marks each left side that has a wholly marked right side, until nothing changes.
func (g *Grammar) closeOver(marked []bool) []bool {
	missing, uses := make([]int, len(g.Rules)), make([][]int, g.Size())
	var ready []int
	for i, rule := range g.Rules {
		for _, s := range rule.Right {
			if !marked[s] {
				missing[i]++
				uses[s] = append(uses[s], i)
			}
		}
		if missing[i] == 0 {
			ready = append(ready, i)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		if left := g.Rules[ready[0]].Left; !marked[left] {
			marked[left] = true
			for _, i := range uses[left] {
				if missing[i]--; missing[i] == 0 {
					ready = append(ready, i)
				}
			}
		}
	}
	return marked
}

// Reachable says of each symbol whether some sentential form holds it.
func (g *Grammar) Reachable() []bool {
	reached := make([]bool, g.Size())
	reached[g.Start] = true
	for queue := []Symbol{g.Start}; len(queue) > 0; queue = queue[1:] {
		for _, rule := range g.rulesOf[queue[0]] {
			for _, item := range rule.Items {
				if !reached[item.Symbol] {
					reached[item.Symbol], queue = true, append(queue, item.Symbol)
				}
			}
		}
	}
	return reached
}

// Useful returns g without the rules that no sentence needs, and g itself if
// it has none. The symbols keep their numbers, so some may be left with no rule.
func (g *Grammar) Useful() *Grammar {
	productive := g.Productive()
	fruitful := g.only(func(rule *Rule) bool { return AllOf(rule.Right, productive) })
	reachable := fruitful.Reachable()
	if useful := fruitful.only(func(rule *Rule) bool { return reachable[rule.Left] }); len(useful.Rules) < len(g.Rules) {
		return useful
	}
	return g
}

// AllOf reports whether a property holds for each of symbols.
func AllOf(symbols []Symbol, property []bool) bool {
	return !slices.ContainsFunc(symbols, func(s Symbol) bool { return !property[s] })
}

func (g *Grammar) only(keep func(*Rule) bool) *Grammar {
	other := *g
	other.Rules, other.rulesOf, other.written = nil, make([][]*Rule, g.Size()), nil
	for _, rule := range g.Rules {
		if kept := *rule; keep(rule) {
			kept.Number = len(other.Rules) + 1
			other.Rules, other.rulesOf[kept.Left] = append(other.Rules, &kept), append(other.rulesOf[kept.Left], &kept)
		}
	}
	return &other
}

// A Relation lists, for each nonterminal, the nonterminals that it leads to in one step.
type Relation [][]Symbol

// LeftCorners relates A to B if a rule of A starts with B, once nullable symbols are erased.
func (g *Grammar) LeftCorners() Relation { return g.relate(false) }

// Units relates A to B if a rule of A is B alone, once nullable symbols are erased.
func (g *Grammar) Units() Relation { return g.relate(true) }

func (g *Grammar) relate(alone bool) Relation {
	nullable, relation := g.Nullable(), make(Relation, g.Size())
	for _, rule := range g.Rules {
		lastSolid := len(rule.Right) - 1
		for lastSolid >= 0 && nullable[rule.Right[lastSolid]] {
			lastSolid--
		}
		for i, s := range rule.Right {
			if g.IsNonterminal(s) && (!alone || i >= lastSolid) {
				relation[rule.Left] = append(relation[rule.Left], s)
			}
			if !nullable[s] {
				break
			}
		}
	}
	return relation
}

// Loop returns a shortest path from s back to s, with both ends, or nil.
func (r Relation) Loop(s Symbol) []Symbol {
	if len(r[s]) == 0 {
		return nil
	}
	from := make([]Symbol, len(r))
	for queue := []Symbol{s}; len(queue) > 0; queue = queue[1:] {
		for _, next := range r[queue[0]] {
			if next == s {
				path := []Symbol{s}
				for at := queue[0]; at != End; at = from[at] {
					path = append(path, at)
				}
				slices.Reverse(path)
				return path
			}
			if from[next] == End {
				from[next], queue = queue[0], append(queue, next)
			}
		}
	}
	return nil
}
