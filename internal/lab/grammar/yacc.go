package grammar

import (
	"cmp"
	"slices"
	"strconv"

	"pl0i/internal/text/source"
)

var yaccSection = Lazy(`(?m)^[\pZ\t]*%%[\pZ\t]*($|/[*/]|[\w.]+\s*:)`)

// A yaccReader reads the declarations and the rules of a yacc or Bison file.
type yaccReader struct {
	toolScanner
	tokens      map[string]bool   // that were declared
	aliases     map[string]string // the token that each string stands for
	levels      []level
	start       toolToken
	definitions []Definition
	actions     int // inside rules
	guesses     []string
}

func readYacc(text *source.Text) (*Grammar, error) {
	r := &yaccReader{toolScanner: toolScanner{text: text, nameSigns: ".-"}, tokens: map[string]bool{"error": true}, aliases: map[string]string{}}
	sectioned := yaccSection().MatchString(text.Content)
	for r.next(); r.token.kind != toolEnd && !r.token.is("%%") && (sectioned || !r.startsRule()); {
		r.declaration()
	}
	for r.take("%%"); r.token.kind != toolEnd && !r.token.is("%%"); {
		if r.token.kind == toolSign && r.token.text[0] == '%' {
			r.declaration()
		} else {
			r.rule()
		}
	}
	if r.fault != nil {
		return nil, r.fault.Err()
	}
	resolve(r.definitions, r.terminalName)
	g, err := FromDefinitions(text, r.definitions)
	if err != nil {
		return nil, err
	}
	if !g.setStart(r.start.text) {
		return nil, syntaxError(text, r.start.span, "the start symbol %s has no rule", source.Quote(r.start.text)).Err()
	}
	g.Notation, g.guesses = Yacc, r.guesses
	g.setPriorities(r.levels)
	return g, nil
}

func (r *yaccReader) terminalName(leaf *Expr) string {
	if leaf.Kind == Nonterminal && !r.tokens[leaf.Text] && len(r.tokens) > 1 && len(r.guesses) < mostDoubts {
		r.tokens[leaf.Text] = true
		r.guesses = append(r.guesses, source.Quote(leaf.Text)+" is no declared token and has no rule. It is read as a terminal.")
	}
	return leaf.Text
}

// symbol takes a name or a literal. A string is the token that has it as its
// alias, and a character keeps its quotes if it could be taken for a token.
func (r *yaccReader) symbol() toolToken {
	t := r.next()
	written := r.text.Slice(t.span)
	if t.kind == toolLiteral && r.aliases[written] != "" {
		t.text = r.aliases[written]
	} else if t.kind == toolLiteral && r.tokens[t.text] {
		t.text = source.Escape(written)
	}
	return t
}

// declaration takes a word with "%" and all up to the next, of which only tokens, priorities and the start matter.
func (r *yaccReader) declaration() {
	word, names := r.next(), []string(nil)
	for last := ""; r.token.kind != toolEnd && (r.token.kind != toolSign || r.token.text[0] != '%') && !r.take(";") && !r.startsRule(); {
		written := r.text.Slice(r.token.span)
		switch {
		case r.token.kind != toolName && r.token.kind != toolLiteral || r.token.is("_"):
			r.next()
		case word.is("%token") && written[0] == '"' && last != "":
			r.aliases[written], last = last, ""
			r.next()
		case word.is("%start") && r.start.text == "":
			r.start = r.next()
		default:
			t := r.symbol()
			if names, last = append(names, t.text), t.text; t.kind == toolName && (word.is("%token") || word.is("%term") || isAssociativity(word.text)) {
				r.tokens[t.text] = true
			}
		}
	}
	if isAssociativity(word.text) {
		r.levels = append(r.levels, level{Associativity(word.text), names})
	}
}

// startsRule looks ahead for the colon, since the ";" before a rule may be left out.
func (r *yaccReader) startsRule() bool {
	if r.token.kind != toolName {
		return false
	}
	ahead := r.toolScanner
	if ahead.next(); ahead.token.kind == toolArgument {
		ahead.next()
	}
	return ahead.token.is(":")
}

// rule = name ":" alternative { "|" alternative | ";" }.
func (r *yaccReader) rule() {
	if !r.startsRule() {
		if r.token.kind == toolName {
			r.next()
			r.unexpected(`":"`)
		}
		r.unexpected("the name of a rule")
		return
	}
	left := r.next()
	if r.token.kind == toolArgument {
		r.next()
	}
	if r.start.text = cmp.Or(r.start.text, left.text); r.token.is(":") {
		r.alternative(left)
	}
	for r.token.is("|") || r.token.is(";") {
		if !r.take(";") {
			r.alternative(left)
		}
	}
}

// alternative gives an action inside it an empty rule of its own, as yacc does, since that can cause a conflict.
func (r *yaccReader) alternative(left toolToken) {
	right, action := NewExpr(Sequence, r.next().span.After()), (*source.Span)(nil)
	define := func(name string, span source.Span, right *Expr) {
		r.definitions = append(r.definitions, Definition{Mention{Name{Nonterminal, name}, span}, NewExpr(Choice, span, right)})
	}
	for !r.startsRule() && r.token.kind != toolEnd && !slices.ContainsFunc([]string{"|", ";", "%%"}, r.token.is) {
		t := r.token
		if action != nil && (t.kind == toolName || t.kind == toolLiteral || t.kind == toolCode) {
			r.actions++
			name := "$@" + strconv.Itoa(r.actions)
			define(name, *action, NewExpr(Sequence, *action))
			right.extend(NewLeaf(Nonterminal, name, *action))
			action = nil
		}
		switch {
		case t.kind == toolName || t.kind == toolLiteral:
			right.extend(r.symbol().leaf())
		case t.kind == toolCode:
			action = new(r.next().span)
		case r.take("%prec"):
			right.prec = r.symbol().text
		case r.take("%dprec") || r.take("%merge") || r.take("%expect") || r.take("%expect-rr"),
			t.kind == toolTag || t.kind == toolArgument || t.is("%empty") || t.is("%?"):
			r.next()
		default:
			r.unexpected(`a symbol, an action, "|" or ";"`)
		}
	}
	define(left.text, left.span, right)
}
