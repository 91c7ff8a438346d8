package pcode

import (
	"fmt"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// call pushes the arguments where the callee's frame will have its parameters:
// it steps over the three links, pushes them, and steps back.
func (g *generator) call(x *typed.Call) {
	callee := x.Callee.Routine
	if len(x.Args) > 0 {
		g.emit(INT, 0, typed.LinkCells)
		cells := typed.LinkCells
		for i, param := range callee.Params {
			cells += param.Size()
			if param.Kind == typed.Reference {
				g.address(x.Args[i])
			} else {
				g.value(x.Args[i])
			}
		}
		g.emit(INT, 0, -int64(cells))
	}
	if callee.Body == nil {
		message := fmt.Sprintf("%s %s has no body yet", x.Callee.Kind.Noun(), source.Quote(callee.Name))
		g.fail(x.Span, message, "declare it again, with its body")
		return
	}
	address := g.emitAt(x.Span, Instruction{Op: CAL, L: g.distance(callee.Level - 1)})
	if block := g.Blocks[callee]; block != nil {
		g.Code[address].A = int64(block.Entry)
	} else {
		g.calls = append(g.calls, pendingCall{address, callee})
	}
}

func (g *generator) fail(span source.Span, message, hint string) {
	g.emitAt(span, Instruction{Op: ERR, Operand: &Operand{Text: message, Hint: hint}})
}

// leave ends a block as reaching its end does. A missing result is blamed on span.
func (g *generator) leave(span source.Span) {
	routine := g.site.Block.Routine
	switch {
	case routine != nil && routine.Result != nil:
		g.leaveFunction(routine, span)
	case g.Style == Wirth:
		g.emit(OPR, 0, Return)
	default:
		g.emit(RET, 0, 0)
	}
}

func (g *generator) leaveFunction(function *typed.Routine, span source.Span) {
	if result := function.Result; result.Used {
		missing := -1
		if g.unsure[function] {
			g.emit(LOD, 0, int64(function.FrameSize))
			missing = g.emit(JPC, 0, 0)
		}
		g.giveResult(&typed.Var{Info: typed.Info{Span: span, Type: result.Type}, Symbol: result})
		if missing < 0 {
			return
		}
		g.land(missing)
	}
	name := source.Shorten(function.Name, 30)
	message := fmt.Sprintf("function %q ended without a result", name)
	g.fail(span, message, fmt.Sprintf(`every path needs "return …" or "%s := …"`, name))
}

func (g *generator) giveResult(x typed.Expr) {
	g.value(x)
	g.emit(RTV, 0, sizeOf(x))
}

// alwaysGivesResult reports whether function plainly cannot end without a result.
func alwaysGivesResult(function *typed.Routine) bool {
	leavesEarly := false
	// after reports whether there is a result for certain once s has run.
	var after func(s typed.Stmt, given bool) bool
	after = func(s typed.Stmt, given bool) bool {
		switch s := s.(type) {
		case nil:
		case *typed.Block:
			for _, inner := range s.Body {
				given = after(inner, given)
			}
		case *typed.Assign:
			return given || typed.Root(s.Target).Symbol == function.Result
		case *typed.Return:
			leavesEarly = leavesEarly || s.Value == nil && !given
			return true
		case *typed.If:
			then, otherwise := after(s.Then, given), after(s.Else, given)
			return then && otherwise
		case *typed.Case:
			all := s.Else == nil || after(s.Else, given)
			for _, arm := range s.Arms {
				all = after(arm.Body, given) && all
			}
			return all
		default: // what it holds may not run
			for _, part := range typed.Parts(s) {
				if inner, ok := part.(typed.Stmt); ok {
					after(inner, given)
				}
			}
		}
		return given
	}
	return after(function.Body, false) && !leavesEarly
}
