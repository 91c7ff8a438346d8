package parser

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
)

// This file words the mistakes in statements, and finds where to go on.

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

func (p *parser) expectBecomes(hint string) bool {
	if p.at(lexer.Equal) {
		p.errorAt(p.peek().Span, `"=" compares; it does not assign`, `write ":=" to assign`).Propose(diag.Replace(p.peek().Span, ":="))
	} else if !p.at(lexer.Becomes) {
		p.expected(`":="`).WithHint(hint)
		return false
	}
	p.next()
	return true
}

// closersElsewhere end an "if" or a loop in other languages.
const closersElsewhere = "endif endwhile endfor wend od done"

func (p *parser) needlessCloser(span source.Span) {
	p.errorAt(span, source.Quote(p.entry.Source.Slice(span))+" is not a keyword", `a statement needs no closing word; group several with "begin … end"`).
		Propose(diag.Replace(source.Span{Start: len(strings.TrimRight(p.entry.Source.Slice(source.Span{End: span.Start}), " \t\n")), End: span.End}, "")).Propose(diag.Replace(span, "end"))
}

// missingSemicolon blames the end of the line before, if the next token starts a line.
func (p *parser) missingSemicolon() {
	t, cure := p.peek(), diag.Insert(p.last.Span.End, ";")
	if !t.First {
		p.errorAt(t.Span, `missing ";" before `+source.Quote(t.Text), "").Propose(cure)
		return
	}
	p.errorAt(p.last.Span.After(), `missing ";" at the end of this line`, "").Propose(cure)
}

// lostSeparator handles a token that cannot follow the statement before it. It
// moves to where a statement may start, and returns what to keep of that statement.
func (p *parser) lostSeparator(before ast.Stmt) ast.Stmt {
	empty, faults := isNothing(before), p.faults
	if !empty && p.peek().First {
		p.recoverKeyword(statementWords)
	}
	switch {
	case p.atDeclaration() && (p.depth > 0 || empty):
		p.errorAt(p.peek().Span, "a declaration cannot stand among statements", `move it above "begin"`).WithCode(diag.LateDeclaration)
		p.declaration()
		return before
	case p.faults != faults && p.atStatement():
		return before
	case isOneOf(p.peek(), closersElsewhere) && !p.isKnown(p.peek()):
		p.needlessCloser(p.peek().Span)
		p.next()
		return before
	case p.at(lexer.Question) && !p.peek().First && p.peekOnLine(2).Kind == lexer.Colon:
		p.errorAt(p.peek().Span, `"?" reads a value; it does not choose one`, `write "if … then … else …"`)
	case !empty && (p.atStatement() || p.atDeclaration() || p.peek().First && p.at(lexer.Name) && !closingWords.has(p.keyword())):
		p.missingSemicolon()
		return before
	default:
		p.strayToken(before)
	}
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
		taken := p.taken
		if p.atStatement() {
			p.statement()
		}
		p.moveOn(taken)
	}
	return &ast.BadStmt{At: at(before.Where())}
}

func (p *parser) strayToken(before ast.Stmt) {
	startsStatement := isNothing(before) || bodyWords.has(p.last.Word)
	if n := len(p.openers); n > 0 && p.lastFault > p.openers[n-1].Span.Start && (p.atWord(lexer.Else) || p.atWord(lexer.Until)) {
		p.quiet = true // that mistake may have cost it its "if" or "repeat"
	}
	switch t := p.peek(); {
	case t.Fault != nil:
		p.reportFault(t)
	case t.Kind == lexer.RightParen:
		p.errorAt(t.Span, `this ")" closes nothing`, `remove it, or add the "(" that it was meant for`)
	case t.Word == lexer.End:
		p.errorAt(t.Span, fmt.Sprintf("this %q closes nothing", t.Text), `either a "begin" is missing above, or it is one too many`)
	case t.Word == lexer.Until:
		p.errorAt(t.Span, fmt.Sprintf("this %q closes nothing", t.Text), `the loop reads "repeat … until x > 0"`)
	case t.Word == lexer.Else && len(p.openers) > 0 && p.openers[len(p.openers)-1].after == lexer.Then:
		o := p.openers[len(p.openers)-1]
		p.errorAt(t.Span, `missing "end" before "else"`, `close the "begin" of "then" first, as in "if … then begin … end else …"`).
			WithNote(`this "begin" is still open`, p.entry.Source, o.Span).
			Propose(diag.Insert(t.Span.Start, "end ")).Propose(diag.Insert(t.Span.Start, "end "), diag.Insert(t.Span.End, " begin"))
	case t.Word == lexer.Else && p.Typing && p.inConversation():
		p.errorAt(t.Span, `this "else" has no "if"`, `an "if" runs as soon as it is complete; keep "else" on its line, or put both inside "begin … end"`)
	case t.Word == lexer.Else && t.First && p.inConversation():
		p.errorAt(t.Span, `this "else" has no "if"`, `an entry ends at ";"; leave that out before "else", or put both inside "begin … end"`)
	case t.Word == lexer.Else || t.Word == lexer.Fi:
		p.errorAt(t.Span, fmt.Sprintf(`this %q has no "if"`, t.Text), `"then" takes one statement; put several between "begin" and "end"`)
	case startsStatement && t.Word == lexer.Do:
		p.expected("a statement").WithHint(`a loop that tests at its end reads "repeat … until x > 0"`)
	case startsStatement:
		p.expected("a statement")
	case t.Kind == lexer.Colon && p.peekOnLine(1).Kind == lexer.Equal:
		p.expected(`":="`).WithHint(`":=" is one sign, with no blank inside`)
	case p.startsOperand(t) && p.last.Kind == lexer.Name && p.takesArguments(before):
		p.bareArguments()
	case p.startsOperand(t):
		p.expected(`an operator or ";"`).WithHint(p.strayHint(before))
	default:
		p.expected(`";"`).WithHint(p.strayHint(before))
	}
}

// takesArguments reports whether the name that ends before is that of a routine.
func (p *parser) takesArguments(before ast.Stmt) bool {
	_, called := before.(*ast.CallStmt)
	_, hasParameters := p.lookUp(p.last)
	b := builtin.Find(p.last.Text)
	return called || hasParameters || p.roleOf(p.last.Text) == aRoutineWithParameters || b != nil && b.Forms != nil && !p.isDeclared(p.last) && p.roleOf(p.last.Text) == unseen
}

// skipToStatement drops the token in hand and what follows it, up to a place
// where a statement starts or ends.
func (p *parser) skipToStatement() {
	for {
		if t := p.peek(); p.startsOperand(t) && t.Word == lexer.NoWord {
			p.expression() // so that its brackets and last operator keep the entry open
		} else if t = p.next(); bodyWords.has(t.Word) || assigns(t) {
			p.need()
		} else if t.Kind == lexer.Comma && p.peekAt(1).Kind == lexer.LeftParen && p.startsOperand(p.peek()) {
			continue // a call that goes on with a list is no statement, even first on its line
		}
		p.quiet, p.clean, p.boundary = true, 0, false
		if p.atEnd() || p.at(lexer.Semicolon) || p.atFinalDot() || p.atStatement() || p.atDeclaration() ||
			len(p.openers) > 0 && p.atEndOfStatements() {
			return
		}
	}
}

// textAfterProgram handles a main statement that ends before the final dot.
func (p *parser) textAfterProgram(main ast.Stmt) {
	p.quiet = p.quiet || p.misshapen
	switch t := p.peek(); {
	case isEnd(t):
		p.errorAt(p.last.Span.After(), `missing the program's final "."`, "").WithCode(diag.FinalDot)
	case t.Kind == lexer.Dot:
		p.errorAt(p.peekAt(1).Span, `this text comes after the program's final "."`, "").WithCode(diag.FinalDot)
	case t.Kind == lexer.Semicolon && p.peekAt(1).Kind == lexer.Dot:
		p.errorAt(t.Span, `no ";" stands before the final "."`, "remove it").WithCode(diag.FinalDot)
	case routineWords.has(p.keyword()) || t.Kind == lexer.Semicolon && routineWords.has(p.keywordAt(1)):
		p.accept(lexer.Semicolon)
		p.errorAt(p.peek().Span, fmt.Sprintf("this %s comes after the main block", p.keyword()), `move it above the main block, which is last and ends with "."`).WithCode(diag.FinalDot)
	case t.Kind == lexer.Semicolon || p.atStatement():
		d := p.expected(`the final "."`).WithCode(diag.FinalDot).WithHint(`a program has one main statement; put several between "begin" and "end"`)
		_, compound := main.(*ast.Compound)
		if blanks, first := p.ownMargin(main.Where().Start); first && !compound {
			d.Propose(diag.Insert(main.Where().Start-len(blanks), "begin\n"), diag.Insert(max(0, strings.LastIndexByte(p.entry.Source.Content, '.')), "\nend"))
		}
	default:
		p.strayToken(nil)
	}
	p.block.Damaged, p.silenced = true, true
	for !p.atEnd() {
		p.next()
	}
}

// routineMayFollow reports whether a routine's header among statements shows
// that an "end" is missing. At the top of an entry it is taken as misplaced
// instead, so that the rest of the broken entry does not run.
func (p *parser) routineMayFollow() bool { return p.entry.Program || p.block != &p.entry.Block }

// dotIsStray reports whether a dot that ends a line among open statements is a
// slip, as in "x := 1.", and not the end of a program that lacks an "end".
func (p *parser) dotIsStray() bool {
	if p.entry.Program || p.last.Word == lexer.End || p.peek().First {
		return false
	}
	next, _ := p.startOfNextLine()
	return next.Text != ""
}
