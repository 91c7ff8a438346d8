package parser

import (
	"cmp"
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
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
	p.expected(`";"`).WithHint(p.declarationHint())
	p.block.Damaged, p.misshapen = true, true
	p.skipDeclaration()
}

func (p *parser) skipDeclaration() {
	for !p.atEnd() && !p.atFinalDot() && !p.atDeclaration() && !p.atWord(lexer.Begin) && !p.accept(lexer.Semicolon) {
		p.skip()
	}
}

// doubtTypes hides the types of variables whose declaration was wrong: the
// mistake may have parted them from the type that was meant.
func doubtTypes[T ast.Node](decls []T) {
	for _, decl := range decls {
		if variables, ok := ast.Node(decl).(*ast.VarDecl); ok && variables.Type == nil {
			variables.Type = &ast.BadExpr{At: variables.At}
		}
	}
}

// atResultType tells the ":" before a type from Python's, which ends a header.
func (p *parser) atResultType() bool {
	t := p.peekOnLine(1)
	return t.Kind == lexer.Name && !t.First && !statementWords.has(t.Word) && !continuesPlace(p.peekOnLine(2))
}

// endHeader takes the ";" after a header. It reports whether a body in braces
// stood there instead, and so has been passed over as a comment.
func (p *parser) endHeader(decl *ast.RoutineDecl) (braced bool) {
	switch {
	case p.atBareBody(decl):
	case p.at(lexer.Colon):
		p.expected(`";"`)
		p.next()
	case p.afterBraces() && !p.at(lexer.Semicolon) && !p.Typing:
		p.proposeBlock(p.errorAt(p.brace, "", blockHint).Expect(`";"`, `"{"`), ";")
		p.misshapen, decl.BadHeader = true, true
		return true
	case p.at(lexer.Minus) && p.peekOnLine(1).Kind == lexer.Greater:
		p.expected(`";"`).WithHint(`the result's type follows a ":", as in "function f(n): real;"`)
		p.skipDeclaration()
	default:
		p.endDeclaration()
	}
	return false
}

// endRoutine takes the ";" after the body of a procedure or function.
func (p *parser) endRoutine() {
	if t := p.peek(); t.Kind == lexer.Name && !t.First && p.peekOnLine(1).Kind == lexer.Semicolon {
		p.expected(`";"`).WithHint(`the procedure's name is not repeated after "end"`).Propose(diag.Replace(source.Span{Start: p.last.Span.End, End: t.Span.End}, ""))
		p.next()
	}
	if p.entry.Program && p.atFinalDot() {
		p.quiet = p.quiet || p.misshapen
		p.expected(`";" after the procedure`).WithHint(`either an "end" is missing above, or the program has no main statement`)
		p.silenced = true
		return
	}
	p.endDeclaration()
}

// recoverComma goes on with a list of declarations as if its missing "," were there.
func (p *parser) recoverComma(section lexer.Word) bool {
	t := p.peek()
	if t.Kind != lexer.Name || t.First || p.atStatement() || p.atDeclaration() {
		return false
	}
	if section != lexer.Var && p.peekAt(1).Kind != lexer.Equal {
		return false
	}
	p.expected(`"," or ";"`).WithHint(p.declarationHint())
	return true
}

// recoverGroupSeparator takes a "," for the ";" between groups of parameters or fields.
func (p *parser) recoverGroupSeparator() bool {
	if !p.at(lexer.Comma) {
		return false
	}
	p.expected(`";"`).WithHint(`after a type comes ";", as in "a: integer; b: real"`)
	p.next()
	return true
}

// recoverDeclaration handles what is neither a declaration nor a statement where
// a block wants one of them, and reports whether more declarations may follow.
func (p *parser) recoverDeclaration() bool {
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
	case p.recoverCDeclaration():
	case after.Kind == lexer.Comma, after.Kind == lexer.Colon && p.peekAt(2).Kind != lexer.Equal:
		p.expected("a declaration or a statement").WithHint(`variables are declared with "var"`)
		p.section(lexer.Var)
	case after.Kind == lexer.Name && !after.First:
		p.expected("a declaration or a statement").
			WithHint(cmp.Or(habitHint(foreignStatements[:], t), `a declaration starts with "const", "var" or "procedure"`))
		p.block.Damaged, p.misshapen = true, true
		p.skipDeclaration()
	default:
		return false
	}
	return true
}
