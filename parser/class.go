package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

var (
	methodWords     = routineWords &^ wordSet(lexer.Operator)
	visibilityWords = wordSet(lexer.Private, lexer.Protected, lexer.Public)
	markWords       = wordSet(lexer.Virtual, lexer.Abstract, lexer.Override, lexer.Overload)
)

// class = "class" [ "(" name ")" ] [ { member } [ fields ] "end" ] .
func (p *parser) classType() *ast.ClassType {
	first, faults := p.nextKeyword(), p.faults
	class := &ast.ClassType{}
	p.open(first, `"end"`)
	p.descend()
	if p.at(lexer.LeftParen) {
		p.open(p.next(), `")"`)
		class.Parent = p.name("the name of the parent class")
		if p.at(lexer.Comma) {
			p.expected(`")"`).WithHint("a class has one parent")
		}
		p.closeWithSign(lexer.RightParen)
	}
	if p.at(lexer.Semicolon) {
		class.Forward = p.last.Span == first.Span
		p.close()
	} else {
		p.members(class)
		p.closeWithWord(lexer.End)
	}
	p.ascend()
	class.Span, class.Damaged = p.since(first.Span), p.faults != faults
	return class
}

// member = "private" | "protected" | "public" | fields ";" | header ";" { mark ";" } .
func (p *parser) members(class *ast.ClassType) {
	for {
		p.recoverMemberWord()
		switch t, faults := p.peek(), p.faults; {
		case p.atVisibilityLabel():
			p.next()
			colon := p.next().Span
			p.errorAt(colon, `no ":" follows `+source.Quote(t.Text), "remove it").Propose(diag.Replace(colon, ""))
		case p.atFieldName(), t.Kind == lexer.Name && p.peekAt(1).Kind != lexer.FieldDot && !(methodWords | visibilityWords).has(spelt(t)):
			if t.Word == lexer.Type && !p.atFieldName() {
				return // the "end" is missing
			}
			fields := p.fields()
			for _, name := range fields.Names {
				p.see(name.Text, aValue)
			}
			if p.faults != faults {
				fields.Type = &ast.BadExpr{At: fields.At}
			}
			class.Members = append(class.Members, fields)
			if p.endFields(); p.atWord(lexer.Procedure) && p.last.Kind != lexer.Semicolon {
				p.missingSemicolon()
			}
		case visibilityWords.has(spelt(t)):
			if p.next(); p.at(lexer.Semicolon) {
				p.errorAt(p.next().Span, `this ";" is one too many`, "remove it")
			}
		case methodWords.has(spelt(t)) && p.peekAt(2).Kind != lexer.FieldDot:
			if method := p.methodHeader(); method.Name != nil {
				class.Members = append(class.Members, method)
			}
		case t.Word == lexer.Var && p.endFollows():
			p.errorAt(p.next().Span, `a field is declared without "var"`, "remove it").Propose(diag.Replace(source.Span{Start: t.Span.Start, End: p.peek().Span.Start}, ""))
		case t.Word == lexer.Begin && p.last.Kind == lexer.Semicolon && p.endFollows():
			p.errorAt(t.Span, "a method's body cannot stand inside its class", `write it after the class, as in "procedure T.m; begin … end;"`)
			p.compound()
			p.accept(lexer.Semicolon)
		default:
			return
		}
	}
}

// atVisibilityLabel reports whether the "private:" of C++ stands here, and no field of that name.
func (p *parser) atVisibilityLabel() bool {
	if !visibilityWords.has(p.peek().Soft) || p.peekAt(1).Kind != lexer.Colon {
		return false
	}
	next, after := p.peekAt(2), p.peekAt(3).Kind
	return next.Word == lexer.Procedure || methodWords.has(spelt(next)) && after == lexer.Name ||
		next.Kind == lexer.Name && (after == lexer.Colon || after == lexer.Comma)
}

// endFollows reports whether the next token stands further in than the line
// that opened the class, or on it, so that the class was not meant to be over.
func (p *parser) endFollows() bool {
	t, class := p.peek(), p.openers[len(p.openers)-1]
	return !t.First || width(p.margin(t.Span.Start)) > width(p.margin(class.Span.Start))
}

func (p *parser) methodHeader() *ast.RoutineDecl {
	first, outer := p.nextKeyword(), p.shadows
	decl := &ast.RoutineDecl{Word: first.Word, Function: first.Word == lexer.Function}
	if decl.Name = p.name("a name for the method"); decl.Name != nil {
		p.see(decl.Name.Text, aRoutine)
	}
	p.header(decl, first.Span)
	p.shadows, decl.Header = outer, p.since(first.Span)
	p.endMember()
	for p.recoverMark(); markWords.has(p.peek().Soft) && !p.atFieldName(); p.recoverMark() {
		p.mark(decl)
		p.endMember()
	}
	decl.Span = p.since(first.Span)
	return decl
}

func (p *parser) endMember() {
	if t := p.peek(); t.Word == lexer.End || markWords.has(t.Soft) {
		p.missingSemicolon()
	} else {
		p.endDeclaration()
	}
}

// mark = "virtual" | "abstract" | "override" | "overload" .
func (p *parser) mark(decl *ast.RoutineDecl) {
	switch p.next().Soft {
	case lexer.Virtual:
		decl.Virtual = true
	case lexer.Abstract:
		decl.Abstract = true
	case lexer.Override:
		decl.Override = true
	default:
		decl.Overload = true
	}
}

// bodyMarks takes the "overload;" between a header and its block.
func (p *parser) bodyMarks(decl *ast.RoutineDecl) {
	for markWords.has(p.peek().Soft) && p.peekAt(1).Kind == lexer.Semicolon {
		if t := p.peek(); t.Soft == lexer.Overload {
			p.mark(decl)
		} else if decl.Class != nil && p.roleOf(t.Text) == aRoutine {
			return // a call of that method
		} else {
			whole := source.Span{Start: p.last.Span.End, End: p.peekAt(1).Span.End}
			p.errorAt(p.next().Span, source.Quote(t.Text)+" belongs to a method's header inside its class", "remove it here").Propose(diag.Replace(whole, ""))
		}
		p.next()
	}
}
