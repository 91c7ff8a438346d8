// Package automaton takes a regular grammar or expression and gives its finite
// automata: the NFA, the DFA whose states are the sets of the NFA's that some
// input reaches, the minimal DFA, and the matrix of a scanner. All are one type.
package automaton

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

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
	Kind    Kind // of a final state
	Edges   map[sets.Word][]int
	Moves   []Move // the edges again, in an NFA that Writes
	Members []int  // of a DFA's state, the NFA's
}

// A Kind is a kind of token. Of two, the one with the lower rank wins.
type Kind struct {
	Name    string
	rank    int
	written bool // as an output symbol
}

func (s *State) accept(kind Kind) {
	if !s.Final || kind.rank < s.Kind.rank {
		s.Final, s.Kind = true, kind
	}
}

// An Automaton starts in its first state.
type Automaton struct {
	Grammar *grammar.Grammar
	States  []*State
	// Writes says that an NFA's edges have output, and Transducer that it is more than a token's kind.
	Writes, Transducer bool
	Thompson           bool // it was made from an expression, so its states have no names of their own
}

func (a *Automaton) newState(name string) int {
	a.States = append(a.States, &State{Name: name, Edges: map[sets.Word][]int{}})
	return len(a.States) - 1
}

func (a *Automaton) link(from int, inputs []sets.Word, to int, output sets.Word) {
	state := a.States[from]
	for _, on := range inputs {
		fresh := !slices.Contains(state.Edges[on], to)
		if fresh {
			state.Edges[on] = append(state.Edges[on], to)
		}
		if move := (Move{on, output, to}); a.Writes && (fresh || !slices.Contains(state.Moves, move)) {
			state.Moves = append(state.Moves, move)
		}
	}
}

// A Column is the inputs that every state treats alike.
type Column []sets.Word

// Columns returns one for each input, except that four or more characters that do the same share one.
func (a *Automaton) Columns() (columns []Column) {
	const fewest = 4
	behaviours, alike := map[sets.Word][]byte{}, map[string]Column{}
	for i, state := range a.States {
		for on, to := range state.Edges {
			behaviours[on] = fmt.Append(behaviours[on], i, to)
		}
		for _, move := range state.Moves {
			behaviours[move.On] = fmt.Append(behaviours[move.On], move.Output.Symbols())
		}
	}
	inputs := a.Inputs()
	isCharacter := func(on sets.Word) bool {
		return on != "" && utf8.RuneCountInString(a.Grammar.Name(on.Symbols()[0]).Text) == 1
	}
	for _, on := range inputs {
		if key := string(behaviours[on]); isCharacter(on) {
			alike[key] = append(alike[key], on)
		}
	}
	for _, on := range inputs {
		if column := alike[string(behaviours[on])]; len(column) < fewest || !isCharacter(on) {
			columns = append(columns, Column{on})
		} else if column[0] == on {
			columns = append(columns, column)
		}
	}
	return columns
}

// Ranges returns the characters of a column, each as a range.
func (a *Automaton) Ranges(column Column) (ranges []grammar.Range) {
	for _, on := range column {
		c, _ := utf8.DecodeRuneInString(a.Grammar.Name(on.Symbols()[0]).Text)
		ranges = append(ranges, grammar.Range{First: c, Last: c})
	}
	return grammar.Merged(ranges)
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
		formed += len(members)
		key := keyOf(members)
		if _, known := numbers[key]; !known {
			numbers[key], dfa.States = len(dfa.States), append(dfa.States, a.subset(members, len(dfa.States)))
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
		for _, member := range dfa.States[i].Members {
			for on, to := range a.States[member].Edges {
				targets[on] = append(targets[on], to...)
			}
		}
		delete(targets, "")
		entered := map[string][]int{} // the characters of a class all lead to the same
		for _, on := range slices.SortedFunc(maps.Keys(targets), sets.Compare) {
			key := keyOf(targets[on])
			if entered[key] == nil {
				entered[key] = []int{enter(targets[on])}
			}
			dfa.States[i].Edges[on], formed = entered[key], formed+len(targets[on])
		}
	}
	return dfa, nil
}

func keyOf(states []int) string {
	var key []byte
	for _, state := range states {
		key = binary.AppendUvarint(key, uint64(state))
	}
	return string(key)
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

// subset names a state by its members or, if those are only numbers, by letters.
func (a *Automaton) subset(members []int, number int) *State {
	state := &State{Edges: map[sets.Word][]int{}, Members: members}
	for _, member := range members {
		if a.States[member].Final {
			state.accept(a.States[member].Kind)
		}
	}
	for n := number + 1; a.Thompson && n > 0; n = (n - 1) / 26 {
		state.Name = string(rune('A'+(n-1)%26)) + state.Name
	}
	if !a.Thompson {
		state.Name = "{" + strings.Join(a.Names(members), ",") + "}"
	}
	return state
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
