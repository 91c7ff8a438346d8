// Package earley takes any context-free grammar and an input, and gives a
// derivation tree, and a second one if there is one. It is Earley's parser: for
// each position it keeps the rules that may be under way there, each once, so
// its time is at most cubic. Each keeps the first two ways that it came about.
package earley

import (
	"context"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

const (
	maxItems = 2_000_000
	maxJoins = 30_000_000 // of an item with a phrase
	maxNodes = 2_000_000  // of a tree
)

// An item says that the first dot symbols of a rule derive the input from origin to end.
type item struct {
	rule             *grammar.Rule
	dot, origin, end int32
	ways             [2]way
}

// A way is the item that was one symbol behind, and the phrase of that symbol if it is a nonterminal.
type way struct {
	before *item
	last   *phrase
}

// A phrase is a nonterminal's text, with the first two complete items that derive it.
type phrase struct{ items [2]*item }

// A key is a place in the rules, or a nonterminal, with an origin.
type key uint64

func keyOf(owner, origin int32) key { return key(owner)<<32 | key(origin) }

type parser struct {
	g       *grammar.Grammar
	in      parsing.Input
	rulesOf [][]*grammar.Rule // that derive a word
	places  []int32           // the number of each rule's first place
	waiting map[key][]*item   // by the nonterminal after the dot, and the item's end

	// These are of the position that is being worked on.
	position int32
	agenda   []*item
	items    map[key]*item
	phrases  map[key]*phrase

	made, joins int
}

// Parse returns one tree or two. A rejection is a diag.List that points into the input.
func Parse(ctx context.Context, g *grammar.Grammar, in parsing.Input) ([]*parsing.Node, error) {
	p := &parser{g: g, in: in, rulesOf: make([][]*grammar.Rule, g.Size()), places: []int32{0}, waiting: map[key][]*item{}, items: map[key]*item{}, phrases: map[key]*phrase{}}
	productive := g.Productive()
	for i, rule := range g.Rules {
		if p.places = append(p.places, p.places[i]+int32(len(rule.Right))+1); grammar.AllOf(rule.Right, productive) {
			p.rulesOf[rule.Left] = append(p.rulesOf[rule.Left], rule)
		}
	}
	for p.await(g.Start, nil); ; {
		if err := p.close(ctx); err != nil {
			return nil, err
		}
		root := p.phrases[keyOf(int32(g.Start), 0)]
		if root != nil && int(p.position) == len(in.Tokens) {
			return p.trees(root)
		}
		if wanted := p.scan(); len(p.agenda) == 0 {
			if root != nil {
				wanted = append(wanted, sets.WordOf(grammar.End))
			}
			return nil, in.Unexpected(g, int(p.position)-1, wanted).Err()
		}
	}
}

// close predicts and completes until the position has all its items.
func (p *parser) close(ctx context.Context) error {
	for i := 0; i < len(p.agenda); i++ {
		switch it := p.agenda[i]; {
		case p.made > maxItems || p.joins > maxJoins:
			return &sets.TooLarge{Message: "the parse would pass the limit of 2,000,000 items or 30,000,000 steps"}
		case i%64 == 0 && ctx.Err() != nil:
			return context.Cause(ctx)
		case int(it.dot) == len(it.rule.Right):
			p.complete(it)
		case p.g.IsNonterminal(it.rule.Right[it.dot]):
			p.await(it.rule.Right[it.dot], it)
		}
	}
	return nil
}

// await starts the rules of a nonterminal here, for an item or, if that is nil, for the whole sentence.
func (p *parser) await(nonterminal grammar.Symbol, it *item) {
	here := keyOf(int32(nonterminal), p.position)
	if _, predicted := p.waiting[here]; !predicted {
		p.waiting[here], p.made = nil, p.made+len(p.rulesOf[nonterminal])
		for _, rule := range p.rulesOf[nonterminal] {
			p.agenda = append(p.agenda, &item{rule: rule, origin: p.position, end: p.position})
		}
	}
	if it == nil {
		return
	}
	if p.waiting[here] = append(p.waiting[here], it); p.phrases[here] != nil {
		p.advance(it, p.phrases[here]) // it has been seen to be empty already
	}
}

func (p *parser) complete(it *item) {
	start := keyOf(int32(it.rule.Left), it.origin)
	if known := p.phrases[start]; known != nil {
		known.items[1] = it
		return
	}
	found := &phrase{[2]*item{it}}
	p.phrases[start] = found
	for _, before := range p.waiting[start] {
		p.advance(before, found)
	}
}

func (p *parser) advance(before *item, last *phrase) {
	p.joins++
	k := keyOf(p.places[before.rule.Number-1]+before.dot+1, before.origin)
	if known := p.items[k]; known == nil {
		it := &item{before.rule, before.dot + 1, before.origin, p.position, [2]way{{before, last}}}
		p.items[k], p.agenda, p.made = it, append(p.agenda, it), p.made+1
	} else if known.ways[1].before == nil {
		known.ways[1] = way{before, last}
	}
}

// scan moves on past the next token. It returns the other terminals that would have done.
func (p *parser) scan() (wanted []sets.Word) {
	earlier, next := p.agenda, p.in.At(int(p.position)).Symbol
	p.position, p.agenda, p.items, p.phrases = p.position+1, nil, map[key]*item{}, map[key]*phrase{}
	for _, it := range earlier {
		switch {
		case int(it.dot) == len(it.rule.Right) || p.g.IsNonterminal(it.rule.Right[it.dot]):
		case it.rule.Right[it.dot] == next:
			p.advance(it, nil)
		case len(p.agenda) == 0:
			wanted = append(wanted, sets.WordOf(it.rule.Right[it.dot]))
		}
	}
	return wanted
}
