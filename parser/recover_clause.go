package parser

import (
	"cmp"
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file words the mistakes in the head of an "if", a loop or a "case".

// endClause takes the "then", "do" or "of" that ends the innermost clause.
func (p *parser) endClause(closer lexer.Word) {
	p.recoverKeyword(wordSet(closer))
	if !p.atWord(closer) {
		p.missingClauseEnd(closer)
		for n := p.distanceTo(closer); n > 0; n-- {
			p.skip()
		}
		for !p.atWord(closer) && !p.endsBrokenClause() {
			p.skip()
		}
	}
	if p.atWord(closer) {
		p.next()
	}
	p.close()
}

// distanceTo returns how many tokens lie before the closer of the clause in
// hand, or 0 if that is not on this line or another statement may own it.
func (p *parser) distanceTo(closer lexer.Word) int {
	const farthest = 40
	for n := range farthest {
		switch t := p.peekOnLine(n); {
		case t.Word == closer:
			return n
		case isEnd(t), t.First && n > 0, wordSet(lexer.If, lexer.While, lexer.For, lexer.Case, lexer.Begin, lexer.End).has(t.Word):
			return 0
		}
	}
	return 0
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
	case p.afterBraces() && (!isEnd(t) || !p.Typing):
		p.proposeBlock(p.errorAt(p.brace, "", blockHint).Expect(what, `"{"`), closer.String())
	case t.Kind == lexer.Becomes:
		p.errorAt(t.Span, `":=" assigns, and cannot stand in a condition`, `to compare, write "="`).Propose(diag.Replace(t.Span, "="))
	case opener.Word == lexer.For && isOneOf(t, "step by"):
		p.expected(what).WithHint(`"for" counts in ones, with "to" or "downto"; for any other step, use "while"`)
	case t.First && p.entry.Program:
		p.errorAt(p.last.Span.After(), "missing "+what+" at the end of this line", clauseHint(opener.Word)).Propose(diag.Insert(p.last.Span.End, " "+closer.String()))
	default:
		p.expected(what).WithHint(cmp.Or(p.conditionHint(), clauseHint(opener.Word)))
	}
}

func clauseHint(word lexer.Word) string {
	switch word {
	case lexer.If:
		return `the statement reads "if x > 0 then …"`
	case lexer.While:
		return `the loop reads "while x > 0 do …"`
	case lexer.For:
		return forHint
	}
	return `the statement reads "case x of 1: …; 2: … end"`
}

// recoverHead reads the statement whose condition is x, and whose "if" or "while" is lost.
func (p *parser) recoverHead(x ast.Expr) ast.Stmt {
	word, lost := p.peek(), lexer.If
	if word.Word == lexer.Do {
		lost = lexer.While
	}
	start := x.Where().Start
	p.errorAt(x.Where(), fmt.Sprintf("missing %q before this condition", lost), clauseHint(lost)).
		Propose(p.respell(source.Span{Start: start, End: start}, lost.String()+" "))
	p.next()
	p.statement()
	if lost == lexer.If && p.acceptElse() {
		p.statement()
	}
	return &ast.BadStmt{At: at(x.Where())}
}
