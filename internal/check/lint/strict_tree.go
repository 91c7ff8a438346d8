package lint

import (
	"cmp"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

const (
	onlyIntegers = "every variable is one integer"
	useVariables = "pass values in variables of an enclosing block"
	useIf        = `put what is to be left out under an "if"`
	useWhile     = `write a "while" loop`
)

// insteadOf holds what to write in place of a statement that Wirth lacks.
var insteadOf = map[lexer.Word]string{
	lexer.For: useWhile, lexer.Case: `write an "if" for each arm`, lexer.Return: useIf, lexer.Break: useIf, lexer.Continue: useIf,
}

func (s *strict) block(block *ast.Block) {
	section := lexer.NoWord
	for _, item := range block.Items {
		switch decl := item.(type) {
		case *ast.ConstDecl:
			section = s.section(decl.Span, lexer.Const, section)
			s.constant(decl)
		case *ast.VarDecl:
			section = s.section(decl.Span, lexer.Var, section)
			s.variables(decl)
		case *ast.TypeDecl:
			s.refuse(decl.Name.Span, cmp.Or(typeForm(decl.Type), `a "type" declaration`), onlyIntegers)
		case *ast.RoutineDecl:
			section = lexer.Procedure
			s.routine(decl)
		default:
			ast.Walk(item, ast.Parts, s.node)
		}
	}
}

// section judges how a declaration of the section word is introduced, after
// the section reached, and returns the one reached now.
func (s *strict) section(decl source.Span, word, reached lexer.Word) lexer.Word {
	switch lead := s.before(decl.Start); {
	case lead.Word == lexer.Int:
		s.refuseToken(lead, `write "var"`)
	case lead.Kind == lexer.Semicolon:
		s.refuse(s.from(decl.Start).Span, `a section that goes on after ";"`, `put "," between its names`)
	case lead.Word != word:
	case word == reached:
		s.refuse(lead.Span, "a second "+source.Quote(word.String())+" section", `make one of them, with "," between its names`)
	case word < reached:
		s.refuse(lead.Span, source.Quote(word.String())+" after "+source.Quote(reached.String()), "the order is const, var, procedures")
	}
	return max(word, reached)
}

func (s *strict) constant(decl *ast.ConstDecl) {
	if _, bad := decl.Type.(*ast.BadExpr); decl.Type != nil && !bad {
		s.refuse(decl.Type.Where(), "a constant with a type", "a constant is one integer")
		return
	}
	if sign := s.from(decl.Name.Span.End); sign.Kind == lexer.Becomes {
		s.refuse(sign.Span, `":=" in a constant`, `write "="`)
	}
	switch decl.Value.(type) {
	case *ast.Literal, *ast.BadExpr:
	default:
		s.refuse(decl.Value.Where(), "a constant that is not a plain number", "write its digits, without a sign")
	}
}

func (s *strict) variables(decl *ast.VarDecl) {
	switch decl.Type.(type) {
	case nil, *ast.BadExpr:
	case *ast.ArrayType, *ast.SizedType:
		s.refuse(decl.Type.Where(), "an array", onlyIntegers)
	case *ast.RecordType:
		s.refuse(decl.Type.Where(), cmp.Or(typeForm(decl.Type), "a record"), onlyIntegers)
	default:
		s.refuse(decl.Type.Where(), cmp.Or(typeForm(decl.Type), "a variable's type"), onlyIntegers)
	}
	if decl.Initial != nil {
		s.refuse(s.before(decl.Initial.Where().Start).Span.To(decl.Initial.Where()), "an initial value", "assign it in the block's statement")
	}
}

// typeForm names a type that is one of the object forms, or returns "".
func typeForm(t ast.Type) string {
	switch t := t.(type) {
	case *ast.EnumType:
		return "an enumeration"
	case *ast.RangeType:
		return "a range"
	case *ast.PointerType:
		return "a pointer"
	case *ast.ClassType:
		return "a class"
	case *ast.RecordType:
		if t.Tag != nil {
			return "a variant record"
		}
	default:
	}
	return ""
}

func (s *strict) routine(decl *ast.RoutineDecl) {
	switch first := s.from(decl.Span.Start); {
	case decl.Class != nil:
		s.refuse(decl.Class.Span.To(decl.Name.Span), "a method", "write a plain procedure")
	case decl.Word == lexer.Operator:
		s.refuse(decl.Name.Span, "a declared operator", "write a plain procedure")
	case decl.Word == lexer.Function:
		s.refuseToken(first, "write a procedure that leaves its result in a variable")
	}
	if mark := s.from(s.from(decl.Header.End).Span.End); decl.Overload && mark.Soft == lexer.Overload {
		s.refuseToken(mark, "give each procedure a name of its own")
	}
	if next := s.from(decl.Name.Span.End); next.Kind == lexer.LeftParen {
		s.refuse(next.Span.To(decl.Header), "a parameter list", useVariables)
	}
	if decl.Body == nil {
		s.refuseToken(s.before(decl.Span.End), "declare one procedure inside the other")
	} else {
		s.block(decl.Body)
	}
}

// node lists what Wirth has, and refuses the rest. It reports whether to judge the parts too.
func (s *strict) node(node ast.Node) bool {
	first := s.from(node.Where().Start)
	switch n := node.(type) {
	case *ast.BadStmt, *ast.BadExpr:
		return false
	case *ast.Compound:
	case *ast.Empty:
		if n.Span.End > n.Span.Start {
			s.refuseToken(first, "write nothing: a statement may be empty")
		}
	case *ast.Assign:
		s.update(n)
	case *ast.Post:
		s.refuse(first.Span, "an event", `call the procedure with "call"`)
	case *ast.CallStmt:
		if n.Call.Receiver != nil || n.Bare {
			s.refuse(n.Call.Name.Span, "a call of a method", "")
		} else if first.Word != lexer.Call {
			s.refuse(n.Span, `a call without "call"`, `write "call `+source.Shorten(n.Call.Name.Text, 30)+`"`)
		} else if next := s.from(n.Call.Name.Span.End); next.Kind == lexer.LeftParen {
			s.refuse(next.Span.To(n.Span), "an argument list", useVariables)
		}
	case *ast.If:
		s.branches(n)
	case *ast.While:
		s.condition(n.Cond)
	case *ast.Repeat:
		s.refuseToken(first, useWhile)
		s.condition(n.Cond)
	case *ast.Read:
		s.read(n, first)
	case *ast.Write:
		s.write(n, first)
	case *ast.Show:
		s.refuse(n.Span, "an expression on its own", `print it with "!"`)
	case ast.Expr:
		s.expression(n)
	default:
		s.refuseToken(first, insteadOf[first.Word])
	}
	return true
}

func (s *strict) update(n *ast.Assign) {
	if n.Op == ast.NoOp {
		return
	}
	sign := s.from(n.Target.Where().End).Span
	if n.Value == nil {
		sign.End = n.Span.End
	}
	s.refuse(sign, source.Quote(s.text.Slice(sign)), `write it out, as in "x := x `+n.Op.String()+` 1"`)
}

func (s *strict) branches(n *ast.If) {
	s.condition(n.Cond)
	last := n.Then
	if n.Else != nil {
		word := s.from(n.Then.Where().End)
		if word.Kind == lexer.Semicolon {
			word = s.from(word.Span.End)
		}
		s.refuseToken(word, `write a second "if" with the opposite condition`)
		last = n.Else
	}
	if end := s.before(n.Span.End); end.Word == lexer.Fi && end.Span.Start >= last.Where().End {
		s.refuseToken(end, "leave it out")
	}
}

// condition marks x as standing where a comparison may. A name or a call
// there is a boolean, which is refused where it is declared.
func (s *strict) condition(x ast.Expr) {
	if paren, ok := x.(*ast.Paren); ok {
		s.refuse(s.from(paren.Span.Start).Span, "a condition in parentheses", "leave them out")
	}
	s.allowCondition(x)
}

func (s *strict) allowCondition(x ast.Expr) {
	for paren, ok := x.(*ast.Paren); ok; paren, ok = x.(*ast.Paren) {
		x = paren.X
	}
	s.conditions[x] = true
}

func (s *strict) read(n *ast.Read, first lexer.Token) {
	switch next := s.from(first.Span.End); {
	case n.Word != lexer.NoWord:
		s.refuseToken(first, `write "?"`)
	case len(n.Targets) > 1:
		s.refuse(n.Targets[1].Where(), `more than one variable after "?"`, `give each its own "?"`)
	case next.Kind == lexer.LeftParen:
		s.refuse(next.Span, `a parenthesis after "?"`, "leave it out")
	}
}

func (s *strict) write(n *ast.Write, first lexer.Token) {
	if n.Word != lexer.NoWord {
		s.refuseToken(first, `write "!"`)
	} else if len(n.Items) > 1 {
		s.refuse(s.before(n.Items[1].Value.Where().Start).Span, `more than one value after "!"`, `give each its own "!"`)
	}
	for _, item := range n.Items {
		if item.Width != nil {
			s.refuse(item.Width.Where(), "an output width", "leave it out")
		}
	}
}

func (s *strict) expression(x ast.Expr) {
	switch n := x.(type) {
	case *ast.Name, *ast.Literal, *ast.Paren:
	case *ast.Unary:
		s.operator(n, n.Op, s.from(n.Span.Start), n.X)
	case *ast.Binary:
		s.operator(n, n.Op, s.from(n.OpSpan.Start), n.Left, n.Right)
	case *ast.Index:
		s.refuse(s.from(n.X.Where().End).Span.To(n.Span), "a subscript", onlyIntegers)
	case *ast.Field:
		s.refuse(n.Name.Span, "a field", onlyIntegers)
	case *ast.Deref:
		s.refuseToken(s.before(n.Span.End), onlyIntegers)
	case *ast.Call:
		if n.Receiver != nil {
			s.refuse(n.Name.Span, "a call of a method", "")
		}
		s.refuse(n.Name.Span, "a call of a function", "")
	default:
		s.refuse(x.Where(), source.Quote(s.text.Excerpt(x.Where(), 30)), "")
	}
}

func (s *strict) operator(x ast.Expr, op ast.Op, sign lexer.Token, operands ...ast.Expr) {
	switch {
	case op == ast.Div:
		s.refuseToken(sign, `write "/"`)
	case op == ast.Is || op == ast.As:
		s.refuseToken(sign, onlyIntegers)
	case op == ast.Mod:
		s.refuseToken(sign, `write "a - a / b * b"`)
	case op == ast.And || op == ast.Or || op == ast.Not:
		s.refuseToken(sign, `a condition is one comparison, or "odd"`)
		for _, operand := range operands {
			s.allowCondition(operand)
		}
	case op == ast.Negate || op == ast.Identity:
		if lead := s.before(sign.Span.Start); lexer.Plus <= lead.Kind && lead.Kind <= lexer.Slash {
			s.refuse(sign.Span, "a sign after an operator", "put the sign and its operand in parentheses")
		}
	case (op.Compares() || op == ast.Odd) && !s.conditions[x]:
		s.refuse(sign.Span, "a condition as a value", `it can stand only after "if" or "while"`)
	}
}
