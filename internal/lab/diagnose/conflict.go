// Package diagnose takes a grammar or a table that has conflicts, and gives what
// a teacher would say: what kind each conflict is, a sentence that meets it, a
// transformation to try, and the classes that the grammar is in.
package diagnose

import (
	"context"
	"fmt"
	"slices"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// A Kind is the sort of a conflict.
type Kind string

// The kinds.
const (
	FirstFirst   Kind = "FIRST/FIRST"
	FirstFollow  Kind = "FIRST/FOLLOW"
	ShiftReduce  Kind = "shift/reduce"
	PushReduce   Kind = "push/reduce"
	AcceptReduce Kind = "accept/reduce"
	ReduceReduce Kind = "reduce/reduce"
)

// A Conflict is the cells of one row that hold the same actions for the same reason.
type Conflict struct {
	Kind       Kind
	Row        int
	Lookaheads []sets.Word
	Actions    []parsing.Action
}

// Conflicts returns those of a table, row by row.
func Conflicts(t *class.Table) []Conflict {
	var all []Conflict
	places := map[string]int{}
	for _, cell := range t.Conflicts() {
		kind := kindOf(t, cell)
		key := fmt.Sprint(cell.Row, kind, cell.Actions)
		if _, known := places[key]; !known {
			places[key], all = len(all), append(all, Conflict{Kind: kind, Row: cell.Row, Actions: cell.Actions})
		}
		conflict := &all[places[key]]
		conflict.Lookaheads = append(conflict.Lookaheads, cell.Lookahead)
	}
	return all
}

func kindOf(t *class.Table, cell parsing.Cell) Kind {
	if !t.Class.TopDown() {
		for _, action := range cell.Actions {
			switch action.Move {
			case parsing.Shift:
				return ShiftReduce
			case parsing.Push:
				return PushReduce
			case parsing.Accept:
				return AcceptReduce
			}
		}
		return ReduceReduce
	}
	// Two right sides may share the lookahead, or a shorter word that it starts with, such as ε.
	for length := range cell.Lookahead.Len() + 1 {
		sharing := 0
		for _, action := range cell.Actions {
			if t.Sets.Has(t.Sets.Tail(action.Rule, 0), cell.Lookahead.Cut(length)) {
				sharing++
			}
		}
		if sharing > 1 {
			return FirstFirst
		}
	}
	return FirstFollow
}

// A Choice is one of a conflict's actions.
type Choice struct {
	Action parsing.Action
	// Sentence is a shortest one in which the action is right, or nil if none was found.
	Sentence *example.Sentence
}

// MostChoices bounds the actions of one conflict that are given a sentence.
const MostChoices = 6

// Choices finds a sentence for each action, with the conflict's first lookahead next.
func (c Conflict) Choices(ctx context.Context, t *class.Table) []Choice {
	g := t.Sets.Grammar
	finder := example.NewFinder(ctx, g, c.Lookaheads[0])
	var choices []Choice
	for _, action := range c.Actions[:min(len(c.Actions), MostChoices)] {
		parser, places := example.Stateless(g), []example.Place{{State: example.Anywhere, Rule: action.Rule}}
		if !t.Class.TopDown() {
			parser, places = t.LR.Places(parsing.Cell{Row: c.Row, Lookahead: c.Lookaheads[0]}, action)
		}
		choice := Choice{Action: action}
		if sentence, found := finder.Find(ctx, parser, places); found {
			choice.Sentence = &sentence
		}
		choices = append(choices, choice)
	}
	return choices
}

func (c Conflict) rules() (rules []*grammar.Rule) {
	for _, action := range c.Actions {
		if action.Rule != nil && !slices.Contains(rules, action.Rule) {
			rules = append(rules, action.Rule)
		}
	}
	return rules
}
