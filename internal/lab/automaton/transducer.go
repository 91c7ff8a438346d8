package automaton

import (
	"context"
	"slices"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// A Move is an edge of an NFA that writes, with what it writes.
type Move struct {
	On, Output sets.Word
	To         int
}

// A trail is a path through an NFA, from its end.
type trail struct {
	Move
	before *trail
}

// Translate returns the output along a path of an NFA that accepts the input.
// It follows all paths at once, and keeps the first that comes to each state.
func (a *Automaton) Translate(ctx context.Context, in parsing.Input) ([]string, error) {
	trails := a.follow([]*trail{{}}, "")
	for i := 0; i < len(in.Tokens) && ctx.Err() == nil; i++ {
		trails = a.follow(a.follow(trails, sets.WordOf(in.Tokens[i].Symbol)), "")
	}
	var symbols []grammar.Symbol
	if i := slices.IndexFunc(trails, func(t *trail) bool { return a.States[t.To].Final }); i >= 0 {
		for t := trails[i]; t != nil; t = t.before {
			for _, s := range slices.Backward(t.Output.Symbols()) {
				symbols = append(symbols, s)
			}
		}
	}
	slices.Reverse(symbols)
	return slices.AppendSeq([]string{}, a.Grammar.Texts(symbols)), context.Cause(ctx)
}

// follow takes each trail along one edge, or along any number of edges of the empty word.
func (a *Automaton) follow(trails []*trail, on sets.Word) (next []*trail) {
	reached := map[int]bool{}
	for i := 0; on == "" && i < len(trails); i++ {
		reached[trails[i].To] = true
	}
	for i := 0; i < len(trails); i++ {
		for _, move := range a.States[trails[i].To].Moves {
			if move.On != on || reached[move.To] {
				continue
			}
			if reached[move.To], next = true, append(next, &trail{move, trails[i]}); on == "" {
				trails = append(trails, next[len(next)-1])
			}
		}
	}
	if on == "" {
		return trails
	}
	return next
}
