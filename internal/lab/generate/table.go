package generate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

type tableParser struct {
	parser
	symbols []grammar.Symbol // in the order of their numbers in the program
	names   map[grammar.Symbol]string
}

// TableDriven returns a parser that is a stack, a table and one loop. The table
// must be strong LL or strong LR, with no conflict.
func TableDriven(t *class.Table) (string, error) {
	g := t.Sets.Grammar
	var outputs []grammar.Symbol
	for s := range grammar.Symbol(g.Size()) {
		if g.IsOutput(s) && t.Class.TopDown() {
			outputs = append(outputs, s)
		}
	}
	p := tableParser{parser{t, g}, slices.Concat(g.Nonterminals, g.Terminals, outputs, []grammar.Symbol{grammar.Bottom}), map[grammar.Symbol]string{grammar.Bottom: "bottom"}}
	identifiers(g, "n_", g.Nonterminals, p.names)
	identifiers(g, "t_", g.Terminals, p.names)
	identifiers(g, "o_", outputs, p.names)
	used := map[sets.Word][]parsing.Action{}
	for _, row := range t.Rows {
		maps.Copy(used, row)
	}
	columns, loop := slices.SortedFunc(maps.Keys(used), sets.Compare), frame("lr")
	if t.Class.TopDown() {
		loop = frame("ll")
	}
	procedures := fill(frame("table"), map[string]string{
		"SYMBOLS": p.constants(), "COLUMNS": strconv.Itoa(len(columns)), "TABLE": p.setUp(columns), "NEXT": p.next(),
		"LOOP": fill(loop, map[string]string{"RULES": p.rules(), "START": p.names[g.Start]}),
	})
	return p.program(map[string]string{"TITLE": "A table-driven " + t.Class.String() + " parser", "EMIT": "", "PROCEDURES": procedures, "START": "call run;", "SETUP": "call setUp;"})
}

func (p tableParser) constants() string {
	var lines []string
	for i, s := range p.symbols {
		lines = append(lines, fmt.Sprintf("%s = %d; // %s", p.names[s], i+1, p.g.Label(s)))
	}
	lines = append(lines, fmt.Sprintf("firstTerminal = %d;", len(p.g.Nonterminals)+1))
	if p.Class.TopDown() {
		lines = append(lines, fmt.Sprintf("lastTerminal = %d;", len(p.g.Nonterminals)+len(p.g.Terminals)))
	} else {
		lines = append(lines, "pushing = -1; accepting = -2; // any other action is a rule's number")
	}
	return "const " + strings.Join(lines, "\n      ")
}

func (p tableParser) setUp(columns []sets.Word) string {
	var out strings.Builder
	for i, column := range columns {
		fmt.Fprintf(&out, "heading[%d] := %s;\n", i+1, literal(p.spelling(column)))
	}
	for _, s := range p.symbols {
		fmt.Fprintf(&out, "name[%s] := %s;\n", p.names[s], literal(p.g.Name(s).Text))
	}
	for _, row := range p.RowOrder() {
		name := p.names[grammar.Symbol(row)]
		fmt.Fprintf(&out, "\nwanted[%s] := %s;\n", name, p.wanted(grammar.Symbol(row)))
		for _, lookahead := range p.Lookaheads(row) {
			column, _ := slices.BinarySearchFunc(columns, lookahead, sets.Compare)
			action, value := p.Rows[row][lookahead][0], "accepting"
			if action.Rule != nil {
				value = strconv.Itoa(action.Rule.Number)
			} else if action.Move == parsing.Push {
				value = "pushing"
			}
			fmt.Fprintf(&out, "table[%s, %d] := %s; // on %s\n", name, column+1, value, p.g.Labels(lookahead.Symbols()))
		}
	}
	return out.String()
}

// rules returns an arm of a case for each. Both directions go through a right side from its end.
func (p tableParser) rules() string {
	var out strings.Builder
	for _, rule := range p.g.Rules {
		var steps []string
		for _, item := range slices.Backward(rule.Items) {
			switch {
			case p.Class.TopDown():
				steps = append(steps, "push("+p.names[item.Symbol]+")")
			case p.g.IsOutput(item.Symbol):
				steps = append(steps, "output := "+literal(" "+p.g.Name(item.Symbol).Text)+" + output")
			default:
				steps = append(steps, "pop("+p.names[item.Symbol]+")")
			}
		}
		if !p.Class.TopDown() {
			steps = append(steps, "put("+p.names[rule.Left]+")")
		}
		fmt.Fprintf(&out, "// %s\n%d: begin %s end;\n", p.g.Show(rule), rule.Number, cmp.Or(strings.Join(steps, "; "), "skip"))
	}
	return out.String()
}
