package lint

import "pl0i/internal/ast"

// parts returns the statements, expressions and types directly inside node, in
// the order written; some may be nil. It leaves out the names that node
// declares, a field's name, and the block of a routine.
func parts(node ast.Node) []ast.Node {
	switch n := node.(type) {
	case *ast.ConstDecl:
		return []ast.Node{n.Value}
	case *ast.TypeDecl:
		return []ast.Node{n.Type}
	case *ast.VarDecl:
		return []ast.Node{n.Type, n.Initial}
	case *ast.RoutineDecl:
		return append(nodes(n.Params), n.Result)
	case *ast.ArrayType:
		return append(bounds(n.Ranges), n.Elem)
	case *ast.SizedType:
		return []ast.Node{n.Length}
	case *ast.RecordType:
		return nodes(n.Fields)
	case *ast.Paren:
		return []ast.Node{n.X}
	case *ast.Unary:
		return []ast.Node{n.X}
	case *ast.Binary:
		return []ast.Node{n.Left, n.Right}
	case *ast.Index:
		return append([]ast.Node{n.X}, nodes(n.Indices)...)
	case *ast.Field:
		return []ast.Node{n.X}
	case *ast.Call:
		return append([]ast.Node{n.Name}, nodes(n.Args)...)
	}
	return statementParts(node)
}

func statementParts(node ast.Node) (all []ast.Node) {
	switch n := node.(type) {
	case *ast.Assign:
		return []ast.Node{n.Target, n.Value}
	case *ast.CallStmt:
		return parts(n.Call)
	case *ast.Compound:
		return nodes(n.Body)
	case *ast.If:
		return []ast.Node{n.Cond, n.Then, n.Else}
	case *ast.While:
		return []ast.Node{n.Cond, n.Body}
	case *ast.Repeat:
		return append(nodes(n.Body), n.Cond)
	case *ast.For:
		return []ast.Node{n.Var, n.From, n.To, n.Body}
	case *ast.Case:
		all = append(all, n.Subject)
		for _, arm := range n.Arms {
			all = append(append(all, bounds(arm.Labels)...), arm.Body)
		}
		if n.Else != nil {
			all = append(all, n.Else)
		}
	case *ast.Return:
		return []ast.Node{n.Value}
	case *ast.Read:
		return nodes(n.Targets)
	case *ast.Write:
		for _, item := range n.Items {
			all = append(all, item.Value, item.Width, item.Decimals)
		}
	case *ast.Show:
		return []ast.Node{n.Value}
	}
	return all
}

func nodes[N ast.Node](list []N) []ast.Node {
	all := make([]ast.Node, len(list))
	for i, node := range list {
		all[i] = node
	}
	return all
}

func bounds(ranges []ast.Range) (all []ast.Node) {
	for _, r := range ranges {
		all = append(all, r.Low, r.High)
	}
	return all
}

// walk visits root and all its parts, each before its own. It keeps its own
// stack, since a long sum nests without limit.
func walk(root ast.Node, visit func(ast.Node)) {
	for stack := []ast.Node{root}; len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; node == nil {
			continue
		}
		visit(node)
		inside := parts(node)
		for i := len(inside) - 1; i >= 0; i-- {
			stack = append(stack, inside[i])
		}
	}
}
