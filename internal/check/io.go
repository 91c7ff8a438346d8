package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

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
