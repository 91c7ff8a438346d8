package deep

// TablesJSON is the object that is printed for a grammar without input.
type TablesJSON struct {
	OK        bool           `json:"ok"`
	Complete  bool           `json:"complete"`
	Table     []rowJSON      `json:"table"`
	Conflicts []conflictJSON `json:"conflicts"`
	Sets      []*Sets        `json:"sets,omitempty"`
}

type rowJSON struct {
	Grammar     string           `json:"grammar"`
	Depth       int              `json:"depth"`
	State       string           `json:"state"`
	Nonterminal string           `json:"nonterminal"`
	Cells       map[string][]int `json:"cells"`
}

type conflictJSON struct {
	Grammar     string `json:"grammar"`
	State       string `json:"state"`
	Depths      []int  `json:"depths"`
	Nonterminal string `json:"nonterminal,omitempty"`
	Token       string `json:"token,omitempty"`
	Rules       []int  `json:"rules,omitempty"`
}

// NewTablesJSON returns the rows and conflicts of a family's tables.
func NewTablesJSON(tables []*Table) TablesJSON {
	out := TablesJSON{OK: Deterministic(tables), Complete: true, Table: []rowJSON{}, Conflicts: []conflictJSON{}}
	for _, t := range tables {
		out.Complete = out.Complete && t.Complete
		for _, row := range t.Rows {
			cells := map[string][]int{}
			for token, rules := range row.Cells {
				cells[token] = numbers(rules)
			}
			out.Table = append(out.Table, rowJSON{t.Grammar.Name, row.Depth, row.State, row.Nonterminal, cells})
		}
		for _, c := range t.Conflicts {
			out.Conflicts = append(out.Conflicts, conflictJSON{t.Grammar.Name, c.State, c.Depths, c.Nonterminal, c.Token, numbers(c.Rules)})
		}
	}
	return out
}

// RunJSON is the object that is printed for an input.
type RunJSON struct {
	Accepted bool        `json:"accepted"`
	Method   string      `json:"method"`
	Parse    []int       `json:"parse,omitempty"`
	Errors   []errorJSON `json:"errors"`
	Steps    []Step      `json:"steps"`
	StepsCut bool        `json:"stepsCut"`
}

type errorJSON struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// JSON returns the verdict, the errors and the first steps.
func (r *Run) JSON() RunJSON {
	out := RunJSON{Accepted: r.Accepted(), Method: "table", Errors: []errorJSON{}}
	if r.Backtracked != "" {
		out.Method = "backtracking"
	}
	if out.Accepted {
		out.Parse = numbers(r.Rules())
	}
	for _, d := range r.Errors {
		line, column := d.Source.Position(d.Span.Start)
		out.Errors = append(out.Errors, errorJSON{line, column, d.Message})
	}
	out.Steps, out.StepsCut = r.FirstSteps()
	return out
}

// RuleJSON is a rule as it is printed.
type RuleJSON struct {
	From  string   `json:"from"`
	Left  string   `json:"left"`
	To    string   `json:"to"`
	Right []string `json:"right"`
}

// JSON returns the rule's parts.
func (r *Rule) JSON() RuleJSON {
	return RuleJSON{r.from.name, r.left.name, r.to.name, namesOf(r.right)}
}
