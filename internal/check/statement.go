package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

func (c *checker) statement(s ast.Stmt) typed.Stmt {
	switch s := s.(type) {
	case *ast.Assign:
		return c.assign(s)
	case *ast.CallStmt:
		return c.callStatement(s)
	case *ast.Post:
		return c.post(s)
	case *ast.Inherited:
		if call := c.passOn(s.Span); call != nil {
			return &typed.CallStmt{At: s.At, Call: call}
		}
	case *ast.Show:
		return c.show(s)
	case *ast.Compound:
		return c.statements(s.At, s.Body)
	case *ast.If:
		result := &typed.If{At: s.At, Cond: c.condition(s.Cond), Then: c.statement(s.Then)}
		if s.Else != nil {
			result.Else = c.statement(s.Else)
		}
		return result
	case *ast.While:
		return &typed.While{At: s.At, Cond: c.condition(s.Cond), Body: c.loopBody(s.Body)}
	case *ast.Repeat:
		body := c.loopBody(&ast.Compound{At: s.At, Body: s.Body}).(*typed.Block)
		return &typed.Repeat{At: s.At, Body: body, Cond: c.condition(s.Cond)}
	case *ast.For:
		return c.forStatement(s)
	case *ast.Case:
		return c.caseStatement(s)
	case *ast.Return:
		return c.returnStatement(s)
	case *ast.Jump:
		return c.jump(s)
	case *ast.Read:
		return c.read(s)
	case *ast.Write:
		return c.write(s)
	case *ast.BadStmt:
		c.parts(s.Parts)
	case *ast.Empty:
	}
	return &typed.Block{At: ast.At{Span: s.Where()}}
}

func (c *checker) statements(at ast.At, list []ast.Stmt) *typed.Block {
	block := &typed.Block{At: at, Body: make([]typed.Stmt, len(list))}
	for i, s := range list {
		if block.Body[i] = c.statement(s); c.Consume && c.routine == nil {
			list[i] = nil
		}
	}
	return block
}

func (c *checker) condition(x ast.Expr) typed.Expr { return c.exprOf(types.Boolean, x, "a condition") }

func (c *checker) loopBody(s ast.Stmt) typed.Stmt {
	c.loops++
	defer func() { c.loops-- }()
	return c.statement(s)
}

func (c *checker) forStatement(s *ast.For) typed.Stmt {
	counter := c.target(s.Var)
	loop, t := &typed.For{At: s.At, Down: s.Down}, typeOf(counter)
	switch loop.Var, _ = counter.(*typed.Var); {
	case invalid(counter):
	case loop.Var == nil:
		c.errorf(diag.Type, spanOf(counter), "a field cannot be a loop's variable").WithHint("declare a local variable to count with")
	case !t.Ordinal():
		c.errorf(diag.Type, spanOf(counter), "a loop's variable must be an integer or of an enumeration, not %s", describe(t))
		t = types.Invalid
	case loop.Var.Symbol.Type != types.Integer:
		loop.Range = loop.Var.Symbol.Type
	}
	if loop.Var == nil { // a tree with an error can still be walked
		loop.Var = &typed.Var{Info: *counter.About()}
	}
	if loop.From = c.exprOf(t, s.From, "a loop's bound"); invalid(loop.From) {
		t = types.Invalid
	}
	loop.To = c.exprOf(t, s.To, "a loop's bound")
	loop.Body = c.loopBody(s.Body)
	return loop
}

func (c *checker) caseStatement(s *ast.Case) typed.Stmt {
	result := &typed.Case{At: s.At, Subject: c.expr(s.Subject)}
	t := typeOf(result.Subject)
	if !t.Ordinal() && t != types.String && t != types.Invalid {
		c.errorf(diag.Type, s.Subject.Where(), `"case" needs an integer, a boolean, a string or an enumeration, not %s`, describe(t))
		t = types.Invalid
	}
	var all []placedLabel
	for _, written := range s.Arms {
		var arm typed.Arm
		for _, bounds := range written.Labels {
			if label, ok := c.label(bounds, t, "an arm's value"); ok {
				arm.Labels, all = append(arm.Labels, label.Label), append(all, label)
			}
		}
		arm.Body = c.statement(written.Body)
		result.Arms = append(result.Arms, arm)
	}
	c.requireDistinct(all, t, "an arm")
	if s.Else != nil {
		result.Else = c.statement(s.Else)
	}
	return result
}

func (c *checker) returnStatement(s *ast.Return) typed.Stmt {
	switch r := c.routine; {
	case s.Value == nil:
	case r != nil && r.Result != nil && !r.Constructor:
		value, ok := c.coerce(c.expr(s.Value), r.Result.Type)
		if !ok {
			value = c.unsuited(value, r.Result.Type, s.Value, "the result of "+source.Quote(r.Name))
		}
		return &typed.Return{At: s.At, Value: value}
	case !c.scope.damaged:
		c.errorf(diag.Type, s.Value.Where(), "only a function returns a value").
			WithHint(`write "return" alone, or declare a function`)
	}
	return c.bareReturn(s.At)
}

func (c *checker) jump(s *ast.Jump) typed.Stmt {
	if c.loops == 0 && !c.scope.damaged {
		c.errorf(diag.Syntax, s.Span, "%q is not inside a loop", s.Word.String())
	}
	if s.Word == lexer.Break {
		return &typed.Break{At: s.At}
	}
	return &typed.Continue{At: s.At}
}

func (c *checker) read(s *ast.Read) typed.Stmt {
	result := &typed.Read{At: s.At, DropLine: s.Word == lexer.Readln}
	for _, written := range s.Targets {
		if prompt, ok := written.(*ast.Literal); ok && prompt.Kind == lexer.String {
			c.errorf(diag.Type, prompt.Span, "only a variable can be read into").WithHint(`print the prompt first, with "!" or "write"`)
			continue
		}
		target := c.target(written)
		if t := typeOf(target); !t.Scalar() {
			c.errorf(diag.Type, written.Where(), "cannot read %s at once", describe(t)).WithHint("read its parts one by one")
		} else if t.Kind == types.PointerKind {
			c.lacksCaret(c.errorf(diag.Type, written.Where(), "cannot read %s", describe(t)), target)
		}
		result.Targets = append(result.Targets, target)
	}
	return result
}

func (c *checker) write(s *ast.Write) typed.Stmt {
	c.entry.Writeln = c.entry.Writeln || s.Word == lexer.Writeln
	result := &typed.Write{At: s.At, Soft: s.Word == lexer.Write}
	for _, written := range s.Items {
		var item typed.Item
		if written.Decimals == nil {
			item.Value = c.expr(written.Value)
		} else {
			item.Value = c.exprOf(types.Real, written.Value, "a value with decimals")
			item.Decimals = c.exprOf(types.Integer, written.Decimals, "the number of decimals")
		}
		if written.Width != nil {
			item.Width = c.exprOf(types.Integer, written.Width, "a width")
			if !typeOf(item.Value).Scalar() {
				c.errorf(diag.Type, written.Width.Where(), "%s cannot be given a width", describe(typeOf(item.Value)))
			}
		}
		result.Items = append(result.Items, item)
	}
	return result
}

// asInputOrOutput returns the statement that "call write(x)" and its kin stand
// for in the courses that make procedures of them, or nil for any other call.
func asInputOrOutput(s *ast.CallStmt) ast.Stmt {
	args := s.Call.Args
	switch name := typed.Fold(s.Call.Name.Text); {
	case name == "readln":
		return &ast.Read{At: s.At, Word: lexer.Readln, Targets: args}
	case name == "read" && len(args) > 0:
		return &ast.Read{At: s.At, Word: lexer.Read, Targets: args}
	case name == "writeln":
		return &ast.Write{At: s.At, Word: lexer.Writeln, Items: plainItems(args)}
	case name == "write" && len(args) > 0:
		return &ast.Write{At: s.At, Word: lexer.Write, Items: plainItems(args)}
	}
	return nil
}

func plainItems(values []ast.Expr) []ast.Item {
	items := make([]ast.Item, len(values))
	for i, value := range values {
		items[i].Value = value
	}
	return items
}
