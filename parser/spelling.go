package parser

import (
	"strings"

	"pl0i/internal/ast"
	"pl0i/lexer"
)

// This file says what each token means where. It holds the courses' spellings,
// and tells a keyword that is not reserved from a name that is spelt like it.

var updateSigns = [lexer.Caret + 1]ast.Op{
	lexer.PlusBecomes: ast.Add, lexer.MinusBecomes: ast.Subtract,
	lexer.TimesBecomes: ast.Multiply, lexer.SlashBecomes: ast.Divide,
}

var (
	readWords  = wordSet(lexer.Read, lexer.Readln)
	writeWords = wordSet(lexer.Print, lexer.Out, lexer.Write, lexer.Writeln)

	statementWords = readWords | writeWords | wordSet(lexer.Call, lexer.Begin, lexer.If, lexer.While,
		lexer.Repeat, lexer.For, lexer.Case, lexer.Return, lexer.Break, lexer.Continue, lexer.Skip, lexer.Post)
	routineWords     = wordSet(lexer.Procedure, lexer.Function, lexer.Constructor, lexer.Destructor, lexer.Operator)
	declarationWords = routineWords | wordSet(lexer.Const, lexer.Var, lexer.Type, lexer.Int)
	// bodyWords come before a statement that belongs to another.
	bodyWords = wordSet(lexer.Then, lexer.Do, lexer.Else)
	// closingWords may follow a statement.
	closingWords = wordSet(lexer.End, lexer.Else, lexer.Fi, lexer.Until)
)

type words uint64

const _ = words(1) << lexer.After // the last keyword has a bit

func wordSet(members ...lexer.Word) (set words) {
	for _, w := range members {
		set |= 1 << w
	}
	return set
}

func (s words) has(w lexer.Word) bool { return s&(1<<w) != 0 }

func (p *parser) prefixOp(t lexer.Token) ast.Op {
	switch {
	case t.Kind == lexer.Minus:
		return ast.Negate
	case t.Kind == lexer.Plus:
		return ast.Identity
	case t.Word == lexer.Odd:
		return ast.Odd
	case t.Word == lexer.Not && (!p.isDeclared(t) || p.startsNewOperand(p.peekAt(1))):
		return ast.Not
	}
	return ast.NoOp
}

func (p *parser) startsOperand(t lexer.Token) bool {
	switch t.Kind {
	case lexer.Name:
		return !closingWords.has(t.Word) && ast.Infix(t) == ast.NoOp || p.isDeclared(t)
	case lexer.Integer, lexer.Real, lexer.String, lexer.Bad, lexer.LeftParen, lexer.Plus, lexer.Minus:
		return true
	}
	return t.Word == lexer.Odd
}

// startsNewOperand reports whether t starts an operand and could not as well
// go on from a name before it.
func (p *parser) startsNewOperand(t lexer.Token) bool {
	return p.startsOperand(t) && ast.Infix(t) == ast.NoOp && t.Kind != lexer.LeftParen
}

func assigns(t lexer.Token) bool { return t.Kind == lexer.Becomes || updateSigns[t.Kind] != ast.NoOp }

// continuesPlace reports whether t shows the word before it to be a variable.
func continuesPlace(t lexer.Token) bool {
	return assigns(t) || t.Kind == lexer.LeftBracket || t.Kind == lexer.FieldDot || t.Kind == lexer.Caret
}

// incrementAt reports whether "++" or "--" stands n tokens ahead. With an
// operand after them they are two signs, as in a--b.
func (p *parser) incrementAt(n int) bool {
	first := p.peekAt(n)
	if first.Kind != lexer.Plus && first.Kind != lexer.Minus {
		return false
	}
	second := p.peekAt(n + 1)
	return second.Kind == first.Kind && second.Span.Start == first.Span.End && !p.startsOperand(p.peekAt(n+2))
}

// endsExpression reports whether the sign of op belongs to what comes after the
// expression: it is half of the "++" in "x++", or the "=" in "const d: 0..9 = 5".
func (p *parser) endsExpression(op ast.Op) bool {
	return p.startsStatement && len(p.operators) == 0 && p.incrementAt(0) || p.inRangeType && p.brackets == 0 && op == ast.Equal
}

// keywordAt returns the keyword that the token n places ahead is, given that
// it stands where a statement starts or ends.
func (p *parser) keywordAt(n int) lexer.Word {
	t := p.peekAt(n)
	if t.Soft != lexer.NoWord && p.actsAsKeyword(n) {
		return t.Soft
	}
	if t.Kind != lexer.Name || t.Word == lexer.NoWord {
		return t.Word
	}
	after := p.peekAt(n + 1)
	declared, takesArguments := p.lookUp(t)
	switch {
	case continuesPlace(after), declared && p.incrementAt(n+1):
		return lexer.NoWord
	case after.Kind == lexer.LeftParen:
		if takesArguments || declared && p.peekAt(n+2).Kind == lexer.RightParen {
			return lexer.NoWord
		}
	case declared && p.inConversation() && !p.startsNewOperand(after) && after.Kind != lexer.Reserved:
		return lexer.NoWord // the user asks for the variable's value
	}
	return t.Word
}

func (p *parser) keyword() lexer.Word { return p.keywordAt(0) }

func (p *parser) atDeclaration() bool {
	return declarationWords.has(p.keyword()) && p.introducesName()
}

func (p *parser) atProgramHeader() bool {
	return p.keyword() == lexer.Program && p.peekAt(1).Kind == lexer.Name
}

// atBareBody reports whether a function's body follows its parameters with no
// ";" between them, as it does in the PL/0' of Japanese courses.
func (p *parser) atBareBody(decl *ast.RoutineDecl) bool {
	return decl.Function && p.last.Kind == lexer.RightParen && (p.atWord(lexer.Begin) || p.atDeclaration())
}

func (p *parser) introducesName() bool {
	if p.at(lexer.Reserved) || p.atSoft(lexer.Operator) {
		return true
	}
	after := p.peekAt(1)
	return after.Kind == lexer.Name || isEnd(after)
}

// atStatement reports whether a statement plainly starts here.
func (p *parser) atStatement() bool {
	switch t := p.peek(); {
	case t.Kind == lexer.Question || t.Kind == lexer.Bang || statementWords.has(p.keyword()) || p.keyword() == lexer.Inherited:
		return true
	case t.Kind == lexer.Name && !closingWords.has(p.keyword()):
		after := p.peekAt(1)
		return assigns(after) || t.First && (continuesPlace(after) || after.Kind == lexer.LeftParen || p.incrementAt(1))
	}
	return false
}

// shadows holds the keywords that a name in scope is spelt like.
type shadows struct{ declared, takingArguments words }

// declare notes a name whose token was just taken.
func (p *parser) declare(t lexer.Token) {
	if word := spelt(t); word != lexer.NoWord {
		p.shadows.declared |= wordSet(word)
		p.shadows.takingArguments &^= wordSet(word)
	}
	p.see(t.Text, aValue)
	if p.inConversation() {
		if p.fresh == nil {
			p.fresh = map[string]bool{}
		}
		p.fresh[t.Text] = true
	}
}

// A role is what the parser knows of a name, which serves only to word mistakes.
type role uint8

const (
	unseen role = iota
	aValue
	aRoutine
	aRoutineWithParameters
)

// see notes a name that means something somewhere, and so is no misspelt keyword.
func (p *parser) see(name string, as role) {
	if p.seen == nil {
		p.seen = map[string]role{}
	}
	p.seen[strings.ToLower(name)] = as
}

func (p *parser) roleOf(name string) role { return p.seen[strings.ToLower(name)] }

func (p *parser) lookUp(t lexer.Token) (declared, takesArguments bool) {
	if p.shadows.declared.has(spelt(t)) {
		return true, p.shadows.takingArguments.has(t.Word)
	}
	if p.Declared == nil || p.fresh[t.Text] {
		return p.fresh[t.Text], false
	}
	return p.Declared(t.Text)
}

func (p *parser) isDeclared(t lexer.Token) bool {
	declared, _ := p.lookUp(t)
	return declared
}
