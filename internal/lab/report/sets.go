package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rivo/uniseg"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

func (p *Page) set(s *sets.Sets, set sets.Set) string {
	return cmp.Or(p.series(p.words(s.Words(set))), "∅")
}

// Sets shows the families side by side, or two at a time if that is too wide.
func (p *Page) Sets(s *sets.Sets, families []sets.Family) {
	names := []string{""}
	for _, symbol := range p.g.Nonterminals {
		names = append(names, p.g.Label(symbol))
	}
	var columns [][]string
	width := widest(names)
	for _, family := range families {
		column := []string{family.Name}
		for _, symbol := range p.g.Nonterminals {
			column = append(column, p.set(s, family.Of[symbol]))
		}
		columns, width = append(columns, column), width+len(" | ")+widest(column)
	}
	together := len(columns)
	if width > p.tableWidth() {
		together = 2
	}
	for group := range slices.Chunk(columns, together) {
		row := func(i int) []string {
			cells := []string{names[i]}
			for _, column := range group {
				cells = append(cells, column[i])
			}
			return cells
		}
		t := result.NewTable(row(0)...)
		for i := range p.g.Nonterminals {
			t.Add(row(i + 1)...)
		}
		p.table(t)
	}
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, uniseg.StringWidth(text))
	}
	return width
}

// Strings shows FIRST and EFF of some strings of symbols.
func (p *Page) Strings(s *sets.Sets, eff sets.Family, all [][]grammar.Symbol) {
	t := result.NewTable("", s.First.Name, eff.Name)
	for _, symbols := range all {
		t.Add(p.word(sets.WordOf(symbols...)), p.set(s, s.OfString(s.First, symbols)), p.set(s, s.OfString(eff, symbols)))
	}
	p.table(t)
}

// Growth shows what each rule added to a family, round by round.
func (p *Page) Growth(s *sets.Sets, family sets.Family) {
	t := result.NewTable("ROUND", "RULE", family.Name+" OF", "GAINS").AlignRight(0)
	round := -1
	for _, step := range family.Steps[:min(len(family.Steps), mostRows)] {
		number, rule := "", "the start symbol"
		if step.Round > round {
			number, round = strconv.Itoa(step.Round), step.Round
		}
		if step.Rule != nil {
			rule = p.g.Show(step.Rule)
		}
		t.Add(number, rule, p.g.Label(step.Symbol), p.set(s, step.Added))
	}
	p.table(t)
	if p.cutShort(mostRows, len(family.Steps), "steps"); len(family.Steps) <= mostRows {
		p.line(style.Faint, "Round "+strconv.Itoa(max(round, 0)+1)+" adds nothing.")
	}
}
