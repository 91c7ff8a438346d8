package grammar

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A gatherer joins lines into definitions: a left side, its arrow and all that follows.
type gatherer struct {
	*reader
	lone    []token // a name alone on its line, whose arrow may start the next
	spoiled bool    // the lines that go on with a faulty one are not judged
}

// gather finds the tokens of each definition.
func (r *reader) gather() {
	g, content := &gatherer{reader: r}, r.text.Content
	for start := 0; start < len(content) && r.tokens <= maxTokens; {
		s := scanner{dialect: r.dialect, text: r.text, at: start, end: lineEnd(content, start)}
		line := content[start:s.end]
		if rest := strings.TrimSpace(line); g.lone != nil && (arrowLength(rest) > 0 || leadingArrowLength(rest, r.EBNF) > 0) {
			s.tokens, g.lone = g.lone, nil
		}
		if fault := s.scan(); fault != nil || len(s.tokens) > 0 {
			g.dropLone()
			for tokens := range eachRule(s.tokens) {
				g.take(tokens, fault, strings.IndexFunc(line, unicode.IsSpace) == 0)
				if fault != nil {
					break
				}
			}
		}
		start, r.comments, r.tokens = s.end+1, append(r.comments, s.comments...), r.tokens+len(s.tokens)
	}
	g.dropLone()
}

// lineEnd returns the end of the line that holds an offset.
func lineEnd(content string, at int) int {
	line, _, _ := strings.Cut(content[at:], "\n")
	return at + len(line)
}

// eachRule cuts a line such as "a = b; c = d;" after each sign that closes a rule.
func eachRule(tokens []token) iter.Seq[[]token] {
	return func(yield func([]token) bool) {
		start := 0
		for i := 4; i < len(tokens); i++ {
			if isArrow(tokens[i]) && i-start >= 4 && ends(tokens[i], tokens[i-2]) {
				if !yield(slices.Clip(tokens[start : i-1])) {
					return
				}
				start = i - 1
			}
		}
		yield(tokens[start:])
	}
}

// isDirective knows the words that yacc has lent.
func isDirective(word string) bool {
	return word == "%start" || word == "%token" || word == "%prec" || isAssociativity(word)
}

func isDeclaration(tokens []token) bool {
	word := tokens[0]
	return word.kind == bare && isDirective(word.text) && !word.is("%prec") && !slices.ContainsFunc(tokens, isArrow)
}

func (g *gatherer) dropLone() {
	if g.lone != nil {
		g.faults, g.lone, g.spoiled = append(g.faults, g.checkHead(g.lone)), nil, true
	}
}

func (g *gatherer) take(tokens []token, fault *diag.Diagnostic, indented bool) {
	if fault == nil && isDeclaration(tokens) {
		g.declarations = append(g.declarations, tokens)
		return
	}
	if last := len(g.lines) - 1; fault == nil && indented && last >= 0 && !g.Wrapped && tokens[0].kind != quoted && tokens[0].text == g.lines[last][1].text {
		tokens[0].kind = bar // the rule's arrow again, under the first
	}
	goesOn := fault == nil && g.goesOn(tokens, indented)
	if fault == nil && !goesOn {
		if len(tokens) == 1 && tokens[0].kind == bare {
			g.lone = tokens
			return
		}
		fault = g.checkHead(tokens)
	}
	switch last := len(g.lines) - 1; {
	case fault != nil:
		if !g.spoiled && g.EBNF && last >= 0 && !slices.ContainsFunc(tokens, isArrow) {
			g.lines = g.lines[:last] // the faulty line may have closed one of its brackets
		}
		g.faults, g.spoiled = append(g.faults, fault), true
	case !goesOn:
		g.lines, g.spoiled = append(g.lines, tokens), false
	case g.spoiled:
	case last < 0:
		g.faults, g.spoiled = append(g.faults, g.errorAt(tokens[0].span, "there is no rule for this line to go on with").WithHint(ruleHint)), true
	default:
		g.lines[last] = append(g.lines[last], tokens...)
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
	if len(g.lines) > 0 {
		open := g.lines[len(g.lines)-1]
		if len(tokens) == 1 && (tokens[0].is(";") || tokens[0].is(".")) && (ends(open[1], tokens[0]) || !g.Wrapped) || indented && open[len(open)-1].kind == bar {
			return true
		}
	}
	return indented && (g.EBNF || g.Wrapped)
}

// ends reports whether last closes a rule, whatever the other rules are like.
func ends(arrow, last token) bool { return last.kind == bare && closes(arrow, last.text) }

var wirthRule = Lazy(`^(<[^<>\n]+>|[\pL_][\pL\pN_' -]*)\s*=`)

func (r *reader) checkHead(tokens []token) *diag.Diagnostic {
	left, at := tokens[0], slices.IndexFunc(tokens, isArrow)
	switch {
	case at == 0:
		return r.errorAt(left.span, "the rule has no left side").WithHint(`another alternative starts with "|"`)
	case at < 0 && !r.EBNF && wirthRule().MatchString(r.text.Content[left.span.Start:]):
		if len(tokens) == 1 {
			tokens = append(tokens, token{span: left.span.After()})
		}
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
	s := newScanner(name+" ->", Options{})
	return s.scan() == nil && len(s.tokens) == 2 && s.tokens[0].kind == bare && s.tokens[0].text == name && readsAs(name, bare, name, Options{})
}
