package parser

import (
	"pl0i/internal/ast"
	"pl0i/lexer"
)

// compound = "begin" statements "end" .
func (p *parser) compound() ast.Stmt {
	after := p.last.Word
	first := p.next()
	p.openers = append(p.openers, opener{first, `"end"`, after})
	body := p.statements()
	p.closeWithWord(lexer.End)
	return &ast.Compound{At: at(p.since(first.Span)), Body: body}
}

// if = "if" expr "then" statement [ [ ";" ] "else" statement ] [ "fi" ] .
func (p *parser) ifStatement() ast.Stmt {
	first := p.next()
	statement := &ast.If{Cond: p.clause(first, lexer.Then)}
	statement.Then = p.statement()
	if p.acceptElse() {
		statement.Else = p.statement()
	}
	if p.keyword() == lexer.Fi {
		p.next()
	}
	statement.Span = p.since(first.Span)
	return statement
}

func (p *parser) acceptElse() bool {
	switch t := p.peek(); {
	case t.Kind == lexer.EndOfLine && p.elseOnNextLine():
		p.need()
	case t.Kind == lexer.Semicolon && p.elseAfterSemicolon():
		p.next()
	case t.Word == lexer.Else && !p.isDeclared(t): // no variable, whatever follows
	case p.keyword() != lexer.Else:
		return p.recoverElse()
	}
	p.next()
	return true
}

func (p *parser) elseOnNextLine() bool {
	if p.noElseAfter == p.taken {
		return false // an inner "if" has looked
	}
	first, second := p.startOfNextLine()
	if first.Word == lexer.Else && !continuesPlace(second) {
		return true
	}
	p.noElseAfter = p.taken
	return false
}

func (p *parser) elseAfterSemicolon() bool {
	if n := len(p.openers); n > 0 {
		switch innermost := p.openers[n-1].Word; {
		case innermost == lexer.Case:
			return false // that one is the case's
		case n == 1 && declarationWords.has(innermost) && isEnd(p.peekOnLine(1)):
			return false // this ";" ends the procedure, and with it the entry
		}
	}
	return p.peekAt(1).Word == lexer.Else && p.keywordAt(1) == lexer.Else
}

// while = "while" expr "do" statement .
func (p *parser) whileStatement() ast.Stmt {
	first := p.next()
	cond := p.clause(first, lexer.Do)
	body := p.statement()
	return &ast.While{At: at(p.since(first.Span)), Cond: cond, Body: body}
}

// repeat = "repeat" statements "until" expr .
func (p *parser) repeatStatement() ast.Stmt {
	first := p.next()
	p.open(first, `"until"`)
	statement := &ast.Repeat{Body: p.statements(), Cond: &ast.BadExpr{At: at(first.Span)}}
	if p.closeWithWord(lexer.Until) {
		statement.Cond = p.soundExpression()
	}
	statement.Span = p.since(first.Span)
	return statement
}

// for = "for" name ":=" expr ("to" | "downto") expr "do" statement .
func (p *parser) forStatement() ast.Stmt {
	first, faults := p.next(), p.faults
	bad := &ast.BadExpr{At: at(first.Span)}
	statement := &ast.For{Var: bad, From: bad, To: bad}
	p.open(first, `"do"`)
	if p.recoverCLoop() {
		p.close()
		p.block.Damaged = true // the head may have declared the variable
		statement.Body = p.statement()
		statement.Span = p.since(first.Span)
		return statement
	}
	if name := p.name(`the loop's variable, as in "for i := 1 to 10 do"`); name != nil && p.expectBecomes(forHint) {
		statement.Var, statement.From = name, p.expression()
		statement.Down = p.atWord(lexer.Downto)
		if statement.Down || p.atWord(lexer.To) {
			p.next()
			statement.To = p.expression()
		} else {
			p.expected(`"to" or "downto"`).WithHint(forHint)
		}
	}
	p.endClause(lexer.Do)
	statement.From, statement.To = p.doubt(faults, statement.From), p.doubt(faults, statement.To)
	if !p.onlyUnfinished() {
		statement.Var = p.doubt(faults, statement.Var)
	}
	statement.Body = p.statement()
	statement.Span = p.since(first.Span)
	return statement
}

// case = "case" expr "of" arm { ";" arm } [ ";" ] [ "else" statements ] "end" .
func (p *parser) caseStatement() ast.Stmt {
	first := p.next()
	statement := &ast.Case{Subject: p.clause(first, lexer.Of)}
	p.open(first, `"end"`)
	if p.atEndOfStatements() && !p.atEnd() {
		p.expected(`an arm, such as "1: x := 0"`)
	}
	for !p.atEndOfStatements() {
		taken := p.taken
		arm := p.arm()
		if !p.accept(lexer.Semicolon) && !p.atEndOfStatements() {
			arm.Body = p.lostArmSeparator(arm.Body)
			p.moveOn(taken)
		}
		statement.Arms = append(statement.Arms, arm)
	}
	if p.keyword() == lexer.Else {
		word := p.next()
		body := p.statements()
		statement.Else = &ast.Compound{At: at(p.since(word.Span)), Body: body}
	}
	p.closeWithWord(lexer.End)
	statement.Span = p.since(first.Span)
	return statement
}

// labels = (expr | range) { "," (expr | range) } .
func (p *parser) labels() (labels []ast.Range) {
	for more := true; more; more = p.accept(lexer.Comma) {
		label := ast.Range{Low: p.expression()}
		if p.accept(lexer.Range) {
			label.High = p.expression()
		}
		labels = append(labels, label)
	}
	return labels
}

// arm = labels ":" statement .
func (p *parser) arm() ast.Arm {
	faults := p.faults
	arm := ast.Arm{Labels: p.labels()}
	if !p.accept(lexer.Colon) {
		p.expected(`":" after the arm's values`)
	}
	if p.faults != faults && !p.onlyUnfinished() {
		arm.Labels = nil
	}
	arm.Body = p.statement()
	return arm
}

// clause parses the expression between the keyword first and the keyword closer.
func (p *parser) clause(first lexer.Token, closer lexer.Word) ast.Expr {
	faults := p.faults
	p.open(first, `"`+closer.String()+`"`)
	x := p.expression()
	p.endClause(closer)
	return p.doubt(faults, x)
}

// soundExpression parses an expression, and hides it from the checker if it is wrong.
func (p *parser) soundExpression() ast.Expr {
	faults := p.faults
	return p.doubt(faults, p.expression())
}

// atEndOfStatements reports whether the innermost list of statements ends
// here, rightly or because its closer is missing.
func (p *parser) atEndOfStatements() bool {
	innermost := p.openers[len(p.openers)-1].Word
	if innermost != lexer.Repeat {
		p.recoverKeyword(wordSet(lexer.End))
	}
	if innermost == lexer.Case {
		p.recoverDefaultArm()
	}
	for p.recoverNamedEnd() {
		p.accept(lexer.Semicolon)
	}
	switch p.keyword() {
	case lexer.End:
		return true
	case lexer.Procedure, lexer.Constructor, lexer.Destructor, lexer.Operator:
		return p.routineMayFollow()
	case lexer.Function:
		return p.introducesName() && p.routineMayFollow()
	case lexer.Else:
		return innermost == lexer.Case
	case lexer.Until:
		return p.isOpen(lexer.Repeat)
	}
	return p.atEnd() || p.atFinalDot() && !p.dotIsStray()
}
