package pcode

import (
	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A loop collects the jumps of its "break" and "continue" statements.
type loop struct{ breaks, continues []int }

func (g *generator) statement(s typed.Stmt) {
	outer := g.site
	if _, block := s.(*typed.Block); !block {
		g.begin(s.Where())
	}
	switch s := s.(type) {
	case *typed.Block:
		for _, inner := range s.Body {
			g.statement(inner)
		}
		return
	case *typed.Assign:
		g.assign(s)
	case *typed.CallStmt:
		g.call(s.Call)
		if s.Call.Type != nil {
			g.emit(POP, 0, sizeOf(s.Call))
		}
	case *typed.If:
		g.ifStatement(s)
	case *typed.While:
		g.whileStatement(s)
	case *typed.Repeat:
		g.repeatStatement(s)
	case *typed.For:
		if s.Range != nil {
			g.forInRange(s)
		} else {
			g.forStatement(s)
		}
	case *typed.Case:
		g.caseStatement(s)
	case *typed.Return:
		if s.Value != nil {
			g.giveResult(s.Value)
		} else {
			g.leave(s.Span)
		}
	case *typed.Break:
		g.loop.breaks = append(g.loop.breaks, g.emit(JMP, 0, 0))
	case *typed.Continue:
		g.loop.continues = append(g.loop.continues, g.emit(JMP, 0, 0))
	case *typed.Read:
		g.read(s)
	case *typed.Write:
		g.write(s)
	case *typed.Show:
		g.show(s)
	case *typed.Dispose:
		g.value(s.Pointer)
		g.emitAt(s.Span, Instruction{Op: DEL, Operand: &Operand{Pointer: s.Pointer}})
	case *typed.Post:
		g.post(s)
	case *typed.RunEvents:
		g.emit(EVT, 0, RunEvents)
	case *typed.StopEvents:
		g.emit(EVT, 0, StopEvents)
	}
	g.site = outer
	g.site.Begins = false
}

func (g *generator) assign(s *typed.Assign) {
	g.store(s.Target, func(target place) {
		if s.Op == ast.NoOp {
			g.value(s.Value)
			return
		}
		g.reload(target)
		g.binary(s.Op, s.Value, s.Span)
	})
}

func (g *generator) ifStatement(s *typed.If) {
	g.value(s.Cond)
	if s == g.openIf {
		g.OpenIf = len(g.Code)
	}
	if s.Else != nil {
		g.choose(func() { g.statement(s.Then) }, func() { g.statement(s.Else) })
		return
	}
	failed := g.emit(JPC, 0, 0)
	g.statement(s.Then)
	g.land(failed)
}

// loopBody translates body, and then the step that "continue" goes to.
func (g *generator) loopBody(body typed.Stmt, step func()) {
	outer := g.loop
	g.loop = &loop{}
	g.statement(body)
	g.land(g.loop.continues...)
	step()
	g.land(g.loop.breaks...)
	g.loop = outer
}

func (g *generator) whileStatement(s *typed.While) {
	test := int64(len(g.Code))
	g.value(s.Cond)
	failed := g.emit(JPC, 0, 0)
	g.loopBody(s.Body, func() { g.emit(JMP, 0, test) })
	g.land(failed)
}

func (g *generator) repeatStatement(s *typed.Repeat) {
	again := int64(len(g.Code))
	g.loopBody(s.Body, func() {
		g.begin(spanOf(s.Cond))
		g.value(s.Cond)
		g.emit(JPC, 0, again)
	})
}

// forStatement keeps both bounds on the stack while the loop runs.
func (g *generator) forStatement(s *typed.For) {
	inRange, finished, step := int64(GreaterEqual), int64(LessEqual), int64(1)
	if s.Down {
		inRange, finished, step = finished, inRange, -1
	}
	compareLimit := func(operation int64) {
		g.emit(DUP, 0, 0)
		g.load(s.Var)
		g.emit(OPR, 0, operation)
	}
	g.value(s.From)
	g.value(s.To)
	g.store(s.Var, func(target place) { g.emit(DUP, 0, target.cells()+1) })
	compareLimit(inRange)
	empty := g.emit(JPC, 0, 0)
	g.loopBody(s.Body, func() {
		g.begin(s.Span)
		compareLimit(finished)
		g.store(s.Var, func(target place) {
			g.reload(target)
			g.emit(NXT, 0, step)
		})
		g.emit(JPC, 0, int64(empty+1))
	})
	g.land(empty)
	g.emit(POP, 0, 2)
}

// forInRange is for a variable that must stay in its type. Its next value waits
// above the bounds until it is known whether there is a round for it.
func (g *generator) forInRange(s *typed.For) {
	inRange, goesOn, step := int64(GreaterEqual), int64(Greater), int64(1)
	if s.Down {
		inRange, goesOn, step = LessEqual, Less, -1
	}
	storeNext := func() { g.store(s.Var, func(target place) { g.emit(DUP, 0, target.cells()) }) }
	unless := func(operation, bound int64) (jump int) {
		g.emit(DUP, 0, 0)
		g.emit(LIT, 0, bound)
		g.emit(OPR, 0, operation)
		return g.emit(JPC, 0, 0)
	}
	g.value(s.From)
	g.value(s.To)
	g.emit(DUP, 0, 1)
	g.emit(DUP, 0, 1)
	g.emit(DUP, 0, 1)
	g.emit(OPR, 0, inRange)
	test := g.emit(JPC, 0, 0)
	g.checkRange(s.Range, s.Var.Span)
	storeNext()
	g.emit(POP, 0, 1)
	g.loopBody(s.Body, func() {
		g.begin(s.Span)
		g.load(s.Var)
		g.emit(NXT, 0, step)
		g.emit(DUP, 0, 1)
		g.load(s.Var)
		g.emit(OPR, 0, goesOn)
		g.emit(JMP, 0, int64(test))
		g.land(test)
		outside := []int{unless(GreaterEqual, s.Range.Low), unless(LessEqual, s.Range.High)}
		storeNext()
		g.land(outside...)
		g.emit(POP, 0, 1)
	})
	g.emit(POP, 0, 2)
}

// caseStatement keeps the subject on the stack until an arm is chosen.
func (g *generator) caseStatement(s *typed.Case) {
	t := typeOf(s.Subject)
	unless := func(op ast.Op, value types.Value) (jump int) {
		g.emit(DUP, 0, 0)
		g.literal("", t, value)
		g.operate(op, t, g.site.Span)
		return g.emit(JPC, 0, 0)
	}
	g.value(s.Subject)
	var done []int
	for _, arm := range s.Arms {
		var matched, missed []int
		for i, label := range arm.Labels {
			if i > 0 {
				matched = append(matched, g.emit(JMP, 0, 0))
				g.land(missed...)
			}
			if label.Low == label.High {
				missed = []int{unless(ast.Equal, label.Low)}
			} else {
				missed = []int{unless(ast.GreaterEqual, label.Low), unless(ast.LessEqual, label.High)}
			}
		}
		g.land(matched...)
		g.emit(POP, 0, 1)
		g.statement(arm.Body)
		done = append(done, g.emit(JMP, 0, 0))
		g.land(missed...)
	}
	if s.Else != nil {
		g.emit(POP, 0, 1)
		g.statement(s.Else)
	} else {
		g.emitAt(spanOf(s.Subject), Instruction{Op: NOA, Operand: typeOperand(t)})
	}
	g.land(done...)
}
