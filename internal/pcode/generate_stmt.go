package pcode

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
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
		g.forStatement(s)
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
		g.value(s.Value)
		if g.Pascal {
			g.emit(WLN, 0, 1)
		}
		g.put(typed.Item{Value: s.Value}, true)
	}
	g.site = outer
	g.site.Begins = false
}

func (g *generator) assign(s *typed.Assign) {
	g.store(s.Target, func() {
		if s.Op == ast.NoOp {
			g.value(s.Value)
			return
		}
		g.reload(s.Target)
		g.binary(s.Op, s.Value, s.Span)
	})
}

func (g *generator) ifStatement(s *typed.If) {
	g.value(s.Cond)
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
	g.store(s.Var, func() {
		if direct(s.Var) != nil {
			g.emit(DUP, 0, 1)
		} else {
			g.emit(DUP, 0, 2) // past the variable's address
		}
	})
	compareLimit(inRange)
	empty := g.emit(JPC, 0, 0)
	g.loopBody(s.Body, func() {
		g.begin(s.Span)
		compareLimit(finished)
		g.store(s.Var, func() {
			g.reload(s.Var)
			g.emit(NXT, 0, step)
		})
		g.emit(JPC, 0, int64(empty+1))
	})
	g.land(empty)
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

func (g *generator) read(s *typed.Read) {
	for _, x := range s.Targets {
		in := Instruction{Op: REA, Operand: typeOperand(typeOf(x))}
		if g.Style == Wirth && in.Operand == nil {
			in = Instruction{Op: OPR, A: Read}
		}
		g.store(x, func() {
			address := g.emitAt(spanOf(x), in)
			g.Sites[address].Place = x
		})
	}
	if s.DropLine {
		g.emit(RLN, 0, 0)
	}
}

func (g *generator) write(s *typed.Write) {
	endsLine := !s.Soft || !g.Pascal
	for i, item := range s.Items {
		g.value(item.Value)
		g.put(item, endsLine && i == len(s.Items)-1)
	}
	if endsLine && len(s.Items) == 0 {
		g.newLine(s.Span)
	}
}

// put writes an item whose value is on the stack.
func (g *generator) put(item typed.Item, endsLine bool) {
	in := Instruction{Op: PUT, Operand: typeOperand(typeOf(item.Value))}
	for _, format := range [...]typed.Expr{item.Width, item.Decimals} {
		if format != nil {
			g.value(format)
			in.A++
		}
	}
	switch {
	case in.A > 0:
	case g.Style == KIV && endsLine:
		in.Op, endsLine = WRI, false
	case g.Style == Wirth && in.Operand == nil:
		in = Instruction{Op: OPR, A: Write}
	}
	g.emitAt(spanOf(item.Value), in)
	if endsLine {
		g.newLine(g.site.Span)
	}
}

func (g *generator) newLine(span source.Span) {
	if g.Style == Wirth {
		g.emitAt(span, Instruction{Op: OPR, A: NewLine})
	} else {
		g.emitAt(span, Instruction{Op: WLN})
	}
}
