package parser

import (
	"pl0i/internal/ast"
	"pl0i/lexer"
)

// This file is the two-stack engine, the only parser of expressions. Operands
// wait on one stack and operators on the other. An operator first applies those
// of the same or a higher priority, and then waits in its turn. Each token is
// pushed once and popped once, so the time is linear and nothing recurses.

type priority uint8

const (
	bracket priority = iota // lowest, so that nothing is applied across one
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	tightSign // a sign straight after "*" takes only the next factor
)

var priorities = [...]priority{
	ast.Or:  disjunction,
	ast.And: conjunction,
	ast.Not: negation,

	ast.Equal: comparison, ast.NotEqual: comparison, ast.Odd: comparison, ast.Is: comparison,
	ast.Less: comparison, ast.LessEqual: comparison, ast.Greater: comparison, ast.GreaterEqual: comparison,

	ast.Add: sum, ast.Subtract: sum, ast.Negate: sum, ast.Identity: sum,

	ast.Multiply: product, ast.Divide: product, ast.Div: product, ast.Mod: product, ast.As: product,
}

// Priority returns how tightly op binds, from 1 for "or".
func Priority(op ast.Op) int { return int(priorities[op]) }

func (p *parser) expression() ast.Expr {
	p.readOperand()
	return p.restOfExpression()
}

// restOfExpression runs the engine from just after an operand.
func (p *parser) restOfExpression() ast.Expr {
	for {
		t := p.peek()
		switch op := p.infix(); {
		case op != ast.NoOp && !p.endsExpression(op):
			p.applyDownTo(priorities[op])
			p.pushOperator(operator{op: op, priority: priorities[op], arity: 2})
			p.readOperand()
		case p.atSubscriptOrArguments():
			p.openBracket(1)
			if !p.at(lexer.RightParen) || t.Kind != lexer.LeftParen {
				p.readOperand()
			}
		case t.Kind == lexer.FieldDot:
			p.selectField()
		case t.Kind == lexer.Caret:
			p.dereference()
		case p.brackets == 0 && t.Kind != lexer.RightBracket || p.brackets == 0 && p.inBounds:
			p.applyDownTo(disjunction)
			return p.result()
		case t.Kind == lexer.Comma && p.inList():
			p.applyDownTo(disjunction)
			p.next()
			p.readOperand()
		case p.atClosingBracket():
			p.applyDownTo(disjunction)
			p.closeBracket()
		default:
			p.recoverExpression()
		}
	}
}

// readOperand pushes the signs and parentheses before an operand, and then it.
func (p *parser) readOperand() {
	for {
		t := p.need()
		switch op := p.prefixOp(t); {
		case op != ast.NoOp:
			level := priorities[op]
			if level == sum && p.topPriority() >= product {
				level = tightSign
			}
			p.pushOperator(operator{op: op, priority: level, arity: 1})
		case t.Kind == lexer.LeftParen:
			p.openBracket(0)
		default:
			p.pushOperand()
			return
		}
	}
}

// applyDownTo applies the waiting operators of priority lowest or higher.
func (p *parser) applyDownTo(lowest priority) {
	for p.topPriority() >= lowest {
		o := p.popOperator()
		operands := p.topOperands(o.arity)
		last := operands[o.arity-1].Expr
		var result ast.Expr
		if o.arity == 1 {
			result = &ast.Unary{At: at(o.span.To(last.Where())), Op: o.op, X: last}
		} else {
			left := operands[0].Expr
			result = &ast.Binary{At: at(left.Where().To(last.Where())), Op: o.op, OpSpan: o.span, Left: left, Right: p.rightOperand(o, last)}
		}
		p.replaceOperands(ast.Apply, o.text, o.arity, result)
	}
}
