package parser

import (
	"pl0i/internal/ast"
	"pl0i/lexer"
)

// This file says where a word of the object forms acts as a keyword. Each does
// so only where a name would be an error, so no older program changes its meaning.

// spelt returns the keyword that t is spelt like, soft or not.
func spelt(t lexer.Token) lexer.Word { return max(t.Word, t.Soft) }

func (p *parser) atSoft(word lexer.Word) bool { return p.look(0).Soft == word }

// nextKeyword takes a token that is known to act as a keyword.
func (p *parser) nextKeyword() lexer.Token {
	t := p.next()
	t.Word = spelt(t)
	return t
}

// onThisLine returns the token n places ahead, or EndOfLine if it starts a line.
func (p *parser) onThisLine(n int) lexer.Token {
	if t := p.peekOnLine(n); !t.First {
		return t
	}
	return lexer.Token{Kind: lexer.EndOfLine}
}

// actsAsKeyword judges the soft word n places ahead, where a statement or a declaration starts.
func (p *parser) actsAsKeyword(n int) bool {
	switch t := p.peekAt(n); t.Soft {
	case lexer.Post:
		after := p.onThisLine(n + 1)
		return (after.Kind == lexer.Name && p.startsNewOperand(after) || p.atCastAt(n+1)) && !p.isDeclared(t)
	case lexer.Inherited:
		return p.inMethod && !continuesPlace(p.peekOnLine(n+1))
	case lexer.Constructor, lexer.Destructor:
		return p.peekOnLine(n+1).Kind == lexer.Name && p.peekOnLine(n+2).Kind == lexer.FieldDot && !p.peekOnLine(n+1).First
	case lexer.Operator:
		sign := p.onThisLine(n + 1)
		return (sign.Kind == lexer.Becomes || ast.Infix(sign) != ast.NoOp) && p.typedParametersAt(n+2)
	}
	return false
}

// atCastAt reports whether "(name as" stands n places ahead.
func (p *parser) atCastAt(n int) bool {
	return p.onThisLine(n).Kind == lexer.LeftParen && p.onThisLine(n+1).Kind == lexer.Name && p.onThisLine(n+2).Soft == lexer.As &&
		p.onThisLine(n+3).Kind == lexer.Name && p.onThisLine(n+4).Kind == lexer.RightParen && p.onThisLine(n+5).Kind == lexer.FieldDot
}

// typedParametersAt reports whether "(", names and ":" stand n places ahead.
func (p *parser) typedParametersAt(n int) bool {
	const mostNames = 8
	if p.onThisLine(n).Kind != lexer.LeftParen {
		return false
	}
	if p.onThisLine(n+1).Word == lexer.Var {
		n++
	}
	for range mostNames {
		if n += 2; p.onThisLine(n-1).Kind != lexer.Name {
			return false
		}
		if after := p.onThisLine(n).Kind; after != lexer.Comma {
			return after == lexer.Colon
		}
	}
	return false
}

// infix returns the operator that the next token is after an operand, or NoOp.
func (p *parser) infix() ast.Op {
	t := p.look(0)
	if t.Soft != lexer.Is && t.Soft != lexer.As {
		return ast.Infix(*t)
	}
	op := ast.Is
	if t.Soft == lexer.As {
		op = ast.As
	}
	if after := p.peekOnLine(1); isEnd(after) || after.Kind == lexer.Name && after.Word != lexer.Not {
		return op
	}
	return ast.NoOp
}

// atClass reports whether a class starts here, after the "=" of a type.
func (p *parser) atClass() bool {
	if t := p.need(); t.Soft != lexer.Class || !p.isDeclared(t) {
		return t.Soft == lexer.Class
	}
	after := p.peekOnLine(1)
	return after.Kind == lexer.Name || after.Word == lexer.End || after.Word == lexer.Procedure ||
		after.Kind == lexer.LeftParen && p.peekOnLine(4).Kind != lexer.Range
}

// atFieldName reports whether the word in hand, in a record or a class, names a field.
func (p *parser) atFieldName() bool {
	if !p.at(lexer.Name) {
		return false
	}
	after := p.peekAt(1).Kind
	return after == lexer.Colon || after == lexer.Comma
}
