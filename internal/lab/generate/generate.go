// Package generate takes an LL(1) table and gives a recursive-descent parser
// in PL/0: a procedure for each nonterminal, and in it a branch for each rule.
package generate

import (
	"cmp"
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/ll"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// frame is the part that every parser has. Lines of the form {NAME} are filled in.
//
//go:embed frame.txt
var frame string

type generator struct {
	*ll.Table
	g     *grammar.Grammar
	names map[grammar.Symbol]string
	out   strings.Builder
}

// Parser returns the program. The table must be for k = 1.
func Parser(t *ll.Table) (string, error) {
	if !t.OK() {
		return "", parsing.ErrConflicts
	}
	p := &generator{Table: t, g: t.Sets.Grammar, names: procedureNames(t.Sets.Grammar)}
	for line := range strings.Lines(frame) {
		switch strings.TrimSpace(line) {
		case "{TERMINALS}":
			for _, terminal := range p.g.Terminals {
				p.printf("  consider(%s);\n", literal(p.g.Name(terminal).Text))
			}
		case "{PROCEDURES}":
			for _, nonterminal := range p.g.Nonterminals {
				p.procedure(nonterminal)
			}
		case "{START}":
			p.printf("  call %s;\n", p.names[p.g.Start])
		case "{EMIT}":
			if p.g.Translates() {
				p.printf("procedure emit(symbol: string);\n  output := output + ' ' + symbol;\n\n")
			}
		case "{OUTPUT}":
			if p.g.Translates() {
				p.printf("  if not failed then ! 'output:', output;\n")
			}
		default:
			p.out.WriteString(line)
		}
	}
	return p.out.String(), t.Err()
}

func (p *generator) printf(format string, args ...any) { fmt.Fprintf(&p.out, format, args...) }

// procedureNames makes names that PL/0 allows, and that differ in more than case.
func procedureNames(g *grammar.Grammar) map[grammar.Symbol]string {
	names, taken := map[grammar.Symbol]string{}, map[string]bool{}
	for _, s := range g.Nonterminals {
		stem := "parse_" + strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || '0' <= r && r <= '9' {
				return r
			}
			return '_'
		}, strings.Trim(g.Name(s).Text, "<>"))
		name := stem
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = stem + strconv.Itoa(n)
		}
		names[s], taken[strings.ToLower(name)] = name, true
	}
	return names
}

func literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func (p *generator) procedure(nonterminal grammar.Symbol) {
	p.printf("procedure %s;\nbegin\n  ", p.names[nonterminal])
	for _, rule := range p.g.RulesOf(nonterminal) {
		if lookaheads := p.Sets.Words(p.Predict(rule)); len(lookaheads) > 0 {
			p.branch(rule, lookaheads)
		}
	}
	expected := cmp.Or(parsing.Alternatives(p.g, p.Lookaheads(int(nonterminal))), "nothing")
	p.printf("fail(%s)\nend;\n\n", literal(expected))
}

func (p *generator) branch(rule *grammar.Rule, lookaheads []sets.Word) {
	p.printf("if %s then\n  begin // %s\n    apply(%d)", p.condition(lookaheads), p.g.Show(rule), rule.Number)
	for _, item := range rule.Items {
		switch name := p.g.Name(item.Symbol); name.Kind {
		case grammar.Nonterminal:
			p.printf(";\n    call %s", p.names[item.Symbol])
		case grammar.Output:
			p.printf(";\n    emit(%s)", literal(name.Text))
		default:
			p.printf(";\n    expect(%s)", literal(name.Text))
		}
	}
	p.printf("\n  end\n  else ")
}

func (p *generator) condition(lookaheads []sets.Word) string {
	const testsPerLine = 3
	var out strings.Builder
	for i, word := range lookaheads {
		test := "sym = finished"
		if s := word.Symbols()[0]; s != grammar.End {
			test = "sym = " + literal(p.g.Name(s).Text)
		}
		switch {
		case len(lookaheads) == 1:
			return test
		case i > 0 && i%testsPerLine == 0:
			out.WriteString(" or\n      ")
		case i > 0:
			out.WriteString(" or ")
		}
		out.WriteString("(" + test + ")")
	}
	return out.String()
}
