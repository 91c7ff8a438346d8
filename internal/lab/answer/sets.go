package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

const familyName = `(?i)(first|follow|before|eff)[ _]?\{?[\dk₀-₉ₖ]*\}?`

var (
	setLine    = grammar.Lazy(`^[\s"*` + "`" + `•|,;\d.)-]*` + familyName + `\s*[(\[]\s*(.+?)\s*[)\]][*` + "`" + `"]*\s*(?::?=|:|->|→|[\t,;|]|\s|$)(.*)$`)
	setHeading = grammar.Lazy(`^[#\s*]*` + familyName + `(?:\s*\(\w?\))?(?:[ -]sets?)?[\s:*]*$`)
	bareLine   = grammar.Lazy(`^\s*(\S+?)\s*(?::?=|:|->|→)(.*)$`)
)

// A written set is one that the student gave.
type written struct {
	family, of, members string
	span                source.Span
}

type setMarker struct {
	*Marks
	speller
	s *sets.Sets
}

// MarkSets marks the families that text mentions.
func MarkSets(s *sets.Sets, families []sets.Family, text *source.Text) (*Marks, error) {
	if err := checkSize(text); err != nil {
		return nil, err
	}
	m := &setMarker{newMarks("sets"), newSpeller(s.Grammar), s}
	all := m.find(text)
	if len(all) == 0 {
		return nil, faultAt(text, source.Span{}, "there are no sets in this file").WithHint("a line looks like FIRST(A) = {a, b, ε}").Err()
	}
	for _, family := range families {
		// Sets by symbols, of which the nonterminals come first. Of two for the same, the later counts.
		var order []sets.Word
		given := map[sets.Word]string{}
		for _, nonterminal := range s.Grammar.Nonterminals {
			order = append(order, sets.WordOf(nonterminal))
		}
		for _, w := range all {
			if !strings.EqualFold(w.family, family.Name) {
				continue
			}
			symbols, ok := m.read(w.of)
			if !ok || !m.flowsUp(family) && (len(symbols) != 1 || !s.Grammar.IsNonterminal(symbols[0])) {
				return nil, faultAt(text, w.span, "the grammar has no nonterminal %s", source.Quote(w.of)).Err()
			}
			if given[sets.WordOf(symbols...)] = w.members; !slices.Contains(order, sets.WordOf(symbols...)) {
				order = append(order, sets.WordOf(symbols...))
			}
		}
		for i := 0; len(given) > 0 && i < len(order); i++ {
			members, present := given[order[i]]
			m.mark(family, order[i].Symbols(), members, present)
		}
	}
	return m.Marks, s.Err()
}

func (m *setMarker) flowsUp(family sets.Family) bool {
	return family.Name == "FIRST" || family.Name == "EFF"
}

// find takes lines such as FIRST(A) = …, lines such as A: … under a heading, or else a grid.
func (m *setMarker) find(text *source.Text) (all []written) {
	heading := ""
	for _, l := range cut(text, ' ') {
		content := l.cells[0]
		if match := setLine().FindStringSubmatch(content); match != nil && (m.isNonterminal(match[2]) || !setHeading().MatchString(strings.TrimRight(content, ",;\t"))) {
			all = append(all, written{match[1], match[2], unquoteCells(content, match[3]), l.span})
		} else if match := setHeading().FindStringSubmatch(content); match != nil {
			heading = match[1]
		} else if match := bareLine().FindStringSubmatch(content); match != nil && heading != "" && m.isNonterminal(match[1]) {
			all = append(all, written{heading, match[1], match[2], l.span})
		}
	}
	var inGrids []written
	for _, g := range findGrids(text, setHeading().MatchString, countFamilies) {
		for _, row := range g.rows {
			first := slices.IndexFunc(row.cells, func(cell string) bool { return cell != "" })
			for i := first + 1; first >= 0 && i < len(g.header) && m.isNonterminal(row.cells[first]); i++ {
				if match := setHeading().FindStringSubmatch(g.header[i]); match != nil {
					inGrids = append(inGrids, written{match[1], row.cells[first], row.cell(i), row.span})
				}
			}
		}
	}
	if len(inGrids) > len(all) {
		return inGrids
	}
	return all
}

func countFamilies(header []string) (n int) {
	for i, cell := range header {
		if i > 0 && setHeading().MatchString(cell) {
			n++
		}
	}
	return n
}

var nameCell = grammar.Lazy(`^[^=]*?[)\]]"?([\t,;|])`)

// unquoteCells takes the members out of a spreadsheet's cells, if that is what the line is.
func unquoteCells(content, members string) string {
	match := nameCell().FindStringSubmatch(content)
	switch {
	case match != nil:
		cells := slices.DeleteFunc(cutLine(members, rune(match[1][0])), func(cell string) bool { return strings.TrimSpace(cell) == "" || cell == "=" })
		return strings.Join(cells, ", ")
	case content[0] == '"':
		return strings.TrimSuffix(strings.TrimRight(members, ",;"), `"`)
	}
	return members
}

func (m *setMarker) isNonterminal(text string) bool {
	symbols, _ := m.read(text)
	return len(symbols) == 1 && m.g.IsNonterminal(symbols[0])
}

func (m *setMarker) label(w sets.Word) string {
	return cmp.Or(m.g.Labels(w.Symbols()), grammar.Epsilon)
}

func (m *setMarker) mark(family sets.Family, of []grammar.Symbol, members string, present bool) {
	entry, right := family.Name+"("+m.label(sets.WordOf(of...))+")", m.s.OfString(family, of)
	want := m.s.Words(right)
	have, unknown := m.members(family, members, want)
	wrong := slices.DeleteFunc(slices.Clone(have), func(w sets.Word) bool { return m.s.Has(right, w) })
	missing := slices.DeleteFunc(want, func(w sets.Word) bool { return slices.Contains(have, w) })
	m.count(len(wrong)+len(unknown)+len(missing) == 0)
	if len(wrong)+len(unknown) > 0 {
		names := slices.Clone(unknown)
		for _, w := range wrong {
			names = append(names, m.label(w))
		}
		m.note(&m.Wrong, entry, "must not hold "+strings.Join(names, " or "), func() string {
			if len(unknown) > 0 {
				return source.Quote(unknown[0]) + " is not a symbol of the grammar."
			}
			return m.whyNot(family, of, wrong[0])
		})
	}
	if len(missing) > 0 {
		message := "lacks " + source.Count(len(missing), "member", "members")
		if !present {
			message = "is not there"
		}
		m.note(&m.Missing, entry, message, func() string { return m.why(family, of, missing[0]) })
	}
}

func (m *setMarker) why(family sets.Family, of []grammar.Symbol, w sets.Word) string {
	for _, step := range family.Steps {
		switch {
		case len(of) != 1 || step.Symbol != of[0] || !m.s.Has(step.Added, w):
		case step.Rule == nil:
			return fmt.Sprintf("The start symbol always has %s.", m.label(w))
		default:
			return fmt.Sprintf("Rule %d, %s, puts %s there%s.", step.Rule.Number, m.g.Show(step.Rule), m.label(w), m.through(family, step, w))
		}
	}
	return fmt.Sprintf("It derives %s, or a word that starts so.", m.label(w))
}

// through names the set that a word was handed on from, if it was.
func (m *setMarker) through(family sets.Family, step sets.Step, w sets.Word) string {
	if family.Name != m.s.Follow.Name {
		return ""
	}
	for i, symbol := range step.Rule.Right {
		if symbol == step.Symbol && m.s.Has(m.s.Tail(step.Rule, i+1), w) {
			return ""
		}
	}
	return ", by way of FOLLOW(" + m.g.Label(step.Rule.Left) + ")"
}

func (m *setMarker) whyNot(family sets.Family, of []grammar.Symbol, w sets.Word) string {
	name, word := m.label(sets.WordOf(of...)), m.label(w)
	switch {
	case family.Name == "BEFORE":
		return fmt.Sprintf("No rule puts %s directly before %s, or before a nonterminal that starts with it.", word, name)
	case slices.ContainsFunc(w.Symbols(), m.g.IsNonterminal):
		return family.Name + " holds only terminals."
	case w.Len() > m.s.K:
		return fmt.Sprintf("With k = %d, no member is that long.", m.s.K)
	case w == "" && family.Name == "FIRST":
		return name + " does not derive the empty word."
	case w == "" && family.Name == "EFF":
		return "EFF never holds ε."
	case w == "":
		return "FOLLOW never holds ε; the end of the input is $."
	case family.Name == "FOLLOW":
		return fmt.Sprintf("In no derivation does %s come straight after %s.", word, name)
	case m.s.Has(m.s.OfString(m.s.First, of), w):
		return fmt.Sprintf("%s starts with %s only once a leading nonterminal is erased.", name, word)
	}
	return fmt.Sprintf("No word that %s derives starts with %s.", name, word)
}
