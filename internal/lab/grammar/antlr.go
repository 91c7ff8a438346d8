package grammar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
)

var antlrHeading = Lazy(`(?m)^[\pZ\t]*((lexer|parser)\s+)?grammar\s+\w+\s*;`)

// An antlrReader reads the parser rules of an ANTLR file. Its lexer rules are the terminals.
type antlrReader struct {
	toolScanner
	definitions []Definition
	literals    map[string]string // the lexer rule that is just each literal
	left, start string            // of this rule, and of the first that ends in EOF
	guesses     []string
}

func readANTLR(text *source.Text) (*Grammar, error) {
	r := &antlrReader{toolScanner: toolScanner{text: text}, literals: map[string]string{}}
	for r.next(); r.token.kind != toolEnd; {
		r.item()
	}
	if r.fault != nil {
		return nil, r.fault.Err()
	}
	if len(r.definitions) == 0 {
		return nil, syntaxError(text, source.Span{}, "the file has no parser rules").WithHint("their names start with a small letter").Err()
	}
	r.nameTerminals()
	g, err := FromDefinitions(text, r.definitions)
	if err != nil {
		return nil, err
	}
	g.Notation, g.guesses = ANTLR, r.guesses
	g.setStart(r.start)
	return g, nil
}

func (r *antlrReader) guess(note string) {
	if len(r.guesses) < mostDoubts && !slices.Contains(r.guesses, note) {
		r.guesses = append(r.guesses, note)
	}
}

// nameTerminals makes one terminal of '+' and PLUS, if the rules use both.
func (r *antlrReader) nameTerminals() {
	named := map[string]bool{}
	for _, d := range r.definitions {
		d.Right.Has(func(e *Expr) bool { named[e.Text] = named[e.Text] || e.Kind == Nonterminal; return false })
	}
	resolve(r.definitions, func(leaf *Expr) string {
		if token := r.literals[leaf.Text]; leaf.Kind == Terminal && token != "" && named[token] {
			return token
		}
		if leaf.Kind == Nonterminal && !isTokenName(leaf.Text) {
			r.guess(source.Quote(leaf.Text) + " has no rule in this file, so it is a terminal.")
		}
		return leaf.Text
	})
}

func isTokenName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

// skipTo passes over tokens until one holds, and takes that too.
func (r *antlrReader) skipTo(what string, holds func(toolToken) bool) (passed []toolToken) {
	for !holds(r.token) && r.token.kind != toolEnd {
		passed = append(passed, r.next())
	}
	if r.token.kind == toolEnd {
		r.unexpected(what)
	}
	r.flatSets = false
	r.next()
	return passed
}

func (r *antlrReader) skipToSign(sign string) []toolToken {
	return r.skipTo(`"`+sign+`"`, func(t toolToken) bool { return t.is(sign) })
}

// item = heading | setting | lexer rule | parser rule.
func (r *antlrReader) item() {
	ahead := r.toolScanner
	ahead.next()
	among := func(words ...string) bool { return slices.ContainsFunc(words, r.token.is) && !ahead.token.is(":") }
	switch name := r.token; {
	case among("grammar", "lexer", "parser", "import", "mode"):
		r.skipToSign(";")
	case among("options", "tokens", "channels", "@", "catch", "finally"):
		r.skipTo(`"{"`, func(t toolToken) bool { return t.kind == toolCode })
	case among("fragment", "public", "private", "protected"):
		r.next()
	case name.kind != toolName:
		r.unexpected("the name of a rule")
	case isTokenName(name.text):
		r.flatSets = true
		if body := r.skipToSign(";"); len(body) == 3 && body[2].kind == toolLiteral {
			r.literals[body[2].text] = name.text
		}
	default:
		r.left = name.text
		r.skipTo(`":"`, func(t toolToken) bool {
			if t.is(";") || t.is("-") {
				r.unexpected(`":"`)
			}
			return t.is(":")
		})
		r.definitions = append(r.definitions, Definition{name.leaf().Mention, r.alternatives(0)})
		if !r.take(";") {
			r.unexpected(`a symbol, "|" or ";"`)
		}
	}
}

// alternatives = sequence [ "#" label ] { "|" sequence [ "#" label ] }.
func (r *antlrReader) alternatives(depth int) *Expr {
	all := NewExpr(Choice, r.token.span)
	for more := true; more; more = r.take("|") {
		sequence := NewExpr(Sequence, source.Span{Start: r.token.span.Start, End: r.token.span.Start})
		for r.token.kind != toolEnd && !slices.ContainsFunc([]string{"|", ";", ")", ":"}, r.token.is) {
			if part := r.element(depth); part != nil {
				sequence.extend(part)
			}
		}
		all.Parts = append(all.Parts, sequence)
	}
	return all
}

// element = [ label ( "=" | "+=" ) ] atom [ suffix [ "?" ] ]. It gives nil for what is no symbol.
func (r *antlrReader) element(depth int) *Expr {
	switch {
	case r.token.kind == toolCode:
		r.next()
		r.take("?")
		return nil
	case r.take("#"), r.token.kind == toolTag || r.token.kind == toolArgument:
		r.next()
		return nil
	case r.take("EOF"):
		if r.take("?"); r.start == "" && depth == 0 {
			r.start = r.left
		}
		return nil
	}
	part := r.atom(depth)
	if r.take("=") || r.take("+=") {
		return nil
	}
	for r.token.kind == toolTag || r.token.kind == toolArgument {
		r.next()
	}
	if sign := r.token; r.take("*") || r.take("+") || r.take("?") {
		r.take("?") // it only says which of two parses to prefer
		return suffixed(part, sign.text[0], part.Span.To(sign.span))
	}
	return part
}

// atom = name | literal | "." | "~" atom | "(" alternatives ")".
func (r *antlrReader) atom(depth int) *Expr {
	first := r.token
	switch {
	case depth > maxNesting:
		r.fail(first.span, nestingMessage)
	case first.kind == toolName || first.kind == toolLiteral:
		return r.next().leaf()
	case r.take("("):
		if r.take("options") {
			r.next()
		}
		r.take(":")
		inside := r.alternatives(depth + 1)
		if inside.Span = first.span.To(r.token.span); !r.take(")") {
			r.unexpected(`")"`)
		}
		return inside
	case r.take(".") || r.take("~"):
		if first.is("~") {
			first.span = first.span.To(r.atom(depth + 1).Span)
		}
		text := source.Escape(strings.Join(strings.Fields(r.text.Slice(first.span)), ""))
		r.guess(source.Quote(text) + " stands for many tokens, but is read as one terminal.")
		return NewLeaf(Terminal, text, first.span)
	}
	r.unexpected(`a symbol, "|" or ";"`)
	return NewExpr(Sequence, first.span)
}
