package grammar

import (
	"slices"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A gatherer joins lines into definitions: a left side, its arrow and all that follows.
type gatherer struct {
	*reader
	all     [][]token
	lone    []token // a name alone on its line, whose arrow may start the next
	spoiled bool    // the lines that go on with a faulty one are not judged
}

// definitions returns the tokens of each definition.
func (r *reader) definitions() [][]token {
	g, start := &gatherer{reader: r}, 0
	for line := range strings.Lines(r.text.Content) {
		s := scanner{Options: r.Options, text: r.text, at: start, end: start + len(strings.TrimSuffix(line, "\n")), lefts: r.lefts}
		start += len(line)
		if rest := strings.TrimSpace(line); g.lone != nil && (arrowLength(rest) > 0 || leadingArrowLength(rest, r.EBNF) > 0) {
			s.tokens, g.lone = g.lone, nil
		}
		if fault := s.scan(); fault != nil || len(s.tokens) > 0 {
			g.dropLone()
			g.take(s.tokens, fault, line[0] == ' ' || line[0] == '\t')
		}
	}
	g.dropLone()
	return g.all
}

func (g *gatherer) dropLone() {
	if g.lone != nil {
		g.faults, g.lone, g.spoiled = append(g.faults, g.checkHead(g.lone)), nil, true
	}
}

func (g *gatherer) take(tokens []token, fault *diag.Diagnostic, indented bool) {
	goesOn := fault == nil && g.goesOn(tokens, indented)
	if fault == nil && !goesOn {
		if len(tokens) == 1 && tokens[0].kind == bare {
			g.lone = tokens
			return
		}
		fault = g.checkHead(tokens)
	}
	switch last := len(g.all) - 1; {
	case fault != nil:
		if !g.spoiled && g.EBNF && last >= 0 && !slices.ContainsFunc(tokens, isArrow) {
			g.all = g.all[:last] // the faulty line may have closed one of its brackets
		}
		g.faults, g.spoiled = append(g.faults, fault), true
	case !goesOn:
		g.all, g.spoiled = append(g.all, tokens), false
	case g.spoiled:
	case last < 0:
		g.faults, g.spoiled = append(g.faults, g.errorAt(tokens[0].span, "there is no rule for this line to go on with").WithHint(ruleHint)), true
	default:
		g.all[last] = append(g.all[last], tokens...)
	}
}

func isArrow(t token) bool { return t.kind == arrow }

func (g *gatherer) goesOn(tokens []token, indented bool) bool {
	if first := tokens[0].kind; first == bar || first == closer {
		return true
	}
	if slices.ContainsFunc(tokens, isArrow) {
		return false
	}
	if len(g.all) > 0 {
		open := g.all[len(g.all)-1]
		if len(tokens) == 1 && ends(open[1], tokens[0]) || indented && open[len(open)-1].kind == bar {
			return true
		}
	}
	return indented && (g.EBNF || g.Wrapped)
}

// ends reports whether last closes a rule. Only Wirth's "=" and yacc's ":" have a closing sign.
func ends(arrow, last token) bool {
	return last.kind == bare && (arrow.text == "=" && last.text == "." || (arrow.text == "=" || arrow.text == ":") && last.text == ";")
}

func (r *reader) checkHead(tokens []token) *diag.Diagnostic {
	left, at := tokens[0], slices.IndexFunc(tokens, isArrow)
	switch {
	case at == 0:
		return r.errorAt(left.span, "the rule has no left side").WithHint(`another alternative starts with "|"`)
	case at < 0 && len(tokens) > 1 && tokens[1].text == "=":
		return r.errorAt(tokens[1].span, `expected "->" after %s`, source.Quote(left.text)).WithHint(wirthHint).WithCode(diag.OtherNotation)
	case at < 0 && len(tokens) > 1:
		return r.errorAt(tokens[1].span, `expected "->" after %s`, source.Quote(left.text)).WithHint(ruleHint)
	case at < 0:
		return r.errorAt(left.span.After(), `expected "->" after %s`, source.Quote(left.text)).WithHint(ruleHint)
	case at > 1:
		return r.errorAt(left.span.To(tokens[at-1].span), "the left side of a context-free rule is one nonterminal").WithHint(ruleHint)
	case len(tokens) > 1 && tokens[1].text == ":" && strings.HasPrefix(left.text, "G["):
		return r.errorAt(left.span, "%s is a heading, not a left side", source.Quote(left.text)).WithHint("leave it out: the first left side is the start symbol")
	case opensAngle(left.text):
		return r.errorAt(left.span, `the "<" in %s is never closed`, source.Quote(left.text))
	case left.kind != bare || left.text == "||" || !readsAsLeft(left.text):
		return r.errorAt(left.span, "%s cannot be a left side", source.Quote(r.text.Slice(left.span))).WithHint("a nonterminal is a name without quotes")
	}
	return nil
}

// readsAsLeft reports whether a name can be printed as a left side, which has no quotes to protect it.
func readsAsLeft(name string) bool {
	line := name + " ->"
	s := scanner{text: &source.Text{Content: line}, end: len(line)}
	return s.scan() == nil && len(s.tokens) == 2 && s.tokens[0].kind == bare && s.tokens[0].text == name && readsAs(name, bare, name, Options{})
}
