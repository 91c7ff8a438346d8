// Package compare takes two grammars, and gives a shortest word that only one
// derives. Two automata are run side by side, which is exact. For other grammars
// no algorithm can be, so their sentences are listed as far as the limits allow.
package compare

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

// A Result says whether two languages differ. Terminals are the same if they are spelt the same.
type Result struct {
	Differ bool
	Word   []grammar.Symbol // of the grammar that derives it
	Only   int              // which that is, from 0
	Exact  bool             // the answer holds for every length
	Length int              // otherwise, up to which they agree
}

// longest is how far past the shortest sentence a comparison goes, if no limit comes first.
const longest = 40

// Languages compares those of a and b.
func Languages(ctx context.Context, a, b *grammar.Grammar) (Result, error) {
	if x, err := deterministic(ctx, a); err == nil {
		if y, err := deterministic(ctx, b); err == nil {
			if result, err := automata(ctx, [2]*automaton.Automaton{x, y}); !tooLarge(err) {
				return result, err
			}
		}
	}
	return sentences(ctx, [2]*grammar.Grammar{a, b})
}

func tooLarge(err error) bool { return errors.As(err, new(*sets.TooLarge)) }

func deterministic(ctx context.Context, g *grammar.Grammar) (*automaton.Automaton, error) {
	nfa, err := automaton.NFA(g)
	if err != nil {
		return nil, err
	}
	return nfa.DFA(ctx)
}

// translate gives Unknown for a terminal that the other grammar lacks.
func translate(symbols []grammar.Symbol, from, to *grammar.Grammar) sets.Word {
	others := make([]grammar.Symbol, len(symbols))
	for i, s := range symbols {
		var known bool
		if others[i], known = to.Lookup(from.Name(s)); !known {
			others[i] = grammar.Unknown
		}
	}
	return sets.WordOf(others...)
}

// automata goes breadth first through the pairs of states, where nil is the state that accepts nothing.
func automata(ctx context.Context, dfas [2]*automaton.Automaton) (Result, error) {
	const maxPairs = 1_000_000
	type pair [2]*automaton.State
	type arrival struct {
		from pair
		on   grammar.Name
	}
	start := pair{dfas[0].States[0], dfas[1].States[0]}
	arrivals := map[pair]arrival{start: {}}
	for queue := []pair{start}; len(queue) > 0; queue = queue[1:] {
		if len(arrivals) > maxPairs {
			return Result{}, &sets.TooLarge{}
		} else if ctx.Err() != nil {
			return Result{}, context.Cause(ctx)
		}
		here, targets := queue[0], map[string]pair{}
		for i, state := range here {
			if state == nil {
				continue
			}
			if other := here[1-i]; state.Final && (other == nil || !other.Final) {
				result := Result{Differ: true, Only: i, Exact: true}
				for at := here; at != start; at = arrivals[at].from {
					symbol, _ := dfas[i].Grammar.Lookup(arrivals[at].on)
					result.Word = append(result.Word, symbol)
				}
				slices.Reverse(result.Word)
				return result, nil
			}
			for on, to := range state.Edges {
				text := dfas[i].Grammar.Name(on.Symbols()[0]).Text
				next := targets[text]
				next[i] = dfas[i].States[to[0]]
				targets[text] = next
			}
		}
		for _, text := range slices.Sorted(maps.Keys(targets)) {
			if _, known := arrivals[targets[text]]; !known {
				arrivals[targets[text]], queue = arrival{here, grammar.Name{Kind: grammar.Terminal, Text: text}}, append(queue, targets[text])
			}
		}
	}
	return Result{Exact: true}, nil
}

func sentences(ctx context.Context, grammars [2]*grammar.Grammar) (Result, error) {
	listings := [2]*example.Listing{example.NewListing(grammars[0], math.MaxInt), example.NewListing(grammars[1], math.MaxInt)}
	first := min(listings[0].Length(), listings[1].Length())
	for length := first; !listings[0].Done() || !listings[1].Done(); length++ {
		var words [2][]sets.Word
		for i, l := range listings {
			var err error
			if l.Length() == length && !l.Done() {
				words[i], err = l.Next(ctx)
			}
			if tooLarge(err) && length > first {
				return Result{Length: length - 1}, nil
			} else if err != nil {
				return Result{}, err
			}
		}
		for i, g := range grammars {
			for _, word := range words[i] {
				if _, found := slices.BinarySearch(words[1-i], translate(word.Symbols(), g, grammars[1-i])); !found {
					return Result{Differ: true, Word: word.Symbols(), Only: i, Exact: true}, nil
				}
			}
		}
		if length >= first+longest {
			return Result{Length: length}, nil
		}
	}
	return Result{Exact: true}, nil
}
