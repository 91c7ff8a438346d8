package check

import (
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file makes the commonest nodes. They are most of a long program's memory.

// A slab hands out nodes from arrays, which saves what the allocator would
// round each one up by. The first few come singly, as a short entry needs no more.
type slab[T any] struct {
	free []T
	made int
}

const slabSize = 200

func (s *slab[T]) new(node T) *T {
	var fresh *T
	if s.made++; s.made < slabSize {
		fresh = new(T)
	} else {
		if len(s.free) == 0 {
			s.free = make([]T, slabSize)
		}
		fresh, s.free = &s.free[0], s.free[1:]
	}
	*fresh = node
	return fresh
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
	return n.variables.new(typed.Var{Info: about(span, symbol.Type), Symbol: symbol})
}

func (n *nodes) known(span source.Span, t *types.Type, name string, value types.Value) *typed.Const {
	return n.constants.new(typed.Const{Info: about(span, t), Name: name, Value: value})
}

func ordinal(span source.Span, t *types.Type, n int64) *typed.Const {
	return typed.NewConst(span, t.Base(), types.Value{Int: n})
}

func bad(span source.Span) typed.Expr { return ordinal(span, types.Invalid, 0) }

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
func spanOf(x typed.Expr) source.Span { return x.About().Span }
func invalid(x typed.Expr) bool       { return typeOf(x) == types.Invalid }
