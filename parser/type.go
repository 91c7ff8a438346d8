package parser

import (
	"pl0i/internal/ast"
	"pl0i/lexer"
)

// soundType parses a type, and hides it from the checker if there has been a
// mistake since the count of faults was taken.
func (p *parser) soundType(faults int) ast.Type {
	t := p.typeSpec()
	if p.faults != faults && !p.onlyUnfinished() {
		return &ast.BadExpr{At: at(t.Where())}
	}
	return t
}

// type = name | array | record .
func (p *parser) typeSpec() ast.Type {
	t := p.need()
	p.descend()
	defer p.ascend()
	switch {
	case t.Word == lexer.Array && (!p.isDeclared(t) || p.peekAt(1).Kind == lexer.LeftBracket):
		return p.arrayType()
	case t.Word == lexer.Record && (!p.isDeclared(t) || p.peekAt(1).Kind == lexer.Name):
		return p.recordType()
	}
	if t.Kind == lexer.Integer || t.Kind == lexer.LeftParen {
		p.expected("a type").WithHint(typesHint) // and none of Pascal's ranges or lists of names
	}
	if name := p.name("a type"); name != nil {
		return name
	}
	return &ast.BadExpr{At: at(t.Span)}
}

// array = "array" "[" range { "," range } "]" "of" type .
// range = expr ".." expr .
func (p *parser) arrayType() ast.Type {
	const example = `an array type reads "array[1..10] of integer"`
	first, array := p.next(), &ast.ArrayType{}
	if p.need().Kind != lexer.LeftBracket {
		p.expected(`"["`).WithHint(example)
		return &ast.BadExpr{At: at(first.Span)}
	}
	p.open(p.next(), `"]"`)
	for more := true; more; more = p.accept(lexer.Comma) {
		bounds := ast.Range{Low: p.bound()}
		if p.accept(lexer.Range) {
			bounds.High = p.bound()
		} else {
			p.expected(`".."`).WithHint(example)
			bounds.High = &ast.BadExpr{At: at(p.last.Span.After())}
		}
		array.Ranges = append(array.Ranges, bounds)
	}
	p.closeWithSign(lexer.RightBracket)
	if p.need().Word == lexer.Of {
		p.next()
	} else {
		p.expected(`"of"`).WithHint(example)
	}
	array.Elem = p.typeSpec()
	array.Span = p.since(first.Span)
	return array
}

// sizedType parses the "[" expr "]" of "var a[10]".
func (p *parser) sizedType() ast.Type {
	first, faults := p.next(), p.faults
	p.open(first, `"]"`)
	length := p.bound()
	if p.at(lexer.Range) || p.at(lexer.Comma) {
		p.expected(`"]"`).WithHint(`for bounds or more dimensions, write "var a: array[1..10, 1..10] of integer"`)
	}
	p.closeWithSign(lexer.RightBracket)
	return &ast.SizedType{At: at(p.since(first.Span)), Length: p.doubt(faults, length)}
}

func (p *parser) bound() ast.Expr {
	p.inBounds = true
	x := p.expression()
	p.inBounds = false
	return x
}

// record = "record" fields { ";" fields } [ ";" ] "end" .
// fields = name { "," name } ":" type .
func (p *parser) recordType() ast.Type {
	first, record := p.next(), &ast.RecordType{}
	p.open(first, `"end"`)
	for more := true; more; more = p.at(lexer.Name) {
		start := p.peek().Span
		fields := &ast.VarDecl{Names: p.names("a name for the field", false)}
		if !p.accept(lexer.Colon) {
			p.expected(`":" and the field's type`)
		}
		fields.Type = p.typeSpec()
		fields.Span = p.since(start)
		record.Fields = append(record.Fields, fields)
		if !p.accept(lexer.Semicolon) && !p.recoverGroupSeparator() && p.at(lexer.Name) {
			p.missingSemicolon()
		}
	}
	p.closeWithWord(lexer.End)
	record.Span = p.since(first.Span)
	return record
}
