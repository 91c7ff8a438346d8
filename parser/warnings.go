package parser

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file warns of code that runs, but most likely means something else.

// noteIndentation warns of a statement that is indented as the body of the one before it.
func (p *parser) noteIndentation(before ast.Stmt) {
	word, body := bodyOf(before)
	if body == nil || p.quiet {
		return
	}
	outer, headFirst := p.ownMargin(before.Where().Start)
	next := p.peek()
	if !headFirst || !next.First || isEnd(next) || closingWords.has(next.Word) || next.Kind == lexer.Semicolon {
		return
	}
	blanks, _ := p.ownMargin(next.Span.Start)
	if width(blanks) <= width(outer) || strings.Count(blanks, "\t") < strings.Count(outer, "\t") {
		return
	}
	for body != nil {
		_, compound := body.(*ast.Compound)
		if inner, first := p.ownMargin(body.Where().Start); first && inner == blanks && !compound {
			d := p.warn(next.Span, fmt.Sprintf("this statement is indented as if it were under the %q, but it is not", word),
				fmt.Sprintf(`%q governs one statement; put several between "begin" and "end"`, word))
			if p.entry.Program {
				p.proposeCompound(d, body.Where().Start-len(inner), outer)
			}
			return
		}
		word, body = bodyOf(body)
	}
}

// bodyOf returns the last statement that s governs, and the word that it stands under; or nil.
func bodyOf(s ast.Stmt) (lexer.Word, ast.Stmt) {
	switch s := s.(type) {
	case *ast.While:
		return lexer.While, s.Body
	case *ast.For:
		return lexer.For, s.Body
	case *ast.If:
		if s.Else != nil {
			return lexer.Else, s.Else
		}
		return lexer.If, s.Then
	default:
		return lexer.NoWord, nil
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
	if bodyWords.has(p.last.Word) && p.afterComment(p.brace) && (p.at(lexer.Semicolon) || closingWords.has(p.peek().Word)) {
		p.warnOfBraces()
	}
	if t := p.peek(); t.Kind == lexer.Semicolon && bodyWords.has(p.last.Word) && !p.afterComment(p.anyBrace) {
		p.warn(t.Span, fmt.Sprintf(`this ";" leaves %q with nothing to run`, p.last.Text), `remove it, or write "skip" if that is meant`)
	}
}

// noteBracedBody warns of a block that has a comment in place of its statement.
func (p *parser) noteBracedBody() {
	if p.afterBraces() && (p.atFinalDot() || p.at(lexer.Semicolon)) {
		p.warnOfBraces()
	}
}

// noteDoubledSign warns of "++x" and "x++" in an expression, which leave x as it is.
func (p *parser) noteDoubledSign() {
	n := len(p.operators)
	for i := n - 1; i >= max(1, n-2); i-- { // the last two may be the "++" of "x++ - y"
		first, second := p.operators[i-1], p.operators[i]
		if first.text != second.text || first.text != "+" && first.text != "-" || first.span.End != second.span.Start || p.operators[n-1].span != p.last.Span {
			continue
		}
		prefix := first.arity == 1 && i == n-1 && p.at(lexer.Name) && (!p.startsStatement || !p.entry.Program && p.depth == 1)
		postfix := first.arity == 2 && p.topOperands(1)[0].Where().End == first.span.Start && p.startsOperand(p.peek()) &&
			(first.text == "+" || i < n-1 || p.peek().Span.Start > second.span.End)
		if prefix || postfix {
			p.warn(first.span.To(second.span), source.Quote(first.text+second.text)+" is two signs here, and changes no variable", `"x++" and "x--" are statements of their own`)
			return
		}
	}
}

func (p *parser) warn(span source.Span, message, hint string) *diag.Diagnostic {
	d := &diag.Diagnostic{Source: p.entry.Source, Span: span, Kind: diag.Syntax, Warning: true, Message: message, Hint: hint}
	p.entry.Warnings = append(p.entry.Warnings, d)
	return d
}

func endsOperand(t lexer.Token) bool {
	return t.Kind == lexer.Integer || t.Kind == lexer.Real || t.Kind == lexer.RightParen ||
		t.Kind == lexer.RightBracket || t.Kind == lexer.Name && t.Word == lexer.NoWord
}
