// Package generate takes a table or an automaton and gives it as a program in
// PL/0, in one of the ways that the textbook writes them. What all programs of
// one way share is a text in frames/, whose {NAMES} are filled in.
package generate

import (
	"cmp"
	"embed"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

//go:embed frames
var frames embed.FS

func frame(name string) string {
	text, _ := frames.ReadFile("frames/" + name + ".txt") // the names are constants
	return string(text)
}

// fill replaces each {NAME}. One that is alone on its line stands for whole lines, or for none, which all get its indentation.
func fill(frame string, values map[string]string) string {
	var pairs []string
	for name, value := range values {
		pairs = append(pairs, "{"+name+"}", value)
	}
	var out strings.Builder
	replacer := strings.NewReplacer(pairs...)
	for line := range strings.Lines(frame) {
		value, alone := values[strings.Trim(line, " {}\n")]
		if !alone {
			out.WriteString(replacer.Replace(line))
			continue
		}
		out.WriteString(indented(line[:strings.IndexByte(line, '{')], value))
	}
	return out.String()
}

func indented(margin, text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(strings.TrimRight(margin+line, " \n") + "\n")
	}
	return out.String()
}

// identifiers makes names that PL/0 allows, and that differ in more than case.
func identifiers(g *grammar.Grammar, prefix string, symbols []grammar.Symbol, names map[grammar.Symbol]string) map[grammar.Symbol]string {
	taken := map[string]bool{}
	for _, s := range symbols {
		stem := prefix + strings.Map(func(r rune) rune {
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

func literal(text string) string {
	if runes := []rune(text); len(runes) == 1 && source.Escape(text) != text || text == "\t" || text == "\n" {
		return fmt.Sprintf("chr(%d)", runes[0])
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// anyOf joins tests, a few to a line.
func anyOf(tests []string) string {
	const perLine = 3
	if len(tests) == 1 {
		return tests[0]
	}
	var out strings.Builder
	for i, test := range tests {
		if i > 0 && i%perLine == 0 {
			out.WriteString(" or\n    ")
		} else if i > 0 {
			out.WriteString(" or ")
		}
		out.WriteString("(" + test + ")")
	}
	return out.String()
}

// A parser is what the ways to write one share.
type parser struct {
	*class.Table
	g *grammar.Grammar
}

// end is what stands for the end of the input in a lookahead of several symbols.
func (p parser) end() string {
	if _, taken := p.g.Lookup(grammar.Name{Kind: grammar.Terminal, Text: "$"}); taken {
		return "(end)"
	}
	return "$"
}

// spelling returns a lookahead as the program has it.
func (p parser) spelling(lookahead sets.Word) string {
	var texts []string
	for _, s := range lookahead.Symbols() {
		if s != grammar.End {
			texts = append(texts, p.g.Name(s).Text)
		} else if p.Sets.K > 1 {
			texts = append(texts, p.end())
		}
	}
	return strings.Join(texts, " ")
}

// next is the program's expression for its lookahead.
func (p parser) next() string {
	if p.Sets.K > 1 {
		return "lookahead"
	}
	return "sym"
}

// wanted words the lookaheads that a row has actions for.
func (p parser) wanted(row grammar.Symbol) string {
	const most = 12
	lookaheads := p.Lookaheads(int(row))
	if p.Sets.K == 1 || len(lookaheads) == 0 {
		return literal(cmp.Or(parsing.Alternatives(p.g, lookaheads), "nothing"))
	}
	var texts []string
	for _, lookahead := range lookaheads[:min(len(lookaheads), most)] {
		texts = append(texts, `"`+p.spelling(lookahead)+`"`)
	}
	if len(lookaheads) > most {
		texts = append(texts, "others")
	}
	return literal(strings.Join(texts, " or "))
}

func (p parser) lookahead(frame string) string {
	if p.Sets.K == 1 {
		return ""
	}
	return fill(frame, map[string]string{"K": strconv.Itoa(p.Sets.K), "END": literal(p.end())})
}

// program fills in the frame of every parser, whose other values are given.
func (p parser) program(values map[string]string) (string, error) {
	values["LOOKAHEAD"], values["FOUND"], values["PARSE"] = p.lookahead(frame("lookahead")), p.next(), "right"
	values["EXPECT"], values["OUTPUT"], values["TERMINALS"] = "", "", ""
	for _, terminal := range p.g.Terminals {
		values["TERMINALS"] += "consider(" + literal(p.g.Name(terminal).Text) + ");\n"
	}
	if p.Class.TopDown() {
		values["PARSE"], values["EXPECT"] = "left", "procedure expect(terminal: string);\n  if sym = terminal then call advance else fail('\"' + terminal + '\"');\n\n"
	}
	if p.g.Translates() {
		values["OUTPUT"] = "if not failed then ! 'output:', output;"
	}
	return fill(frame("parser"), values), p.Err()
}
