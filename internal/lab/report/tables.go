package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
)

const (
	mostClosedItems = 2_000 // past which a state shows only its kernel
	mostItems       = 10_000
)

// Table shows a parser's table. With states, ACTION is on the left and GOTO on the right.
func (p *Page) Table(t *class.Table) {
	used := map[sets.Word][]parsing.Action{}
	for _, row := range t.Rows {
		maps.Copy(used, row)
	}
	if len(used) == 0 {
		p.Say(style.Plain, "The table is empty, since the grammar derives no word.")
		return
	}
	lookaheads := slices.SortedFunc(maps.Keys(used), sets.Compare)
	g := grid{titles: [3]string{"TOP", "LOOKAHEAD", "ACTION"}, columns: p.words(lookaheads)}
	if t.Class.HasStates() {
		p.Say(style.Strong, "ACTION, and GOTO under the nonterminals:")
		g.titles[0], g.titles[1] = "STATE", "ON"
		for _, s := range p.g.Nonterminals {
			g.columns = append(g.columns, p.g.Label(s))
		}
	}
	glosses := map[*grammar.Rule]string{}
	for _, rule := range p.g.Rules {
		glosses[rule] = ": " + p.g.Show(rule)
	}
	for _, row := range t.RowOrder() {
		var cells []gridCell
		for _, word := range t.Lookaheads(row) {
			column, _ := slices.BinarySearchFunc(lookaheads, word, sets.Compare)
			cells = append(cells, actionCell(column, t.Rows[row][word], glosses))
		}
		if t.Class.HasStates() {
			cells = append(cells, p.gotoCells(t.LR.States[row], len(lookaheads))...)
		}
		g.rows = append(g.rows, gridRow{t.RowName(row), cells})
	}
	p.grid(g)
}

func actionCell(column int, actions []parsing.Action, glosses map[*grammar.Rule]string) gridCell {
	cell := gridCell{column: column, text: strings.Join(parsing.Strings(actions), "/")}
	if len(actions) == 1 {
		cell.gloss = glosses[actions[0].Rule]
	}
	return cell
}

func (p *Page) gotoCells(state *lr.State, firstColumn int) (cells []gridCell) {
	for _, edge := range state.Edges {
		if i, found := slices.BinarySearch(p.g.Nonterminals, edge.Symbol); found {
			cells = append(cells, gridCell{firstColumn + i, strconv.Itoa(edge.To), " (go to)"})
		}
	}
	slices.SortFunc(cells, func(a, b gridCell) int { return a.column - b.column })
	return cells
}

// newStart returns the left side of rule 0: a name that no symbol has.
func (p *Page) newStart() string {
	left := p.g.Label(p.g.Start)
	for taken := true; taken; _, taken = p.g.Lookup(grammar.Name{Kind: grammar.Nonterminal, Text: left}) {
		left = grammar.Derived(left, "'")
	}
	return left
}

// item returns a rule with its dot.
func (p *Page) item(item lr.Item) string {
	left := p.g.Label(item.Rule.Left)
	if item.Rule.Number == 0 {
		left = p.newStart()
	}
	return left + " -> " + dotted(p.g.Labels(item.Rule.Right[:item.Dot]), p.g.Labels(item.Rule.Right[item.Dot:]))
}

func dotted(before, after string) string { return strings.TrimSpace(before + " • " + after) }

// Items shows each state's items, with the state that the symbol after the dot leads to.
func (p *Page) Items(t *class.Table) {
	header := []string{"STATE", "ITEM", "GO TO"}
	if t.Class.Method == lr.LALR || t.Class.Method == lr.LR1 {
		header = append(header, "LOOKAHEAD")
	}
	closed := 0
	for _, state := range t.LR.States {
		closed += len(state.Items)
	}
	rows, all := result.NewTable(header...).AlignRight(0, 2), 0
	for i, state := range t.LR.States {
		number, items := strconv.Itoa(i), state.Items
		if closed > mostClosedItems {
			items = items[:state.Kernel]
		}
		for _, item := range items {
			if all++; all > mostItems {
				continue
			}
			target := ""
			if next, ok := item.Next(); ok {
				to, _ := state.Goto(next)
				target = strconv.Itoa(to)
			}
			rows.Add([]string{number, p.item(item), target, p.set(t.Sets, item.Lookaheads)}[:len(header)]...)
			number = ""
		}
	}
	p.table(rows)
	if closed > mostClosedItems {
		p.line(style.Faint, "… the items that closure adds are left out, since they are so many")
	}
	p.cutShort(mostItems, all, "items")
}

// ItemsDot writes the states and their edges for Graphviz. A state with a conflict is red.
func (p *Page) ItemsDot(t *class.Table) {
	const mostLines = 20
	conflicting := map[int]bool{}
	for _, cell := range t.Conflicts() {
		conflicting[cell.Row] = true
	}
	p.raw("digraph items {\n  rankdir=LR;\n  node [shape=box, fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\"];\n")
	for i, state := range t.LR.States {
		lines := []string{strconv.Itoa(i)}
		for _, item := range state.Items[:min(len(state.Items), mostLines)] {
			line := p.item(item)
			if len(item.Lookaheads) > 0 {
				line += "   [" + strings.Join(p.words(t.Sets.Words(item.Lookaheads)), " ") + "]"
			}
			lines = append(lines, line)
		}
		if len(state.Items) > mostLines {
			lines = append(lines, "…")
		}
		colour := ""
		if conflicting[i] {
			colour = ", color=red"
		}
		p.raw(fmt.Sprintf("  n%d [label=%s%s];\n", i, result.DotString(lines...), colour))
		for _, edge := range state.Edges {
			p.dotEdge(i, edge.To, p.g.Label(edge.Symbol))
		}
	}
	p.raw("}\n")
}

func (p *Page) dotEdge(from, to int, label string) {
	p.raw(fmt.Sprintf("  n%d -> n%d [label=%s];\n", from, to, result.DotString(label)))
}
