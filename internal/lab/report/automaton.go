package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// column returns the heading of some inputs: one, or a class such as [a-z].
func (p *Page) column(a *automaton.Automaton, c automaton.Column) string {
	if len(c) == 1 {
		return p.word(c[0])
	}
	return grammar.SpellClass(a.Ranges(c))
}

// targets returns where a state goes on an input, for a transducer with what it writes.
func (p *Page) targets(a *automaton.Automaton, state *automaton.State, on sets.Word) string {
	if !a.Transducer {
		return strings.Join(a.Names(state.Edges[on]), ",")
	}
	var pairs []string
	for _, move := range state.Moves {
		if move.On == on {
			pairs = append(pairs, "("+a.States[move.To].Name+", "+p.written(move.Output.Symbols())+")")
		}
	}
	return strings.Join(pairs, " ")
}

// written returns output symbols as they come out, without their "@".
func (p *Page) written(symbols []grammar.Symbol) string {
	return cmp.Or(strings.Join(slices.Collect(p.g.Texts(symbols)), " "), grammar.Epsilon)
}

// Automaton shows a table of transitions under a title. An arrow marks the first state, and a star each final one.
func (p *Page) Automaton(title string, a *automaton.Automaton) {
	columns := a.Columns()
	g := grid{titles: [3]string{"STATE", "ON", "GO TO"}}
	for _, c := range columns {
		g.columns = append(g.columns, p.column(a, c))
	}
	for i, state := range a.States {
		marks := []rune("   ")
		if i == 0 {
			marks[0] = '→'
		}
		if state.Final {
			marks[1] = '*'
		}
		row := gridRow{name: string(marks) + state.Name}
		for j, c := range columns {
			if state.Edges[c[0]] != nil {
				row.cells = append(row.cells, gridCell{column: j, text: p.targets(a, state, c[0])})
			}
		}
		g.rows = append(g.rows, row)
	}
	p.Say(style.Strong, "%s", title)
	p.grid(g)
}

// Subsets shows which states of an NFA each state of its DFA stands for.
func (p *Page) Subsets(nfa, dfa *automaton.Automaton) {
	t := result.NewTable("STATE", "STATES OF THE NFA")
	for _, state := range dfa.States[:min(len(dfa.States), mostRows)] {
		t.Add(state.Name, newStrip(nfa.Names(state.Members), keepStart).String())
	}
	p.table(t)
	p.cutShort(mostRows, len(dfa.States), "states")
}

// Rounds shows how the states of a DFA fall into groups.
func (p *Page) Rounds(dfa *automaton.Automaton, rounds []automaton.Partition) {
	const mostRounds = 30
	t := result.NewTable("ROUND", "GROUPS").AlignRight(0)
	for i, round := range rounds[:min(len(rounds), mostRounds)] {
		var groups []string
		for _, group := range round.Groups() {
			groups = append(groups, "{"+strings.Join(dfa.Names(group), " ")+"}")
		}
		t.Add(strconv.Itoa(i), strings.Join(groups, " "))
	}
	p.table(t)
	p.cutShort(mostRounds, len(rounds), "rounds")
	p.hanging(style.Faint, "", fmt.Sprintf("Round %d splits nothing. Each group is named after its first state.", len(rounds)))
}

// Matrix shows a scanner's table, with the error state in each cell that has no other.
func (p *Page) Matrix(m *automaton.Matrix) {
	columns := m.Columns()
	g := grid{titles: [3]string{"STATE", "ON", "GO TO"}}
	for _, c := range columns {
		g.columns = append(g.columns, p.column(m.Automaton, c))
	}
	g.columns = append(g.columns, "other")
	for _, state := range m.Rows() {
		row := gridRow{name: strconv.Itoa(state)}
		for j, c := range append(slices.Clip(columns), automaton.Column{""}) {
			row.cells = append(row.cells, gridCell{column: j, text: strconv.Itoa(m.Next(state, c[0]))})
		}
		g.rows = append(g.rows, row)
	}
	p.grid(g)
	kinds := result.NewTable("STATE", "MEANS").AlignRight(0)
	kinds.Add(strconv.Itoa(m.Error), "error")
	for _, state := range m.States[m.Error+1:] {
		kinds.Add(state.Name, "final: "+state.Kind.Name)
	}
	if p.table(kinds); m.GoesOn {
		p.Say(style.Plain, "A token can go on from a final state, so only the error state, %d, ends a scan. The token is that of the last final state.", m.Error)
	} else {
		p.Say(style.Plain, "A scan ends when state >= %d.", m.Error)
	}
}

// Tokens shows what a scanner made of a text.
func (p *Page) Tokens(text *source.Text, tokens []automaton.Token) {
	t := result.NewTable("KIND", "TEXT")
	for _, token := range tokens {
		t.AddAt(result.Place{Source: text, Span: token.Span}, token.Kind, text.Slice(token.Span))
	}
	p.table(t)
}

// Pushdown shows δ of an automaton whose one state is q.
func (p *Page) Pushdown(transitions []automaton.Transition) {
	p.Say(style.Strong, "The pushdown automaton starts with %s on its stack, and accepts by empty stack:", p.g.Label(p.g.Start))
	p.block()
	for _, t := range transitions {
		sign, output := "=", ""
		if p.g.IsNonterminal(t.Top) {
			sign = "∋"
		}
		if p.g.Translates() {
			output = ", " + p.written(t.Output)
		}
		p.hanging(style.Plain, fmt.Sprintf("δ(q, %s, %s) %s ", p.word(sets.WordOf(t.Input...)), p.g.Label(t.Top), sign), "(q, "+p.word(sets.WordOf(t.Push...))+output+")")
	}
}

// AutomatonDot writes an automaton for Graphviz, with one arrow for all the edges between two states.
func (p *Page) AutomatonDot(a *automaton.Automaton) {
	p.raw("digraph automaton {\n  rankdir=LR;\n  node [fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\"];\n  start [shape=point];\n  start -> n0;\n")
	columns := a.Columns()
	for i, state := range a.States {
		peripheries := 1
		if state.Final {
			peripheries = 2
		}
		p.raw(fmt.Sprintf("  n%d [label=%s, peripheries=%d];\n", i, result.DotString(state.Name), peripheries))
		labels := map[int][]string{}
		for _, c := range columns {
			for _, to := range state.Edges[c[0]] {
				label := p.column(a, c)
				if j := slices.IndexFunc(state.Moves, func(m automaton.Move) bool { return m.On == c[0] && m.To == to }); a.Transducer {
					label += "/" + p.written(state.Moves[j].Output.Symbols())
				}
				labels[to] = append(labels[to], label)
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

// Automata shows an NFA, and its DFA if there is one that differs from it.
func (p *Page) Automata(nfa, dfa *automaton.Automaton) {
	switch {
	case nfa.Transducer:
		p.Automaton("The transducer, with the next state and the output in each cell:", nfa)
	case nfa.Deterministic() && !nfa.Thompson:
		p.Automaton("The NFA, which is a DFA already:", nfa)
	default:
		p.Automaton("The NFA:", nfa)
	}
	if dfa == nil || nfa.Deterministic() && !nfa.Thompson {
		return
	}
	if p.Automaton("The DFA:", dfa); nfa.Thompson {
		p.Subsets(nfa, dfa)
	}
}
