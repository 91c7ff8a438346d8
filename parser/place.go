package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file holds the engine's moves for what binds tightest, and so never waits on the stack.
//
//	place = (name | "(" expr ")" | "inherited" name) { arguments | "[" expr { "," expr } "]" | "." name | "^" } .

func (p *parser) selectField() {
	p.next()
	record := p.topOperands(1)[0].Expr
	var result ast.Expr = &ast.BadExpr{At: at(record.Where())}
	if name := p.name("a field's name"); name != nil {
		result = &ast.Field{At: at(p.since(record.Where())), X: record, Name: name}
	}
	p.replaceOperands(ast.Select, ".", 1, result)
}

func (p *parser) dereference() {
	x := p.topOperands(1)[0].Expr
	_, literal := x.(*ast.Literal)
	if literal || p.atExponent() {
		t := p.peek()
		p.report(diag.Lexical, t.Span, source.Quote(t.Text)+" means nothing here in PL/0", "there is no power operator; multiply, or use sqr(x)")
		p.next()
		p.skipOperand()
		return
	}
	p.next()
	p.replaceOperands(ast.Select, "^", 1, &ast.Deref{At: at(p.since(x.Where())), X: x})
}

// atExponent reports whether a value follows the "^" in hand, as in x ^ 2.
func (p *parser) atExponent() bool {
	switch t := p.onThisLine(1); t.Kind {
	case lexer.Integer, lexer.Real, lexer.LeftParen:
		return true
	case lexer.Name:
		return spelt(t) == lexer.NoWord && !assigns(p.peekOnLine(2))
	}
	return false
}

// inherited takes that word, and the method's name if one follows, as one operand.
func (p *parser) inherited() ast.Expr {
	word := &ast.Inherited{At: at(p.next().Span)}
	if !p.at(lexer.Name) || !p.atOptionalOperand() {
		return word
	}
	name := p.name("a method's name")
	method := &ast.Field{At: at(p.since(word.Span)), X: word, Name: name}
	if p.at(lexer.LeftParen) {
		return method
	}
	return callOf(method)
}

// callOf returns the call, with no arguments, of what x names; or nil.
func callOf(x ast.Expr) *ast.Call {
	switch x := x.(type) {
	case *ast.Name:
		return &ast.Call{At: x.At, Name: x}
	case *ast.Field:
		return &ast.Call{At: x.At, Receiver: x.X, Name: x.Name}
	default:
		return nil
	}
}

// rightOperand returns x if it can stand on the right of o.
func (p *parser) rightOperand(o operator, x ast.Expr) ast.Expr {
	if o.op != ast.Is && o.op != ast.As {
		return x
	}
	switch x.(type) {
	case *ast.Name, *ast.BadExpr:
		return x
	default:
		hint := `to compare, write "="`
		if o.op == ast.As {
			hint = `put the cast in parentheses, as in "(s as TCircle).r"`
		}
		p.errorAt(x.Where(), source.Quote(o.text)+" takes only the name of a class on its right", hint)
		return &ast.BadExpr{At: at(x.Where())}
	}
}
