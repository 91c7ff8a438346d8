// Package example takes a grammar and finds short sentences that show its
// trouble: one that brings a parser to a conflict, or one that has two trees.
package example

import (
	"context"
	"maps"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

const (
	// maxLength is the longest sentence worth showing.
	maxLength = 100
	// maxWork is how many symbols of rules one search for a sentence may look at.
	maxWork = 100_000
)

// A Place is a position in a rule that a parser began in some state. What a
// state is depends on the parser: one that has none uses Anywhere.
type Place struct {
	State int
	Rule  *grammar.Rule
	Dot   int
}

// Anywhere is the state that says nothing of what came before.
const Anywhere = -1

// A Parser says how its places nest.
type Parser struct {
	Initial int
	// Callers returns the places just before a nonterminal at which the parser is in a state.
	Callers func(state int, nonterminal grammar.Symbol) []Place
}

// A Sentence is split where a parser stands in it.
type Sentence struct{ Read, Rest sets.Word }

func (s Sentence) length() int { return s.Read.Len() + s.Rest.Len() }

// matches holds the shortest word after which each number of a lookahead's
// symbols has been matched. Once all have been, anything may follow.
type matches map[int]sets.Word

func (m matches) offer(matched int, word sets.Word) bool {
	old, known := m[matched]
	better := word.Len() <= maxLength && (!known || word.Len() < old.Len() || word.Len() == old.Len() && word < old)
	if better {
		m[matched] = word
	}
	return better
}

// A Finder finds sentences that go on with one lookahead.
type Finder struct {
	g         *grammar.Grammar
	lookahead []grammar.Symbol
	derived   [][]matches // by symbol, and by how much was matched before it
	pieces    map[piece][]match
}

// A piece is part of a rule's right side, with how much was matched before it.
type piece struct {
	rule              *grammar.Rule
	from, to, matched int
}

type match struct {
	matched int
	word    sets.Word
}

// NewFinder works out what each symbol can contribute to a lookahead.
func NewFinder(ctx context.Context, g *grammar.Grammar, lookahead sets.Word) *Finder {
	f := &Finder{g: g, lookahead: lookahead.Symbols(), derived: make([][]matches, g.Size()), pieces: map[piece][]match{}}
	k := len(f.lookahead)
	for s := range f.derived {
		symbol := grammar.Symbol(s)
		for i := range k + 1 {
			m := matches{}
			if !g.IsNonterminal(symbol) && (i == k || f.lookahead[i] == symbol) {
				m[min(i+1, k)] = sets.WordOf(symbol)
			}
			f.derived[s] = append(f.derived[s], m)
		}
	}
	users := make([][]*grammar.Rule, g.Size())
	for _, rule := range g.Rules {
		for _, s := range rule.Right {
			users[s] = append(users[s], rule)
		}
	}
	queued := slices.Repeat([]bool{true}, len(g.Rules)+1)
	for queue := slices.Clone(g.Rules); len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		rule, improved := queue[0], false
		queued[rule.Number] = false
		for i := range k + 1 {
			for j, word := range f.derive(rule.Right, i) {
				improved = f.derived[rule.Left][i].offer(j, word) || improved
			}
		}
		for _, user := range users[rule.Left] {
			if improved && !queued[user.Number] {
				queued[user.Number], queue = true, append(queue, user)
			}
		}
	}
	return f
}

func (f *Finder) derive(symbols []grammar.Symbol, matched int) matches {
	now := matches{matched: ""}
	for _, s := range symbols {
		next := matches{}
		for i, head := range now {
			for j, tail := range f.derived[s][i] {
				next.offer(j, head+tail)
			}
		}
		if now = next; len(now) == 0 {
			break
		}
	}
	return now
}

// derivePiece remembers its results, since many states of a parser share an item.
func (f *Finder) derivePiece(p piece) []match {
	found, known := f.pieces[p]
	if !known {
		words := f.derive(p.rule.Right[p.from:p.to], p.matched)
		for _, matched := range slices.Sorted(maps.Keys(words)) {
			found = append(found, match{matched, words[matched]})
		}
		f.pieces[p] = found
	}
	return found
}

// Find returns a shortest sentence in which the parser comes to one of the
// places with the lookahead next. It works outwards, from rule to calling rule.
func (f *Finder) Find(ctx context.Context, parser Parser, places []Place) (Sentence, bool) {
	type goal struct {
		state, matched int
		nonterminal    grammar.Symbol
	}
	type candidate struct {
		goal
		Sentence
	}
	k := len(f.lookahead)
	byLength := make([][]candidate, maxLength+1)
	work := 0
	wrap := func(inner candidate, p Place, skip int) {
		if work += 1 + len(p.Rule.Right); work > maxWork {
			return
		}
		for _, before := range f.derivePiece(piece{p.Rule, 0, p.Dot, k}) {
			for _, after := range f.derivePiece(piece{p.Rule, p.Dot + skip, len(p.Rule.Right), inner.matched}) {
				if s := (Sentence{before.word + inner.Read, inner.Rest + after.word}); s.length() <= maxLength {
					byLength[s.length()] = append(byLength[s.length()], candidate{goal{p.State, after.matched, p.Rule.Left}, s})
				}
			}
		}
	}
	for _, p := range places {
		wrap(candidate{}, p, 0)
	}
	done := map[goal]bool{}
	for length := range byLength {
		for i := 0; i < len(byLength[length]) && ctx.Err() == nil; i++ {
			c := byLength[length][i]
			if done[c.goal] {
				continue
			}
			done[c.goal] = true
			outermost := c.nonterminal == f.g.Start && (c.state == parser.Initial || c.state == Anywhere)
			if outermost && (c.matched == k || f.lookahead[c.matched] == grammar.End) {
				return c.Sentence, true
			}
			for _, p := range parser.Callers(c.state, c.nonterminal) {
				wrap(c, p, 1)
			}
		}
	}
	return Sentence{}, false
}

// Stateless describes a parser whose state is the symbol on top of its stack, or Anywhere.
func Stateless(g *grammar.Grammar) Parser {
	uses := make([][]Place, g.Size())
	for _, rule := range g.Rules {
		for dot, s := range rule.Right {
			uses[s] = append(uses[s], Place{Anywhere, rule, dot})
		}
	}
	return Parser{Initial: int(grammar.Bottom), Callers: func(top int, symbol grammar.Symbol) (places []Place) {
		for _, use := range uses[symbol] {
			switch {
			case use.Dot == 0:
				places = append(places, Place{top, use.Rule, 0})
			case top == Anywhere || top == int(use.Rule.Right[use.Dot-1]):
				places = append(places, use)
			}
		}
		return places
	}}
}

// lengths holds, for each symbol, its shortest word and the shortest rest of a sentence around it.
type lengths struct {
	g               *grammar.Grammar
	inside, outside []int
	tree            []*parsing.Node // of the shortest word
	caller          []Place         // in the shortest surroundings
}

const endless = 1 << 30

func (l *lengths) of(symbols []grammar.Symbol) (n int) {
	for _, s := range symbols {
		n = min(n+l.inside[s], endless)
	}
	return n
}

func (l *lengths) trees(symbols []grammar.Symbol) (trees []*parsing.Node) {
	for _, s := range symbols {
		trees = append(trees, l.tree[s])
	}
	return trees
}

// measure shortens the lengths, rule by rule, until none changes.
func measure(g *grammar.Grammar) *lengths {
	far := slices.Repeat([]int{endless}, g.Size())
	l := &lengths{g, far, slices.Clone(far), make([]*parsing.Node, g.Size()), make([]Place, g.Size())}
	for _, t := range g.Terminals {
		l.inside[t], l.tree[t] = 1, &parsing.Node{Symbol: t}
	}
	l.outside[g.Start] = 0
	for changed := true; changed; {
		changed = false
		for _, rule := range g.Rules {
			n := l.of(rule.Right)
			if n < l.inside[rule.Left] {
				l.inside[rule.Left], changed = n, true
				l.tree[rule.Left] = &parsing.Node{Symbol: rule.Left, Rule: rule, Children: l.trees(rule.Right)}
			}
			for dot, s := range rule.Right {
				if around := l.outside[rule.Left] + n - l.inside[s]; n < endless && around < l.outside[s] {
					l.outside[s], l.caller[s], changed = around, Place{Rule: rule, Dot: dot}, true
				}
			}
		}
	}
	return l
}
