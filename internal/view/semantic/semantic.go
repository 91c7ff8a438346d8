// Package semantic takes a typed tree and gives it as a tree of labels:
// operators and keywords inside, operands at the leaves. What only guided the
// parser, such as parentheses, is gone, and the checker's conversions show.
package semantic

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
	"pl0i/internal/view/symtab"
)

// Entry returns the tree of an entry or a program: its declarations, and then
// its initial values and statements.
func Entry(written *ast.Entry, checked *typed.Entry) *result.Node {
	root := result.NewNode("entry", declarations(checked.Declared)...)
	root.Children = append(root.Children, each(checked.Body.Body, statement)...)
	if written.Program {
		root.Label = "program"
	} else if len(root.Children) == 1 {
		return root.Children[0]
	}
	return root
}

func declarations(symbols []*typed.Symbol) []*result.Node {
	var nodes []*result.Node
	worded := map[*types.Type]string{} // many variables may share one long type
	for _, symbol := range symbols {
		switch {
		case symbol.Assumed:
		case symbol.Kind.Stored():
			if worded[symbol.Type] == "" {
				worded[symbol.Type] = symtab.TypeOf(symbol)
			}
			nodes = append(nodes, result.NewNode(symbol.Kind.String()+" "+symbol.Name+": "+worded[symbol.Type]))
		default:
			nodes = append(nodes, Declaration(symbol))
		}
	}
	return nodes
}

// Declaration returns the tree of a constant, a type, or a routine with all that is in it.
func Declaration(symbol *typed.Symbol) *result.Node {
	node := result.NewNode(symbol.Kind.String() + " " + symbol.Name)
	switch r := symbol.Routine; {
	case symbol.Kind == typed.Constant:
		node.Label += " = " + symbol.Type.Describe(symbol.Value)
	case symbol.Kind == typed.TypeName:
		node.Label += " = " + symtab.TypeOf(symbol)
	case r.Body == nil:
		node.Children = append(declarations(r.Symbols), result.NewNode("forward"))
	default:
		node.Children = append(declarations(r.Symbols), each(r.Body.Body, statement)...)
	}
	return node
}

// each returns the trees of those in list that are there.
func each[T comparable](list []T, tree func(T) *result.Node) []*result.Node {
	var missing T
	nodes := make([]*result.Node, 0, len(list))
	for _, element := range list {
		if element != missing {
			nodes = append(nodes, tree(element))
		}
	}
	return nodes
}

func operation(label string, operands ...typed.Expr) *result.Node {
	return result.NewNode(label, each(operands, expression)...)
}

func statement(s typed.Stmt) *result.Node {
	switch s := s.(type) {
	case *typed.Block:
		if len(s.Body) > 0 {
			return result.NewNode("begin", each(s.Body, statement)...)
		}
	case *typed.Assign:
		if s.Op != ast.NoOp {
			return operation(s.Op.String()+"=", s.Target, s.Value)
		}
		return operation(":=", s.Target, s.Value)
	case *typed.CallStmt:
		return expression(s.Call)
	case *typed.If:
		node := operation("if", s.Cond)
		node.Children = append(node.Children, each([]typed.Stmt{s.Then, s.Else}, statement)...)
		return node
	case *typed.While:
		return result.NewNode("while", expression(s.Cond), statement(s.Body))
	case *typed.Repeat:
		return result.NewNode("repeat", append(each(s.Body.Body, statement), operation("until", s.Cond))...)
	case *typed.For:
		direction := "to"
		if s.Down {
			direction = "downto"
		}
		return result.NewNode("for", expression(s.Var), operation(direction, s.From, s.To), statement(s.Body))
	case *typed.Case:
		return caseStatement(s)
	case *typed.Return:
		return operation("return", s.Value)
	case *typed.Break:
		return result.NewNode("break")
	case *typed.Continue:
		return result.NewNode("continue")
	case *typed.Read:
		if s.DropLine {
			return operation("readln", s.Targets...)
		}
		return operation("read", s.Targets...)
	case *typed.Write:
		if s.Soft {
			return result.NewNode("write", each(s.Items, item)...)
		}
		return result.NewNode("writeln", each(s.Items, item)...)
	case *typed.Show:
		return expression(s.Value)
	}
	return result.NewNode("skip")
}

func caseStatement(s *typed.Case) *result.Node {
	node, t := operation("case", s.Subject), s.Subject.About().Type
	for _, arm := range s.Arms {
		branch := result.NewNode("of")
		for _, label := range arm.Labels {
			branch.Children = append(branch.Children, bounds(t, label))
		}
		branch.Children = append(branch.Children, statement(arm.Body))
		node.Children = append(node.Children, branch)
	}
	if s.Else != nil {
		node.Children = append(node.Children, result.NewNode("else", statement(s.Else).Children...))
	}
	return node
}

func bounds(t *types.Type, label typed.Label) *result.Node {
	low := result.NewNode(t.Describe(label.Low))
	if label.Low == label.High {
		return low
	}
	return result.NewNode("..", low, result.NewNode(t.Describe(label.High)))
}

func item(i typed.Item) *result.Node {
	if i.Width == nil {
		return expression(i.Value)
	}
	return operation(":", i.Value, i.Width, i.Decimals)
}

func expression(x typed.Expr) *result.Node {
	switch x := x.(type) {
	case *typed.Const:
		return result.NewNode(flow.ConstantText(x))
	case *typed.Var:
		return result.NewNode(x.Symbol.Name)
	case *typed.Index:
		return operation("[]", x.Array, x.Index)
	case *typed.Char:
		return operation("[]", x.String, x.Index)
	case *typed.Field:
		return result.NewNode(".", expression(x.Record), result.NewNode(x.Field.Name))
	case *typed.Unary:
		return operation(flow.UnaryText(x), x.X)
	case *typed.Builtin:
		return operation(x.Name, x.Args...)
	case *typed.Call:
		return operation("call "+x.Callee.Name, x.Args...)
	}
	chain := x.(*typed.Binary).Chain()
	node := expression(chain[0].Left)
	for _, link := range chain {
		node = result.NewNode(flow.BinaryText(link), node, expression(link.Right))
	}
	return node
}
