package parser

import (
	"pl0i/internal/ast"
	"pl0i/lexer"
)

// routine = header ( block | "forward" ) ";" .
func (p *parser) routine() {
	first, outer, topmost := p.next(), p.block, p.inConversation()
	decl := &ast.RoutineDecl{Word: first.Word, Function: first.Word == lexer.Function}
	p.open(first, "body")
	decl.Name = p.declaredName("a name for the " + first.Word.String())
	if name := p.last; name.Word != lexer.NoWord && p.at(lexer.LeftParen) && p.peekAt(1).Kind != lexer.RightParen {
		p.shadows.takingArguments |= wordSet(name.Word)
	}
	outerShadows := p.shadows
	p.descend()
	p.header(decl)
	decl.Header = p.since(first.Span)
	braced := p.endHeader(decl)

	closed := true // by a word of its own, so that the entry can end without a ";"
	if braced {
		decl.Body = &ast.Block{}
	} else if t := p.peek(); t.Word == lexer.Forward && !continuesPlace(p.peekOnLine(1)) {
		p.next()
	} else {
		decl.Body = &ast.Block{}
		p.block = decl.Body
		switch p.blockBody().(type) {
		case *ast.Compound, *ast.Case:
		default:
			closed = false
		}
	}
	p.ascend()
	p.close()
	p.block, p.shadows, decl.Span = outer, outerShadows, p.since(first.Span)
	if decl.Name == nil {
		outer.Damaged = true
	} else {
		outer.Items = append(outer.Items, decl)
	}
	if topmost && !closed && isEnd(p.need()) {
		p.entry.Unfinished, p.entry.LacksSemicolon = p.Typing, true
		return
	}
	if !braced {
		p.endRoutine()
	}
}

// header     = ("procedure" | "function") name [ parameters ] [ ":" type ] ";" .
// parameters = "(" [ group { ";" group } ] ")" .
// group      = [ "var" ] name { "," name } [ ":" type ] .
func (p *parser) header(decl *ast.RoutineDecl) {
	faults := p.faults
	if p.at(lexer.LeftParen) {
		p.open(p.next(), `")"`)
		for more := !p.at(lexer.RightParen); more; more = p.accept(lexer.Semicolon) || p.recoverGroupSeparator() {
			first, byRef := p.peek(), p.atWord(lexer.Var)
			if byRef {
				p.next()
			}
			group := &ast.VarDecl{Names: p.names("a name for the parameter", true), ByRef: byRef}
			if p.accept(lexer.Colon) {
				group.Type = p.soundType(faults)
			}
			group.Span = p.since(first.Span)
			decl.Params = append(decl.Params, group)
		}
		p.closeWithSign(lexer.RightParen)
	}
	if p.at(lexer.Colon) && (decl.Function || p.atResultType()) {
		if !decl.Function {
			p.errorAt(p.peek().Span, "a procedure has no result type", `write "function" for one that gives a value`)
		}
		p.next()
		decl.Result = p.soundType(faults)
	}
	decl.BadHeader = p.faults != faults || !p.at(lexer.Semicolon) && !p.peek().First && !p.atBareBody(decl)
	if decl.BadHeader && !p.entry.Unfinished {
		p.misshapen = true
		doubtTypes(decl.Params)
		decl.Result = &ast.BadExpr{At: at(p.last.Span)}
	}
}
