package pcode

import (
	"cmp"
	"math"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// value pushes all the cells of x.
func (g *generator) value(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Const:
		g.literal(x.Name, x.Type, x.Value)
		g.Sites[len(g.Sites)-1].Span = cmp.Or(x.Span, g.site.Span)
	case *typed.Unary:
		g.unary(x)
	case *typed.Binary:
		chain := x.Chain()
		g.value(chain[0].Left)
		for _, link := range chain {
			g.binary(link.Op, link.Right, link.Span)
		}
	case *typed.Call:
		g.call(x)
	case *typed.Builtin:
		for _, arg := range x.Args {
			g.value(arg)
		}
		function := &Operand{Text: x.Name, Form: x.Form}
		if len(x.Args) == 1 && typeOf(x.Args[0]).Kind == types.EnumKind {
			function.Type = typeOf(x.Args[0])
		}
		g.emitAt(x.Span, Instruction{Op: FUN, A: int64(len(x.Args)), Operand: function})
	case *typed.Char:
		g.value(x.String)
		g.value(x.Index)
		g.emitAt(spanOf(x.Index), Instruction{Op: CHA})
	case *typed.Var, *typed.Index, *typed.Field, *typed.Deref:
		g.load(x)
	case *typed.Ord:
		g.value(x.X)
	case *typed.RangeCheck:
		g.value(x.X)
		g.checkRange(x.Range, x.Span)
	case *typed.New:
		g.allocate(x, 0)
	case *typed.Is:
		g.askClass(Is, x.Object, x.Class, x.Span)
	case *typed.As:
		g.askClass(As, x.Object, x.Class, x.Span)
	case *typed.ClassName:
		g.askClass(ClassName, x.Object, nil, x.Span)
	}
}

// literal pushes a scalar, which has a name if it is a constant.
func (g *generator) literal(name string, t *types.Type, v types.Value) {
	switch t {
	case types.Real:
		g.emit(LDR, 0, int64(math.Float64bits(v.Real)))
	case types.String:
		if last := g.constants[name]; last == nil || last.Text != v.Text {
			g.constants[name] = &Operand{Text: v.Text}
		}
		g.emitAt(g.site.Span, Instruction{Op: LDS, Operand: g.constants[name]})
	default:
		g.emit(LIT, 0, v.Int)
	}
}

func (g *generator) unary(x *typed.Unary) {
	g.value(x.X)
	switch x.Op {
	case ast.ToReal:
		g.emit(FLT, 0, 0)
	case ast.Not:
		g.emit(LIT, 0, 0)
		g.emit(OPR, 0, Equal)
	default:
		g.operate(x.Op, typeOf(x.X), x.Span)
	}
}

// binary applies op to the value on the stack and right.
func (g *generator) binary(op ast.Op, right typed.Expr, span source.Span) {
	switch op {
	case ast.And:
		g.choose(func() { g.value(right) }, func() { g.emit(LIT, 0, 0) })
	case ast.Or:
		g.choose(func() { g.emit(LIT, 0, 1) }, func() { g.value(right) })
	default:
		g.value(right)
		g.operate(op, typeOf(right), span)
	}
}

// choose pops a condition and runs one of two pieces of code.
func (g *generator) choose(then, otherwise func()) {
	failed := g.emit(JPC, 0, 0)
	then()
	done := g.emit(JMP, 0, 0)
	g.land(failed)
	otherwise()
	g.land(done)
}

func (g *generator) operate(op ast.Op, operands *types.Type, span source.Span) {
	in := Instruction{Op: OPR, A: g.Style.operation(op)}
	switch operands {
	case types.Real:
		in.Op = FOP
	case types.String:
		in.Op = SOP
	}
	g.emitAt(span, in)
}

func (g *generator) checkRange(t *types.Type, span source.Span) {
	g.emitAt(span, Instruction{Op: RNG, L: t.Low, A: t.High, Operand: typeOperand(t)})
}
