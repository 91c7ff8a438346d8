package parser

import (
	"fmt"

	"pl0i/internal/ast"
	"pl0i/lexer"
)

// call = [ "call" ] place .
func (p *parser) callStatement() ast.Stmt {
	first := p.next()
	call, bad := p.callee(first)
	if call == nil {
		return bad
	}
	return &ast.CallStmt{At: at(p.since(first.Span)), Call: call}
}

// post = "post" place [ "after" expr ] .
func (p *parser) postStatement() ast.Stmt {
	first := p.next()
	call, bad := p.callee(first)
	statement := &ast.Post{Call: call}
	if p.atSoft(lexer.After) && !continuesPlace(p.peekOnLine(1)) {
		p.next()
		statement.Delay = p.expression()
	}
	if call == nil {
		return bad
	}
	statement.Span = p.since(first.Span)
	return statement
}

// callee parses what follows the word "call" or "post". It returns the call, or
// else what is to stand for the statement.
func (p *parser) callee(word lexer.Token) (*ast.Call, *ast.BadStmt) {
	if t := p.need(); t.Kind != lexer.Name && t.Kind != lexer.LeftParen {
		p.expected(fmt.Sprintf("a procedure's name after %q", spelt(word)))
		return nil, &ast.BadStmt{At: at(word.Span)}
	}
	switch x := p.expression().(type) {
	case *ast.Name, *ast.Field:
		return callOf(x), nil
	case *ast.Call:
		return x, nil
	case *ast.BadExpr:
		return nil, &ast.BadStmt{At: x.At, Parts: x.Parts}
	default:
		p.errorAt(x.Where(), fmt.Sprintf("%q takes a procedure's name, not an expression", spelt(word)), "")
		return nil, &ast.BadStmt{At: at(x.Where())}
	}
}

// callWithoutWord returns the statement that x is with no "call" before it, or nil.
func (p *parser) callWithoutWord(x ast.Expr) ast.Stmt {
	switch x := x.(type) {
	case *ast.Call:
		if !p.at(lexer.Colon) {
			return &ast.CallStmt{At: x.At, Call: x}
		}
	case *ast.Inherited:
		return x
	case *ast.Name, *ast.Field:
		if call := callOf(x); (call.Receiver != nil || p.inMethod) && p.afterStatement() {
			return &ast.CallStmt{At: call.At, Call: call, Bare: true}
		}
	default:
	}
	return nil
}

// afterStatement reports whether the next token shows a statement to be over.
func (p *parser) afterStatement() bool {
	t := p.peek()
	if isEnd(t) {
		return !p.Typing || len(p.openers) == 0 // or else ":=" may yet be typed
	}
	return t.Kind == lexer.Semicolon || closingWords.has(t.Word) || p.atFinalDot() || t.First && p.atStatement()
}
