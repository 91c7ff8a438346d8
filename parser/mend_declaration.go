package parser

import (
	"fmt"

	"pl0i/lexer"
)

// This file words the mistakes in declarations, and finds where to go on.

func (p *parser) missingName(what string) {
	t := p.peek()
	d := p.expected(what)
	if after := p.peekOnLine(1).Kind; t.Kind == lexer.Reserved && !t.First &&
		(after == lexer.Comma || after == lexer.Semicolon || after == lexer.Equal || after == lexer.Colon || after == lexer.EndOfLine) {
		d.Hint = fmt.Sprintf("%q is a reserved word; choose another name", t.Text)
		p.next()
	} else if t.Kind == lexer.Bad || t.Kind == lexer.Integer {
		p.next()
	}
}

// endDeclaration takes the ";" after a declaration or a header.
func (p *parser) endDeclaration() {
	switch {
	case p.accept(lexer.Semicolon), p.inConversation() && (p.atEnd() || p.atFinalDot()):
		return
	case p.atEnd():
		p.expected(`";"`)
		return
	case p.peek().Fault == nil && (p.peek().First || p.atStatement() || p.atDeclaration()):
		p.missingSemicolon()
		return
	}
	d := p.expected(`";"`)
	if p.brace.Start >= p.last.Span.End && p.brace.End > 0 {
		d.Hint = blockHint
	}
	p.block.Damaged = true
	p.skipDeclaration()
}

func (p *parser) skipDeclaration() {
	for !p.atEnd() && !p.atFinalDot() && !p.atDeclaration() && !p.atWord(lexer.Begin) && !p.accept(lexer.Semicolon) {
		p.next()
		p.quiet, p.clean = true, 0
	}
}

// endRoutine takes the ";" after the body of a procedure or function.
func (p *parser) endRoutine() {
	if t := p.peek(); t.Kind == lexer.Name && !t.First && p.peekOnLine(1).Kind == lexer.Semicolon {
		p.expected(`";"`).WithHint(`the procedure's name is not repeated after "end"`)
		p.next()
	}
	if p.entry.Program && p.atFinalDot() {
		p.expected(`";" after the procedure`).WithHint(`either an "end" is missing above, or the program has no main statement`)
		p.silenced = true
		return
	}
	p.endDeclaration()
}

// mendComma goes on with a list of declarations as if its missing "," were there.
func (p *parser) mendComma(section lexer.Word) bool {
	t := p.peek()
	if t.Kind != lexer.Name || t.First || p.atStatement() || p.atDeclaration() {
		return false
	}
	if section != lexer.Var && p.peekAt(1).Kind != lexer.Equal {
		return false
	}
	p.expected(`"," or ";"`)
	return true
}

// mendGroupSeparator takes a "," for the ";" between groups of parameters or fields.
func (p *parser) mendGroupSeparator() bool {
	if !p.at(lexer.Comma) {
		return false
	}
	p.expected(`";"`).WithHint(`after a type comes ";", as in "a: integer; b: real"`)
	p.next()
	return true
}

// mendDeclaration handles what is neither a declaration nor a statement where
// a block wants one of them, and reports whether more declarations may follow.
func (p *parser) mendDeclaration() bool {
	t := p.peek()
	if t.Kind == lexer.Semicolon && (p.peekOnLine(1).Word == lexer.Begin || declarationWords.has(p.peekOnLine(1).Word)) && p.entry.Program && p.depth == 0 {
		p.errorAt(t.Span, `this ";" is one too many`, "remove it")
		p.next()
		return true
	}
	if t.Kind != lexer.Name || p.keyword() != lexer.NoWord {
		return false
	}
	switch after := p.peekAt(1); {
	case after.Kind == lexer.Comma, after.Kind == lexer.Colon && p.peekAt(2).Kind != lexer.Equal:
		p.expected("a declaration or a statement").WithHint(`variables are declared with "var"`)
		p.section(lexer.Var)
	case after.Kind == lexer.Name && !after.First:
		p.expected("a declaration or a statement").WithHint(`a declaration starts with "const", "var" or "procedure"`)
		p.block.Damaged = true
		p.skipDeclaration()
	default:
		return false
	}
	return true
}
