package parser

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file recognises what a user of C, Python or Basic writes out of habit.

const (
	blockHint = `braces make a comment in PL/0; a block is written "begin … end"`
	typesHint = "a type is integer, real, boolean, string, a range, a pointer, an array or a record"
	forHint   = `the loop reads "for i := 1 to 10 do …"`
)

// headWords start what C follows with a block.
var headWords = routineWords | wordSet(lexer.If, lexer.While)

func isOneOf(t lexer.Token, spellings string) bool {
	return t.Kind == lexer.Name && slices.Contains(strings.Fields(spellings), strings.ToLower(t.Text))
}

// afterBraces reports whether a comment that looks like a block of C comes
// between the last token and the next.
func (p *parser) afterBraces() bool {
	p.peekOnLine(0) // the comment is met on the way to it
	return p.afterComment(p.brace)
}

func (p *parser) afterComment(opener source.Span) bool {
	t := p.peekOnLine(0)
	return opener.End > 0 && opener.Start >= p.last.Span.End && (isEnd(t) || opener.Start < t.Span.Start)
}

// afterDoubledSign reports whether the last two tokens spell "++" or "--".
func (p *parser) afterDoubledSign() bool {
	n := len(p.operators)
	if n < 2 || p.last.Kind != lexer.Plus && p.last.Kind != lexer.Minus {
		return false
	}
	first, second := p.operators[n-2], p.operators[n-1]
	return second.span == p.last.Span && first.text == second.text && first.span.End == second.span.Start
}

// recoverNamedEnd takes Ada's and Basic's "end if", if that comes next.
func (p *parser) recoverNamedEnd() bool {
	if !p.atWord(lexer.End) {
		return false
	}
	name := p.peekOnLine(1)
	if name.First || !wordSet(lexer.If, lexer.While, lexer.For).has(name.Word) {
		return false
	}
	if after := p.peekOnLine(2); !isEnd(after) && !after.First && after.Kind != lexer.Semicolon {
		return false
	}
	p.needlessCloser(p.next().Span.To(p.next().Span))
	return true
}

// recoverDefaultArm turns what other languages call the last arm of a "case" into "else".
func (p *parser) recoverDefaultArm() {
	t := p.peek()
	if !isOneOf(t, "default otherwise others") || p.isKnown(t) {
		return
	}
	d := p.errorAt(t.Span, source.Quote(t.Text)+" is not a keyword", `write "else", with no ":" after it`)
	if p.peekOnLine(1).Kind == lexer.Colon {
		p.next()
	}
	d.Propose(p.respell(t.Span.To(p.peek().Span), "else"))
	p.ahead[0].Kind, p.ahead[0].Word = lexer.Reserved, lexer.Else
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

// recoverCLoop skips the head of "for (…; …; …)", if one follows.
func (p *parser) recoverCLoop() bool {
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

// recoverTypeFirst skips the type in "float x", where a name is to be declared.
func (p *parser) recoverTypeFirst() {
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

// recoverCDeclaration reads "float x" as a declaration, if that comes next.
func (p *parser) recoverCDeclaration() bool {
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

// recoverAssignment reports an assignment that was spelt as some expression.
func (p *parser) recoverAssignment(x ast.Expr) bool {
	if sign, ok := x.(*ast.Unary); ok && isDoubled(sign) {
		signs := source.Span{Start: sign.Span.Start, End: sign.Span.Start + 2}
		if strings.HasPrefix(p.entry.Source.Slice(sign.Span), "-- ") {
			p.errorAt(signs, `"--" does not start a comment`, `a comment starts with "//", or stands in braces`)
			return true
		}
		p.errorAt(x.Where(), `"++" and "--" come after the variable`, `write "x++", or "x := x + 1"`).
			Propose(diag.Replace(signs, ""), diag.Insert(sign.Span.End, p.entry.Source.Slice(signs)))
		return true
	}
	switch b := leftmost(x); {
	case b == nil:
		return false
	case b.Op == ast.Equal:
		p.errorAt(b.OpSpan, source.Quote(p.entry.Source.Slice(b.OpSpan))+" compares; it does not assign", `write ":=" to assign`).Propose(diag.Replace(b.OpSpan, ":="))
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

// bracesAsBlock returns the edits that make "begin … end" of the last comment that looks like a block of C.
func (p *parser) bracesAsBlock(opening, closing string) []diag.Edit {
	content := p.entry.Source.Content
	end := strings.IndexByte(content[min(p.brace.Start, len(content)):], '}')
	if end < 0 {
		return nil
	}
	end += p.brace.Start
	edits := []diag.Edit{p.respell(p.brace, opening)}
	rest, isElse := strings.CutPrefix(strings.TrimSpace(content[end+1:]), "else")
	if rest = strings.TrimLeft(rest, " \t\n"); isElse && strings.HasPrefix(rest, "{") && strings.Contains(rest, "}") {
		second := end + strings.IndexByte(content[end:], '{')
		edits = append(edits, p.respell(source.Span{Start: end, End: end + 1}, "end"), p.respell(source.Span{Start: second, End: second + 1}, opening))
		end = second + strings.IndexByte(content[second:], '}')
	}
	return append(edits, p.respell(source.Span{Start: end, End: end + 1}, closing))
}

// proposeBlock offers to read the braces as a block, whose "begin" the word lead comes before.
func (p *parser) proposeBlock(d *diag.Diagnostic, lead string) {
	if lead != "" && lead != ";" {
		lead = " " + lead
	}
	for _, closing := range [...]string{"end", "end;"} {
		if edits := p.bracesAsBlock("begin", closing); edits != nil && lead != "" {
			d.Propose(append(edits, p.respell(p.last.Span.After(), lead))...)
		} else if edits != nil {
			d.Propose(edits...)
		}
	}
}

// recoverDoWhile reads C's "do … while c" as one mistake.
func (p *parser) recoverDoWhile() ast.Stmt {
	first := p.peek()
	d := p.expected("a statement").WithHint(`a loop that tests at its end reads "repeat … until x > 0"`)
	p.next()
	cures := []diag.Edit{diag.Replace(first.Span, "repeat")}
	if p.afterBraces() {
		cures = append(cures, p.bracesAsBlock("", "")...)
	}
	p.open(first, `"while"`)
	for !p.atEndOfStatements() && (!p.atWord(lexer.While) || p.distanceTo(lexer.Do) > 0) {
		taken := p.taken
		p.statement()
		p.accept(lexer.Semicolon)
		p.moveOn(taken)
	}
	p.close()
	if p.atWord(lexer.While) {
		word, cond := p.next(), p.expression()
		if _, grouped := cond.(*ast.Paren); grouped {
			d.Propose(append(cures, p.respell(word.Span, "until not"))...)
		} else {
			d.Propose(append(cures, diag.Replace(source.Span{Start: word.Span.Start, End: cond.Where().Start}, "until not ("), diag.Insert(cond.Where().End, ")"))...)
		}
	}
	return &ast.BadStmt{At: at(p.since(first.Span))}
}
