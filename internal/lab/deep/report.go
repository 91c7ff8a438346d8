package deep

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/table"
)

const (
	maxSteps      = 1000 // that are shown
	longestShown  = 40   // symbols of a stack or an input
	shortestInput = 10   // characters of an input, on a narrow screen
	maxDepths     = 6    // that are listed in a conflict
)

// WriteWarnings prints those of g's family.
func WriteWarnings(w io.Writer, sheet style.Sheet, g *Grammar) error {
	var warnings diag.List
	for _, member := range g.Family() {
		warnings = append(warnings, member.Warnings...)
	}
	_, err := io.WriteString(w, warnings.Render(sheet))
	return err
}

// WriteTables prints each grammar's rules, and its table or its conflicts.
func WriteTables(w io.Writer, sheet style.Sheet, tables []*Table) error {
	var out strings.Builder
	for i, t := range tables {
		if i > 0 {
			out.WriteString("\n")
		}
		if len(tables) > 1 {
			fmt.Fprintf(&out, "%s\n\n", sheet.Paint(style.Strong, "Grammar "+source.Escape(t.Grammar.Name)))
		}
		t.write(&out, sheet)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (t *Table) write(out *strings.Builder, sheet style.Sheet) {
	digits := len(strconv.Itoa(len(t.Grammar.Rules)))
	for _, rule := range t.Grammar.Rules {
		fmt.Fprintf(out, "%*d  %s\n", digits, rule.Number, source.Escape(rule.String()))
	}
	out.WriteString("\n")
	if len(t.Conflicts) > 0 {
		fmt.Fprintf(out, "%s There is no deep LL table, so an input is parsed by backtracking.\n",
			sheet.Paint(style.Error, source.Count(len(t.Conflicts), "conflict", "conflicts")+"."))
		for _, conflict := range t.Conflicts {
			fmt.Fprintf(out, "  %s\n", source.Escape(conflict.String()))
		}
		return
	}
	rows := table.New(append([]string{"DEPTH", "STATE", "NONTERMINAL"}, t.Tokens...)...).AlignRight(0)
	for _, row := range t.Rows {
		cells := []string{strconv.Itoa(row.Depth), row.State, row.Nonterminal}
		for _, token := range t.Tokens {
			cells = append(cells, joined(numbers(row.Cells[token])))
		}
		rows.Add(cells...)
	}
	_ = rows.Write(out, sheet) // a Builder takes all
	switch {
	case len(t.Rows) == 0 && t.Complete:
		out.WriteString("\nThe grammar gives no word.\n")
	case t.Complete:
		out.WriteString("\nThe grammar is deep LL.\n")
	default:
		out.WriteString("\nNo conflict was found. The stack can grow past what was simulated,\nso backtracking checks each rejection.\n")
	}
}

func (c Conflict) String() string {
	if len(c.Rules) > 0 {
		return fmt.Sprintf("at depth %d in the state %s, each of the rules %s lets %s begin with %s",
			c.Depths[0], c.State, joined(numbers(c.Rules)), c.Nonterminal, source.Quote(c.Token))
	}
	depths := joined(c.Depths[:min(len(c.Depths), maxDepths)])
	if len(c.Depths) > maxDepths {
		depths += ", …"
	}
	return fmt.Sprintf("the state %s rewrites at more than one depth: %s", c.State, depths)
}

func numbers(rules []*Rule) []int {
	all := make([]int, len(rules))
	for i, rule := range rules {
		all[i] = rule.Number
	}
	return all
}

func joined(numbers []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ", ")
}

// Write prints a row for each step, and the verdict.
func (r *Run) Write(w io.Writer, sheet style.Sheet) error {
	rows := table.New("STATE", "DEPTH", "STACK", "INPUT", "ACTION").AlignRight(1)
	steps, cut := r.firstSteps()
	for _, step := range steps {
		depth := ""
		if step.Depth > 0 {
			depth = strconv.Itoa(step.Depth)
		}
		if sheet.Width > 0 {
			step.Input = source.Shorten(step.Input, max(sheet.Width/4, shortestInput)) // or it would wrap in every row
		}
		rows.Add(step.State, depth, step.Stack, step.Input, step.Action)
	}
	if err := rows.Write(w, sheet); err != nil {
		return err
	}
	verdict := "\n" + r.verdict() + "\n"
	if cut {
		verdict = fmt.Sprintf("… only the first %d steps are shown\n", maxSteps) + verdict
	}
	_, err := io.WriteString(w, verdict)
	return err
}

func (r *Run) firstSteps() (steps []Step, cut bool) {
	for step := range r.Steps(longestShown) {
		if len(steps) == maxSteps {
			return steps, true
		}
		steps = append(steps, step)
	}
	return steps, false
}

func (r *Run) verdict() string {
	verdict := "Accepted"
	if !r.Accepted() {
		verdict = "Rejected"
	}
	if r.Backtracked == "" {
		return verdict + " by the deep LL table."
	}
	verdict += fmt.Sprintf(" by backtracking (%s), after %s.", source.Escape(r.Backtracked), source.Count(r.DeadEnds, "dead end", "dead ends"))
	if !r.Accepted() {
		verdict += "\nThe steps are those of the attempt that got furthest."
	}
	return verdict
}
