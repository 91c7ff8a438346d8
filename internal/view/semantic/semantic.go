// Package semantic takes a typed tree and gives it as a tree of labels:
// operators and keywords inside, operands at the leaves. What only guided the
// parser, such as parentheses, is gone, and the checker's conversions show.
package semantic

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
	"pl0i/internal/view/symtab"
)

const longestType = 100 // characters

// Entry returns the tree of an entry or a program: its declarations, and then
// its initial values and statements.
func Entry(written *ast.Entry, checked *typed.Entry) *result.Node {
	root := result.NewNode("entry", declarations(checked.Declared)...)
	root.Children = append(root.Children, drawer{checked.Source}.parts(checked.Body)...)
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
			nodes = append(nodes, &result.Node{Label: symbol.KindName() + " " + symbol.Name + ": " + worded[symbol.Type], Place: symtab.PlaceOf(symbol)})
		default:
			nodes = append(nodes, Declaration(symbol))
		}
	}
	return nodes
}

// Declaration returns the tree of a constant, a type, or a routine with all that is in it.
func Declaration(symbol *typed.Symbol) *result.Node {
	node := &result.Node{Label: Title(symbol), Place: symtab.PlaceOf(symbol)}
	switch r := symbol.Routine; {
	case symbol.Kind == typed.Constant:
		node.Label += " = " + symbol.Type.Describe(symbol.Value)
	case symbol.Kind == typed.TypeName:
		node.Label += " = " + symtab.TypeOf(symbol)
		node.Children = members(symbol.Class)
	case r.Body == nil:
		node.Children = append(declarations(r.Symbols), result.NewNode(either(r.Abstract, "abstract", "forward")))
	default:
		node.Children = append(declarations(r.Symbols), drawer{r.Source}.parts(r.Body)...)
	}
	return node
}

// Title gives a symbol's kind and name, and an overload's types too.
func Title(symbol *typed.Symbol) string {
	switch r := symbol.Routine; {
	case r == nil || !r.Overload:
		return symbol.KindName() + " " + symbol.Name
	case r.Decl.Op != ast.NoOp:
		return r.Signature()
	}
	return symbol.KindName() + " " + symbol.Routine.Signature()
}

// members gives a class's fields and its table of virtual methods.
func members(class *typed.Class) (nodes []*result.Node) {
	if class == nil || class.Object() == nil {
		return nil
	}
	for _, field := range class.Object().Fields {
		nodes = append(nodes, result.NewNode("field "+field.Name+": "+source.Shorten(field.Type.String(), longestType)))
	}
	for slot, method := range class.Slots {
		nodes = append(nodes, &result.Node{Label: "slot " + strconv.Itoa(slot) + ": " + method.Name, Place: symtab.PlaceOf(method)})
	}
	return nodes
}

// A drawer draws the statements and expressions of one text.
type drawer struct{ text *source.Text }

func (d drawer) parts(n typed.Node) []*result.Node { return d.each(typed.Parts(n)...) }

func (d drawer) each(list ...typed.Node) (trees []*result.Node) {
	for _, n := range list {
		if n != nil {
			trees = append(trees, d.tree(n))
		}
	}
	return trees
}

func (d drawer) at(n typed.Node, label string, children ...*result.Node) *result.Node {
	return &result.Node{Label: label, Children: children, Place: result.Place{Source: d.text, Span: n.Where()}}
}

// tree puts a node's label over its parts, but for a few that read better in another shape.
func (d drawer) tree(node typed.Node) *result.Node {
	switch n := node.(type) {
	case *typed.CallStmt, *typed.Show:
		return d.parts(n)[0]
	case *typed.Repeat:
		return d.at(n, "repeat", append(d.parts(n.Body), d.at(n.Cond, "until", d.tree(n.Cond)))...)
	case *typed.For:
		return d.at(n, "for", d.tree(n.Var), result.NewNode(either(n.Down, "downto", "to"), d.each(n.From, n.To)...), d.tree(n.Body))
	case *typed.Case:
		return d.caseStatement(n)
	case *typed.Write:
		tree := d.at(n, either(n.Soft, "write", "writeln"))
		for _, item := range n.Items {
			parts := d.each(item.Value, item.Width, item.Decimals)
			tree.Children = append(tree.Children, either(item.Width == nil, parts[0], result.NewNode(":", parts...)))
		}
		return tree
	case *typed.Post:
		tree := d.at(n, "post", d.tree(n.Call))
		if n.Delay != nil {
			tree.Children = append(tree.Children, d.at(n.Delay, "after", d.tree(n.Delay)))
		}
		return tree
	case *typed.Field:
		return d.at(n, ".", d.tree(n.Record), result.NewNode(n.Field.Name))
	case *typed.Binary:
		chain := n.Chain()
		tree := d.tree(chain[0].Left)
		for _, link := range chain {
			tree = d.at(link, flow.BinaryText(link), tree, d.tree(link.Right))
		}
		return tree
	}
	return d.at(node, d.label(node), d.parts(node)...)
}

// label is, unless it is one of these, the keyword that a node starts with.
func (d drawer) label(node typed.Node) string {
	switch n := node.(type) {
	case *typed.Block:
		return either(len(n.Body) > 0, "begin", "skip")
	case *typed.Assign:
		return cmp.Or(n.Op.String(), ":") + "="
	case *typed.Read:
		return either(n.DropLine, "readln", "read")
	case *typed.Const:
		return flow.ConstantText(n)
	case *typed.Var:
		return n.Symbol.Name
	case *typed.Index, *typed.Char:
		return "[]"
	case *typed.Unary:
		return flow.UnaryText(n)
	case *typed.Builtin:
		return n.Name
	case *typed.Call:
		if slot, word := flow.Target(n, "call"); word != "call" {
			return word + " " + slot + ": " + flow.CalleeText(n)
		}
		return "call " + flow.CalleeText(n)
	case *typed.Deref:
		return "^"
	case *typed.RangeCheck, *typed.Ord, *typed.New, *typed.Is, *typed.As, *typed.ClassName:
		if word, typeName := flow.TypeOperation(n.(typed.Expr)); word != "" {
			return strings.TrimSpace(word + " " + typeName)
		}
		return "in " + n.(*typed.RangeCheck).Range.Bounds()
	case *typed.Dispose:
		return "dispose"
	case *typed.RunEvents:
		return "runevents"
	case *typed.StopEvents:
		return "stopevents"
	}
	text := d.text.Slice(node.Where())
	return strings.ToLower(strings.TrimSuffix(text, strings.TrimLeftFunc(text, unicode.IsLetter)))
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func (d drawer) caseStatement(s *typed.Case) *result.Node {
	tree, t := d.at(s, "case", d.tree(s.Subject)), s.Subject.About().Type
	for _, arm := range s.Arms {
		branch := result.NewNode("of")
		for _, label := range arm.Labels {
			low, high := result.NewNode(t.Describe(label.Low)), result.NewNode(t.Describe(label.High))
			branch.Children = append(branch.Children, either(label.Low == label.High, low, result.NewNode("..", low, high)))
		}
		branch.Children, tree.Children = append(branch.Children, d.tree(arm.Body)), append(tree.Children, branch)
	}
	if s.Else != nil {
		tree.Children = append(tree.Children, d.at(s.Else, "else", d.parts(s.Else)...))
	}
	return tree
}
