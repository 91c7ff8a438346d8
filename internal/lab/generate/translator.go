package generate

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/lab/attribute"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
)

type translator struct {
	parser
	o       *attribute.Outline
	names   map[grammar.Symbol]string
	classes map[grammar.Symbol]string // "name", "number", "real" or "string"
	loops   bool
}

// Translator returns the recursive descent of an attribute grammar, with its actions.
func Translator(o *attribute.Outline) (string, error) {
	g := o.Table.Sets.Grammar
	t := &translator{parser: parser{o.Table, g}, o: o, names: identifiers(g, "parse_", g.Nonterminals, map[grammar.Symbol]string{})}
	t.classes = map[grammar.Symbol]string{o.Name: "name", o.Number: "number", o.Real: "real", o.String: "string"}
	delete(t.classes, grammar.End)
	values := t.scanner()
	for _, nonterminal := range g.Nonterminals {
		values["PROCEDURES"] += t.procedure(nonterminal)
	}
	values["VARIABLES"], values["START"], values["RESULTS"] = declared(t.variables("root", g.Start)), t.call("root", g.Start), ""
	if g.Translates() {
		values["RESULTS"] = "if lex_output = '' then ! 'Output: ε' else ! 'Output:', lex_output;\n"
	}
	for _, field := range o.Attributes[g.Start] {
		values["RESULTS"] += fmt.Sprintf("! %s, root_%s;\n", literal(g.Label(g.Start)+"."+field.Name+" = "), field.Name)
	}
	values["PREAMBLE"], values["OPENING"], values["LOOPS"] = o.Declarations+"\n\n", "", ""
	if o.Opening != "" {
		values["OPENING"] = o.Opening + "\n;"
	}
	if t.loops {
		values["LOOPS"] = part("loops")
	}
	return fill(frame("translator"), values), t.Err()
}

// part returns one of the pieces that not every translator needs.
func part(name string) string {
	_, rest, _ := strings.Cut(frame("tokens"), "=== "+name+"\n")
	text, _, _ := strings.Cut(rest, "=== ")
	return text
}

func (t *translator) scanner() map[string]string {
	values := map[string]string{"FOLD": "  return text;", "LOOKAHEAD": t.lookahead(part("lookahead")), "CLASSES": "", "VALUES": "", "COMMENTS": "", "TERMINALS": ""}
	fold := func(text string) string { return text }
	if t.o.IgnoreCase {
		values["FOLD"], fold = part("fold"), strings.ToLower
	}
	for _, signs := range t.o.Comments {
		values["COMMENTS"] += fmt.Sprintf("if lex_sees(%s) then lex_comment(%[1]s, %s) else\n", literal(fold(signs[0])), literal(fold(signs[1])))
	}
	for _, terminal := range t.g.Terminals {
		if text := t.g.Name(terminal).Text; t.classes[terminal] == "" {
			values["TERMINALS"] += fmt.Sprintf("lex_consider(%s, %s);\n", literal(text), literal(fold(text)))
		}
	}
	for _, terminal := range []grammar.Symbol{t.o.Name, t.o.Number, t.o.Real, t.o.String} {
		if class := t.classes[terminal]; class != "" {
			values["TERMINALS"] += fmt.Sprintf("lex_offer(%s, lex_%sEnd);\n", literal(t.g.Name(terminal).Text), class)
			values["CLASSES"] += part(class)
			values["VALUES"] += part(class + " value")
		}
	}
	return values
}

// variables returns "NAME: TYPE" for each attribute of a symbol at a place.
func (t *translator) variables(place string, symbol grammar.Symbol) (all []string) {
	for _, field := range t.o.Attributes[symbol] {
		all = append(all, place+"_"+field.Name+": "+field.Type)
	}
	return all
}

func declared(variables []string) string {
	if len(variables) == 0 {
		return ""
	}
	return "var " + strings.Join(variables, ";\n    ") + ";\n"
}

func (t *translator) call(place string, nonterminal grammar.Symbol) string {
	var arguments []string
	for _, field := range t.o.Attributes[nonterminal] {
		arguments = append(arguments, place+"_"+field.Name)
	}
	return t.names[nonterminal] + "(" + strings.Join(arguments, ", ") + ")"
}

func (t *translator) procedure(nonterminal grammar.Symbol) string {
	var locals []string
	declare := func(variables ...string) {
		locals = append(locals, slices.DeleteFunc(variables, func(v string) bool { return slices.Contains(locals, v) })...)
	}
	next := "lex_sym"
	if t.Sets.K > 1 {
		next = "lex_ahead"
	}
	body := t.branches(nonterminal, next, "lex_finished", func(rule *grammar.Rule) []string { return t.rule(rule, declare) })
	if !slices.ContainsFunc(t.Lookaheads(int(nonterminal)), func(w sets.Word) bool { return w == sets.WordOf(grammar.End) }) {
		body = "call lex_need;\n" + body
	}
	parameters := t.variables(t.o.Rules[t.g.RulesOf(nonterminal)[0].Number-1].Names[0], nonterminal)
	for i, field := range t.o.Attributes[nonterminal] {
		if !field.Inherited {
			parameters[i] = "var " + parameters[i]
		}
	}
	return fmt.Sprintf("procedure %s(%s);\n%sbegin\n%send;\n\n", t.names[nonterminal], strings.Join(parameters, "; "), declared(locals), indented("  ", body+"lex_fail("+t.wanted(nonterminal)+")"))
}

// rule returns the statements of one. What lies between a mark and its goBack is a loop.
func (t *translator) rule(rule *grammar.Rule, declare func(...string)) (statements []string) {
	template, loop := t.o.Rules[rule.Number-1], 0
	var outputs []string // that wait for their attributes
	for place, step := range template.Steps {
		if place > 0 {
			name, symbol := template.Names[place], rule.Items[place-1].Symbol
			if declare(t.variables(name, symbol)...); t.g.IsOutput(symbol) {
				outputs = append(outputs, "lex_output := lex_output + "+t.written(name, symbol))
			} else {
				statements = append(statements, t.symbol(name, symbol)...)
			}
		}
		if len(step.Statements) > 0 && place > 0 {
			statements = append(statements, "if lex_failed then return")
		}
		for _, text := range step.Statements {
			statements = append(statements, unindented(text))
		}
		if place == len(rule.Items) || !t.g.IsOutput(rule.Items[place].Symbol) || step.GoesBack || step.Marks {
			statements, outputs = append(statements, outputs...), nil
		}
		if step.GoesBack {
			statements = append(statements[:loop], "repeat\n"+indented("  ", strings.Join(statements[loop:], ";\n"))+"until not lex_wentBack(lex_markAt, lex_markCount)")
		}
		if step.Marks {
			declare("lex_markAt: integer", "lex_markCount: integer")
			statements = append(statements, "lex_markAt := lex_at; lex_markCount := lex_count")
			t.loops, loop = true, len(statements)
		}
	}
	return statements
}

// unindented returns an action without its margins. After a line's comment, the next ";" must stand on a line of its own.
func unindented(action string) string {
	lines := strings.Split(strings.TrimSpace(action), "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = "  " + strings.TrimSpace(lines[i])
	}
	if last := lines[len(lines)-1]; strings.Contains(last, "//") || strings.Contains(last, "#") {
		lines = append(lines, "")
	}
	return strings.Join(lines, "\n")
}

func (t *translator) symbol(place string, symbol grammar.Symbol) []string {
	name := t.g.Name(symbol)
	switch class := t.classes[symbol]; {
	case name.Kind == grammar.Nonterminal:
		return []string{t.call(place, symbol)}
	case class != "":
		return []string{
			"call lex_need",
			fmt.Sprintf("if lex_sym = %s then\nbegin %s_value := lex_%s; %[2]s_text := lex_text; %[2]s_position := lex_count end", literal(name.Text), place, class),
			fmt.Sprintf("lex_expect(%s, 'a %s')", literal(name.Text), class),
		}
	}
	return []string{fmt.Sprintf("lex_expect(%s, %s)", literal(name.Text), literal(source.Quote(name.Text)))}
}

// written returns the expression for an output symbol's text.
func (t *translator) written(place string, symbol grammar.Symbol) string {
	text, lead := literal(" "+t.g.Name(symbol).Text), "["
	for _, field := range t.o.Attributes[symbol] {
		value := place + "_" + field.Name
		if field.Type != "string" {
			value = "str(" + value + ")"
		}
		text, lead = text+" + "+literal(lead+field.Name+" = ")+" + "+value, ", "
	}
	if lead != "[" {
		text += " + ']'"
	}
	return text
}
