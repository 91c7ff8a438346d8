package sets

import (
	"slices"

	"pl0i/internal/lab/grammar"
)

// A Family is a set for each symbol, and how the sets grew.
type Family struct {
	Name  string // such as "FIRST"
	Of    []Set
	Steps []Step
}

// A Step is what one rule added to one set. Round 0, which has no rule, seeds the start symbol's.
type Step struct {
	Round  int
	Rule   *grammar.Rule
	Symbol grammar.Symbol
	Added  Set
}

// A growth is a family on its way to its fixed point.
type growth struct {
	Family
	round int
	rule  *grammar.Rule
	// readers lists the rules that read each symbol's set. Only those whose
	// inputs have changed are stale; the others could add nothing.
	readers [][]*grammar.Rule
	stale   []bool
}

func (s *Sets) newGrowth(name string, reads func(*grammar.Rule) []grammar.Symbol) *growth {
	g := s.Grammar
	f := &growth{Family: Family{Name: name, Of: make([]Set, g.Size())}, readers: make([][]*grammar.Rule, g.Size()), stale: slices.Repeat([]bool{true}, len(g.Rules))}
	for _, rule := range g.Rules {
		for _, symbol := range reads(rule) {
			f.readers[symbol] = append(f.readers[symbol], rule)
		}
	}
	return f
}

func (f *growth) add(symbol grammar.Symbol, words Set) {
	if union, grew := f.Of[symbol].Union(words); grew {
		f.Steps = append(f.Steps, Step{f.round, f.rule, symbol, words.Without(f.Of[symbol])})
		f.Of[symbol] = union
		for _, rule := range f.readers[symbol] {
			f.stale[rule.Number-1] = true
		}
	}
}

// maxSteps bounds the time and memory of a family that grows a word at a time.
const maxSteps = 500_000

func (s *Sets) grow(f *growth, apply func(*grammar.Rule)) Family {
	for s.Err() == nil && slices.Contains(f.stale, true) {
		f.round++
		for i, rule := range s.Grammar.Rules {
			if f.stale[i] {
				f.stale[i], f.rule = false, rule
				apply(rule)
			}
		}
		if len(f.Steps) > maxSteps {
			s.err = &TooLarge{"the sets would pass the limit of 500,000 steps of growth"}
		}
	}
	return f.Family
}

// upward starts a family that flows from right sides to left sides, in which a terminal has itself.
func (s *Sets) upward(name string) *growth {
	f := s.newGrowth(name, func(rule *grammar.Rule) []grammar.Symbol { return rule.Right })
	for _, t := range s.Grammar.Terminals {
		f.Of[t] = s.Of(t)
	}
	return f
}

// downward starts a family that flows the other way, from a seed at the start symbol.
func (s *Sets) downward(name string, seed grammar.Symbol) *growth {
	f := s.newGrowth(name, func(rule *grammar.Rule) []grammar.Symbol { return []grammar.Symbol{rule.Left} })
	f.add(s.Grammar.Start, s.Of(seed))
	return f
}

// first: A → α adds FIRST(α) to FIRST(A).
// With k = 1 a first symbol counts at once, as it does by hand, if the rest derives any word.
func (s *Sets) first() Family {
	f, productive := s.upward("FIRST"), s.Grammar.Productive()
	return s.grow(f, func(rule *grammar.Rule) {
		words, eager := s.Of(), s.K == 1 && grammar.AllOf(rule.Right, productive)
		for _, symbol := range rule.Right {
			if eager && len(f.Of[symbol]) == 0 {
				words = words.Without(s.short)
				break
			}
			words = s.Concat(words, f.Of[symbol])
		}
		f.add(rule.Left, words)
	})
}

// OfString returns what a family that has sets for terminals gives for a string: its set for the first symbol, and FIRST for the rest.
func (s *Sets) OfString(family Family, symbols []grammar.Symbol) Set {
	if len(symbols) == 0 && family.Name != s.First.Name {
		return nil
	}
	words := s.Of()
	for _, symbol := range symbols {
		words, family = s.Concat(words, family.Of[symbol]), s.First
	}
	return words
}

// follow: A → αBβ adds FIRST(β)·FOLLOW(A) to FOLLOW(B).
func (s *Sets) follow() Family {
	f := s.downward("FOLLOW", grammar.End)
	return s.grow(f, func(rule *grammar.Rule) {
		for i, symbol := range rule.Right {
			if s.Grammar.IsNonterminal(symbol) {
				f.add(symbol, s.Concat(s.Tail(rule, i+1), f.Of[rule.Left]))
			}
		}
	})
}

// Before computes the symbols that can lie directly under each nonterminal on
// the LR stack: A → αXBβ adds X to BEFORE(B), and A → Bβ adds BEFORE(A).
func (s *Sets) Before() Family {
	f := s.downward("BEFORE", grammar.Bottom)
	return s.grow(f, func(rule *grammar.Rule) {
		under := f.Of[rule.Left]
		if len(under) == 0 {
			return // not reached yet
		}
		for _, symbol := range rule.Right {
			if s.Grammar.IsNonterminal(symbol) {
				f.add(symbol, under)
			}
			under = s.Of(symbol)
		}
	})
}

// EFF computes the words of FIRST that need no leading nonterminal erased:
// A → Xβ adds EFF(X)·FIRST(β) to EFF(A).
func (s *Sets) EFF() Family {
	f := s.upward("EFF")
	return s.grow(f, func(rule *grammar.Rule) {
		if len(rule.Right) > 0 {
			f.add(rule.Left, s.Concat(f.Of[rule.Right[0]], s.Tail(rule, 1)))
		}
	})
}
