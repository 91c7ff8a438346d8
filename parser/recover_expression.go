package parser

import (
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file words the mistakes in expressions, and puts the two stacks in a
// state from which the engine can go on to the expression's real end.

func (p *parser) missingOperand() {
	p.keepWholeOperands()
	p.expected("a value").WithHint(p.operandHint())
}

// operandHint explains the token that stands where a value must.
func (p *parser) operandHint() string {
	t, previous := p.peek(), p.last
	switch joined := previous.Text + t.Text; {
	case t.Kind == lexer.Bang:
		return `"!" prints; for negation, write "not"`
	case joined == "=:":
		return `the sign that assigns is ":="`
	case joined == "<=" || joined == ">=" || joined == "<>":
		return fmt.Sprintf("%q is one sign, with no blank inside", joined)
	case joined == "*/":
		return `no comment is open for this "*/" to close`
	case t.Kind == lexer.Dot && p.peekOnLine(1).Kind == lexer.Integer:
		return `a real starts with a digit, as in "0.5"`
	case t.Word == lexer.Call && !t.First:
		return `in an expression a function needs no "call", as in "x := f(1)"`
	case p.afterComment(p.anyBrace):
		return `braces make a comment in PL/0; group with "(" and ")"`
	case t.Kind == lexer.Caret:
		return `"^" comes after a pointer, as in "p^"`
	case t.Kind == lexer.LeftBracket:
		return `an array gets its values one by one, as in "a[1] := 5"`
	case p.afterDoubledSign():
		return `"x++" and "x--" are statements, and have no value`
	case t.Kind == lexer.Reserved && !t.First && !statementWords.has(t.Word):
		return fmt.Sprintf("a value is missing before %q", t.Text)
	case ast.Infix(t) != ast.NoOp && ast.Infix(previous) != ast.NoOp:
		return "two operators need a value between them"
	case ast.Infix(previous) != ast.NoOp:
		return fmt.Sprintf("%q needs a value on its right", previous.Text)
	}
	return ""
}

// keepWholeOperands notes what can be judged of an expression that is still being typed.
func (p *parser) keepWholeOperands() {
	if !p.Typing || !p.atEnd() || p.whole != nil {
		return
	}
	callees := map[int]bool{}
	for _, o := range p.operators {
		if o.priority == bracket && o.arity == 1 {
			callees[o.base] = true
		}
	}
	p.whole = []ast.Expr{}
	for i, o := range p.operands {
		if !callees[i] {
			p.whole = append(p.whole, o.Expr)
		}
	}
}

// recoverExpression handles a token that cannot follow an operand here.
func (p *parser) recoverExpression() {
	const listingHint = `some 1976 listings print "[" for "<=" and "]" for ">="; write "<=" or ">="`
	t := p.peek()
	switch {
	case p.brackets == 0:
		p.errorAt(t.Span, `this "]" closes nothing`, listingHint)
		p.next()
		if p.startsOperand(p.peekOnLine(0)) {
			p.skipOperand()
		}
		return
	case p.bracketLapses():
		if o := p.openers[len(p.openers)-1]; o.Kind == lexer.LeftBracket && (t.Word == lexer.Then || t.Word == lexer.Do) {
			p.errorAt(o.Span, `this "[" is not closed`, listingHint)
		}
		p.keepWholeOperands()
		p.missingCloser()
	case t.Kind == lexer.RightParen || t.Kind == lexer.RightBracket:
		p.missingCloser()
		p.next()
	case p.startsOperand(t):
		p.expected("an operator or " + p.openers[len(p.openers)-1].closer).WithHint(foreignOperatorHint(t))
		p.skipOperand()
		return
	default:
		p.missingCloser()
		p.next()
		return
	}
	p.applyDownTo(disjunction)
	p.closeBracket()
}

// skipOperand goes on as if an operator stood before the next operand.
func (p *parser) skipOperand() {
	p.applyDownTo(disjunction)
	p.operators = append(p.operators, operator{op: ast.Or, priority: disjunction, arity: 2})
	p.readOperand()
}

// bracketLapses reports whether the next token shows an open bracket to have been forgotten.
func (p *parser) bracketLapses() bool {
	t := p.peek()
	return isEnd(t) || t.Kind == lexer.Semicolon || assigns(t) || p.atFinalDot() || p.atStatement() ||
		t.Kind == lexer.Reserved && t.Word != lexer.Odd || closingWords.has(p.keyword())
}

// missingCloser reports that the innermost opener is not closed where it should be.
func (p *parser) missingCloser() {
	o := p.openers[len(p.openers)-1]
	p.expected(o.closer).WithNote(fmt.Sprintf("to close this %s", source.Quote(o.Text)), p.entry.Source, o.Span)
}

// closeWithSign ends a bracket that is no part of an expression.
func (p *parser) closeWithSign(closer lexer.Kind) {
	if !p.at(closer) {
		if p.startsOperand(p.peek()) && !p.bracketLapses() {
			p.expected(`"," or ` + p.openers[len(p.openers)-1].closer)
		}
		p.missingCloser()
		for !p.at(closer) && !p.bracketLapses() {
			p.next()
		}
	}
	p.accept(closer)
	p.close()
}

// closerOnLine reports whether a ")" comes on this line before any "(".
func (p *parser) closerOnLine() bool {
	for n := 0; n < 40 && (n == 0 || !isEnd(p.onThisLine(n))); n++ {
		if kind := p.peekAt(n).Kind; kind == lexer.LeftParen || kind == lexer.RightParen {
			return kind == lexer.RightParen
		}
	}
	return false
}
