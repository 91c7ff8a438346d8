package parser

import (
	"fmt"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/lexer"
)

// This file words the mistakes in statements, and finds where to go on.

const blockHint = `braces make a comment in PL/0; a block is written "begin … end"`

func (p *parser) isOpen(word lexer.Word) bool {
	return slices.ContainsFunc(p.openers, func(o opener) bool { return o.Word == word })
}

// closeWithWord ends the innermost construct with its keyword, if that is there.
func (p *parser) closeWithWord(closer lexer.Word) bool {
	found := p.atWord(closer)
	if found {
		p.next()
	} else {
		p.missingCloser()
	}
	p.close()
	return found
}

// endClause takes the "then", "do" or "of" that ends the innermost clause.
func (p *parser) endClause(closer lexer.Word) {
	p.mendKeyword(wordSet(closer))
	if !p.atWord(closer) {
		p.missingClauseEnd(closer)
		for !p.atWord(closer) && !p.endsBrokenClause() {
			p.next()
		}
	}
	if p.atWord(closer) {
		p.next()
	}
	p.close()
}

func (p *parser) endsBrokenClause() bool {
	t := p.peekOnLine(0)
	if t.Kind == lexer.Semicolon {
		return !wordSet(lexer.Then, lexer.Do).has(p.peekOnLine(1).Word)
	}
	return isEnd(t) || t.First || t.Word == lexer.End || p.atFinalDot() || p.atStatement()
}

func (p *parser) missingClauseEnd(closer lexer.Word) {
	t, opener := p.peek(), p.openers[len(p.openers)-1]
	what := fmt.Sprintf("%q", closer)
	switch {
	case p.brace.Start >= p.last.Span.End && p.brace.End > 0 && (!isEnd(t) || !p.Typing):
		p.errorAt(p.brace, "expected "+what+`, found "{"`, blockHint)
	case t.Kind == lexer.Becomes:
		p.errorAt(t.Span, `":=" assigns, and cannot stand in a condition`, `to compare, write "="`)
	case t.First && p.entry.Program:
		p.errorAt(p.last.Span.After(), "missing "+what+" at the end of this line", clauseHint(opener.Word))
	default:
		p.expected(what).WithHint(clauseHint(opener.Word))
	}
}

func clauseHint(word lexer.Word) string {
	switch word {
	case lexer.If:
		return `the statement reads "if x > 0 then …"`
	case lexer.While:
		return `the loop reads "while x > 0 do …"`
	case lexer.For:
		return `the loop reads "for i := 1 to 10 do …"`
	}
	return `the statement reads "case x of 1: …; 2: … end"`
}

func (p *parser) expectBecomes() bool {
	if p.at(lexer.Equal) {
		p.errorAt(p.peek().Span, `"=" compares; it does not assign`, `write ":=" to assign`)
	} else if !p.at(lexer.Becomes) {
		p.expected(`":="`)
		return false
	}
	p.next()
	return true
}

// notAStatement reports an expression that stands where a statement must.
func (p *parser) notAStatement(x ast.Expr) {
	for b, ok := x.(*ast.Binary); ok; b, ok = b.Left.(*ast.Binary) {
		if _, nested := b.Left.(*ast.Binary); b.Op == ast.Equal && !nested {
			p.errorAt(b.OpSpan, `"=" compares; it does not assign`, `write ":=" to assign`)
			return
		}
	}
	t := p.peek()
	name, isName := x.(*ast.Name)
	switch {
	case isEnd(t):
		p.expected(`":="`)
	case t.Kind == lexer.Colon:
		p.expected(`":="`).WithHint(`":=" is one sign, with no blank inside`)
	case isName && (t.Kind == lexer.Semicolon || t.Kind == lexer.Dot || closingWords.has(t.Word)):
		p.errorAt(x.Where(), source.Quote(name.Text)+" alone is not a statement",
			fmt.Sprintf(`write "call %s" to run a procedure, or "! %[1]s" to print a value`, source.Shorten(name.Text, 30)))
	case isName:
		p.expected(`":=" after ` + source.Quote(name.Text))
	default:
		p.errorAt(x.Where(), "an expression is not a statement", `write "!" before it to print its value`)
	}
}

// missingSemicolon blames the end of the line before, if the next token starts a line.
func (p *parser) missingSemicolon() {
	t := p.peek()
	if !t.First {
		p.errorAt(t.Span, `missing ";" before `+source.Quote(t.Text), "")
		return
	}
	p.errorAt(p.last.Span.After(), `missing ";" at the end of this line`, "").Insert = ";"
}

// lostSeparator handles a token that cannot follow the statement before it. It
// moves to where a statement may start, and returns what to keep of that statement.
func (p *parser) lostSeparator(before ast.Stmt) ast.Stmt {
	_, empty := before.(*ast.Empty)
	faults := p.faults
	if !empty {
		p.mendKeyword(statementWords)
	}
	switch {
	case p.atDeclaration() && (p.depth > 0 || empty):
		p.errorAt(p.peek().Span, "a declaration cannot stand among statements", `move it above "begin"`)
		p.declaration()
		return before
	case p.faults != faults && p.atStatement():
		return before
	case !empty && (p.atStatement() || p.atDeclaration() || p.peek().First && p.at(lexer.Name) && !closingWords.has(p.keyword())):
		p.missingSemicolon()
		return before
	}
	p.strayToken(empty)
	p.skipToStatement()
	if _, compound := before.(*ast.Compound); compound || empty {
		return before
	}
	return &ast.BadStmt{At: at(before.Where())}
}

func (p *parser) lostArmSeparator(before ast.Stmt) ast.Stmt {
	if t := p.peek(); t.First && p.startsOperand(t) && !p.atStatement() {
		p.missingSemicolon()
		return before
	}
	p.expected(`";"`).WithHint(`an arm is one statement; put several between "begin" and "end"`)
	for !p.atEndOfStatements() && !p.accept(lexer.Semicolon) {
		if p.atStatement() {
			p.statement()
		} else {
			p.next()
		}
	}
	return &ast.BadStmt{At: at(before.Where())}
}

func (p *parser) strayToken(startsStatement bool) {
	switch t := p.peek(); {
	case t.Fault != nil:
		p.reportFault(t)
	case t.Kind == lexer.RightParen:
		p.errorAt(t.Span, `this ")" closes nothing`, `remove it, or add the "(" that it was meant for`)
	case t.Word == lexer.End || t.Word == lexer.Until:
		p.errorAt(t.Span, fmt.Sprintf("this %q closes nothing", t.Text), "")
	case t.Word == lexer.Else && p.Typing && p.inConversation():
		p.errorAt(t.Span, `this "else" has no "if"`, `an "if" runs as soon as it is complete; keep "else" on its line, or put both inside "begin … end"`)
	case t.Word == lexer.Else || t.Word == lexer.Fi:
		p.errorAt(t.Span, fmt.Sprintf(`this %q has no "if"`, t.Text), `"then" takes one statement; put several between "begin" and "end"`)
	case startsStatement:
		p.expected("a statement")
	case t.Kind == lexer.Colon && p.peekOnLine(1).Kind == lexer.Equal:
		p.expected(`":="`).WithHint(`":=" is one sign, with no blank inside`)
	case p.startsOperand(t):
		p.expected(`an operator or ";"`)
	default:
		p.expected(`";"`)
	}
}

// skipToStatement drops the token in hand and what follows it, up to a place
// where a statement starts or ends.
func (p *parser) skipToStatement() {
	for {
		if t := p.peek(); p.startsOperand(t) && t.Word == lexer.NoWord {
			p.expression() // so that its brackets and last operator keep the entry open
		} else if t = p.next(); wordSet(lexer.Then, lexer.Do, lexer.Else).has(t.Word) || assigns(t) {
			p.need()
		}
		p.quiet, p.clean, p.boundary = true, 0, false
		if p.atEnd() || p.at(lexer.Semicolon) || p.atFinalDot() || p.atStatement() || p.atDeclaration() ||
			len(p.openers) > 0 && p.atEndOfStatements() {
			return
		}
	}
}

// textAfterProgram handles a main statement that ends before the final dot.
func (p *parser) textAfterProgram() {
	switch t := p.peek(); {
	case t.Kind == lexer.Dot:
		p.errorAt(p.peekAt(1).Span, `this text comes after the program's final "."`, "")
	case t.Kind == lexer.Semicolon && p.peekAt(1).Kind == lexer.Dot:
		p.errorAt(t.Span, `no ";" stands before the final "."`, "remove it")
	case t.Kind == lexer.Semicolon || p.atStatement():
		p.expected(`the final "."`).WithHint(`a program has one main statement; put several between "begin" and "end"`)
	default:
		p.strayToken(false)
	}
	p.block.Damaged, p.silenced = true, true
	for !p.atEnd() {
		p.next()
	}
}
