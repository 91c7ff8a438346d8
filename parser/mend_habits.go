package parser

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/lexer"
)

// This file recognises what a user of C, Python or Basic writes out of habit.

const (
	blockHint = `braces make a comment in PL/0; a block is written "begin … end"`
	forHint   = `the loop reads "for i := 1 to 10 do …"`
)

// headWords start what C follows with a block.
var headWords = wordSet(lexer.If, lexer.While, lexer.Procedure, lexer.Function)

func isOneOf(t lexer.Token, spellings string) bool {
	return t.Kind == lexer.Name && slices.Contains(strings.Fields(spellings), strings.ToLower(t.Text))
}

// afterBraces reports whether a comment that looks like a block of C comes
// between the last token and the next.
func (p *parser) afterBraces() bool {
	t := p.peekOnLine(0)
	return p.brace.End > 0 && p.brace.Start >= p.last.Span.End && (isEnd(t) || p.brace.Start < t.Span.Start)
}

// bracesEndEntry reports whether the line in hand ends in braces that were
// meant as the body of the entry, so that the next line has no part in it.
func (p *parser) bracesEndEntry() bool {
	if p.brace.End == 0 || p.brace.Start < p.scanned.Span.End || len(p.openers) != 1 || !endsOperand(p.scanned) ||
		!headWords.has(p.openers[0].Word) {
		return false
	}
	t, _ := p.startOfNextLine()
	return t.Kind == lexer.Bang || t.Kind == lexer.Question || t.Kind == lexer.Integer ||
		t.Kind == lexer.Name && t.Word == lexer.NoWord || (statementWords | declarationWords).has(t.Word)
}

// mendCLoop skips the head of "for (…; …; …)", if one follows.
func (p *parser) mendCLoop() bool {
	if !p.at(lexer.LeftParen) {
		return false
	}
	p.errorAt(p.peek().Span, `a "for" loop has no parentheses`, forHint+`; for any other step, use "while"`)
	for depth := 0; !isEnd(p.peekOnLine(0)) && !p.atWord(lexer.Begin) && !p.atWord(lexer.Do); {
		if depth += nestingChange(p.skip()); depth <= 0 {
			break
		}
	}
	if p.peekOnLine(0).Word == lexer.Do {
		p.skip()
	}
	return true
}

// mendTypeFirst skips the type in "float x", where a name is to be declared.
func (p *parser) mendTypeFirst() {
	t := p.need()
	if t.Kind != lexer.Name {
		return
	}
	meant := typeMeant(t)
	if meant == "" {
		return
	}
	name := p.peekOnLine(1)
	if name.Kind != lexer.Name || name.First {
		return
	}
	p.errorAt(t.Span, "a type comes after the name", fmt.Sprintf(`write "%s: %s"`, source.Shorten(name.Text, 30), meant))
	p.next()
}

func typeMeant(t lexer.Token) string {
	switch strings.ToLower(t.Text) {
	case "int", "integer", "long":
		return "integer"
	case "float", "double", "real":
		return "real"
	case "bool", "boolean":
		return "boolean"
	case "char", "string":
		return "string"
	}
	return ""
}

// mendCDeclaration reads "float x" as a declaration, if that comes next.
func (p *parser) mendCDeclaration() bool {
	t := p.peek()
	if t.Kind != lexer.Name || t.Word != lexer.NoWord || typeMeant(t) == "" {
		return false
	}
	name := p.peekAt(1)
	if name.Kind != lexer.Name || name.Word != lexer.NoWord || name.First {
		return false
	}
	p.errorAt(t.Span, `a variable is declared with "var"`, fmt.Sprintf(`write "var %s: %s"`, source.Shorten(name.Text, 30), typeMeant(t)))
	p.section(lexer.Var)
	return true
}

// mendAssignment reports an assignment that was spelt as some expression.
func (p *parser) mendAssignment(x ast.Expr) bool {
	if sign, ok := x.(*ast.Unary); ok && isDoubled(sign) {
		p.errorAt(x.Where(), `"++" and "--" come after the variable`, `write "x++", or "x := x + 1"`)
		return true
	}
	switch b := leftmost(x); {
	case b == nil:
		return false
	case b.Op == ast.Equal:
		p.errorAt(b.OpSpan, `"=" compares; it does not assign`, `write ":=" to assign`)
	case b.Op == ast.Less && strings.HasPrefix(p.entry.Source.Content[min(b.OpSpan.End, len(p.entry.Source.Content)):], "-"):
		p.errorAt(source.Span{Start: b.OpSpan.Start, End: b.OpSpan.End + 1}, `"<-" does not assign`, `write ":=" to assign`)
	default:
		return false
	}
	return true
}

func isDoubled(sign *ast.Unary) bool {
	inner, ok := sign.X.(*ast.Unary)
	return ok && inner.Op == sign.Op && inner.Span.Start == sign.Span.Start+1
}

// leftmost returns the innermost operator down the left side of x, or nil.
func leftmost(x ast.Expr) (first *ast.Binary) {
	for b, ok := x.(*ast.Binary); ok; b, ok = b.Left.(*ast.Binary) {
		first = b
	}
	return first
}

// strayHint explains a token that follows a complete statement or expression.
func (p *parser) strayHint(before ast.Stmt) string {
	t := p.peek()
	_, assignment := before.(*ast.Assign)
	switch {
	case t.Kind == lexer.Comma && p.last.Kind == lexer.Integer && p.peekOnLine(1).Kind == lexer.Integer:
		return `a real has a point, as in "1.5"`
	case t.Kind == lexer.Comma && assignment:
		return `statements are separated by ";"`
	case t.Kind == lexer.Comma:
		return `assign to one variable at a time; to print several values, write "! a, b"`
	case t.Kind == lexer.Becomes && assignment:
		return "assignments do not chain; write one for each variable"
	case t.Kind == lexer.Colon && p.inConversation() && p.peekOnLine(1).Kind == lexer.Name:
		return `variables are declared with "var", as in "var x: integer"`
	case t.Kind == lexer.LeftParen && (p.last.Kind == lexer.Integer || p.last.Kind == lexer.RightParen):
		return `a product needs its "*"`
	}
	return ""
}
