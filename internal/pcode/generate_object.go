package pcode

import (
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// allocate makes a block. Its pointer is pushed or, for a constructor, goes in
// the first of so many cells of arguments.
func (g *generator) allocate(x *typed.New, arguments int) {
	g.noteClass(x.Class)
	g.emitAt(x.Span, Instruction{Op: NEW, L: int64(arguments), A: int64(x.Type.Referent.Type.Size), Operand: typeOperand(x.Type)})
}

func (g *generator) askClass(operation int64, object typed.Expr, class *typed.Class, span source.Span) {
	g.value(object)
	operand := &Operand{Pointer: object}
	if class != nil {
		operand.Type = class.Type
	}
	g.emitAt(span, Instruction{Op: CLS, A: operation, Operand: operand})
}

// checkObject checks the first argument of a method's call, which lies depth below the top.
func (g *generator) checkObject(x *typed.Call, depth int) {
	g.emitAt(x.Span, Instruction{Op: CHK, A: int64(depth), Operand: &Operand{Pointer: x.Args[0]}})
}

func (g *generator) post(s *typed.Post) {
	x, callee := s.Call, s.Call.Callee.Routine
	_, cells := g.arguments(x, func() { g.value(x.Args[0]) })
	if s.Delay != nil {
		g.value(s.Delay)
	} else {
		g.emit(LIT, 0, 0)
	}
	operand := &Operand{Post: s}
	if callee.Class != nil {
		operand.Dispatch, operand.Pointer = dispatchOf(x), x.Args[0]
	}
	address := g.emit(PST, int64(cells), int64(callee.Slot))
	if g.Code[address].Operand, g.posts = operand, true; operand.Dispatch < Virtual {
		g.aim(address, x.Callee)
	} else {
		g.dispatches = true
	}
}

func dispatchOf(method *typed.Call) Dispatch {
	switch {
	case method.SkipsNil:
		return Free
	case method.Frees:
		return Destroy
	case method.Virtual:
		return Virtual
	}
	return Method
}

// noteClass records that there may be objects of class, which may be nil.
func (g *generator) noteClass(class *typed.Class) {
	if l := g.Layout; class != nil && !l.known[class] {
		l.known[class], l.classes = true, append(l.classes, class)
	}
}

// makeVMTs gives a table to each class that the code names and, if it makes a
// virtual call, to all the others. Their methods may name yet more.
func (g *generator) makeVMTs(others func() []*typed.Symbol) {
	entries := map[*typed.Symbol]int{}
	for i := 0; ; i++ {
		if g.dispatches {
			g.noteClass(typed.TObject)
		}
		if g.dispatches && others != nil {
			for _, symbol := range others() {
				g.noteClass(symbol.Class)
			}
			others = nil
		}
		if i == len(g.Layout.classes) {
			return
		}
		class := g.Layout.classes[i]
		if class.Object() == nil {
			continue
		}
		vmt := VMT{Class: class.Type, Slots: make([]int, len(class.Slots))}
		for slot, method := range class.Slots {
			if _, known := entries[method]; !known {
				entries[method] = g.entryOf(method)
			}
			vmt.Slots[slot] = entries[method]
		}
		g.VMTs = append(g.VMTs, vmt)
		g.finishCalls()
	}
}
