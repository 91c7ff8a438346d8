package randprog

import "fmt"

func (g *generator) objectStatement() string {
	switch g.IntN(10) {
	case 0, 1:
		return g.variantStatement()
	case 2, 3:
		return g.freeing()
	case 4:
		return g.eventStatement()
	case 5:
		return g.oneOf(g.object(2)+".poke("+g.bounded(1)+")", "call "+g.object(1)+".lend("+g.place("integer", 1)+", "+g.expr("colour", 1)+")")
	case 6:
		link, object := g.place("link", 1), g.place("TBase", 1)
		return g.oneOf("new("+link+")", "new("+object+")", link+" := nil", object+" := nil")
	case 7:
		if g.risky() {
			return g.oneOf("tone := "+g.expr("colour", 1), g.place("digit", 1)+" += 7")
		}
		return g.oneOf(g.place("point", 1)+g.oneOf(" := ", " += ")+g.expr("colour", 1), "tone := colour(ix mod 2)", g.place("digit", 1)+" /= 2")
	case 8: // a variable that is followed as it stands
		l, o := g.variableOf("link"), g.variableOf("TBase")
		return g.oneOf(
			fmt.Sprintf("begin %s := at(%[1]s); %[1]s^.v += 1; %[1]s^.r[ix] := %[1]s^.v; ! %[1]s^.next, %[1]s^.r end", l),
			fmt.Sprintf("begin %s := obj(%[1]s); %[1]s.w := %[1]s.w mod 50 + 1; if %[1]s is TMid then ! (%[1]s as TMid).f end", o),
			fmt.Sprintf("begin %s := live[1]; ix := 1; while (ix < 3) and (%[1]s = live[ix]) do begin %[1]s^.v -= ix; %[1]s := %[1]s^.next; ix++ end end", l))
	}
	return "! " + g.expr(g.oneOf(objectTypes...), 2) + ", " + g.block(1) + "^"
}

// variantStatement uses the fields of a variant that it has just made active.
func (g *generator) variantStatement() string {
	f, depth := g.oneOf(g.variableOf("figure"), "held^.f", "keeper.f", "live[2]^.f"), 0
	if g.risky() {
		depth = 2 // a call may change the tag before the store
	}
	value := func(typeName string) string { return g.storable(typeName, depth) }
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("begin %s.kind := red; %[1]s.n += %s; %[1]s.s := %[3]s; ! %[1]s end", f, g.bounded(depth), value("string"))
	case 1:
		return fmt.Sprintf("begin %s.kind := green; %[1]s.r[%s] := %s; %[1]s.flat := %[4]s; ! %[1]s end", f, g.index(depth), value("integer"), value("boolean"))
	case 2:
		return fmt.Sprintf("if %s.kind = green then if %[1]s.flat then %[1]s.x := %s else %[1]s.l := %[3]s", f, value("real"), value("link"))
	case 3:
		return fmt.Sprintf("begin %s.kind := green; call swap(%[1]s.r[%s], %s); ! %[1]s end", f, g.index(depth), g.place("integer", depth))
	case 4:
		if g.risky() {
			return g.oneOf("! "+f+".x", f+".n := 1", "call keeper.lend("+f+".n, red)")
		}
	}
	return f + ".kind := " + g.expr("colour", 1)
}

// freeing leaves holes of several sizes, and every other pointer to the block dangling. Inside a
// routine that is a risk, as a caller may be about to store there.
func (g *generator) freeing() string {
	if g.risky() {
		return g.oneOf("dispose("+g.place("link", 1)+")", g.place("TBase", 1)+g.oneOf(".Free", ".Destroy"), "begin dispose(cell); new(cell) end")
	}
	if g.current.name != "" && !g.risky() {
		return g.oneOf("dispose(fresh(ix))", "call "+g.construction(1)+".Free")
	}
	return g.oneOf(
		"begin dispose(live[ix]); new(cell); new(live[ix]) end",
		"begin dispose(rows); dispose(cell); new(cell); new(rows) end",
		"begin dispose(live[1]); dispose(live[2]); new(rows); new(live[1]); new(live[2]) end",
		"begin runevents(); objects[ix]."+g.oneOf("Free", "Destroy")+"; objects[ix] := "+g.construction(0)+" end")
}

func (g *generator) eventStatement() string {
	if (g.current.name == "" || g.risky()) && g.IntN(4) == 0 {
		return g.oneOf("runevents()", "runevents()", "stopevents()")
	}
	call := g.oneOf("tick("+g.bounded(1)+", "+g.storable("string", 1)+")", g.object(1)+".poke("+g.bounded(1)+")", g.construction(0)+g.oneOf(".Free", ".Destroy"))
	if g.risky() {
		call = g.place("TBase", 0) + ".Free"
	} else if len(g.handlers) > 0 && g.IntN(2) == 0 {
		call = g.call(g.handlers[g.IntN(len(g.handlers))], 1)
	}
	if g.risky() {
		return "post " + call + " after " + g.bounded(1)
	}
	return "post " + call + g.oneOf("", " after ix", " after "+g.expr("digit", 1))
}

// ordinalStatement writes a "for" or a "case" over an enumeration or a range.
func (g *generator) ordinalStatement(depth int) {
	t, way := g.oneOf("colour", "digit"), g.oneOf("to", "downto")
	switch {
	case g.IntN(3) == 0:
		g.line("case %s of red, blue:", g.expr("colour", 2))
		g.compound(depth)
		g.line("; green..green: %s end", g.simpleStatement())
		return
	case t == "digit" && g.risky():
		g.line("for %s := %s %s %s do", g.counterOf(t), g.bounded(0), way, g.bounded(0))
	default:
		g.line("for %s := %s %s %s do", g.counterOf(t), g.expr(t, 1), way, g.expr(t, 1))
	}
	g.loopBody(depth, "begin", "end")
}
