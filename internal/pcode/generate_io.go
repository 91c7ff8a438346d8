package pcode

import (
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

func (g *generator) read(s *typed.Read) {
	for _, x := range s.Targets {
		in := Instruction{Op: REA, Operand: typeOperand(typeOf(x))}
		if g.Style == Wirth && in.Operand == nil {
			in = Instruction{Op: OPR, A: Read}
		}
		g.store(x, func(place) {
			address := g.emitAt(spanOf(x), in)
			g.Sites[address].Place = x
			if declared := typed.Declared(x); declared.IsRange() {
				g.checkRange(declared, spanOf(x))
			}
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

func (g *generator) show(s *typed.Show) {
	if g.locate {
		g.reload(g.address(s.Value))
		return
	}
	g.value(s.Value)
	if g.Pascal {
		g.emit(WLN, 0, 1)
	}
	first := len(g.Code)
	if t := typeOf(s.Value); t.Holds(types.PointerKind) {
		g.emitAt(spanOf(s.Value), Instruction{Op: WRI, L: 1, Operand: typeOperand(t)})
	} else {
		g.put(typed.Item{Value: s.Value}, true)
	}
	g.Sites[first].Shows = true
}
