package attribute

import (
	"context"
	"slices"
	"strings"

	labclass "pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A method is the parser that drives the actions.
type method struct {
	*labclass.Table // nil for the general parser
	// onTree says that the whole text is parsed first, and the actions run on its tree.
	onTree bool
}

// topDown reports whether a rule is known before its symbols are.
func (m method) topDown() bool { return m.onTree || m.Class.TopDown() }

// chooseMethod takes the first table without conflicts among those that "%parser" allows.
// If the file names none, the actions can always run on a tree.
func (l *Language) chooseMethod(ctx context.Context) error {
	const topDown, general = "ll", "general"
	names := []string{topDown, "lr", string(lr.Strong), string(lr.LR0), string(lr.SLR), string(lr.LALR), string(lr.LR1), general}
	candidates := []string{l.parser.text}
	switch name := l.parser.text; {
	case name == "":
		candidates = []string{topDown, string(lr.LALR), string(lr.LR1), general}
	case !slices.Contains(names, name):
		l.refuse(diag.Name, l.parser.span, "there is no parser %s", source.Quote(name)).WithHint("the parsers are " + strings.Join(names, ", "))
		return nil
	case l.k > 1 && name != topDown && name != string(lr.Strong):
		l.refuse(diag.Syntax, l.parser.span, `only "ll" and "strong" can look further ahead than one symbol`)
		return nil
	case name == "lr":
		candidates = []string{string(lr.LALR), string(lr.LR1)}
	}
	s, err := sets.New(ctx, l.grammar, max(1, l.k))
	if err != nil {
		return err
	}
	for _, name := range candidates {
		wanted := labclass.Class{Method: lr.Method(name), K: s.K}
		switch name {
		case general:
			l.method = method{onTree: true}
			return nil
		case topDown:
			wanted.Method = ""
		}
		if l.method.Table, err = wanted.TableFrom(s); err != nil || l.method.OK() {
			l.method.onTree = l.parser.text == "" && !wanted.TopDown() && l.needsTopDown()
			return err
		}
	}
	l.errors = append(l.errors, l.describeConflict(l.method.Table))
	return nil
}

func (l *Language) needsTopDown() bool {
	for i, rule := range l.grammar.Rules {
		if slices.ContainsFunc(l.actions[i], func(a placed) bool { return l.isInside(rule, a) }) {
			return true
		}
	}
	return l.inheritedByNonterminal() != nil
}

// isInside reports whether more of its rule is read after an action.
func (l *Language) isInside(rule *grammar.Rule, a placed) bool {
	return slices.ContainsFunc(rule.Items[a.after:], func(item grammar.Item) bool { return !l.grammar.IsOutput(item.Symbol) })
}

func (l *Language) inheritedByNonterminal() *attribute {
	for _, symbol := range l.grammar.Nonterminals {
		if i := slices.IndexFunc(l.shapes[symbol].attributes, func(a attribute) bool { return a.inherited }); i >= 0 {
			return &l.shapes[symbol].attributes[i]
		}
	}
	return nil
}

func (l *Language) describeConflict(table *labclass.Table) *diag.Diagnostic {
	cell, span := table.Conflicts()[0], source.Span{}
	var choices []string
	for _, action := range cell.Actions {
		if action.Rule == nil {
			choices = append(choices, "reading on")
			continue
		}
		if span = action.Rule.Span; span.Start == span.End {
			span = action.Rule.LeftSpan
		}
		choices = append(choices, l.grammar.Show(action.Rule))
	}
	return l.errorf(diag.Syntax, span, "the grammar is not %s: at %s the parser cannot choose between %s",
		table.Class, source.Quote(l.grammar.Labels(cell.Lookahead.Symbols())), strings.Join(choices, " and ")).
		WithHint(`"pl0i grammar ` + table.Class.Command() + ` FILE" explains each conflict`)
}
