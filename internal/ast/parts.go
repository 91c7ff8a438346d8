package ast

import "slices"

// Parts returns the statements, expressions and types directly inside node, in
// the order written. It leaves out the names that node declares, the name of
// a field or method, and the block of a routine.
func Parts(node Node) []Node {
	return slices.DeleteFunc(node.parts(), func(part Node) bool { return part == nil })
}

// Walk visits root and, wherever visit returns true, the parts below; the typed
// tree uses it too. It keeps its own stack, since a long sum nests without limit.
func Walk[N any](root N, parts func(N) []N, visit func(N) bool) {
	for stack := []N{root}; len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; visit(node) {
			for _, part := range slices.Backward(parts(node)) {
				stack = append(stack, part)
			}
		}
	}
}

func (n *ConstDecl) parts() []Node   { return []Node{n.Type, n.Value} }
func (n *TypeDecl) parts() []Node    { return []Node{n.Type} }
func (n *VarDecl) parts() []Node     { return []Node{n.Type, n.Initial} }
func (n *RoutineDecl) parts() []Node { return append(nodes(n.Params), n.Result) }
func (n *ArrayType) parts() []Node   { return append(bounds(n.Ranges), n.Elem) }
func (n *SizedType) parts() []Node   { return []Node{n.Length} }
func (*EnumType) parts() []Node      { return nil }
func (n *RangeType) parts() []Node   { return []Node{n.Low, n.High} }
func (n *PointerType) parts() []Node { return []Node{n.Target} }

func (n *RecordType) parts() []Node {
	all := nodes(n.Fields)
	if n.Tag != nil {
		all = append(all, n.Tag)
	}
	for _, variant := range n.Variants {
		all = append(append(all, bounds(variant.Labels)...), variant.Parts)
	}
	return all
}

func (n *ClassType) parts() []Node {
	if n.Parent == nil {
		return nodes(n.Members)
	}
	return append([]Node{n.Parent}, nodes(n.Members)...)
}

func (*Name) parts() []Node        { return nil }
func (*Literal) parts() []Node     { return nil }
func (n *Paren) parts() []Node     { return []Node{n.X} }
func (n *Unary) parts() []Node     { return []Node{n.X} }
func (n *Binary) parts() []Node    { return []Node{n.Left, n.Right} }
func (n *Index) parts() []Node     { return append([]Node{n.X}, nodes(n.Indices)...) }
func (n *Field) parts() []Node     { return []Node{n.X} }
func (n *Deref) parts() []Node     { return []Node{n.X} }
func (*Inherited) parts() []Node   { return nil }
func (n *ListValue) parts() []Node { return nodes(n.Items) }
func (n *BadExpr) parts() []Node   { return nodes(n.Parts) }

func (n *Call) parts() []Node {
	if n.Receiver != nil {
		return append([]Node{n.Receiver}, nodes(n.Args)...)
	}
	return append([]Node{n.Name}, nodes(n.Args)...)
}

func (n *RecordValue) parts() (all []Node) {
	for _, field := range n.Fields {
		all = append(all, field.Value)
	}
	return all
}

func (*Empty) parts() []Node      { return nil }
func (n *Assign) parts() []Node   { return []Node{n.Target, n.Value} }
func (n *CallStmt) parts() []Node { return n.Call.parts() }
func (n *Post) parts() []Node     { return append(n.Call.parts(), n.Delay) }
func (n *Compound) parts() []Node { return nodes(n.Body) }
func (n *If) parts() []Node       { return []Node{n.Cond, n.Then, n.Else} }
func (n *While) parts() []Node    { return []Node{n.Cond, n.Body} }
func (n *Repeat) parts() []Node   { return append(nodes(n.Body), n.Cond) }
func (n *For) parts() []Node      { return []Node{n.Var, n.From, n.To, n.Body} }
func (n *Return) parts() []Node   { return []Node{n.Value} }
func (*Jump) parts() []Node       { return nil }
func (n *Read) parts() []Node     { return nodes(n.Targets) }
func (n *Show) parts() []Node     { return []Node{n.Value} }
func (n *BadStmt) parts() []Node  { return nodes(n.Parts) }

func (n *Case) parts() []Node {
	all := []Node{n.Subject}
	for _, arm := range n.Arms {
		all = append(append(all, bounds(arm.Labels)...), arm.Body)
	}
	if n.Else != nil {
		all = append(all, n.Else)
	}
	return all
}

func (n *Write) parts() (all []Node) {
	for _, item := range n.Items {
		all = append(all, item.Value, item.Width, item.Decimals)
	}
	return all
}

func nodes[N Node](list []N) []Node {
	all := make([]Node, len(list))
	for i, node := range list {
		all[i] = node
	}
	return all
}

func bounds(ranges []Range) (all []Node) {
	for _, r := range ranges {
		all = append(all, r.Low, r.High)
	}
	return all
}
