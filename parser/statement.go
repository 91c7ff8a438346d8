package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// statement = [ assignment | call | compound | if | while | repeat | for | case
// | return | "break" | "continue" | "skip" | read | write | post | "inherited" ] .
func (p *parser) statement() ast.Stmt {
	if p.quiet && p.last.Kind != lexer.Semicolon && p.afterBraces() {
		meant := &ast.BadStmt{At: at(p.brace)} // they stand for this statement, and for no other
		p.brace = source.Span{}
		return meant
	}
	t := p.need()
	if isEnd(t) {
		p.expected("a statement")
	}
	p.noteEmptyBody()
	p.recoverKeyword(statementWords)
	word, topmost := p.keyword(), p.inConversation()
	p.descend()
	defer p.ascend()
	switch word {
	case lexer.Begin:
		return p.compound()
	case lexer.If:
		return p.ifStatement()
	case lexer.While:
		return p.whileStatement()
	case lexer.Repeat:
		return p.repeatStatement()
	case lexer.For:
		return p.forStatement()
	case lexer.Case:
		return p.caseStatement()
	case lexer.Do:
		if t.First && !p.quiet && !bodyWords.has(p.last.Word) {
			return p.recoverDoWhile()
		}
	}
	// What follows a mistake on its line may be only the rest of that mistake.
	faults, remnant := p.faults, p.quiet && !p.boundary && !t.First && p.last.Word == lexer.NoWord
	statement := p.simpleStatement(word, topmost)
	if (p.faults != faults || remnant && !isNothing(statement)) && !p.onlyUnfinished() {
		return &ast.BadStmt{At: at(p.since(t.Span))}
	}
	return statement
}

func (p *parser) simpleStatement(word lexer.Word, topmost bool) ast.Stmt {
	switch t := p.peek(); {
	case word == lexer.Call:
		return p.callStatement()
	case word == lexer.Post:
		return p.postStatement()
	case word == lexer.Skip:
		return &ast.Empty{At: at(p.next().Span)}
	case word == lexer.Break || word == lexer.Continue:
		return &ast.Jump{At: at(p.next().Span), Word: word}
	case word == lexer.Return:
		return p.returnStatement()
	case t.Kind == lexer.Question || readWords.has(word):
		return p.readStatement()
	case t.Kind == lexer.Bang || writeWords.has(word):
		return p.writeStatement()
	case closingWords.has(word) || p.atDeclaration():
	case t.Kind == lexer.Name, p.startsOperand(t), topmost && ast.Infix(t) != ast.NoOp:
		return p.assignmentOrExpression(topmost)
	}
	return &ast.Empty{At: at(p.last.Span.After())}
}

// statements = statement { ";" statement } .
func (p *parser) statements() []ast.Stmt {
	var list []ast.Stmt
	for {
		statement, taken := ast.Stmt(&ast.Empty{}), p.taken
		if !p.atEnd() {
			statement = p.statement()
		}
		more := p.accept(lexer.Semicolon)
		if more {
			p.noteIndentation(statement)
		}
		if !more && !p.atEndOfStatements() {
			statement, more = p.lostSeparator(statement), true
			p.moveOn(taken)
		}
		if !p.abandoned && !isNothing(statement) {
			list = append(list, statement)
		}
		if !more {
			return list
		}
	}
}

// isNothing reports whether s is an empty statement that is not even spelt "skip".
func isNothing(s ast.Stmt) bool {
	empty, ok := s.(*ast.Empty)
	return ok && empty.Span.Start == empty.Span.End
}

// assignment = place (":=" | "+=" | "-=" | "*=" | "/=") expr | place ("++" | "--") .
//
// A place, a call without "call" and an expression entry all start alike, so
// the engine reads an expression and what follows says which it was.
func (p *parser) assignmentOrExpression(topmost bool) ast.Stmt {
	uponMistake := p.quiet
	p.startsStatement = true
	x := p.expression()
	p.startsStatement = false

	switch t := p.peek(); {
	case assigns(t):
		p.next()
		value := p.expression()
		return &ast.Assign{At: at(p.since(x.Where())), Target: x, Op: updateSigns[t.Kind], Value: value}
	case p.incrementAt(0):
		p.next()
		p.next()
		return &ast.Assign{At: at(p.since(x.Where())), Target: x, Op: ast.Infix(t)}
	case (t.Word == lexer.Then || t.Word == lexer.Do) && !uponMistake && !p.quiet:
		return p.recoverHead(x)
	case topmost:
		p.noteComparison(x)
		return &ast.Show{At: at(x.Where()), Value: x}
	}
	if call := p.callWithoutWord(x); call != nil {
		return call
	}
	p.notAStatement(x, uponMistake)
	return &ast.BadStmt{At: at(x.Where()), Parts: []ast.Expr{x}}
}

// return = "return" [ expr ] .
func (p *parser) returnStatement() ast.Stmt {
	first, statement := p.next(), &ast.Return{}
	if p.atOptionalOperand() {
		statement.Value, p.returnsValue = p.expression(), true
	}
	statement.Span = p.since(first.Span)
	return statement
}

func (p *parser) atOptionalOperand() bool {
	t := p.peek()
	return p.startsOperand(t) && (t.Kind != lexer.Name || !assigns(p.peekAt(1)))
}

// read = ("?" | "read" | "readln") places .
func (p *parser) readStatement() ast.Stmt {
	first := p.next()
	statement := &ast.Read{Word: first.Word}
	for _, item := range p.itemList(first.Word == lexer.Readln) {
		if item.Width != nil {
			p.errorAt(item.Width.Where(), "only output has a width", "")
		}
		statement.Targets = append(statement.Targets, item.Value)
	}
	statement.Span = p.since(first.Span)
	return statement
}

// write = ("!" | "print" | "out" | "write" | "writeln") items .
func (p *parser) writeStatement() ast.Stmt {
	first := p.next()
	items := p.itemList(first.Kind != lexer.Bang)
	return &ast.Write{At: at(p.since(first.Span)), Word: first.Word, Items: items}
}

// items = item { "," item } | "(" item { "," item } ")" .
func (p *parser) itemList(optional bool) []ast.Item {
	if optional && !p.atOptionalOperand() {
		return nil
	}
	if p.need().Kind != lexer.LeftParen {
		return p.moreItems(p.expression())
	}
	paren, from := p.next(), len(p.entry.Steps)
	p.open(paren, `")"`)
	var items []ast.Item
	if !optional || !p.at(lexer.RightParen) {
		items = p.moreItems(p.expression())
	}
	p.closeWithSign(lexer.RightParen)
	if len(items) != 1 || items[0].Width != nil {
		return items
	}
	// The parentheses may be just the start of an item, as in write (a + b) * c.
	grouped := &ast.Paren{At: at(p.since(paren.Span)), X: items[0].Value}
	x := p.expressionFrom(grouped, from)
	if x == ast.Expr(grouped) {
		x = grouped.X
	}
	return p.moreItems(x)
}

// item = expr [ ":" expr [ ":" expr ] ] .
func (p *parser) moreItems(first ast.Expr) []ast.Item {
	var items []ast.Item
	for item := (ast.Item{Value: first}); ; item = (ast.Item{Value: p.expression()}) {
		if p.accept(lexer.Colon) {
			item.Width = p.expression()
			if p.accept(lexer.Colon) {
				item.Decimals = p.expression()
			}
		}
		if items = append(items, item); !p.accept(lexer.Comma) {
			return items
		}
	}
}
