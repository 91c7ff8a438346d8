package check

import (
	"slices"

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
		block.Body[i] = c.statement(s)
	}
	return block
}

func (c *checker) condition(x ast.Expr) typed.Expr { return c.exprOf(types.Boolean, x, "a condition") }

func (c *checker) loopBody(s ast.Stmt) typed.Stmt {
	c.loops++
	defer func() { c.loops-- }()
	return c.statement(s)
}

func (c *checker) callStatement(s *ast.CallStmt) typed.Stmt {
	m, found := c.find(s.Call.Name, asCallee)
	if !found {
		if meant := asInputOrOutput(s); meant != nil {
			return c.statement(meant)
		}
		m = c.undeclared(s.Call.Name, asCallee)
	}
	switch x := c.call(s.Call, m).(type) {
	case *typed.Call:
		return &typed.CallStmt{At: s.At, Call: x}
	default:
		if !invalid(x) {
			c.errorf(diag.Type, s.Call.Span, "the value of %s is not used", c.quote(x)).WithHint(`assign it, or print it with "!"`)
		}
	}
	return &typed.Block{At: s.At}
}

// show checks an expression entry, which may turn out to call a procedure.
func (c *checker) show(s *ast.Show) typed.Stmt {
	written, isCall := s.Value.(*ast.Call)
	if !isCall {
		return &typed.Show{At: s.At, Value: c.expr(s.Value), Steps: s.Steps}
	}
	x := c.call(written, c.lookUp(written.Name, asCallee))
	if typeOf(x) == nil {
		return &typed.CallStmt{At: s.At, Call: x.(*typed.Call)}
	}
	return &typed.Show{At: s.At, Value: x, Steps: s.Steps}
}

func (c *checker) forStatement(s *ast.For) typed.Stmt {
	counter := c.target(s.Var)
	if typeOf(counter) != types.Integer && !invalid(counter) {
		c.errorf(diag.Type, spanOf(counter), "a loop's variable must be an integer, not %s", describe(typeOf(counter)))
	}
	loop := &typed.For{At: s.At, Down: s.Down}
	if loop.Var, _ = counter.(*typed.Var); loop.Var == nil { // a tree with an error can still be walked
		loop.Var = &typed.Var{Info: *counter.About()}
	}
	loop.From = c.exprOf(types.Integer, s.From, "a loop's bound")
	loop.To = c.exprOf(types.Integer, s.To, "a loop's bound")
	loop.Body = c.loopBody(s.Body)
	return loop
}

type placedLabel struct {
	typed.Label
	span source.Span
}

func (c *checker) caseStatement(s *ast.Case) typed.Stmt {
	result := &typed.Case{At: s.At, Subject: c.expr(s.Subject)}
	t := typeOf(result.Subject)
	if !t.Scalar() || t == types.Real {
		c.errorf(diag.Type, s.Subject.Where(), `"case" needs an integer, a boolean or a string, not %s`, describe(t))
		t = types.Invalid
	}
	var all []placedLabel
	for _, written := range s.Arms {
		var arm typed.Arm
		for _, bounds := range written.Labels {
			if label, ok := c.label(bounds, t); ok {
				arm.Labels, all = append(arm.Labels, label.Label), append(all, label)
			}
		}
		arm.Body = c.statement(written.Body)
		result.Arms = append(result.Arms, arm)
	}
	slices.SortStableFunc(all, func(a, b placedLabel) int { return compare(a.Low, b.Low) })
	for i := 1; i < len(all); i++ {
		if first, second := all[i-1], all[i]; compare(second.Low, first.High) <= 0 {
			shared := source.Shorten(t.Describe(second.Low), 40)
			if first.span.Start > second.span.Start {
				first, second = second, first
			}
			c.errorf(diag.Type, second.span, "%s has an arm already", shared).WithNote("it is this one", c.text, first.span)
		}
	}
	if s.Else != nil {
		result.Else = c.statement(s.Else)
	}
	return result
}

func (c *checker) label(bounds ast.Range, t *types.Type) (label placedLabel, ok bool) {
	value := func(x ast.Expr) (types.Value, bool) { return c.fold(c.exprOf(t, x, "an arm's value")) }
	label.Low, ok = value(bounds.Low)
	label.High, label.span = label.Low, bounds.Low.Where()
	if bounds.High != nil && ok {
		label.High, ok = value(bounds.High)
		label.span = label.span.To(bounds.High.Where())
	}
	if ok && compare(label.Low, label.High) > 0 {
		c.errorf(diag.Type, label.span, "this range is empty").WithHint("the lower bound comes first")
		ok = false
	}
	return label, ok && t != types.Invalid
}

func (c *checker) returnStatement(s *ast.Return) typed.Stmt {
	switch {
	case s.Value == nil:
		return &typed.Return{At: s.At}
	case c.routine != nil && c.routine.Result != nil:
		return &typed.Return{At: s.At, Value: c.exprOf(c.routine.Result.Type, s.Value, "the result of "+source.Quote(c.routine.Name))}
	case !c.scope.damaged:
		c.errorf(diag.Type, s.Value.Where(), "only a function returns a value").
			WithHint(`write "return" alone, or declare a function`)
	}
	return &typed.Return{At: s.At}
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
		if prompt, ok := written.(*ast.Literal); ok && prompt.Token.Kind == lexer.String {
			c.errorf(diag.Type, prompt.Span, "only a variable can be read into").WithHint(`print the prompt first, with "!" or "write"`)
			continue
		}
		target := c.target(written)
		if !typeOf(target).Scalar() {
			c.errorf(diag.Type, written.Where(), "cannot read %s at once", describe(typeOf(target))).WithHint("read its parts one by one")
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
