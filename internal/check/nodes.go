package check

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file makes the commonest nodes. They are most of a long program's memory.

// A slab hands out nodes from arrays, which saves the allocator's work and what
// it would round each one up by. The arrays grow, as most entries are short.
type slab[T any] struct {
	free []T
	size int
}

const largestSlab = 200

func (s *slab[T]) next() *T {
	if len(s.free) == 0 {
		s.size = min(2*s.size+1, largestSlab)
		s.free = make([]T, s.size)
	}
	node := &s.free[0]
	s.free = s.free[1:]
	return node
}

// A shortEntry is the whole tree of an entry such as "x := x + 1", in one allocation.
type shortEntry struct {
	entry     typed.Entry
	block     typed.Block
	body      [1]typed.Stmt
	variables [2]typed.Var
	constants [1]typed.Const
	binaries  [1]typed.Binary
	assigns   [1]typed.Assign
}

// newEntry returns an entry with an empty body, and starts the slabs beside it.
func (n *nodes) newEntry(text *source.Text) *typed.Entry {
	e := new(shortEntry)
	e.entry.Source, e.entry.Body, e.block.Body = text, &e.block, e.body[:0]
	n.variables.free, n.constants.free, n.binaries.free, n.assigns.free = e.variables[:], e.constants[:], e.binaries[:], e.assigns[:]
	return &e.entry
}

type nodes struct {
	variables slab[typed.Var]
	constants slab[typed.Const]
	binaries  slab[typed.Binary]
	assigns   slab[typed.Assign]
}

// about returns what a node of type t knows of itself, if it evaluates parts.
func about(span source.Span, t *types.Type, parts ...typed.Expr) typed.Info {
	info := typed.Info{Span: span, Type: t.Base()}
	for _, part := range parts {
		info.Calls = info.Calls || part.About().Calls
	}
	return info
}

func (n *nodes) variable(span source.Span, symbol *typed.Symbol) *typed.Var {
	x := n.variables.next()
	x.Span, x.Type, x.Symbol = span, symbol.Type.Base(), symbol
	return x
}

func (n *nodes) known(span source.Span, t *types.Type, name string, value types.Value) *typed.Const {
	x := n.constants.next()
	x.Span, x.Type, x.Name, x.Value = span, t.Base(), name, value
	return x
}

func (n *nodes) assignment(s *ast.Assign, target, value typed.Expr) *typed.Assign {
	x := n.assigns.next()
	x.At, x.Target, x.Op, x.Value = s.At, target, s.Op, value
	return x
}

func ordinal(span source.Span, t *types.Type, n int64) *typed.Const {
	return typed.NewConst(span, t.Base(), types.Value{Int: n})
}

func bad(span source.Span) typed.Expr { return ordinal(span, types.Invalid, 0) }

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
func spanOf(x typed.Expr) source.Span { return x.About().Span }
func invalid(x typed.Expr) bool       { return typeOf(x) == types.Invalid }
