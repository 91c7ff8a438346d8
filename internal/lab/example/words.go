package example

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

const (
	longestListed = 1_000
	maxJoined     = 30_000_000 // symbols, in all the words that a listing makes
)

// A Listing gives the sentences of a grammar, length by length. It splits each
// rule into pairs, so that every word is two shorter ones, or two as short.
type Listing struct {
	parts   []*part
	root    *part
	most    int // words that are kept of each length
	length  int // of the next sentences
	longest int // sentence
	joined  int
}

// A part is a symbol, or the end of a rule from some symbol on.
type part struct {
	pairs           [][2]*part
	users           []*part
	inside, outside int           // the shortest word, and the shortest rest of a sentence
	words           [][]sets.Word // by length, less inside
	stale           bool
}

// NewListing returns one that keeps the first so many words of each length, in the order of the terminals.
func NewListing(g *grammar.Grammar, most int) *Listing {
	m, nothing := measure(g), &part{words: [][]sets.Word{{""}}}
	symbols := make([]*part, g.Size())
	l := &Listing{most: most, length: m.inside[g.Start], longest: longest(g)}
	for s := range symbols {
		symbols[s] = &part{inside: m.inside[s], outside: m.outside[s]}
		if !g.IsNonterminal(grammar.Symbol(s)) {
			symbols[s].words = [][]sets.Word{{sets.WordOf(grammar.Symbol(s))}}
		} else if m.outside[s] < endless {
			l.parts = append(l.parts, symbols[s])
		}
	}
	join := func(whole, head, tail *part) {
		whole.pairs, head.users, tail.users = append(whole.pairs, [2]*part{head, tail}), append(head.users, whole), append(tail.users, whole)
	}
	for _, rule := range g.Rules {
		sentence, tail := m.outside[rule.Left]+m.of(rule.Right), nothing
		if sentence >= endless {
			continue
		}
		for _, s := range slices.Backward(rule.Right) {
			whole := &part{inside: m.inside[s] + tail.inside}
			whole.outside = sentence - whole.inside
			join(whole, symbols[s], tail)
			l.parts, tail = append(l.parts, whole), whole
		}
		join(symbols[rule.Left], tail, nothing)
	}
	l.root = symbols[g.Start]
	return l
}

// longest returns the length of the longest sentence, or one past longestListed.
func longest(g *grammar.Grammar) int {
	lengths, useful := make([]int, g.Size()), g.Useful()
	for _, t := range g.Terminals {
		lengths[t] = 1
	}
	for changed := true; changed && lengths[g.Start] <= longestListed; {
		changed = false
		for _, rule := range slices.Backward(useful.Rules) {
			n := 0
			for _, s := range rule.Right {
				n = min(n+lengths[s], longestListed+1)
			}
			changed, lengths[rule.Left] = changed || n > lengths[rule.Left], max(n, lengths[rule.Left])
		}
	}
	return lengths[g.Start]
}

// Length returns that of the sentences that Next will give. There are no others that are shorter.
func (l *Listing) Length() int { return l.length }

// Done reports whether all the sentences have been given.
func (l *Listing) Done() bool {
	return l.length >= endless || l.length > l.longest && l.longest <= longestListed
}

// Next returns the sentences of the next length, which may be none.
func (l *Listing) Next(ctx context.Context) ([]sets.Word, error) {
	var queue []*part
	for _, p := range l.parts {
		if p.inside+p.outside <= l.length {
			p.words, p.stale, queue = append(p.words, nil), true, append(queue, p)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		words, last := l.derive(p), len(p.words)-1
		if l.length > longestListed || l.joined > maxJoined {
			return nil, &sets.TooLarge{Message: "the sentences would pass the limit of 1,000 symbols each, or 30,000,000 in all their parts"}
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if p.stale = false; slices.Equal(words, p.words[last]) {
			continue
		}
		p.words[last] = words
		for _, user := range p.users {
			if !user.stale && len(user.words) > 0 {
				user.stale, queue = true, append(queue, user)
			}
		}
	}
	l.length++
	return l.root.words[len(l.root.words)-1], nil
}

// derive returns the words of p that just fit in a sentence of the listing's length.
func (l *Listing) derive(p *part) (words []sets.Word) {
	length := l.length - p.outside
	for _, pair := range p.pairs {
		spare := length - pair[0].inside - pair[1].inside
		for n := max(spare-len(pair[1].words)+1, 0); n <= spare && n < len(pair[0].words); n++ {
			heads, tails := pair[0].words[n], pair[1].words[spare-n]
			l.joined++
			for i := 0; i < min(len(heads)*len(tails), l.most) && l.joined <= maxJoined; i++ {
				words, l.joined = append(words, heads[i/len(tails)]+tails[i%len(tails)]), l.joined+length+1
			}
		}
	}
	slices.Sort(words)
	words = slices.Compact(words)
	return words[:min(len(words), l.most)]
}

// Shortest returns the n shortest sentences, or all if there are fewer. With an error it returns those found so far.
func Shortest(ctx context.Context, g *grammar.Grammar, n int) (all []sets.Word, err error) {
	for l := NewListing(g, n); len(all) < n && !l.Done() && err == nil; {
		var words []sets.Word
		words, err = l.Next(ctx)
		all = append(all, words...)
	}
	return all[:min(len(all), n)], err
}
