package parser

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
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

// type = name | range | pointer | array | record .
func (p *parser) typeSpec() ast.Type {
	t := p.need()
	p.descend()
	defer p.ascend()
	switch {
	case t.Word == lexer.Array && (!p.isDeclared(t) || p.peekAt(1).Kind == lexer.LeftBracket):
		return p.arrayType()
	case t.Word == lexer.Record && (!p.isDeclared(t) || p.peekAt(1).Kind == lexer.Name):
		return p.recordType()
	case t.Kind == lexer.Caret:
		return p.pointerType()
	case t.Kind == lexer.LeftParen:
		p.expected("a type").WithHint(`an enumeration needs a name, as in "type colour = (red, green)"`)
		return &ast.BadExpr{At: p.enumeration().At}
	case p.atRange():
		return p.rangeType()
	}
	if name := p.name("a type"); name != nil {
		return name
	}
	return &ast.BadExpr{At: at(t.Span)}
}

// array = "array" "[" (range | expr) { "," (range | expr) } "]" "of" type .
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
		} else if !p.at(lexer.Comma) && !p.at(lexer.RightBracket) && !p.atWord(lexer.Of) {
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
func (p *parser) sizedType() *ast.SizedType {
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

// range = expr ".." expr .
func (p *parser) rangeType() ast.Type {
	first, faults := p.peek(), p.faults
	p.inRangeType = true
	defer func() { p.inRangeType = false }()
	low := p.expression()
	if !p.accept(lexer.Range) {
		if p.faults == faults {
			p.errorAt(low.Where(), "", typesHint).Expect("a type", source.Quote(p.entry.Source.Excerpt(low.Where(), 30)))
		}
		return &ast.BadExpr{At: at(low.Where())}
	}
	high := p.expression()
	return &ast.RangeType{At: at(p.since(first.Span)), Range: ast.Range{Low: low, High: high}}
}

// atRange reports whether the type that starts here is a range.
func (p *parser) atRange() bool {
	switch p.peek().Kind {
	case lexer.Integer, lexer.Plus, lexer.Minus:
		return true
	case lexer.String, lexer.Real:
		return p.peekOnLine(1).Kind == lexer.Range
	case lexer.Name:
		after := p.onThisLine(1)
		return after.Kind == lexer.Range || after.Kind == lexer.LeftParen || priorities[ast.Infix(after)] >= sum
	}
	return false
}

// pointer = "^" name .
func (p *parser) pointerType() ast.Type {
	first := p.next()
	if t := p.need(); (t.Word == lexer.Record || t.Word == lexer.Array) && !p.isDeclared(t) || t.Kind == lexer.Caret {
		p.expected("the name of a type").WithHint(`name the type first, as in "type node = record … end; link = ^node"`)
		p.typeSpec()
	} else if target := p.name("the name of a type"); target != nil {
		p.see(target.Text, aValue)
		return &ast.PointerType{At: at(p.since(first.Span)), Target: target}
	}
	return &ast.BadExpr{At: at(first.Span)}
}

// definedType parses what follows "type name =".
func (p *parser) definedType(name *ast.Name, faults int) ast.Type {
	switch {
	case p.atClass():
		class := p.classType()
		if class.Forward {
			delete(p.fresh, name.Text) // so that the section may go on with the class itself
		}
		return class
	case p.at(lexer.LeftParen):
		enumeration := p.enumeration()
		if p.faults != faults && !p.onlyUnfinished() || len(enumeration.Names) == 0 {
			return &ast.BadExpr{At: enumeration.At}
		}
		return enumeration
	}
	return p.soundType(faults)
}

// enumeration = "(" names ")" .
func (p *parser) enumeration() *ast.EnumType {
	first := p.next()
	p.open(first, `")"`)
	names := p.names("a name for the value", true)
	p.closeWithSign(lexer.RightParen)
	return &ast.EnumType{At: at(p.since(first.Span)), Names: names}
}

// typeFirst takes the type in "int n", as courses that lean on C write it, or returns nil.
//
//	typeFirst = "int" | "integer" | "real" | "bool" | "boolean" | "string" .
func (p *parser) typeFirst() ast.Type {
	t := p.need()
	meant := typeMeant(t)
	if meant == "" || p.onThisLine(1).Kind != lexer.Name || !isOneOf(t, "int integer real bool boolean string") {
		return nil
	}
	return &ast.Name{At: at(p.next().Span), Text: meant}
}
