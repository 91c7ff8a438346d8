package grammar

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"pl0i/internal/text/source"
)

// Epsilon is how the empty word is shown.
const Epsilon = "ε"

// Label returns s as tables and JSON show it: bare, unless it could then be
// taken for another symbol or for two.
func (g *Grammar) Label(s Symbol) string {
	switch name := g.names[s]; {
	case name.Kind == Output:
		return g.Spelling(s)
	case name.Kind == Terminal && (g.clashes(name) || isQuote(name.Text) && len(name.Text) > 1 || strings.ContainsFunc(name.Text, unicode.IsSpace) ||
		name.Text == "$" || name.Text == "#" || name.Text == Epsilon):
		return quote(name.Text)
	default:
		return name.Text
	}
}

// Labels returns the labels of symbols, with blanks between them.
func (g *Grammar) Labels(symbols []Symbol) string {
	labels := make([]string, len(symbols))
	for i, s := range symbols {
		labels[i] = g.Label(s)
	}
	return strings.Join(labels, " ")
}

// Spelling returns s as a rule must have it, to read back the same.
func (g *Grammar) Spelling(s Symbol) string { return g.spelling(s, Options{}) }

// readsAs reports whether a right side that holds spelling has just the one token.
func readsAs(spelling string, kind tokenKind, text string, options Options) bool {
	afterArrow := []token{{kind: arrow, span: source.Span{End: -1}}}
	s := newScanner(spelling+" ", options)
	s.tokens = afterArrow
	return s.scan() == nil && len(s.tokens) == 2 && s.tokens[1].kind == kind && s.tokens[1].text == text
}

func (g *Grammar) spelling(s Symbol, options Options) string {
	scansAs := func(spelling string, kind tokenKind, text string) bool {
		return readsAs(spelling, kind, text, Options{}) && (options == Options{} || readsAs(spelling, kind, text, options))
	}
	switch name := g.names[s]; {
	case name.Kind == Output && !scansAs("@"+name.Text, output, name.Text):
		return "@" + quote(name.Text)
	case name.Kind == Output:
		return "@" + name.Text
	case name.Kind == Terminal && (g.clashes(name) || !scansAs(name.Text, bare, name.Text) || opensAngle(name.Text) || name.Text == "||"):
		return quote(name.Text)
	default:
		return name.Text
	}
}

func (g *Grammar) clashes(terminal Name) bool {
	_, found := g.symbols[Name{Nonterminal, terminal.Text}]
	return found
}

// opensAngle reports whether a later symbol could make one name in angle brackets with text.
func opensAngle(text string) bool {
	i := strings.LastIndexByte(text, '<')
	return i >= 0 && angledLength(text[i:]) == 0 && angledLength(text[i:]+" x>") > 0
}

func quote(text string) string {
	if strings.Contains(text, "'") && !strings.Contains(text, `"`) {
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// Show returns a rule as "A -> a B".
func (g *Grammar) Show(rule *Rule) string { return g.Spelling(rule.Left) + " -> " + g.RightSide(rule) }

// RightSide returns what follows a rule's arrow.
func (g *Grammar) RightSide(rule *Rule) string { return g.rightSide(rule, g.Spelling) }

func (g *Grammar) rightSide(rule *Rule, spell func(Symbol) string) string {
	if len(rule.Items) == 0 {
		return Epsilon
	}
	words := make([]string, len(rule.Items))
	for i, item := range rule.Items {
		words[i] = spell(item.Symbol)
	}
	return strings.Join(words, " ")
}

// Format returns the grammar as a file that reads back, with no options or
// with those given, as the same rules under the same numbers.
func (g *Grammar) Format(options Options) string {
	text := g.format(func(s Symbol) string { return g.spelling(s, options) })
	if g.readsBack(text, Options{}) && (options == Options{} || g.readsBack(text, options)) {
		return text
	}
	// Together the terminals look like another notation. Nothing in quotes does.
	return g.format(func(s Symbol) string {
		if name := g.names[s]; name.Kind == Terminal {
			return quote(name.Text)
		}
		return g.spelling(s, options)
	})
}

func (g *Grammar) readsBack(text string, options Options) bool {
	other, err := Read(&source.Text{Content: text}, options)
	return err == nil && slices.EqualFunc(g.Rules, other.Rules, func(a, b *Rule) bool {
		return slices.EqualFunc(a.Items, b.Items, func(x, y Item) bool { return g.names[x.Symbol] == other.names[y.Symbol] })
	})
}

func (g *Grammar) format(spell func(Symbol) string) string {
	const lineWidth = 80
	var out strings.Builder
	if g.Start != g.Rules[0].Left {
		out.WriteString("\n%start " + g.Spelling(g.Start))
	}
	for _, l := range g.levels {
		out.WriteString("\n" + string(l.associativity))
		for _, name := range l.names {
			out.WriteString(" " + quote(name))
		}
	}
	column := 0
	for i, rule := range g.Rules {
		left, right := g.Spelling(rule.Left), g.rightSide(rule, spell)
		if rule.prec != "" {
			right += " %prec " + quote(rule.prec)
		}
		lead := " | "
		if i == 0 || g.Rules[i-1].Left != rule.Left {
			lead, column = "\n"+left+" -> ", 0
		} else if column+len(lead)+uniseg.StringWidth(right) > lineWidth {
			lead, column = "\n"+strings.Repeat(" ", uniseg.StringWidth(left))+"  | ", 0
		}
		out.WriteString(lead + right)
		column += uniseg.StringWidth(lead + right)
	}
	for _, p := range g.Patterns {
		if _, used := g.symbols[Name{Terminal, p.Name}]; used {
			out.WriteString("\n" + p.Name + " -> /" + p.Text + "/")
		}
	}
	return out.String()[1:] + "\n"
}

// String returns the grammar in the plain notation.
func (g *Grammar) String() string { return g.Format(Options{}) }

// Summary counts the rules and the symbols.
func (g *Grammar) Summary() string {
	return source.Count(len(g.Rules), "rule", "rules") + ", " + source.Count(len(g.Nonterminals), "nonterminal", "nonterminals") +
		", " + source.Count(len(g.Terminals), "terminal", "terminals") + "; the start symbol is " + g.Label(g.Start)
}
