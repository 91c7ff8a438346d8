package syntax

import "pl0i/internal/ast"

func statement(written ast.Stmt) *phrase {
	if written == nil {
		return nil
	}
	p := newPhrase("statement", written)
	switch s := written.(type) {
	case *ast.Show:
		return expr(s.Value)
	case *ast.Assign:
		p.with(place(s.Target), expr(s.Value))
	case *ast.CallStmt:
		p.with(call(s.Call)...)
	case *ast.Compound:
		p.with(statements(s.Body))
	case *ast.If:
		p.with(expr(s.Cond), statement(s.Then), statement(s.Else))
	case *ast.While:
		p.with(expr(s.Cond), statement(s.Body))
	case *ast.Repeat:
		p.with(statements(s.Body), expr(s.Cond))
	case *ast.For:
		if counter, ok := s.Var.(*ast.Name); ok {
			p.with(name(counter))
		}
		p.with(expr(s.From), expr(s.To), statement(s.Body))
	case *ast.Case:
		if p.with(expr(s.Subject)).with(each(s.Arms, arm)...); s.Else != nil {
			p.with(statements(s.Else.Body))
		}
	case *ast.Return:
		p.with(expr(s.Value))
	case *ast.Read:
		p.with(over("places", each(s.Targets, place)...))
	case *ast.Write:
		p.with(over("items", each(s.Items, item)...))
	case *ast.BadStmt:
		p.with(each(s.Parts, expr)...)
	}
	return p
}

func statements(list []ast.Stmt) *phrase { return over("statements", each(list, statement)...) }

func arm(a ast.Arm) *phrase { return over("arm", append(each(a.Labels, bounds), statement(a.Body))...) }

func item(i ast.Item) *phrase { return over("item", expr(i.Value), expr(i.Width), expr(i.Decimals)) }
