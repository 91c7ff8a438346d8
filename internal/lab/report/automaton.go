package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
)

// Automaton shows a table of transitions. An arrow marks the first state, and a star each final one.
func (p *Page) Automaton(a *automaton.Automaton) {
	inputs := a.Inputs()
	g := grid{titles: [3]string{"STATE", "ON", "GO TO"}, columns: p.words(inputs)}
	for i, state := range a.States {
		marks := []rune("   ")
		if i == 0 {
			marks[0] = '→'
		}
		if state.Final {
			marks[1] = '*'
		}
		row := gridRow{name: string(marks) + state.Name}
		for _, on := range state.Inputs() {
			column, _ := slices.BinarySearchFunc(inputs, on, sets.Compare)
			row.cells = append(row.cells, gridCell{column: column, text: strings.Join(a.Names(state.Edges[on]), ",")})
		}
		g.rows = append(g.rows, row)
	}
	p.grid(g)
}

// AutomatonDot writes an automaton for Graphviz, with one arrow for all the edges between two states.
func (p *Page) AutomatonDot(a *automaton.Automaton) {
	p.raw("digraph automaton {\n  rankdir=LR;\n  node [fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\"];\n  start [shape=point];\n  start -> n0;\n")
	for i, state := range a.States {
		peripheries := 1
		if state.Final {
			peripheries = 2
		}
		p.raw(fmt.Sprintf("  n%d [label=%s, peripheries=%d];\n", i, result.DotString(state.Name), peripheries))
		labels := map[int][]string{}
		for _, on := range state.Inputs() {
			for _, to := range state.Edges[on] {
				labels[to] = append(labels[to], p.word(on))
			}
		}
		for _, to := range slices.Sorted(maps.Keys(labels)) {
			p.dotEdge(i, to, p.series(labels[to]))
		}
	}
	p.raw("}\n")
}

// Path shows the states that a DFA passed on an input.
func (p *Page) Path(path []*automaton.State, in parsing.Input, accepted bool) {
	var rows [][]strip
	for i, state := range path[:min(len(path), mostRows)] {
		action := "error"
		if i+1 < len(path) {
			action = "go to " + path[i+1].Name
		} else if accepted {
			action = "accept"
		}
		rows = append(rows, []strip{{symbols: []string{state.Name}}, p.rest(in, i), {symbols: []string{action}}})
	}
	p.stripTable(result.NewTable("STATE", "INPUT", "ACTION").AlignRight(1), rows)
	p.cutShort(mostRows, len(path), "steps")
}
