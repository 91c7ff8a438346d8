package report

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/diagnose"
	"pl0i/internal/lab/example"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

const (
	mostConflicts  = 10 // that are explained
	mostLookaheads = 12 // that are listed for one
)

// Conflicts explains why a table cannot be run, and says what would do instead.
func (p *Page) Conflicts(ctx context.Context, t *class.Table) error {
	conflicts := diagnose.Conflicts(t)
	survey, err := diagnose.NewSurvey(ctx, p.g, p.g, example.Quick)
	if err != nil {
		return err
	}
	ambiguous, adviser := survey.Ambiguous() == diagnose.Yes, diagnose.NewAdviser(t)
	for _, conflict := range conflicts[:min(len(conflicts), mostConflicts)] {
		p.conflict(ctx, t, conflict)
		if advice, found := adviser.Advise(ctx, conflict); found {
			p.advice(advice)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	p.cutShort(mostConflicts, len(conflicts), "conflicts")
	if err := p.count(ctx, t, len(conflicts)); err != nil {
		return err
	}
	if ambiguous && t.Class.HasStates() && len(t.LR.Settled) > 0 {
		return nil // the sentence may be one that the priorities have settled
	} else if ambiguous {
		p.hanging(style.Plain, "", `It is ambiguous, so no table will do. "check" draws two trees for`)
		p.Example(p.word(survey.Ambiguity.Sentence))
		p.hanging(style.Plain, "", "It needs rules that allow one only, such as a nonterminal for each priority.")
	} else if other, found := nearest(t.Class, survey.Classes()); found {
		p.hanging(style.Plain, "", fmt.Sprintf("As it stands it is %v: see %q.", other, other.Command()))
	}
	return nil
}

func (p *Page) count(ctx context.Context, t *class.Table, byRow int) error {
	if !t.CountsByToken() {
		p.Say(style.Error, "The grammar is not %v: it has %s.", t.Class, source.Count(byRow, "conflict", "conflicts"))
		return nil
	}
	count, err := t.LR.CountByToken(ctx)
	if err == nil {
		p.Say(style.Error, "The grammar is not %v: it has %s, counted by token as Bison does.", t.Class, source.Count(count.ShiftReduce+count.ReduceReduce, "conflict", "conflicts"))
		p.hanging(style.Plain, "", fmt.Sprintf("%d shift/reduce, %d reduce/reduce.", count.ShiftReduce, count.ReduceReduce))
	}
	return err
}

// Success says that a table has no conflict.
func (p *Page) Success(t *class.Table) {
	if t.Class.HasStates() && len(t.LR.Settled) > 0 {
		p.Say(style.Strong, "The %v table has no conflict, now that priorities have settled %d.", t.Class, len(t.LR.Settled))
	} else {
		p.Say(style.Strong, "The grammar is %v.", t.Class)
	}
}

// Settled shows what priorities have decided, a line for the tokens that fare alike against one rule.
func (p *Page) Settled(t *class.Table) {
	if !t.Class.HasStates() || len(t.LR.Settled) == 0 {
		return
	}
	var lines []lr.Settlement
	tokens := map[lr.Settlement][]string{}
	for _, s := range t.LR.Settled {
		line := lr.Settlement{State: s.State, Rule: s.Rule, Winner: s.Winner}
		if tokens[line] == nil {
			lines = append(lines, line)
		}
		tokens[line] = append(tokens[line], p.g.Label(s.Token))
	}
	rows := result.NewTable("STATE", "RULE", "ITS PRIORITY", "ON", "SETTLED AS").AlignRight(0)
	for _, line := range lines[:min(len(lines), mostRows)] {
		priority := p.g.RulePriority(line.Rule)
		rows.Add(strconv.Itoa(line.State), p.g.Show(line.Rule), string(priority.Associativity)+" "+priority.Name, p.series(tokens[line]), line.Verdict())
	}
	p.Say(style.Strong, "Priorities settle %s:", source.Count(len(t.LR.Settled), "conflict", "conflicts"))
	p.table(rows)
	p.cutShort(mostRows, len(lines), "lines")
}

// nearest prefers a class that parses in the same direction.
func nearest(wanted class.Class, classes []class.Class) (class.Class, bool) {
	if len(classes) == 0 {
		return class.Class{}, false
	}
	i := slices.IndexFunc(classes, func(c class.Class) bool {
		return c.TopDown() == wanted.TopDown() && c.HasStates() == wanted.HasStates()
	})
	if i < 0 {
		i = slices.IndexFunc(classes, func(c class.Class) bool { return !c.TopDown() })
	}
	return classes[max(i, 0)], true
}

func (p *Page) conflict(ctx context.Context, t *class.Table, c diagnose.Conflict) {
	place := "row"
	if t.Class.HasStates() {
		place = "state"
	}
	lookaheads := p.series(p.words(c.Lookaheads[:min(len(c.Lookaheads), mostLookaheads)]))
	if len(c.Lookaheads) > mostLookaheads {
		lookaheads += " …"
	}
	p.Say(style.Strong, "%s conflict in %s %s, on %s", c.Kind, place, t.RowName(c.Row), lookaheads)
	width := widest(parsing.Strings(c.Actions))
	for _, choice := range c.Choices(ctx, t) {
		p.hanging(style.Plain, fmt.Sprintf("  %-*v  ", width, choice.Action), p.meaning(t, c, choice.Action))
		indent := strings.Repeat(" ", width+4)
		if s := choice.Sentence; s != nil {
			p.hanging(style.Hint, indent+"as in  ", dotted(p.g.Labels(s.Read.Symbols()), p.g.Labels(s.Rest.Symbols())))
		} else {
			p.hanging(style.Hint, indent, "no sentence was found that needs it here")
		}
	}
	p.cutShort(diagnose.MostChoices, len(c.Actions), "actions")
}

func (p *Page) meaning(t *class.Table, c diagnose.Conflict, action parsing.Action) string {
	switch next := c.Lookaheads[0].Symbols()[0]; action.Move {
	case parsing.Accept:
		return "the input is a sentence already"
	case parsing.Push:
		return "take the next symbol"
	case parsing.Shift:
		var items []string
		for _, item := range t.LR.States[c.Row].Items {
			if symbol, ok := item.Next(); ok && symbol == next && len(items) < diagnose.MostChoices {
				items = append(items, p.item(item))
			}
		}
		return strings.Join(items, "  or  ")
	}
	return p.g.Show(action.Rule)
}

func (p *Page) advice(advice diagnose.Advice) {
	text := "transform"
	for _, step := range advice.Steps {
		text += " " + step.String()
	}
	if advice.Left == 0 {
		text += "  (leaves no conflict)"
	} else {
		text += "  (leaves " + source.Count(advice.Left, "conflict", "conflicts") + ")"
	}
	p.hanging(style.Plain, "  Try: ", text)
}
