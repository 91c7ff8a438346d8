package pcode

import (
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A place is what the generator knows of one whose address is on top of the stack.
type place struct {
	expr    typed.Expr
	pointer typed.Expr  // if it lies on the heap
	result  *typed.Call // if it is a part of that call's result: then the top is an offset into it
	guards  []guard
}

// A guard is a field of a variant that a place lies in, which must be active at
// the load or store itself. Its record starts back cells before the place or,
// if a subscript has come between them, where a temporary says.
type guard struct {
	field  *typed.Field
	back   int
	record *temporary
}

// cells returns how many cells finding p has pushed.
func (p place) cells() int64 {
	if direct(p.expr) != nil {
		return 0
	}
	return 1
}

// A temporary is cells of the current frame that have no name.
type temporary struct {
	of            *types.Type
	level, offset int
}

func (g *generator) temporary(of *types.Type) *temporary {
	routine := g.site.Block.Routine
	if routine == nil {
		return &temporary{of, 0, g.Layout.reserve(of.Size)}
	}
	offset := g.frameSize
	g.frameSize = min(offset+of.Size, types.MaxSize)
	g.Code[g.site.Block.Entry].A = int64(g.frameSize)
	return &temporary{of, routine.Level, offset}
}

// reach emits LOD or ADR for t.
func (g *generator) reach(op Op, t *temporary) { g.emit(op, g.distance(t.level), int64(t.offset)) }

// keep stores in t what push pushes.
func (g *generator) keep(t *temporary, push func()) {
	g.reach(ADR, t)
	push()
	g.emitAt(g.site.Span, Instruction{Op: STI, L: 1, A: int64(t.of.Size), Operand: typeOperand(t.of)})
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
	} else if p := g.address(x); p.result != nil {
		g.emit(SEL, sizeOf(p.result), sizeOf(x))
	} else {
		g.loadFrom(p)
	}
}

// address pushes the address of the place x. If x is a part of a call's
// result, it pushes the result and the part's offset.
func (g *generator) address(x typed.Expr) place {
	p := place{expr: x}
	g.locatePart(x, &p)
	return p
}

func (g *generator) locatePart(x typed.Expr, p *place) {
	switch x := x.(type) {
	case *typed.Var:
		if x.Symbol.Kind == typed.Reference {
			g.emitAt(x.Span, g.access(LOD, x.Symbol))
		} else {
			g.emitAt(x.Span, g.access(ADR, x.Symbol))
		}
	case *typed.Deref:
		g.value(x.Pointer)
		g.emit(PTR, 0, 0)
		p.pointer = x.Pointer
	case *typed.Field:
		g.locatePart(x.Record, p)
		g.field(x, p)
	case *typed.Index:
		g.locatePart(x.Array, p)
		g.element(x, p)
	case *typed.Call:
		if typed.Copied(p.expr) { // ACT needs an address
			result := g.temporary(x.Type)
			g.keep(result, func() { g.call(x) })
			g.reach(ADR, result)
			return
		}
		g.call(x)
		g.emit(LIT, 0, 0)
		p.result = x
	default: // scalars, which have no parts
	}
}

func (g *generator) field(x *typed.Field, p *place) {
	if x.Field.Variant != nil {
		p.guards = append(p.guards, guard{field: x})
	}
	if x.Field.Offset == 0 {
		return
	}
	g.emit(LIT, 0, int64(x.Field.Offset))
	g.emit(OPR, 0, Add)
	for i := range p.guards {
		if p.guards[i].record == nil {
			p.guards[i].back += x.Field.Offset
		}
	}
}

func (g *generator) element(x *typed.Index, p *place) {
	var array *temporary
	for i := range p.guards {
		if p.guards[i].record != nil {
			continue
		}
		if array == nil {
			array = g.temporary(types.Integer)
			g.keep(array, func() { g.emit(DUP, 0, 1) })
		}
		p.guards[i].record = array
	}
	g.value(x.Index)
	t := typeOf(x.Array)
	g.emitAt(spanOf(x.Index), Instruction{Op: IDX, L: t.Low, A: t.High, Operand: typeOperand(t.Index)})
	if sizeOf(x) > 1 {
		g.emit(LIT, 0, sizeOf(x))
		g.emit(OPR, 0, Multiply)
	}
	g.emit(OPR, 0, Add)
}

// checkGuards emits an ACT for each guard of p, whose address lies depth below the top.
func (g *generator) checkGuards(p place, depth int64) {
	for _, guard := range p.guards {
		x := guard.field
		in := Instruction{Op: ACT, L: depth, A: int64(guard.back), Operand: &Operand{Type: typeOf(x.Record), Field: x.Field, Pointer: p.pointer}}
		if guard.record == nil {
			g.emitAt(x.Span, in)
			continue
		}
		g.reach(LOD, guard.record)
		in.L = 0
		g.emitAt(x.Span, in)
		g.emit(POP, 0, 1)
	}
}

// loadFrom replaces the address of p by its cells.
func (g *generator) loadFrom(p place) {
	g.checkGuards(p, 0)
	in := Instruction{Op: LDI, A: sizeOf(p.expr)}
	if p.pointer != nil {
		in.Operand = &Operand{Pointer: p.pointer}
	}
	g.emitAt(spanOf(p.expr), in)
}

// store finds the place x, and stores in it what push then pushes.
func (g *generator) store(x typed.Expr, push func(place)) {
	if variable := direct(x); variable != nil {
		in := g.access(STO, variable)
		push(place{expr: x})
		in.Operand = typeOperand(typeOf(x))
		g.emitStore(in, x)
	} else {
		p := g.address(x)
		push(p)
		g.storeInto(p)
	}
	g.noteResult(x)
}

// storeInto pops a value, and then the address of p.
func (g *generator) storeInto(p place) {
	x := p.expr
	g.checkGuards(p, sizeOf(x))
	in := Instruction{Op: STI, A: sizeOf(x), Operand: typeOperand(typeOf(x))}
	if field, ok := x.(*typed.Field); ok && field.Field.Selects != nil {
		in.Op, in.Operand = TAG, &Operand{Type: typeOf(field.Record), Field: field.Field, Pointer: p.pointer}
	} else if p.pointer != nil {
		in.Operand = &Operand{Type: typeOf(x), Pointer: p.pointer}
	}
	g.emitStore(in, x)
}

func (g *generator) emitStore(in Instruction, x typed.Expr) {
	address := g.emitAt(g.site.Span, in)
	g.Sites[address].Place = x
}

// noteResult records that a function has a result, if x is that or a part of it.
func (g *generator) noteResult(x typed.Expr) {
	if root := typed.Root(x); root != nil && root.Symbol.Kind == typed.Result && g.unsure[root.Symbol.Owner] {
		g.emit(SET, g.distance(root.Symbol.Level), int64(root.Symbol.Owner.FrameSize))
	}
}

// reload pushes the value of p, inside a store into it.
func (g *generator) reload(p place) {
	if direct(p.expr) != nil {
		g.load(p.expr)
		return
	}
	g.emit(DUP, 0, 0)
	g.loadFrom(p)
}
