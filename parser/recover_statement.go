package parser

import (
	"cmp"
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

// notAStatement reports an expression that stands where a statement must. One
// that is hard upon a mistake is taken for the rest of that mistake.
func (p *parser) notAStatement(x ast.Expr, uponMistake bool) {
	if p.recoverAssignment(x) {
		return
	}
	p.quiet = p.quiet || uponMistake
	t := p.peek()
	name, isName := x.(*ast.Name)
	switch {
	case isName && isOneOf(p.last, closersElsewhere) && !p.isKnown(p.last):
		p.needlessCloser(p.last.Span)
	case isName && p.loneNameHint() != "":
		p.errorAt(name.Span, source.Quote(name.Text)+" is not a keyword", p.loneNameHint())
	case isEnd(t):
		p.expected(`":="`)
	case t.Kind == lexer.Colon:
		p.expected(`":="`).WithHint(`":=" is one sign, with no blank inside`)
	case isName && (t.Kind == lexer.Semicolon || t.Kind == lexer.Dot || closingWords.has(t.Word) || t.First):
		p.loneName(name)
	case isName && p.roleOf(name.Text) == aRoutine && p.startsOperand(t):
		p.bareArguments()
	case isName:
		d := p.expected(`":=" after ` + source.Quote(name.Text))
		if t.Kind == lexer.Comma {
			d.Hint = "assign to one variable at a time"
		}
	default:
		p.errorAt(x.Where(), "an expression is not a statement", `to print a value, write "!" before it`).WithCode(diag.NoStatement)
	}
}

// loneName reports a name that stands as a whole statement.
func (p *parser) loneName(name *ast.Name) {
	d, short := p.errorAt(name.Span, source.Quote(name.Text)+" alone is not a statement", "").WithCode(diag.NoStatement), source.Shorten(name.Text, 30)
	switch role := p.roleOf(name.Text); {
	case role == aRoutine:
		d.WithHint(fmt.Sprintf(`write "call %s" to run it`, short)).Propose(diag.Insert(name.Span.Start, "call "))
	case role == aValue:
		d.Hint = fmt.Sprintf(`write "! %s" to print it, "? %[1]s" to read it, or "%[1]s := …" to change it`, short)
	case p.isKnown(p.last):
		d.Hint = `a procedure is run with "call", and a value is printed with "!"`
	default:
		d.Hint = "it is no keyword, and nothing above declares it"
	}
}

// bareArguments reports the argument in hand, which follows a routine's name with no "(".
func (p *parser) bareArguments() {
	p.errorAt(p.peek().Span, fmt.Sprintf("the arguments of %s need parentheses", source.Quote(p.last.Text)),
		fmt.Sprintf(`write "%s(…)"`, source.Shorten(p.last.Text, 30)))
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
	return called || hasParameters || b != nil && b.Forms != nil && !p.isDeclared(p.last) && p.roleOf(p.last.Text) == unseen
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

// What follows words the mistakes in the head of an "if", a loop or a "case".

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
