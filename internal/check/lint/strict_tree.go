package lint

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

const (
	onlyIntegers = "every variable is one integer"
	useVariables = "pass values in variables of an enclosing block"
	useWhile     = `write a "while" loop`
)

func (p *purist) block(block *ast.Block) {
	section := lexer.NoWord
	for _, item := range block.Items {
		switch decl := item.(type) {
		case *ast.ConstDecl:
			section = p.section(decl.Span, lexer.Const, section)
			p.constant(decl)
		case *ast.VarDecl:
			section = p.section(decl.Span, lexer.Var, section)
			p.variables(decl)
		case *ast.TypeDecl:
			p.refuse(decl.Name.Span, `a "type" declaration`, onlyIntegers)
		case *ast.RoutineDecl:
			section = lexer.Procedure
			p.routine(decl)
		default:
			walk(item, p.node)
		}
	}
}

// section judges how a declaration of the section word is introduced, after
// the section reached, and returns the one reached now.
func (p *purist) section(decl source.Span, word, reached lexer.Word) lexer.Word {
	switch lead := p.before(decl.Start); {
	case lead.Word == lexer.Int:
		p.refuseToken(lead, `write "var"`)
	case lead.Kind == lexer.Semicolon:
		p.refuse(p.from(decl.Start).Span, `a section that goes on after ";"`, `put "," between its names`)
	case lead.Word != word:
	case word == reached:
		p.refuse(lead.Span, "a second "+source.Quote(word.String())+" section", `make one of them, with "," between its names`)
	case word < reached:
		p.refuse(lead.Span, source.Quote(word.String())+" after "+source.Quote(reached.String()), "the order is const, var, procedures")
	}
	return max(word, reached)
}

func (p *purist) constant(decl *ast.ConstDecl) {
	if sign := p.from(decl.Name.Span.End); sign.Kind == lexer.Becomes {
		p.refuse(sign.Span, `":=" in a constant`, `write "="`)
	}
	switch decl.Value.(type) {
	case *ast.Literal, *ast.BadExpr:
	default:
		p.refuse(decl.Value.Where(), "a constant that is not a plain number", "write its digits, without a sign")
	}
}

func (p *purist) variables(decl *ast.VarDecl) {
	switch decl.Type.(type) {
	case nil, *ast.BadExpr:
	case *ast.ArrayType, *ast.SizedType:
		p.refuse(decl.Type.Where(), "an array", onlyIntegers)
	case *ast.RecordType:
		p.refuse(decl.Type.Where(), "a record", onlyIntegers)
	default:
		p.refuse(decl.Type.Where(), "a variable's type", onlyIntegers)
	}
	if decl.Initial != nil {
		p.refuse(p.before(decl.Initial.Where().Start).Span.To(decl.Initial.Where()), "an initial value", "assign it in the block's statement")
	}
}

func (p *purist) routine(decl *ast.RoutineDecl) {
	if decl.Function {
		p.refuseToken(p.from(decl.Span.Start), "write a procedure that leaves its result in a variable")
	}
	if next := p.from(decl.Name.Span.End); next.Kind == lexer.LeftParen {
		p.refuse(next.Span.To(decl.Header), "a parameter list", useVariables)
	}
	if decl.Body == nil {
		p.refuseToken(p.before(decl.Span.End), "declare one procedure inside the other")
	} else {
		p.block(decl.Body)
	}
}

func (p *purist) node(node ast.Node) {
	first := p.from(node.Where().Start)
	switch n := node.(type) {
	case *ast.Empty:
		if n.Span.End > n.Span.Start {
			p.refuseToken(first, "write nothing: a statement may be empty")
		}
	case *ast.Assign:
		p.update(n)
	case *ast.CallStmt:
		if first.Word != lexer.Call {
			p.refuse(n.Span, `a call without "call"`, `write "call `+source.Shorten(n.Call.Name.Text, 30)+`"`)
		} else if next := p.from(n.Call.Name.Span.End); next.Kind == lexer.LeftParen {
			p.refuse(next.Span.To(n.Span), "an argument list", useVariables)
		}
	case *ast.If:
		p.branches(n)
	case *ast.While:
		p.condition(n.Cond)
	case *ast.Repeat:
		p.refuseToken(first, useWhile)
		p.condition(n.Cond)
	case *ast.For:
		p.refuseToken(first, useWhile)
	case *ast.Case:
		p.refuseToken(first, `write an "if" for each arm`)
	case *ast.Return, *ast.Jump:
		p.refuseToken(first, `put what is to be left out under an "if"`)
	case *ast.Read:
		p.read(n, first)
	case *ast.Write:
		p.write(n, first)
	case *ast.Show:
		p.refuse(n.Span, "an expression on its own", `print it with "!"`)
	case ast.Expr:
		p.expression(n)
	}
}

func (p *purist) update(n *ast.Assign) {
	if n.Op == ast.NoOp {
		return
	}
	sign := p.from(n.Target.Where().End).Span
	if n.Value == nil {
		sign.End = n.Span.End
	}
	p.refuse(sign, source.Quote(p.text.Slice(sign)), `write it out, as in "x := x `+n.Op.String()+` 1"`)
}

func (p *purist) branches(n *ast.If) {
	p.condition(n.Cond)
	last := n.Then
	if n.Else != nil {
		word := p.from(n.Then.Where().End)
		if word.Kind == lexer.Semicolon {
			word = p.from(word.Span.End)
		}
		p.refuseToken(word, `write a second "if" with the opposite condition`)
		last = n.Else
	}
	if end := p.before(n.Span.End); end.Word == lexer.Fi && end.Span.Start >= last.Where().End {
		p.refuseToken(end, "leave it out")
	}
}

// condition marks x as standing where a comparison may. A name or a call
// there is a boolean, which is refused where it is declared.
func (p *purist) condition(x ast.Expr) {
	if paren, ok := x.(*ast.Paren); ok {
		p.refuse(p.from(paren.Span.Start).Span, "a condition in parentheses", "leave them out")
	}
	p.allowCondition(x)
}

func (p *purist) allowCondition(x ast.Expr) {
	for paren, ok := x.(*ast.Paren); ok; paren, ok = x.(*ast.Paren) {
		x = paren.X
	}
	p.conditions[x] = true
}

func (p *purist) read(n *ast.Read, first lexer.Token) {
	switch next := p.from(first.Span.End); {
	case n.Word != lexer.NoWord:
		p.refuseToken(first, `write "?"`)
	case len(n.Targets) > 1:
		p.refuse(n.Targets[1].Where(), `more than one variable after "?"`, `give each its own "?"`)
	case next.Kind == lexer.LeftParen:
		p.refuse(next.Span, `a parenthesis after "?"`, "leave it out")
	}
}

func (p *purist) write(n *ast.Write, first lexer.Token) {
	if n.Word != lexer.NoWord {
		p.refuseToken(first, `write "!"`)
	} else if len(n.Items) > 1 {
		p.refuse(p.before(n.Items[1].Value.Where().Start).Span, `more than one value after "!"`, `give each its own "!"`)
	}
	for _, item := range n.Items {
		if item.Width != nil {
			p.refuse(item.Width.Where(), "an output width", "leave it out")
		}
	}
}

func (p *purist) expression(x ast.Expr) {
	switch n := x.(type) {
	case *ast.Unary:
		p.operator(n, n.Op, p.from(n.Span.Start), n.X)
	case *ast.Binary:
		p.operator(n, n.Op, p.from(n.OpSpan.Start), n.Left, n.Right)
	case *ast.Index:
		p.refuse(p.from(n.X.Where().End).Span.To(n.Span), "a subscript", onlyIntegers)
	case *ast.Field:
		p.refuse(n.Name.Span, "a field", onlyIntegers)
	case *ast.Call:
		p.refuse(n.Name.Span, "a call of a function", "")
	}
}

func (p *purist) operator(x ast.Expr, op ast.Op, sign lexer.Token, operands ...ast.Expr) {
	switch {
	case op == ast.Div:
		p.refuseToken(sign, `write "/"`)
	case op == ast.Mod:
		p.refuseToken(sign, `write "a - a / b * b"`)
	case op == ast.And || op == ast.Or || op == ast.Not:
		p.refuseToken(sign, `a condition is one comparison, or "odd"`)
		for _, operand := range operands {
			p.allowCondition(operand)
		}
	case op == ast.Negate || op == ast.Identity:
		if lead := p.before(sign.Span.Start); lexer.Plus <= lead.Kind && lead.Kind <= lexer.Slash {
			p.refuse(sign.Span, "a sign after an operator", "put the sign and its operand in parentheses")
		}
	case (op.Compares() || op == ast.Odd) && !p.conditions[x]:
		p.refuse(sign.Span, "a condition as a value", `it can stand only after "if" or "while"`)
	}
}
