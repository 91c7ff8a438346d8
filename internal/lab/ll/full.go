package ll

import (
	"fmt"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

const maxContexts = 20_000

// IsFull reports whether a grammar is LL(k), strong or not. Where the strong
// table has all of FOLLOW(A), this has each set L that can follow A in one place.
func IsFull(s *sets.Sets) (bool, error) {
	type context struct {
		left   grammar.Symbol
		follow sets.Set
	}
	g, seen := s.Grammar, map[string]bool{}
	for queue := []context{{g.Start, s.Of(grammar.End)}}; len(queue) > 0 && s.Err() == nil; queue = queue[1:] {
		var taken sets.Set
		for _, rule := range g.RulesOf(queue[0].left) {
			lookaheads := s.Concat(s.Tail(rule, 0), queue[0].follow)
			if len(taken.Shared(lookaheads)) > 0 {
				return false, s.Err()
			}
			taken, _ = taken.Union(lookaheads)
			for i, symbol := range rule.Right {
				if !g.IsNonterminal(symbol) {
					continue
				}
				next := context{symbol, s.Concat(s.Tail(rule, i+1), queue[0].follow)}
				if key := fmt.Sprint(next); !seen[key] {
					seen[key], queue = true, append(queue, next)
				}
			}
		}
		if len(seen) > maxContexts {
			return false, &sets.TooLarge{Message: "the test would pass the limit of 20,000 pairs"}
		}
	}
	return s.Err() == nil, s.Err()
}
