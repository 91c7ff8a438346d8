package pcode

import (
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
		g.emitAt(x.Span, Instruction{Op: FUN, A: int64(len(x.Args)), Operand: &Operand{Text: x.Name, Form: x.Form}})
	case *typed.Char:
		g.value(x.String)
		g.value(x.Index)
		g.emitAt(spanOf(x.Index), Instruction{Op: CHA})
	case *typed.Var, *typed.Index, *typed.Field:
		g.load(x)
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

// direct returns the variable that x is, if LOD and STO can reach it.
func direct(x typed.Expr) *typed.Symbol {
	if v, ok := x.(*typed.Var); ok && v.Type.Scalar() && v.Symbol.Kind != typed.Reference {
		return v.Symbol
	}
	return nil
}

func (g *generator) access(op Op, variable *typed.Symbol) Instruction {
	return Instruction{Op: op, L: g.distance(variable.Level), A: int64(g.Layout.Address(variable))}
}

// load pushes a place, or a part of a function's result.
func (g *generator) load(x typed.Expr) {
	if variable := direct(x); variable != nil {
		g.emitAt(spanOf(x), g.access(LOD, variable))
	} else if call := g.address(x); call != nil {
		g.emit(SEL, sizeOf(call), sizeOf(x))
	} else {
		g.emitAt(spanOf(x), Instruction{Op: LDI, A: sizeOf(x)})
	}
}

// address pushes the address of the place x. If x is a part of a call's
// result, it pushes the result and the part's offset, and returns the call.
func (g *generator) address(x typed.Expr) (call *typed.Call) {
	switch x := x.(type) {
	case *typed.Var:
		if x.Symbol.Kind == typed.Reference {
			g.emitAt(x.Span, g.access(LOD, x.Symbol))
		} else {
			g.emitAt(x.Span, g.access(ADR, x.Symbol))
		}
	case *typed.Field:
		call = g.address(x.Record)
		if x.Field.Offset > 0 {
			g.emit(LIT, 0, int64(x.Field.Offset))
			g.emit(OPR, 0, Add)
		}
	case *typed.Index:
		call = g.address(x.Array)
		g.value(x.Index)
		g.emitAt(spanOf(x.Index), Instruction{Op: IDX, L: typeOf(x.Array).Low, A: typeOf(x.Array).High})
		if sizeOf(x) > 1 {
			g.emit(LIT, 0, sizeOf(x))
			g.emit(OPR, 0, Multiply)
		}
		g.emit(OPR, 0, Add)
	case *typed.Call:
		g.call(x)
		g.emit(LIT, 0, 0)
		return x
	case *typed.Const, *typed.Unary, *typed.Binary, *typed.Builtin, *typed.Char: // scalars, which have no parts
	}
	return call
}

// store finds the place x, and stores in it what push then pushes.
func (g *generator) store(x typed.Expr, push func()) {
	in := Instruction{Op: STI, A: sizeOf(x)}
	if variable := direct(x); variable != nil {
		in = g.access(STO, variable)
	} else {
		g.address(x)
	}
	push()
	in.Operand = typeOperand(typeOf(x))
	address := g.emitAt(g.site.Span, in)
	g.Sites[address].Place = x
	if root := typed.Root(x).Symbol; root.Kind == typed.Result && g.unsure[root.Owner] {
		g.emit(SET, g.distance(root.Level), int64(root.Owner.FrameSize))
	}
}

// reload pushes the value of x, inside a store into x.
func (g *generator) reload(x typed.Expr) {
	if direct(x) != nil {
		g.load(x)
		return
	}
	g.emit(DUP, 0, 0)
	g.emit(LDI, 0, 1)
}
