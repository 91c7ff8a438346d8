package automaton

import (
	"context"
	"encoding/binary"
	"slices"

	"pl0i/internal/lab/sets"
)

const (
	maxRounds     = 1_000
	maxEdgeVisits = 50_000_000
)

// A Partition puts each state in a group. The groups are numbered in the order of their first states.
type Partition []int

// Groups returns the states of each group. A state from which no word is accepted is in none.
func (p Partition) Groups() (groups [][]int) {
	for state, group := range p {
		if group == len(groups) {
			groups = append(groups, nil)
		}
		if group >= 0 {
			groups[group] = append(groups[group], state)
		}
	}
	return groups
}

// Minimal merges the states of a DFA that accept the same words, as tokens of
// the same written kind. It starts from the final states and the others, and each
// round splits the groups whose states have edges into different groups.
func (a *Automaton) Minimal(ctx context.Context) (*Automaton, []Partition, error) {
	live, inputs, visits := a.live(), make([][]sets.Word, len(a.States)), 0
	for i, state := range a.States {
		inputs[i] = slices.DeleteFunc(state.Inputs(), func(on sets.Word) bool { return !live[state.Edges[on][0]] })
	}
	live[0] = true
	rounds := []Partition{partition(live, func(i int) []byte {
		if kind := a.States[i].Kind; kind.written {
			return []byte("@" + kind.Name)
		} else if a.States[i].Final {
			return []byte("final")
		}
		return nil
	})}
	for {
		last := rounds[len(rounds)-1]
		next := partition(live, func(i int) []byte {
			key := binary.AppendVarint(nil, int64(last[i]))
			for _, on := range inputs[i] {
				key = binary.AppendVarint(append(key, on...), int64(last[a.States[i].Edges[on][0]]))
			}
			visits += len(inputs[i])
			return key
		})
		switch {
		case slices.Equal(next, last):
			return a.merged(last, inputs), rounds, nil
		case len(rounds) > maxRounds || visits > maxEdgeVisits:
			return nil, nil, &sets.TooLarge{Message: "merging the states would pass the limit of 1,000 rounds or 50,000,000 steps"}
		case ctx.Err() != nil:
			return nil, nil, context.Cause(ctx)
		}
		rounds = append(rounds, next)
	}
}

func partition(live []bool, key func(state int) []byte) Partition {
	p, groups := slices.Repeat(Partition{-1}, len(live)), map[string]int{}
	for i := range p {
		if !live[i] {
			continue
		}
		k := string(key(i))
		if _, known := groups[k]; !known {
			groups[k] = len(groups)
		}
		p[i] = groups[k]
	}
	return p
}

// live says of each state whether a final one can be reached from it.
func (a *Automaton) live() []bool {
	live, sources := make([]bool, len(a.States)), make([][]int, len(a.States))
	var queue []int
	for i, state := range a.States {
		if live[i] = state.Final; state.Final {
			queue = append(queue, i)
		}
		for _, to := range state.Edges {
			sources[to[0]] = append(sources[to[0]], i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range sources[queue[0]] {
			if !live[i] {
				live[i], queue = true, append(queue, i)
			}
		}
	}
	return live
}

// merged names each group after its first state.
func (a *Automaton) merged(p Partition, inputs [][]sets.Word) *Automaton {
	minimal := &Automaton{Grammar: a.Grammar}
	for _, group := range p.Groups() {
		first := a.States[group[0]]
		state := &State{Name: first.Name, Final: first.Final, Kind: first.Kind, Edges: map[sets.Word][]int{}}
		for _, on := range inputs[group[0]] {
			state.Edges[on] = []int{p[first.Edges[on][0]]}
		}
		minimal.States = append(minimal.States, state)
	}
	return minimal
}
