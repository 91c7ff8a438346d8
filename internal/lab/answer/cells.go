package answer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

// column returns the lookahead or nonterminal that a heading names.
func (m *tableMarker) column(heading string) (sets.Word, bool) {
	symbols, ok := m.read(heading)
	for i, symbol := range symbols {
		if symbol == grammar.Bottom {
			symbols[i] = grammar.End
		}
	}
	if !ok && (strings.EqualFold(heading, "eof") || strings.EqualFold(heading, "$end")) {
		return sets.WordOf(grammar.End), true
	}
	goes := len(symbols) == 1 && m.t.Class.HasStates()
	return sets.WordOf(symbols...), ok && len(symbols) > 0 && len(symbols) <= m.t.Sets.K && (goes || !slices.ContainsFunc(symbols, m.g.IsNonterminal))
}

func (m *tableMarker) isColumn(heading string) bool {
	_, ok := m.column(heading)
	return ok
}

// isList reports whether a header is that of a table that the lab printed as a list of its cells.
func isList(header []string) bool {
	return len(header) == 3 && (slices.Equal(header, []string{"TOP", "LOOKAHEAD", "ACTION"}) || slices.Equal(header, []string{"STATE", "ON", "ACTION"}) || slices.Equal(header, []string{"STATE", "ON", "GO TO"}))
}

// score counts the columns of a header. It has more of them than other cells, and its first cell names no row.
func (m *tableMarker) score(header []string) int {
	if isList(header) {
		return m.g.Size()
	}
	known, others := map[sets.Word]bool{}, 0
	for _, heading := range header[min(1, len(header)):] {
		if column, ok := m.column(heading); ok {
			known[column] = true
		} else if heading != "" {
			others++
		}
	}
	if len(known) == 0 || others > len(known) || m.namesRow(header) {
		return 0
	}
	return len(known)
}

// namesRow reports whether the first cell that is filled names a row, and not a column.
func (m *tableMarker) namesRow(cells []string) bool {
	i := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	_, isRow := m.rowOf(cells[i])
	return isRow && (i == 0 || !m.isColumn(cells[i]))
}

var stateName = grammar.Lazy(`(?i)^(?:[isq]_?|state ?)?(\d{1,6})$`)

var formatted = grammar.Lazy(`^\d+(?:[.,]0+|(?:\.\d+)?E\+\d\d)$`)

// wholeNumber undoes a spreadsheet's format, as in 2.00 or 2E+00.
func wholeNumber(text string) string {
	if n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && formatted().MatchString(text) {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return text
}

func (m *tableMarker) rowOf(name string) (int, bool) {
	if m.t.Class.HasStates() {
		match := stateName().FindStringSubmatch(wholeNumber(name))
		if match == nil {
			return 0, false
		}
		state, err := strconv.Atoi(match[1])
		return state, err == nil
	}
	symbols, _ := m.read(name)
	if len(symbols) != 1 {
		return 0, false
	}
	if symbols[0] == grammar.End {
		return int(grammar.Bottom), true
	}
	return int(symbols[0]), true
}

func (m *tableMarker) readTable(text *source.Text) error {
	for _, g := range findGrids(text, m.isColumn, m.score) {
		first := slices.IndexFunc(g.header[1:], m.isColumn) + 1
		name := ""
		for _, l := range g.rows {
			var err error
			switch names := slices.DeleteFunc(slices.Clone(l.cells[:min(max(first, 1), len(l.cells))]), func(cell string) bool { return cell == "" }); {
			case isList(g.header):
				name = cmp.Or(l.cell(0), name)
				for _, heading := range m.listed(l.cell(1)) {
					action, _, _ := strings.Cut(l.cell(2), ": ")
					err = cmp.Or(err, m.put(text, l, name, heading, strings.TrimSuffix(action, " (go to)")))
				}
			case len(names) > 0:
				for i := first; i < len(l.cells) && err == nil; i++ {
					err = m.put(text, l, names[len(names)-1], line{cells: g.header}.cell(i), l.cells[i])
				}
			}
			if err != nil {
				return err
			}
		}
	}
	if len(m.order) == 0 {
		return faultAt(text, source.Span{}, "there is no table in this file").
			WithHint("its first row names the columns, which are the lookaheads, and each other row starts with its name").Err()
	}
	return nil
}

func (m *tableMarker) listed(headings string) []string {
	if strings.Contains(headings, " | ") || m.t.Sets.K > 1 {
		return strings.Split(headings, " | ")
	}
	return strings.Fields(headings)
}

// put takes one cell. A line whose name is no row and that holds no action is a remark.
func (m *tableMarker) put(text *source.Text, l line, name, heading, content string) error {
	row, isRow := m.rowOf(name)
	column, isColumn := m.column(heading)
	actions := m.actions(content, place{row, column})
	if _, known := m.given[row]; isRow && !known {
		m.given[row], m.order = map[sets.Word]cell{}, append(m.order, row)
	}
	acts := slices.ContainsFunc(actions, func(a parsing.Action) bool { return a.Move != parsing.Reject })
	switch {
	case len(actions) == 0, !acts && (!isRow || !isColumn):
	case !isRow && !m.t.Class.TopDown() && actions[0].Move == parsing.Accept:
		// The book accepts in a row for the added start symbol, after "r0".
	case !isRow && len(strings.Fields(name)) > 2, !isRow && strings.HasSuffix(strings.TrimSpace(text.Slice(l.span)), "."):
	case !isRow:
		return faultAt(text, l.span, "%s names no row of the table", source.Quote(name)).Err()
	case !isColumn:
		return faultAt(text, l.span, "%s stands under %s, which is no column of the table", source.Quote(content), source.Quote(heading)).Err()
	default:
		m.given[row][column] = cell{actions, content}
	}
	return nil
}

var (
	nothing    = grammar.Lazy(`(?i)^(?:|-+|\.|err(?:or)?|∅|n/?a|null|none|nan)$`)
	numbered   = grammar.Lazy(`(?i)^(e|expand|rule|p|r|reduce|s|shift|g|go ?to|i|)[ _]?\(?(\d{1,6})[).]?(?:\s*:.*)?$`)
	severally  = grammar.Lazy(`\s*(?:[/,;]|<br ?/?>| or )\s*`)
	blankApart = grammar.Lazy(`(\d) +([a-zA-Z]?\d)`)
	arrows     = grammar.Lazy(`-+>|→|⟶|::=|=>`)
	ruleNumber = grammar.Lazy(`(?i)^(?:[er]?\(?\d+[).:]|reduce|r:)\s*`)
)

// A place is that of a cell.
type place struct {
	row    int
	column sets.Word
}

// actions reads a cell. What it cannot make out is Reject.
func (m *tableMarker) actions(content string, at place) (all []parsing.Action) {
	if whole := m.action(content, at); whole.Move != parsing.Reject {
		return []parsing.Action{whole}
	} else if nothing().MatchString(content) || content == "0" {
		return nil
	}
	for _, part := range severally().Split(blankApart().ReplaceAllString(content, "$1/$2"), -1) {
		all = append(all, m.action(part, at))
	}
	return all
}

func (m *tableMarker) action(text string, at place) parsing.Action {
	down, states, move := m.t.Class.TopDown(), m.t.Class.HasStates(), parsing.Reduce
	if down {
		move = parsing.Expand
	}
	word := strings.ToLower(wholeNumber(text))
	if match := numbered().FindStringSubmatch(word); match != nil {
		n, _ := strconv.Atoi(match[2]) // it has six digits at most
		kind := match[1] + " "
		switch goes := at.column != "" && m.g.IsNonterminal(at.column.Symbols()[0]); {
		case states && (strings.Contains("sgi", kind[:1]) || goes && match[1] == ""):
			return parsing.Action{Move: parsing.Shift, State: n}
		case n == 0 && kind[0] == 'r' && !down:
			return parsing.Action{Move: parsing.Accept}
		case 1 <= n && n <= len(m.g.Rules) && !strings.Contains("sgi", kind[:1]):
			return parsing.Action{Move: move, Rule: m.g.Rules[n-1]}
		}
	}
	switch {
	case !down && (word == "acc" || word == "accept" || word == "a"):
		return parsing.Action{Move: parsing.Accept}
	case !down && !states && slices.Contains([]string{"push", "p", "shift", "s"}, word):
		return parsing.Action{Move: parsing.Push}
	}
	if rule := m.rule(text, at.row); rule != nil {
		return parsing.Action{Move: move, Rule: rule}
	}
	return parsing.Action{Move: parsing.Reject}
}

// rule finds one that is written out. In an LL table its left side may be left out, since the row gives it.
func (m *tableMarker) rule(text string, row int) *grammar.Rule {
	sides := arrows().Split(text, 2)
	left := []grammar.Symbol{grammar.Symbol(row)}
	if len(sides) == 2 {
		left, _ = m.read(ruleNumber().ReplaceAllString(sides[0], ""))
	} else if !m.t.Class.TopDown() || text == "" {
		return nil
	}
	right, ok := m.read(outputs().ReplaceAllString(sides[len(sides)-1], ""))
	if !ok || len(left) != 1 {
		return nil
	}
	rules := m.g.RulesOf(left[0])
	if i := slices.IndexFunc(rules, func(rule *grammar.Rule) bool { return slices.Equal(rule.Right, right) }); i >= 0 {
		return rules[i]
	}
	return nil
}

var outputs = grammar.Lazy(`@\S+`)
