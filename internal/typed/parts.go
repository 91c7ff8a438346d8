package typed

import (
	"slices"

	"pl0i/internal/text/source"
)

// A Node is a statement or an expression.
type Node interface {
	Where() source.Span
	parts() []Node
}

// Parts returns the statements and expressions directly inside node, in order of evaluation.
func Parts(node Node) []Node {
	return slices.DeleteFunc(node.parts(), func(part Node) bool { return part == nil })
}

func (*Const) parts() []Node     { return nil }
func (*Var) parts() []Node       { return nil }
func (x *Index) parts() []Node   { return []Node{x.Array, x.Index} }
func (x *Char) parts() []Node    { return []Node{x.String, x.Index} }
func (x *Field) parts() []Node   { return []Node{x.Record} }
func (x *Unary) parts() []Node   { return []Node{x.X} }
func (x *Binary) parts() []Node  { return []Node{x.Left, x.Right} }
func (x *Builtin) parts() []Node { return nodes(x.Args) }

func (x *RangeCheck) parts() []Node { return []Node{x.X} }
func (x *Ord) parts() []Node        { return []Node{x.X} }
func (x *Deref) parts() []Node      { return []Node{x.Pointer} }
func (*New) parts() []Node          { return nil }
func (x *Is) parts() []Node         { return []Node{x.Object} }
func (x *As) parts() []Node         { return []Node{x.Object} }
func (x *ClassName) parts() []Node  { return []Node{x.Object} }

func (x *Call) parts() []Node {
	if x.Creates() != nil {
		return append(nodes(x.Args[1:]), x.Args[0])
	}
	return nodes(x.Args)
}

func (s *Block) parts() []Node    { return nodes(s.Body) }
func (s *Assign) parts() []Node   { return []Node{s.Target, s.Value} }
func (s *CallStmt) parts() []Node { return []Node{s.Call} }
func (s *If) parts() []Node       { return []Node{s.Cond, s.Then, s.Else} }
func (s *While) parts() []Node    { return []Node{s.Cond, s.Body} }
func (s *Repeat) parts() []Node   { return []Node{s.Body, s.Cond} }
func (s *For) parts() []Node      { return []Node{s.From, s.To, s.Var, s.Body} }
func (s *Return) parts() []Node   { return []Node{s.Value} }
func (*Break) parts() []Node      { return nil }
func (*Continue) parts() []Node   { return nil }
func (s *Read) parts() []Node     { return nodes(s.Targets) }
func (s *Show) parts() []Node     { return []Node{s.Value} }

func (s *Dispose) parts() []Node  { return []Node{s.Pointer} }
func (s *Post) parts() []Node     { return []Node{s.Call, s.Delay} }
func (*RunEvents) parts() []Node  { return nil }
func (*StopEvents) parts() []Node { return nil }

func (s *Case) parts() []Node {
	all := []Node{s.Subject}
	for _, arm := range s.Arms {
		all = append(all, arm.Body)
	}
	return append(all, s.Else)
}

func (s *Write) parts() (all []Node) {
	for _, item := range s.Items {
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
