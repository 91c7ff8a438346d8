package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/lab/deep"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// DeepTables shows each grammar's rules, and its table or its conflicts. Sets is nil, or has those of each table.
func (p *Page) DeepTables(tables []*deep.Table, sets []*deep.Sets) {
	for i, t := range tables {
		if len(tables) > 1 {
			p.Say(style.Strong, "Grammar %s", t.Grammar.Name)
		}
		p.block()
		digits := len(strconv.Itoa(len(t.Grammar.Rules)))
		for _, rule := range t.Grammar.Rules {
			p.hanging(style.Plain, fmt.Sprintf("%*d  ", digits, rule.Number), rule.String())
		}
		if p.Doubts(t.Grammar.Notes); sets != nil {
			p.deepSets(sets[i])
		}
		if len(t.Conflicts) == 0 {
			p.deepTable(t)
			continue
		}
		p.Say(style.Error, "%s: there is no deep LL table, so an input is parsed by backtracking.", source.Count(len(t.Conflicts), "conflict", "conflicts"))
		for _, conflict := range t.Conflicts {
			p.hanging(style.Plain, "  ", conflict.String())
		}
	}
}

func (p *Page) deepSets(s *deep.Sets) {
	rows := result.NewTable("DEPTH", "STATE", "NONTERMINAL", "FIRST", "FOLLOW", "EXPANSION").AlignRight(0)
	set := func(names []string) string { return cmp.Or(strings.Join(names, " "), "∅") }
	for _, row := range s.Rows {
		rows.Add(strconv.Itoa(row.Depth), row.State, row.Nonterminal, set(row.First), set(row.Follow), set(row.Expansion))
	}
	p.table(rows)
	closures := result.NewTable("STATE", "CLOSURE")
	for _, closure := range s.Closures {
		closures.Add(closure.State, set(closure.States))
	}
	p.table(closures)
}

func (p *Page) deepTable(t *deep.Table) {
	if len(t.Rows) == 0 && t.Complete {
		p.Say(style.Strong, "The grammar gives no word.")
		return
	}
	rows := result.NewTable(append([]string{"DEPTH", "STATE", "NONTERMINAL"}, t.Tokens...)...).AlignRight(0)
	for _, row := range t.Rows {
		cells := []string{strconv.Itoa(row.Depth), row.State, row.Nonterminal}
		for _, token := range t.Tokens {
			cell := ""
			if rules := row.Cells[token]; len(rules) > 0 {
				cell = strconv.Itoa(rules[0].Number)
			}
			cells = append(cells, cell)
		}
		rows.Add(cells...)
	}
	if p.table(rows); t.Complete {
		p.Say(style.Strong, "The grammar is deep LL.")
	} else {
		p.Say(style.Strong, "No conflict was found. The stack can grow past what was simulated, so backtracking checks each rejection.")
	}
}

// DeepRun shows a row for each step, and the verdict.
func (p *Page) DeepRun(run *deep.Run) {
	const inputColumn = 3
	steps, cut := run.FirstSteps()
	rows := make([][]strip, len(steps))
	for i, step := range steps {
		depth := ""
		if step.Depth > 0 {
			depth = strconv.Itoa(step.Depth)
		}
		for _, cell := range []string{step.State, depth, step.Stack, step.Input, step.Action} {
			rows[i] = append(rows[i], strip{symbols: strings.Fields(cell)})
		}
	}
	if p.fittedTable(result.NewTable("STATE", "DEPTH", "STACK", "INPUT", "ACTION").AlignRight(1, 2, inputColumn), rows, inputColumn); cut {
		p.line(style.Faint, fmt.Sprintf("… only the first %d steps are shown", deep.MaxSteps))
	}
	verdict := "Rejected"
	if run.Accepted() {
		verdict = "Accepted"
	}
	if run.Backtracked == "" {
		p.Say(style.Strong, "%s by the deep LL table.", verdict)
		return
	}
	p.Say(style.Strong, "%s by backtracking (%s), after %s.", verdict, run.Backtracked, source.Count(run.DeadEnds, "dead end", "dead ends"))
	if !run.Accepted() {
		p.line(style.Plain, "The steps are those of the attempt that got furthest.")
	}
}
