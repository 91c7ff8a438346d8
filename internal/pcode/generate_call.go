package pcode

import (
	"fmt"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A reference is a "var" argument on the heap or in a variant, which is checked
// only after all the arguments have been evaluated.
type reference struct {
	place
	offset int // of its cell among the arguments
	// For a variant's field, the callee gets the address of copy, and home keeps the field's own.
	copy, home *temporary
}

func (g *generator) call(x *typed.Call) {
	if !x.Frees {
		g.callWith(x, func() { g.value(x.Args[0]) })
		return
	}
	g.value(x.Args[0]) // it waits under the callee's record, to be freed
	free := Instruction{Op: DEL, Operand: &Operand{Pointer: x.Args[0]}}
	var skip []int
	if x.SkipsNil {
		g.emit(DUP, 0, 0)
		skip, free.L = []int{g.emit(JPC, 0, 0)}, 1
	}
	g.callWith(x, func() { g.emit(DUP, 0, typed.LinkCells) })
	g.land(skip...)
	g.emitAt(x.Span, free)
}

// callWith pushes the arguments where the callee's frame will have its
// parameters: it steps over the three links, pushes them, and steps back.
func (g *generator) callWith(x *typed.Call, pushObject func()) {
	var references []reference
	if len(x.Args) > 0 {
		g.emit(INT, 0, typed.LinkCells)
		var cells int
		references, cells = g.arguments(x, pushObject)
		if object := x.Creates(); object != nil && x.Callee.Routine.Class != nil {
			g.allocate(object, cells)
		} else if x.Callee.Routine.Class != nil {
			g.checkObject(x, cells-1)
		}
		for _, r := range references {
			g.pass(r, cells-1-r.offset)
		}
		g.emit(INT, 0, -int64(typed.LinkCells+cells))
	}
	switch callee := x.Callee.Routine; {
	case x.Virtual:
		g.dispatches = true
		g.emitAt(x.Span, Instruction{Op: CLV, A: int64(callee.Slot)})
	case callee.Body == nil:
		g.failWithoutBody(x.Callee, x.Span)
	default:
		g.aim(g.emitAt(x.Span, Instruction{Op: CAL, L: g.distance(callee.Level - 1)}), x.Callee)
	}
	for _, r := range references {
		g.copyBack(r)
	}
}

// aim gives the instruction at address the entry of callee, now or later.
func (g *generator) aim(address int, callee *typed.Symbol) {
	if block := g.Blocks[callee.Routine]; block != nil {
		g.Code[address].A = int64(block.Entry)
	} else {
		g.calls = append(g.calls, pendingCall{address, callee})
	}
}

func (g *generator) arguments(x *typed.Call, pushObject func()) (references []reference, cells int) {
	for i, param := range x.Callee.Routine.Params {
		switch arg, isObject := x.Args[i], param == x.Callee.Routine.Self(); {
		case isObject && x.Creates() != nil:
			g.emit(LIT, 0, 0) // NEW fills it in
		case isObject:
			pushObject()
		case param.Kind != typed.Reference:
			g.value(arg)
		case typed.Copied(arg):
			r := reference{offset: cells, copy: g.temporary(typeOf(arg)), home: g.temporary(types.Integer)}
			g.keep(r.home, func() { r.place = g.address(arg) })
			g.reach(ADR, r.copy)
			references = append(references, r)
		default:
			if p := g.address(arg); p.pointer != nil {
				references = append(references, reference{place: p, offset: cells})
			}
		}
		if param.Kind == typed.Reference {
			g.noteResult(x.Args[i])
		}
		cells += param.Size()
	}
	return references, cells
}

// pass checks a reference whose cell lies depth below the top, and pins or copies it.
func (g *generator) pass(r reference, depth int) {
	if r.copy == nil {
		g.emitAt(spanOf(r.expr), Instruction{Op: CHK, L: 1, A: int64(depth), Operand: &Operand{Pointer: r.pointer}})
		return
	}
	g.keep(r.copy, func() {
		g.reach(LOD, r.home)
		g.loadFrom(r.place)
	})
}

func (g *generator) copyBack(r reference) {
	if r.copy == nil {
		return
	}
	g.reach(LOD, r.home)
	g.reach(ADR, r.copy)
	g.emit(LDI, 0, sizeOf(r.expr))
	g.storeInto(r.place)
}

// failWithoutBody stands for a call of callee, and returns its address.
func (g *generator) failWithoutBody(callee *typed.Symbol, span source.Span) int {
	if name := callee.Routine.Name; callee.Routine.Abstract {
		fault := heap.Abstract(name)
		return g.fail(span, fault.Message, fault.Hint)
	}
	message := fmt.Sprintf("%s %s has no body yet", callee.Noun(), source.Quote(callee.Routine.Name))
	return g.fail(span, message, "declare it again, with its body")
}

func (g *generator) fail(span source.Span, message, hint string) int {
	return g.emitAt(span, Instruction{Op: ERR, Operand: &Operand{Text: message, Hint: hint}})
}
