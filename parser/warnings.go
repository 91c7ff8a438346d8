package parser

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// noteComment warns of a comment that may have been meant as code.
func (p *parser) noteComment(t lexer.Token) {
	before := p.scanned
	if t.Text[0] == '{' {
		p.anyBrace = source.Span{Start: t.Span.Start, End: t.Span.Start + 1}
	}
	switch {
	case p.abandoned:
	case strings.HasPrefix(t.Text, "//") && !t.First && endsOperand(before) && looksLikeDivisor(t.Text[2:]):
		p.warn(source.Span{Start: t.Span.Start, End: t.Span.Start + 2}, `"//" starts a comment; it does not divide`, `write "/" or "div" to divide`)
	case strings.HasPrefix(t.Text, "{") && looksLikeBlock(t.Text):
		p.brace = p.anyBrace
		afterHead := len(p.openers) > 0 && headWords.has(p.openers[len(p.openers)-1].Word) && endsOperand(before)
		if !t.First && (afterHead && p.Typing || bodyWords.has(before.Word)) {
			p.warn(p.brace, "this is a comment, and will not run", blockHint)
		}
	}
}

// noteComparison warns of "x = 1;" as an entry, which prints true or false
// and was more likely meant to assign.
func (p *parser) noteComparison(x ast.Expr) {
	b, ok := x.(*ast.Binary)
	if !ok || b.Op != ast.Equal || p.entry.Source.Slice(b.OpSpan) != "=" || !p.at(lexer.Semicolon) {
		return
	}
	_, variable := b.Left.(*ast.Name)
	if _, twoNames := b.Right.(*ast.Name); variable && !twoNames {
		p.warn(b.OpSpan, `"=" compares; it does not assign`, `write ":=" to assign`)
	}
}

// noteEmptyBody warns of the ";" in "while x > 0 do;", which is the whole body.
func (p *parser) noteEmptyBody() {
	if t := p.peek(); t.Kind == lexer.Semicolon && bodyWords.has(p.last.Word) && !p.afterComment(p.anyBrace) {
		p.warn(t.Span, fmt.Sprintf(`this ";" leaves %q with nothing to run`, p.last.Text), `remove it, or write "skip" if that is meant`)
	}
}

// noteBracedBody warns of a block that has a comment in place of its statement.
func (p *parser) noteBracedBody() {
	if p.afterBraces() && p.atFinalDot() {
		p.warn(p.brace, "this is a comment, and will not run", blockHint)
	}
}

// noteDoubledSign warns of "++x" in an expression, which leaves x as it is.
func (p *parser) noteDoubledSign() {
	if p.afterDoubledSign() && p.operators[len(p.operators)-2].arity == 1 && p.at(lexer.Name) && !p.startsStatement {
		span := source.Span{Start: p.last.Span.Start - len(p.last.Text), End: p.last.Span.End}
		p.warn(span, source.Quote(p.last.Text+p.last.Text)+" is two signs here, and changes no variable", `"x++" and "x--" are statements of their own`)
	}
}

func (p *parser) warn(span source.Span, message, hint string) {
	p.entry.Warnings = append(p.entry.Warnings, &diag.Diagnostic{
		Source: p.entry.Source, Span: span, Kind: diag.Syntax, Warning: true, Message: message, Hint: hint,
	})
}

func endsOperand(t lexer.Token) bool {
	return t.Kind == lexer.Integer || t.Kind == lexer.Real || t.Kind == lexer.RightParen ||
		t.Kind == lexer.RightBracket || t.Kind == lexer.Name && t.Word == lexer.NoWord
}

// looksLikeDivisor reports whether text starts like the right side of a
// division: an operand with no second word after it. One long word is prose.
func looksLikeDivisor(text string) bool {
	var scanner lexer.Lexer
	scanner.Feed(text, 0)
	first, second := scanner.Next(), scanner.Next()
	if second.Kind == lexer.EndOfLine {
		return first.Kind == lexer.Integer || first.Kind == lexer.Name && len(first.Text) == 1
	}
	return (first.Kind == lexer.Integer || first.Kind == lexer.Name) &&
		(second.Kind == lexer.Semicolon || second.Kind == lexer.RightParen || second.Word == lexer.Then || second.Word == lexer.Do)
}

func looksLikeBlock(comment string) bool {
	inside := strings.TrimSpace(strings.Trim(comment, "{}"))
	if inside == "" {
		return !strings.HasSuffix(comment, "}")
	}
	var scanner lexer.Lexer
	scanner.Feed(inside, 0)
	first, second := scanner.Next(), scanner.Next()
	return first.Kind == lexer.Bang || first.Kind == lexer.Question || first.Word == lexer.Call ||
		first.Kind == lexer.Name && (assigns(second) || second.Kind == lexer.LeftParen || second.Kind == lexer.Equal && strings.HasSuffix(inside, ";"))
}
