package pcode

import (
	"fmt"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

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
	g.fail(span, message, fmt.Sprintf(`every path needs "return …" or "%s := …"`, source.Shorten(function.Result.Name, 30)))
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
			root := typed.Root(s.Target)
			return given || root != nil && root.Symbol == function.Result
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
