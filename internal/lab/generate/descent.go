package generate

import (
	"fmt"
	"strings"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
)

// Descent returns a recursive-descent parser: a procedure for each nonterminal,
// and in it a branch for each rule. The table must be LL, with no conflict.
func Descent(t *class.Table) (string, error) {
	p := parser{t, t.Sets.Grammar}
	names := identifiers(p.g, "parse_", p.g.Nonterminals, map[grammar.Symbol]string{})
	var procedures strings.Builder
	for _, nonterminal := range p.g.Nonterminals {
		body := p.branches(nonterminal, p.next(), "finished", func(rule *grammar.Rule) []string {
			statements := []string{fmt.Sprintf("apply(%d)", rule.Number)}
			for _, item := range rule.Items {
				switch name := p.g.Name(item.Symbol); name.Kind {
				case grammar.Nonterminal:
					statements = append(statements, "call "+names[item.Symbol])
				case grammar.Output:
					statements = append(statements, "emit("+literal(name.Text)+")")
				default:
					statements = append(statements, "expect("+literal(name.Text)+")")
				}
			}
			return statements
		})
		fmt.Fprintf(&procedures, "procedure %s;\nbegin\n%send;\n\n", names[nonterminal], indented("  ", body+"fail("+p.wanted(nonterminal)+")"))
	}
	emit := ""
	if p.g.Translates() {
		emit = "procedure emit(symbol: string);\n  output := output + ' ' + symbol;\n\n"
	}
	return p.program(map[string]string{"TITLE": "A recursive-descent parser", "EMIT": emit, "PROCEDURES": procedures.String(), "START": "call " + names[p.g.Start] + ";", "SETUP": ""})
}

// branches returns an "if" for each rule that some lookahead chooses, up to the last "else".
func (p parser) branches(nonterminal grammar.Symbol, next, finished string, body func(*grammar.Rule) []string) string {
	var out strings.Builder
	for _, rule := range p.g.RulesOf(nonterminal) {
		var tests []string
		for _, lookahead := range p.Sets.Words(p.LL.Predict(rule)) {
			if text := p.spelling(lookahead); text == "" {
				tests = append(tests, next+" = "+finished)
			} else {
				tests = append(tests, next+" = "+literal(text))
			}
		}
		if tests != nil {
			fmt.Fprintf(&out, "if %s then\nbegin // %s\n%send\nelse ", anyOf(tests), p.g.Show(rule), indented("  ", strings.Join(body(rule), ";\n")))
		}
	}
	return out.String()
}
