package parser

import (
	"cmp"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// block = { declaration } statement .
func (p *parser) blockBody() ast.Stmt {
	faults := p.faults
	for {
		p.recoverKeyword(declarationWords | statementWords)
		if p.atDeclaration() {
			p.declaration()
		} else if !p.recoverDeclaration() {
			break
		}
	}
	p.noteBracedBody()
	statement := p.statement()
	if _, compound := statement.(*ast.Compound); !compound && p.faults != faults {
		p.misshapen = true // it may be a declaration gone wrong
	}
	p.block.Items = append(p.block.Items, statement)
	return statement
}

// declaration = constants | types | variables | routine .
func (p *parser) declaration() {
	switch word := p.keyword(); {
	case routineWords.has(word):
		p.routine()
		p.entry.Section = lexer.NoWord
	case word == lexer.Int:
		p.next()
		p.section(lexer.Var)
	default:
		p.next()
		p.section(word)
	}
}

// section parses what follows "const", "type" or "var", as far as it goes on.
func (p *parser) section(word lexer.Word) {
	for more := true; more; more = p.sectionGoesOn(word) {
		faults, start := p.faults, len(p.block.Items)
		var leading ast.Type // it holds up to the ";", as in C
		for more := true; more; more = p.accept(lexer.Comma) || p.recoverComma(word) {
			if word != lexer.Type {
				leading = cmp.Or(p.typeFirst(), leading)
			}
			if word == lexer.Var {
				p.variables(leading)
			} else {
				p.definition(word, leading)
			}
		}
		if p.faults != faults && !p.entry.Unfinished {
			p.block.Damaged = true
			doubtTypes(p.block.Items[start:])
		}
		p.endDeclaration()
	}
	p.entry.Section = word
}

// sectionGoesOn reports whether a section goes on without its keyword.
func (p *parser) sectionGoesOn(word lexer.Word) bool {
	t := p.peek()
	if t.Kind != lexer.Name || t.Soft != lexer.NoWord && p.actsAsKeyword(0) {
		return false
	}
	switch after := p.peekAt(1).Kind; {
	case p.inConversation() && (after == lexer.Equal || after == lexer.Semicolon) && p.fresh[t.Text]:
		return false // an expression about the name just declared
	case word == lexer.Const && after == lexer.Colon:
		return !p.atLoneVariable()
	case word != lexer.Var:
		return after == lexer.Equal
	case after == lexer.Semicolon:
		return !statementWords.has(t.Word)
	default:
		return after == lexer.Comma || after == lexer.Colon
	}
}

// atLoneVariable reports whether "name:" starts no constant with a type, but
// a variable that lacks its "var" or an assignment with a split ":=".
func (p *parser) atLoneVariable() bool {
	if p.peekOnLine(2).Kind != lexer.Name {
		return p.peekOnLine(2).Kind == lexer.Equal
	}
	after := p.peekOnLine(3)
	return after.Kind == lexer.Semicolon || isEnd(after) && p.peekOnLine(2).Word != lexer.Record
}

// continuedSection lets an entry go on with the section that the last one ended in.
func (p *parser) continuedSection() {
	p.entry.Section = p.Section
	if p.Section == lexer.NoWord || !p.sectionGoesOn(p.Section) || p.isDeclared(p.peek()) {
		return
	}
	if p.peekAt(1).Kind == lexer.Semicolon && isEnd(p.peekAt(2)) {
		return // a lone "b;" is more likely a typo
	}
	p.entry.Continues = p.Section
	p.section(p.Section)
}

// constant = name ("=" | ":=") expr | ( name ":" type | typeFirst name ) ("=" | ":=") value .
// type     = name "=" ( type | enumeration | class ) .
func (p *parser) definition(word lexer.Word, given ast.Type) {
	name := p.declaredName("a name to define")
	if name == nil {
		return
	}
	faults := p.faults
	if word == lexer.Const && given == nil && p.need().Kind == lexer.Colon && p.peekAt(1).Kind != lexer.Equal {
		p.next()
		given = p.soundType(faults)
	}
	sign := p.need().Kind
	if sign == lexer.Equal || sign == lexer.Becomes && word == lexer.Const {
		p.next()
	} else {
		example := `a constant is defined as in "const max = 10"`
		if word == lexer.Type {
			example = `a type is defined as in "type row = array[1..9] of real"`
		}
		d, gap := p.expected(`"="`).WithHint(example), source.Span{Start: p.last.Span.End, End: p.peek().Span.Start}
		if p.accept(lexer.Becomes) {
			d.Propose(diag.Replace(p.last.Span, "="))
		} else if !p.peek().First && !p.atEnd() {
			d.Propose(diag.Replace(gap, " = "))
		}
	}
	if word == lexer.Type {
		t := p.definedType(name, faults)
		p.block.Items = append(p.block.Items, &ast.TypeDecl{At: at(p.since(name.Span)), Name: name, Type: t})
		return
	}
	var value ast.Expr
	if given == nil {
		value = p.expression()
	} else {
		value = p.constantValue()
	}
	p.block.Items = append(p.block.Items, &ast.ConstDecl{At: at(p.since(name.Span)), Name: name, Type: given, Value: p.doubt(faults, value)})
}

// variables = name "[" expr "]" | name { "," name } [ ":" type ] [ ":=" expr ]
// | typeFirst name [ "[" expr "]" | ("=" | ":=") expr ] .
func (p *parser) variables(leading ast.Type) {
	if leading != nil {
		p.variableAfterType(leading)
		return
	}
	faults := p.faults
	names := p.names("a name for the variable", true)
	if len(names) == 0 {
		return
	}
	last := len(names) - 1
	decl := &ast.VarDecl{Names: names}
	switch {
	case p.at(lexer.LeftBracket):
		if last > 0 {
			p.block.Items = append(p.block.Items, &ast.VarDecl{At: at(names[0].Span.To(names[last-1].Span)), Names: names[:last]})
		}
		decl.Names, decl.Type = names[last:], p.sizedType()
	case p.accept(lexer.Colon):
		decl.Type = p.soundType(faults)
	}
	if p.at(lexer.Becomes) || p.at(lexer.Equal) {
		if len(decl.Names) > 1 {
			p.errorAt(p.peek().Span, "an initial value belongs to one variable, and here are several",
				`give each its own, as in "var a := 0, b := 0", or put a ";" between them`)
		}
		p.expectBecomes("")
		decl.Initial = p.doubt(faults, p.expression())
	}
	decl.Span = p.since(decl.Names[0].Span)
	p.block.Items = append(p.block.Items, decl)
}

func (p *parser) variableAfterType(leading ast.Type) {
	faults, name := p.faults, p.declaredName("a name for the variable")
	if name == nil {
		return
	}
	decl := &ast.VarDecl{Names: []*ast.Name{name}, Type: leading}
	if p.at(lexer.LeftBracket) {
		sized := p.sizedType()
		decl.Type = &ast.ArrayType{At: sized.At, Ranges: []ast.Range{{Low: sized.Length}}, Elem: leading}
	} else if p.accept(lexer.Becomes) || p.accept(lexer.Equal) {
		decl.Initial = p.doubt(faults, p.expression())
	}
	decl.Span = p.since(name.Span)
	p.block.Items = append(p.block.Items, decl)
}

// names = name { "," name } .
func (p *parser) names(what string, declared bool) []*ast.Name {
	var names []*ast.Name
	for more := true; more; more = p.accept(lexer.Comma) {
		p.recoverTypeFirst()
		if name := p.name(what); name != nil {
			names = append(names, name)
			if declared {
				p.declare(p.last)
			}
		}
	}
	return names
}

// name takes a name, or reports that what is missing and returns nil.
func (p *parser) name(what string) *ast.Name {
	if t := p.need(); t.Kind != lexer.Name {
		p.missingName(what)
		return nil
	}
	t := p.next()
	return &ast.Name{At: at(t.Span), Text: t.Text}
}

func (p *parser) declaredName(what string) *ast.Name {
	name := p.name(what)
	if name != nil {
		p.declare(p.last)
	}
	return name
}

// programHeader = "program" name [ "(" names ")" ] [ ";" ] .
func (p *parser) programHeader() {
	p.next()
	p.next()
	if p.at(lexer.LeftParen) {
		p.open(p.next(), `")"`)
		p.names(`"input" or "output"`, false)
		p.closeWithSign(lexer.RightParen)
	}
	if p.at(lexer.Semicolon) || !p.peek().First {
		p.endDeclaration()
	}
}
