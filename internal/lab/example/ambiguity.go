package example

import (
	"context"
	"slices"

	"pl0i/internal/lab/earley"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// An Effort is how many phrases a search may derive, long ones counting for more.
type Effort int

// The efforts.
const (
	Quick    Effort = 20_000 // for a remark under a table
	Thorough Effort = 200_000
)

// An Ambiguity is the result of the search.
type Ambiguity struct {
	Sentence sets.Word
	Trees    []*parsing.Node // two, or none if nothing was found
	Shortest bool            // no shorter sentence is ambiguous
	// Searched is the length up to which no sentence is ambiguous; Exhausted says that there are no longer ones.
	Searched  int
	Exhausted bool
}

// FindAmbiguity derives all words of all symbols, for longer and longer
// sentences, until one comes in two ways. If its budget ends first, it parses
// some suspect sentences.
func FindAmbiguity(ctx context.Context, g *grammar.Grammar, effort Effort, suspects func() []sets.Word) (result Ambiguity) {
	l := measure(g)
	result.Searched = min(l.inside[g.Start], maxLength+1) - 1
	s := &search{ctx: ctx, lengths: l, budget: int(effort)}
	for s.limit = l.inside[g.Start]; s.limit <= maxLength && !result.Exhausted; s.limit++ {
		if s.run(); s.twins != nil {
			result.Shortest = true
			return s.report(result)
		}
		if s.budget < 0 {
			break
		}
		result.Searched, result.Exhausted = s.limit, !s.pruned
	}
	if result.Exhausted {
		return result
	}
	for _, suspect := range suspects() {
		in := parsing.Input{Text: g.Source}
		for _, symbol := range suspect.Symbols() {
			in.Tokens = append(in.Tokens, parsing.Token{Symbol: symbol})
		}
		if trees, _ := earley.Parse(ctx, g, in); len(trees) > 1 {
			result.Sentence, result.Trees = suspect, trees
			break
		}
	}
	return result
}

// A phrase is a word that the first dot symbols of a rule derive, and how.
type phrase struct {
	rule   *grammar.Rule
	dot    int
	word   sets.Word
	length int
	spare  int     // how much longer the sentence around it could be
	before *phrase // for the symbols but the last
	last   *phrase // for the last, if that is a nonterminal
}

func (p *phrase) complete() bool { return p.dot == len(p.rule.Right) }

type phraseKey struct {
	owner, dot int32 // a rule and its dot, or a nonterminal and -1
	word       sets.Word
}

type search struct {
	*lengths
	ctx           context.Context
	limit, budget int

	agenda []*phrase
	seen   map[phraseKey]*phrase
	pruned bool
	twins  []*phrase
}

// run derives every phrase that fits in a sentence of at most limit symbols, each once.
func (s *search) run() {
	s.agenda, s.seen, s.pruned = nil, map[phraseKey]*phrase{}, false
	for _, rule := range s.g.Rules {
		if least := s.outside[rule.Left] + s.of(rule.Right); least < endless {
			s.add(&phrase{rule: rule, spare: s.limit - least})
		}
	}
	// Both are by nonterminal, then by how much more than its shortest word a phrase takes or may take.
	finished, waiting := map[[2]int][]*phrase{}, map[[2]int][]*phrase{}
	mostTaken, leastSpare := make([]int, s.g.Size()), slices.Repeat([]int{endless}, s.g.Size())
	for ; len(s.agenda) > 0 && s.twins == nil && s.budget >= 0; s.agenda = s.agenda[1:] {
		switch p := s.agenda[0]; {
		case s.ctx.Err() != nil:
			s.budget = -1
		case p.complete():
			left, taken := int(p.rule.Left), p.length-s.inside[p.rule.Left]
			finished[[2]int{left, taken}] = append(finished[[2]int{left, taken}], p)
			mostTaken[left] = max(mostTaken[left], taken)
			for spare := taken; spare <= s.limit; spare++ {
				for _, before := range waiting[[2]int{left, spare}] {
					s.extend(before, p, p.word, p.length)
				}
			}
		case s.g.IsNonterminal(p.rule.Right[p.dot]):
			next := int(p.rule.Right[p.dot])
			waiting[[2]int{next, p.spare}] = append(waiting[[2]int{next, p.spare}], p)
			leastSpare[next] = min(leastSpare[next], p.spare)
			for taken := range min(p.spare, mostTaken[next]) + 1 {
				for _, last := range finished[[2]int{next, taken}] {
					s.extend(p, last, last.word, last.length)
				}
			}
		default:
			s.extend(p, nil, sets.WordOf(p.rule.Right[p.dot]), 1)
		}
	}
	for symbol, taken := range mostTaken {
		s.pruned = s.pruned || taken > leastSpare[symbol]
	}
}

func (s *search) extend(p, last *phrase, word sets.Word, length int) {
	if s.budget >= 0 {
		s.add(&phrase{p.rule, p.dot + 1, p.word + word, p.length + length, p.spare - length + s.inside[p.rule.Right[p.dot]], p, last})
	}
}

func (s *search) add(p *phrase) {
	s.budget -= 1 + p.length/16
	key := phraseKey{int32(p.rule.Number), int32(p.dot), p.word}
	if p.complete() {
		key.owner, key.dot = int32(p.rule.Left), -1
	}
	switch twin := s.seen[key]; {
	case p.spare < 0:
		s.pruned = true
	case twin == nil:
		s.seen[key], s.agenda = p, append(s.agenda, p)
	case s.twins == nil:
		s.twins = []*phrase{twin, p}
	}
}

// report puts each twin in the shortest sentence that can hold it.
func (s *search) report(result Ambiguity) Ambiguity {
	for _, p := range s.twins {
		node := s.node(p)
		for node.Symbol != s.g.Start {
			caller := s.caller[node.Symbol]
			children := s.trees(caller.Rule.Right)
			children[caller.Dot] = node
			node = &parsing.Node{Symbol: caller.Rule.Left, Rule: caller.Rule, Children: children}
		}
		result.Trees = append(result.Trees, node)
	}
	result.Sentence = s.yield(result.Trees[0], map[*parsing.Node]sets.Word{})
	return result
}

func (s *search) node(p *phrase) *parsing.Node {
	node := &parsing.Node{Symbol: p.rule.Left, Rule: p.rule, Children: s.trees(p.rule.Right)}
	for ; p.dot > 0; p = p.before {
		if p.last != nil {
			node.Children[p.dot-1] = s.node(p.last)
		}
	}
	return node
}

// yield remembers its results, since shared trees of the empty word can be exponentially large.
func (s *search) yield(node *parsing.Node, known map[*parsing.Node]sets.Word) sets.Word {
	if node.Rule == nil {
		return sets.WordOf(node.Symbol)
	}
	word, ok := known[node]
	if !ok {
		for _, child := range node.Children {
			word += s.yield(child, known)
		}
		known[node] = word
	}
	return word
}
