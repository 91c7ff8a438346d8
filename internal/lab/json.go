package lab

import (
	"errors"
	"strconv"

	"pl0i/internal/lab/automaton"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
)

// The types here are the JSON that docs/grammars.md promises. No list is ever null.

func labels(g *grammar.Grammar, symbols []grammar.Symbol) []string {
	return mapped(symbols, g.Label)
}

func wordLabels(g *grammar.Grammar, words []sets.Word) []string {
	return mapped(words, func(w sets.Word) string { return g.Labels(w.Symbols()) })
}

func mapped[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = convert(element)
	}
	return converted
}

type grammarJSON struct {
	Start string     `json:"start"`
	Rules []ruleJSON `json:"rules"`
}

type ruleJSON struct {
	Left  string   `json:"left"`
	Right []string `json:"right"`
}

func newRulesJSON(g *grammar.Grammar) []ruleJSON {
	return mapped(g.Rules, func(rule *grammar.Rule) ruleJSON {
		return ruleJSON{g.Label(rule.Left), mapped(rule.Items, func(item grammar.Item) string { return g.Label(item.Symbol) })}
	})
}

type checkJSON struct {
	grammarJSON
	Nullable      []string                   `json:"nullable"`
	Unreachable   []string                   `json:"unreachable"`
	Unproductive  []string                   `json:"unproductive"`
	Cycles        [][]string                 `json:"cycles"`
	LeftRecursion [][]string                 `json:"leftRecursion"`
	Regular       bool                       `json:"regular"`
	Classes       map[string]diagnose.Answer `json:"classes"`
	UselessRules  int                        `json:"uselessRules,omitempty"` // which the classes leave out
	Ambiguous     diagnose.Answer            `json:"ambiguous"`
	Ambiguity     *ambiguityJSON             `json:"ambiguity,omitempty"`
}

type ambiguityJSON struct {
	Sentence string  `json:"sentence"`
	Shortest bool    `json:"shortest"`
	Parses   [][]int `json:"parses"`
}

func newCheckJSON(g *grammar.Grammar, p diagnose.Properties, survey diagnose.Survey) checkJSON {
	loop := func(symbols []grammar.Symbol) []string { return labels(g, symbols) }
	result := checkJSON{
		grammarJSON: grammarJSON{g.Label(g.Start), newRulesJSON(g)},
		Nullable:    labels(g, p.Nullable), Unreachable: labels(g, p.Unreachable), Unproductive: labels(g, p.Unproductive),
		Cycles: mapped(p.Cycles, loop), LeftRecursion: mapped(p.LeftRecursion, loop),
		Regular: p.Regular, UselessRules: len(g.Rules) - len(g.Useful().Rules), Classes: map[string]diagnose.Answer{}, Ambiguous: survey.Ambiguous(),
	}
	for _, verdict := range survey.Verdicts {
		result.Classes[verdict.Class.String()] = verdict.Answer
	}
	for i, answer := range survey.Full {
		result.Classes[diagnose.FullName(i)] = answer
	}
	if a := survey.Ambiguity; result.Ambiguous == diagnose.Yes {
		parses := mapped(a.Trees, func(tree *parsing.Node) []int { return tree.LeftParse(g) })
		result.Ambiguity = &ambiguityJSON{g.Labels(a.Sentence.Symbols()), a.Shortest, parses}
	}
	return result
}

type familyJSON map[string][]string

type setsJSON struct {
	First  familyJSON   `json:"first"`
	Follow familyJSON   `json:"follow"`
	Before familyJSON   `json:"before"`
	EFF    familyJSON   `json:"eff"`
	Steps  []growthJSON `json:"steps,omitempty"`
}

type growthJSON struct {
	Set    string   `json:"set"`
	Round  int      `json:"round"`
	Rule   int      `json:"rule,omitempty"`
	Symbol string   `json:"symbol"`
	Gains  []string `json:"gains"`
}

// newSetsJSON takes the four families in the order of the keys.
func newSetsJSON(s *sets.Sets, families []sets.Family, withSteps bool) setsJSON {
	g := s.Grammar
	all := mapped(families, func(family sets.Family) familyJSON {
		words := familyJSON{}
		for _, symbol := range g.Nonterminals {
			words[g.Label(symbol)] = wordLabels(g, s.Words(family.Of[symbol]))
		}
		return words
	})
	result := setsJSON{First: all[0], Follow: all[1], Before: all[2], EFF: all[3]}
	for i := 0; withSteps && i < len(families); i++ {
		for _, step := range families[i].Steps {
			growth := growthJSON{Set: families[i].Name, Round: step.Round, Symbol: g.Label(step.Symbol), Gains: wordLabels(g, s.Words(step.Added))}
			if step.Rule != nil {
				growth.Rule = step.Rule.Number
			}
			result.Steps = append(result.Steps, growth)
		}
	}
	return result
}

type tableJSON struct {
	OK        bool                           `json:"ok"`
	Table     map[string]map[string][]string `json:"table"`
	Goto      map[string]map[string]int      `json:"goto,omitempty"`
	Conflicts []conflictJSON                 `json:"conflicts"`
	*verdictJSON
	Parse  []int    `json:"parse,omitzero"`
	Output []string `json:"output,omitzero"`
}

type conflictJSON struct {
	Kind       diagnose.Kind `json:"kind"`
	Row        string        `json:"row"`
	Lookaheads []string      `json:"lookaheads"`
	Actions    []string      `json:"actions"`
}

func newTableJSON(t *class.Table) tableJSON {
	g := t.Sets.Grammar
	result := tableJSON{OK: t.OK(), Table: map[string]map[string][]string{}}
	for row, cells := range t.Rows {
		actions := map[string][]string{}
		for word, cell := range cells {
			actions[g.Labels(word.Symbols())] = parsing.Strings(cell)
		}
		if len(actions) > 0 {
			result.Table[t.RowName(row)] = actions
		}
	}
	if t.Class.HasStates() {
		result.Goto = newGotoJSON(t)
	}
	result.Conflicts = mapped(diagnose.Conflicts(t), func(c diagnose.Conflict) conflictJSON {
		return conflictJSON{c.Kind, t.RowName(c.Row), wordLabels(g, c.Lookaheads), parsing.Strings(c.Actions)}
	})
	return result
}

func newGotoJSON(t *class.Table) map[string]map[string]int {
	g, rows := t.Sets.Grammar, map[string]map[string]int{}
	for i, state := range t.LR.States {
		targets := map[string]int{}
		for _, edge := range state.Edges {
			if g.IsNonterminal(edge.Symbol) {
				targets[g.Label(edge.Symbol)] = edge.To
			}
		}
		if len(targets) > 0 {
			rows[strconv.Itoa(i)] = targets
		}
	}
	return rows
}

type verdictJSON struct {
	Accepted bool       `json:"accepted"`
	Error    *errorJSON `json:"error,omitempty"`
}

type errorJSON struct {
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

// newVerdictJSON takes the error of a parse, and returns it again unless it is a rejection.
func newVerdictJSON(err error) (*verdictJSON, error) {
	verdict := &verdictJSON{Accepted: err == nil}
	switch faults := diag.From(err); {
	case faults != nil:
		line, column := faults[0].Source.Position(faults[0].Span.Start)
		verdict.Error = &errorJSON{line, column, faults[0].Message}
	case errors.Is(err, parsing.ErrConflicts):
		verdict.Error = &errorJSON{Message: err.Error()}
	default:
		return verdict, err
	}
	return verdict, nil
}

type automataJSON struct {
	NFA *automatonJSON `json:"nfa"`
	DFA *automatonJSON `json:"dfa,omitempty"`
	*verdictJSON
	Path []string `json:"path,omitempty"`
}

type automatonJSON struct {
	Start string                         `json:"start"`
	Final []string                       `json:"final"`
	Table map[string]map[string][]string `json:"table"`
}

func newAutomatonJSON(a *automaton.Automaton) *automatonJSON {
	if a == nil {
		return nil
	}
	result := &automatonJSON{a.States[0].Name, []string{}, map[string]map[string][]string{}}
	for _, state := range a.States {
		if state.Final {
			result.Final = append(result.Final, state.Name)
		}
		result.Table[state.Name] = map[string][]string{}
		for on, to := range state.Edges {
			result.Table[state.Name][a.Grammar.Labels(on.Symbols())] = a.Names(to)
		}
	}
	return result
}
