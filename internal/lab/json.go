package lab

import (
	"cmp"
	"errors"
	"strconv"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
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

type tableJSON struct {
	OK        bool                           `json:"ok"`
	Table     map[string]map[string][]string `json:"table"`
	Goto      map[string]map[string]int      `json:"goto,omitempty"`
	Conflicts []conflictJSON                 `json:"conflicts"`
	Settled   []settledJSON                  `json:"settled,omitempty"`
	ByToken   *lr.Count                      `json:"byToken,omitempty"`
	Proof     []rivalryJSON                  `json:"proof,omitzero"`
	*verdictJSON
	Errors []*errorJSON `json:"errors,omitzero"`
	Parse  []int        `json:"parse,omitzero"`
	Output []string     `json:"output,omitzero"`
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
		result.Settled = mapped(t.LR.Settled, func(s lr.Settlement) settledJSON {
			return settledJSON{strconv.Itoa(s.State), g.Label(s.Token), s.Rule.Number, s.Verdict()}
		})
	}
	result.Conflicts = mapped(diagnose.Conflicts(t), func(c diagnose.Conflict) conflictJSON {
		return conflictJSON{c.Kind, t.RowName(c.Row), wordLabels(g, c.Lookaheads), parsing.Strings(c.Actions)}
	})
	return result
}

type settledJSON struct {
	Row       string `json:"row"`
	Lookahead string `json:"lookahead"`
	Rule      int    `json:"rule"`
	Action    string `json:"action"`
}

type rivalryJSON struct {
	Row    string      `json:"row"`
	Claims []claimJSON `json:"claims"`
	Shared []string    `json:"shared"`
}

type claimJSON struct {
	Rule       int      `json:"rule"`
	Action     string   `json:"action"`
	Lookaheads []string `json:"lookaheads"`
}

func newProofJSON(t *class.Table, proof []parsing.Rivalry) []rivalryJSON {
	g := t.Sets.Grammar
	claim := func(c parsing.Claim) claimJSON {
		return claimJSON{cmp.Or(c.Rule, &grammar.Rule{}).Number, c.Action.String(), wordLabels(g, t.Sets.Words(c.Lookaheads))}
	}
	return mapped(proof, func(r parsing.Rivalry) rivalryJSON {
		return rivalryJSON{g.Label(r.First.Row), []claimJSON{claim(r.First), claim(r.Second)}, wordLabels(g, t.Sets.Words(r.Shared))}
	})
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

func newErrorJSON(fault *diag.Diagnostic) *errorJSON {
	line, column := fault.Source.Position(fault.Span.Start)
	return &errorJSON{line, column, fault.Message}
}

// newVerdictJSON takes the error of a parse, and returns it again unless it is a rejection.
func newVerdictJSON(err error) (*verdictJSON, error) {
	verdict := &verdictJSON{Accepted: err == nil}
	switch faults := diag.From(err); {
	case faults != nil:
		verdict.Error = newErrorJSON(faults[0])
	case errors.Is(err, parsing.ErrConflicts):
		verdict.Error = &errorJSON{Message: err.Error()}
	default:
		return verdict, err
	}
	return verdict, nil
}
