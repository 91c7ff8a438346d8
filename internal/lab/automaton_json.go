package lab

import (
	"slices"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
)

type automataJSON struct {
	NFA     *automatonJSON `json:"nfa"`
	DFA     *automatonJSON `json:"dfa,omitempty"`
	Minimal *automatonJSON `json:"minimal,omitempty"`
	Rounds  [][][]string   `json:"rounds,omitempty"`
	Matrix  *matrixJSON    `json:"matrix,omitempty"`
	*verdictJSON
	Path   []string    `json:"path,omitempty"`
	Output []string    `json:"output,omitzero"`
	Tokens []tokenJSON `json:"tokens,omitzero"`
}

type automatonJSON struct {
	Start   string                         `json:"start"`
	Final   []string                       `json:"final"`
	Table   map[string]map[string][]string `json:"table"`
	Subsets map[string][]string            `json:"subsets,omitempty"`
	Moves   []moveJSON                     `json:"moves,omitempty"`
}

type moveJSON struct {
	From   string   `json:"from"`
	On     string   `json:"on"`
	To     string   `json:"to"`
	Output []string `json:"output"`
}

type matrixJSON struct {
	Error  int                       `json:"error"`
	Final  map[string]string         `json:"final"`
	Table  map[string]map[string]int `json:"table"`
	GoesOn bool                      `json:"goesOn"`
}

type tokenJSON struct {
	Kind   string `json:"kind"`
	Text   string `json:"text"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

func newAutomataJSON(a automata) automataJSON {
	result := automataJSON{NFA: newAutomatonJSON(a.nfa), DFA: newAutomatonJSON(a.dfa), Minimal: newAutomatonJSON(a.minimal)}
	if a.nfa.Thompson && a.dfa != nil {
		result.DFA.Subsets = map[string][]string{}
		for _, state := range a.dfa.States {
			result.DFA.Subsets[state.Name] = a.nfa.Names(state.Members)
		}
	}
	result.Rounds = mapped(a.rounds, func(p automaton.Partition) [][]string { return mapped(p.Groups(), a.dfa.Names) })
	if a.matrix != nil {
		result.Matrix = newMatrixJSON(a.matrix)
	}
	return result
}

func texts(g *grammar.Grammar, symbols []grammar.Symbol) []string {
	return slices.AppendSeq([]string{}, g.Texts(symbols))
}

func newAutomatonJSON(a *automaton.Automaton) *automatonJSON {
	if a == nil {
		return nil
	}
	g, result := a.Grammar, &automatonJSON{Start: a.States[0].Name, Final: []string{}, Table: map[string]map[string][]string{}}
	for _, state := range a.States {
		if state.Final {
			result.Final = append(result.Final, state.Name)
		}
		result.Table[state.Name] = map[string][]string{}
		for on, to := range state.Edges {
			result.Table[state.Name][g.Labels(on.Symbols())] = a.Names(to)
		}
		for i := 0; a.Transducer && i < len(state.Moves); i++ {
			move := state.Moves[i]
			result.Moves = append(result.Moves, moveJSON{state.Name, g.Labels(move.On.Symbols()), a.States[move.To].Name, texts(g, move.Output.Symbols())})
		}
	}
	return result
}

func newMatrixJSON(m *automaton.Matrix) *matrixJSON {
	result := &matrixJSON{m.Error, map[string]string{}, map[string]map[string]int{}, m.GoesOn}
	for _, state := range m.States[m.Error+1:] {
		result.Final[state.Name] = state.Kind.Name
	}
	for _, state := range m.Rows() {
		row := map[string]int{}
		for _, terminal := range m.Grammar.Terminals {
			row[m.Grammar.Label(terminal)] = m.Next(state, sets.WordOf(terminal))
		}
		result.Table[m.States[state].Name] = row
	}
	return result
}

type pushdownJSON struct {
	Start string           `json:"start"`
	Moves []transitionJSON `json:"moves"`
}

type transitionJSON struct {
	Input  string   `json:"input"`
	Top    string   `json:"top"`
	Push   []string `json:"push"`
	Output []string `json:"output"`
}

func newPushdownJSON(g *grammar.Grammar, transitions []automaton.Transition) pushdownJSON {
	return pushdownJSON{g.Label(g.Start), mapped(transitions, func(t automaton.Transition) transitionJSON {
		return transitionJSON{g.Labels(t.Input), g.Label(t.Top), labels(g, t.Push), texts(g, t.Output)}
	})}
}
