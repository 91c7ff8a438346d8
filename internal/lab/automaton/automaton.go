// Package automaton takes a regular grammar and gives its finite automata: the
// NFA, whose states are the nonterminals, and the DFA, whose states are the sets
// of those that some input reaches.
package automaton

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

const (
	maxStates  = 10_000
	maxMembers = 5_000_000 // of all the sets that are formed
)

// A State has edges for terminals, and in an NFA for the empty word.
type State struct {
	Name    string
	Final   bool
	Edges   map[sets.Word][]int
	members []int // of a DFA's state, the NFA's
}

// An Automaton starts in its first state.
type Automaton struct {
	Grammar *grammar.Grammar
	States  []*State
}

// Inputs returns the labels that edges have, in order.
func (a *Automaton) Inputs() []sets.Word {
	inputs := map[sets.Word][]int{}
	for _, state := range a.States {
		maps.Copy(inputs, state.Edges)
	}
	return slices.SortedFunc(maps.Keys(inputs), sets.Compare)
}

// Inputs returns the labels of the state's edges, in order.
func (s *State) Inputs() []sets.Word { return slices.SortedFunc(maps.Keys(s.Edges), sets.Compare) }

// Names returns the names of states.
func (a *Automaton) Names(states []int) []string {
	names := make([]string, len(states))
	for i, state := range states {
		names[i] = a.States[state].Name
	}
	return names
}

// Deterministic reports whether no state has a choice.
func (a *Automaton) Deterministic() bool {
	for _, state := range a.States {
		for on, to := range state.Edges {
			if on == "" || len(to) > 1 {
				return false
			}
		}
	}
	return true
}

// DFA makes the automaton deterministic, by the subset construction.
func (a *Automaton) DFA(ctx context.Context) (*Automaton, error) {
	dfa, numbers, formed := &Automaton{Grammar: a.Grammar}, map[string]int{}, 0
	enter := func(states []int) int {
		members := a.closure(states)
		formed += len(states) + len(members)
		key := fmt.Sprint(members)
		if _, known := numbers[key]; !known {
			numbers[key], dfa.States = len(dfa.States), append(dfa.States, a.subset(members))
		}
		return numbers[key]
	}
	enter([]int{0})
	for i := 0; i < len(dfa.States); i++ {
		if len(dfa.States) > maxStates || formed > maxMembers {
			return nil, &sets.TooLarge{Message: "the DFA would pass the limit of 10,000 states or 5,000,000 members"}
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		targets := map[sets.Word][]int{}
		for _, member := range dfa.States[i].members {
			for on, to := range a.States[member].Edges {
				targets[on] = append(targets[on], to...)
			}
		}
		delete(targets, "")
		for _, on := range slices.SortedFunc(maps.Keys(targets), sets.Compare) {
			to := enter(targets[on])
			dfa.States[i].Edges[on] = []int{to}
		}
	}
	return dfa, nil
}

// closure returns states with all that edges of the empty word lead to, in order.
func (a *Automaton) closure(states []int) []int {
	reached := map[int]bool{}
	for queue := slices.Clone(states); len(queue) > 0; queue = queue[1:] {
		if !reached[queue[0]] {
			reached[queue[0]], queue = true, append(queue, a.States[queue[0]].Edges[""]...)
		}
	}
	return slices.Sorted(maps.Keys(reached))
}

func (a *Automaton) subset(members []int) *State {
	return &State{
		Name:    "{" + strings.Join(a.Names(members), ",") + "}",
		Final:   slices.ContainsFunc(members, func(member int) bool { return a.States[member].Final }),
		Edges:   map[sets.Word][]int{},
		members: members,
	}
}

// Run takes a DFA through an input. It returns the states that it passed, and
// the rejection if there is one.
func (a *Automaton) Run(in parsing.Input) ([]*State, error) {
	path := []*State{a.States[0]}
	for position := 0; ; position++ {
		state, next := path[position], in.At(position).Symbol
		if next == grammar.End && state.Final {
			return path, nil
		}
		to := state.Edges[sets.WordOf(next)]
		if to == nil {
			wanted := slices.Collect(maps.Keys(state.Edges))
			if state.Final {
				wanted = append(wanted, sets.WordOf(grammar.End))
			}
			return path, in.Unexpected(a.Grammar, position, wanted).Err()
		}
		path = append(path, a.States[to[0]])
	}
}
