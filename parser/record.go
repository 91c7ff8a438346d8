package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/lexer"
)

// record = "record" parts "end" .
func (p *parser) recordType() ast.Type {
	first := p.next()
	p.open(first, `"end"`)
	if !p.at(lexer.Name) {
		p.missingName("a name for the field")
	}
	record := p.parts()
	p.closeWithWord(lexer.End)
	if record.Span = p.since(first.Span); record.Fields == nil && record.Tag == nil {
		return &ast.BadExpr{At: record.At}
	}
	return record
}

// parts = { fields ";" } [ fields | "case" name ":" type "of" variant { ";" variant } [ ";" ] ] .
func (p *parser) parts() *ast.RecordType {
	record := &ast.RecordType{}
	for p.at(lexer.Name) || p.at(lexer.Colon) {
		if p.atWord(lexer.Case) && !p.atFieldName() {
			if p.variantPart(record); record.Tag.Names == nil {
				record.Tag, record.Variants = nil, nil
			}
			break
		}
		record.Fields = append(record.Fields, p.fields())
		p.endFields()
	}
	return record
}

// fields = names ":" type .
func (p *parser) fields() *ast.VarDecl {
	start := p.peek().Span
	fields := &ast.VarDecl{Names: p.names("a name for the field", false)}
	if !p.accept(lexer.Colon) {
		p.expected(`":" and the field's type`)
	}
	fields.Type = p.typeSpec()
	fields.Span = p.since(start)
	return fields
}

// endFields takes the ";" after fields, which the last ones may lack.
func (p *parser) endFields() {
	if !p.accept(lexer.Semicolon) && !p.recoverGroupSeparator() && p.at(lexer.Name) {
		p.missingSemicolon()
	}
}

func (p *parser) variantPart(record *ast.RecordType) {
	const example = `variants need a tag, as in "case kind: shape of circle: (r: real)"`
	p.next()
	record.Tag = &ast.VarDecl{At: at(p.peek().Span)}
	if name := p.name("a name for the tag"); name != nil {
		record.Tag.Names = []*ast.Name{name}
	}
	if !p.accept(lexer.Colon) {
		p.expected(`":" and the tag's type`).WithHint(example)
	}
	record.Tag.Type = &ast.BadExpr{At: at(p.last.Span)}
	if !p.atWord(lexer.Of) || p.isDeclared(p.peek()) {
		record.Tag.Type = p.typeSpec()
	} else if p.last.Kind == lexer.Colon {
		p.expected("a type")
	}
	record.Tag.Span = p.since(record.Tag.Span)
	if p.atWord(lexer.Of) {
		p.next()
	} else {
		p.expected(`"of"`).WithHint(example)
	}
	for more := true; more; more = p.startsOperand(p.peek()) {
		taken := p.taken
		record.Variants = append(record.Variants, p.variant())
		if !p.accept(lexer.Semicolon) && p.startsOperand(p.peek()) {
			p.missingSemicolon()
			p.moveOn(taken)
		}
	}
}

// variant = labels ":" "(" parts ")" .
func (p *parser) variant() ast.Variant {
	variant := ast.Variant{Labels: p.labels()}
	if !p.accept(lexer.Colon) {
		p.expected(`":" after the variant's values`)
	}
	first := p.peek()
	if !p.accept(lexer.LeftParen) {
		d := p.expected(`"("`).WithHint(`a variant's fields stand in parentheses, as in "circle: (r: real)"`)
		if !p.closerOnLine() {
			if p.atFieldName() {
				p.fields()
			}
			d.Propose(diag.Insert(first.Span.Start, "("), diag.Insert(p.last.Span.End, ")"))
			return ast.Variant{Parts: &ast.RecordType{At: at(first.Span)}}
		}
	}
	p.open(first, `")"`)
	p.descend()
	variant.Parts = p.parts()
	p.ascend()
	p.closeWithSign(lexer.RightParen)
	variant.Parts.Span = p.since(first.Span)
	return variant
}

// value = expr | "(" value { "," value } ")" | "(" name ":" value { ";" name ":" value } [ ";" ] ")" .
func (p *parser) constantValue() ast.Expr {
	if p.need().Kind != lexer.LeftParen {
		return p.expression()
	}
	first, from := p.next(), len(p.entry.Steps)
	p.open(first, `")"`)
	p.descend()
	defer p.ascend()
	if p.at(lexer.Name) && p.peekAt(1).Kind == lexer.Colon {
		return p.recordValue(first)
	}
	list := &ast.ListValue{}
	for more := true; more; more = p.accept(lexer.Comma) {
		list.Items = append(list.Items, p.constantValue())
	}
	p.closeWithSign(lexer.RightParen)
	list.Span = p.since(first.Span)
	switch only := list.Items[0]; only.(type) {
	case *ast.ListValue, *ast.RecordValue:
	default:
		if len(list.Items) == 1 {
			return p.expressionFrom(&ast.Paren{At: list.At, X: only}, from)
		}
	}
	return list
}

func (p *parser) recordValue(first lexer.Token) ast.Expr {
	record := &ast.RecordValue{}
	for p.at(lexer.Name) {
		name := p.name("a field's name")
		if !p.accept(lexer.Colon) {
			p.expected(`":" and the field's value`)
		}
		record.Fields = append(record.Fields, ast.FieldValue{Name: name, Value: p.constantValue()})
		if p.at(lexer.Comma) {
			p.expected(`";"`).WithHint(`a record's fields are separated by ";", as in "(x: 0; y: 0)"`)
		}
		p.endFields()
	}
	p.closeWithSign(lexer.RightParen)
	record.Span = p.since(first.Span)
	return record
}
