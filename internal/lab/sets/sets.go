// Package sets takes a grammar and a length k, and gives FIRST, FOLLOW, BEFORE
// and EFF. Each family grows from empty sets, rule by rule, until a round adds
// nothing. Words are numbered as they are met, so a set is a row of bits.
package sets

import (
	"context"
	"fmt"
	"slices"

	"pl0i/internal/lab/grammar"
)

const (
	// MaxK is the longest lookahead.
	MaxK     = 100
	maxWords = 100_000   // different words, in all the sets together
	maxJoins = 5_000_000 // pairs of words joined
)

// A TooLarge error refuses work that would pass a limit.
type TooLarge struct{ Message string }

func (e *TooLarge) Error() string { return e.Message }

// Sets computes the sets of one grammar for one k. Once a limit is passed or
// its context ends, all results are meaningless and Err says why.
type Sets struct {
	Grammar       *grammar.Grammar
	K             int
	First, Follow Family

	ctx     context.Context
	err     error
	words   []Word
	numbers map[Word]int
	short   Set // the words of fewer than k symbols
	joins   int
	tails   [][]Set // tails[r][i] is FIRST of the right side of rule r+1 from i on
}

// New computes FIRST and FOLLOW.
func New(ctx context.Context, g *grammar.Grammar, k int) (*Sets, error) {
	s := &Sets{Grammar: g, K: k, ctx: ctx, numbers: map[Word]int{}}
	s.number("")
	s.First = s.first()
	for _, rule := range g.Rules {
		tails := make([]Set, len(rule.Right)+1)
		tails[len(rule.Right)] = s.Of()
		for i, symbol := range slices.Backward(rule.Right) {
			tails[i] = s.Concat(s.First.Of[symbol], tails[i+1])
		}
		s.tails = append(s.tails, tails)
	}
	s.Follow = s.follow()
	return s, s.Err()
}

// Err returns the reason why the work stopped, if it did.
func (s *Sets) Err() error {
	if s.err == nil && s.ctx.Err() != nil {
		s.err = context.Cause(s.ctx)
	}
	return s.err
}

func (s *Sets) refuse(limit string) {
	s.err = &TooLarge{fmt.Sprintf("the sets for k = %d would pass the limit of %s; try a smaller k", s.K, limit)}
}

func (s *Sets) number(w Word) int {
	n, known := s.numbers[w]
	if !known {
		if n = len(s.words); n == maxWords {
			s.refuse("100,000 different words")
		}
		s.numbers[w], s.words = n, append(s.words, w)
		if w.Len() < s.K {
			s.short.add(n)
		}
	}
	return n
}

// Of returns the set whose one word is made of symbols.
func (s *Sets) Of(symbols ...grammar.Symbol) (set Set) {
	set.add(s.number(WordOf(symbols...)))
	return set
}

// Has reports whether set holds w.
func (s *Sets) Has(set Set, w Word) bool {
	n, known := s.numbers[w]
	return known && set.has(n)
}

// Words returns the words of set in the order of Compare.
func (s *Sets) Words(set Set) []Word {
	words := make([]Word, 0, set.Len())
	for n := range set.members() {
		words = append(words, s.words[n])
	}
	slices.SortFunc(words, Compare)
	return words
}

// Tail returns FIRST of a rule's right side from position i on.
func (s *Sets) Tail(rule *grammar.Rule, i int) Set { return s.tails[rule.Number-1][i] }

// Concat returns each word of u followed by each word of v, cut to k symbols.
func (s *Sets) Concat(u, v Set) Set {
	if len(u) == 0 || len(v) == 0 || s.err != nil {
		return nil
	}
	full := u.Without(s.short)
	var joined Set
	var cuts map[int][]Word // v cut to each length that is wanted
	for n := range u.Without(full).members() {
		head := s.words[n]
		if head == "" {
			full, _ = full.Union(v)
			continue
		}
		room := s.K - head.Len()
		if cuts == nil {
			cuts = map[int][]Word{}
		}
		if cuts[room] == nil {
			cuts[room] = s.cut(v, room)
		}
		for _, tail := range cuts[room] {
			joined.add(s.number(head + tail))
		}
		if s.joins += len(cuts[room]); s.joins > maxJoins {
			s.refuse("5,000,000 joins of two words")
		}
		if s.Err() != nil {
			return nil
		}
	}
	full, _ = full.Union(joined)
	return full
}

func (s *Sets) cut(set Set, k int) []Word {
	var words []Word
	seen := map[Word]bool{}
	for n := range set.members() {
		s.joins++
		if w := s.words[n].Cut(k); !seen[w] {
			seen[w], words = true, append(words, w)
		}
	}
	return words
}
