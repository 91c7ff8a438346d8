package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// routine = header ";" [ "overload" ";" ] ( block | "forward" ) ";" .
func (p *parser) routine() {
	first, outer, topmost := p.nextKeyword(), p.block, p.inConversation()
	decl := &ast.RoutineDecl{Word: first.Word, Function: first.Word == lexer.Function}
	p.open(first, "body")
	p.routineName(decl, first)
	outerShadows, inMethod, returnsValue := p.shadows, p.inMethod, p.returnsValue
	p.descend()
	p.header(decl, first.Span)
	decl.Header = p.since(first.Span)
	braced := p.endHeader(decl)
	if !braced {
		p.bodyMarks(decl)
	}
	p.inMethod, p.returnsValue = inMethod || decl.Class != nil, false

	closed := true // by a word of its own, so that the entry can end without a ";"
	if braced {
		decl.Body = &ast.Block{}
	} else if t := p.peek(); t.Word == lexer.Forward && !continuesPlace(p.peekOnLine(1)) {
		p.next()
	} else {
		decl.Body = &ast.Block{}
		p.block = decl.Body
		switch body := p.blockBody().(type) {
		case *ast.Compound, *ast.Case:
		default:
			closed = false
			p.noteLooseBody(first, body)
		}
	}
	if p.returnsValue && decl.Word == lexer.Procedure && decl.Class == nil {
		decl.Function = true // some courses have no other word for one
	}
	p.ascend()
	p.close()
	p.inMethod, p.returnsValue = inMethod, returnsValue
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

// routineName parses what stands between the word first and the parameters.
func (p *parser) routineName(decl *ast.RoutineDecl, first lexer.Token) {
	if first.Word == lexer.Operator {
		p.operatorSign(decl, first)
		return
	}
	if decl.Name = p.name("a name for the " + first.Word.String()); decl.Name == nil {
		return
	}
	name := p.last
	if p.accept(lexer.FieldDot) {
		decl.Class, decl.Name = decl.Name, p.name("a name for the method")
		return
	}
	p.declare(name)
	p.see(name.Text, aRoutine)
	if p.at(lexer.LeftParen) && p.peekAt(1).Kind != lexer.RightParen {
		p.see(name.Text, aRoutineWithParameters)
		p.shadows.takingArguments |= wordSet(name.Word) &^ wordSet(lexer.NoWord)
	}
	if !decl.Function && decl.Word != lexer.Procedure {
		p.expected(`"." and the method's name`)
	}
}

// sign = "+" | "-" | "*" | "/" | "div" | "mod" | "=" | "<>" | "<" | "<=" | ">" | ">=" | ":=" .
func (p *parser) operatorSign(decl *ast.RoutineDecl, first lexer.Token) {
	decl.Function, decl.Overload, decl.Op = true, true, ast.Infix(p.peek())
	if p.at(lexer.Becomes) {
		decl.Op = ast.Convert
	}
	if decl.Op == ast.NoOp || decl.Op == ast.And || decl.Op == ast.Or {
		p.expected("the sign of an operator").WithHint("the signs are + - * / div mod = <> < <= > >= and :=")
		p.next()
		return
	}
	p.next()
	decl.Name = &ast.Name{At: at(p.since(first.Span)), Text: "operator " + decl.Op.String()}
}

// operatorResult parses the name of an operator's result, and settles which operator a sign is.
func (p *parser) operatorResult(decl *ast.RoutineDecl) {
	if len(decl.Params) == 1 && len(decl.Params[0].Names) == 1 {
		switch decl.Op {
		case ast.Add:
			decl.Op = ast.Identity
		case ast.Subtract:
			decl.Op = ast.Negate
		default:
		}
	}
	if p.at(lexer.Name) && p.peekAt(1).Kind == lexer.Colon {
		decl.ResultName = p.declaredName("a name for the result")
	}
	if !p.at(lexer.Colon) {
		p.expected(`":" and the result's type`)
	}
}

// header     = kind [ name "." ] name [ parameters ] [ ":" type ] | "operator" sign parameters [ name ] ":" type .
// kind       = "procedure" | "function" | "constructor" | "destructor" .
// parameters = "(" [ group { ";" group } ] ")" .
func (p *parser) header(decl *ast.RoutineDecl, word source.Span) {
	faults := p.faults
	if p.at(lexer.LeftParen) {
		p.open(p.next(), `")"`)
		for more := !p.at(lexer.RightParen); more; {
			taken := p.taken
			decl.Params = append(decl.Params, p.parameterGroup(faults))
			more = p.accept(lexer.Semicolon) || p.taken > taken && p.last.Kind == lexer.Comma && !p.quiet || p.recoverGroupSeparator()
		}
		p.closeWithSign(lexer.RightParen)
	}
	if decl.Word == lexer.Operator {
		p.operatorResult(decl)
	}
	if p.at(lexer.Colon) && (decl.Function || p.atResultType()) {
		if !decl.Function {
			p.errorAt(p.peek().Span, "a "+decl.Word.String()+" has no result type", `write "function" for one that gives a value`).
				Propose(diag.Replace(word, "function"))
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

// group = [ "var" ] ( names [ ":" type ] | typeFirst names ) .
//
// After a type that comes first, a "," may end the group, as in (int a, int b).
func (p *parser) parameterGroup(faults int) *ast.VarDecl {
	first := p.peek()
	group := &ast.VarDecl{ByRef: first.Word == lexer.Var}
	if group.ByRef {
		p.next()
	}
	if group.Type = p.typeFirst(); group.Type == nil {
		if group.Names = p.names("a name for the parameter", true); p.accept(lexer.Colon) {
			group.Type = p.soundType(faults)
		}
		group.Span = p.since(first.Span)
		return group
	}
	for more := true; more; more = p.accept(lexer.Comma) && !p.atWord(lexer.Var) && p.peekAt(1).Kind != lexer.Name {
		if name := p.declaredName("a name for the parameter"); name != nil {
			group.Names = append(group.Names, name)
		}
		group.Span = p.since(first.Span)
	}
	return group
}
