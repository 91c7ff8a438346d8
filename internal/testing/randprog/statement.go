package randprog

import "fmt"

func (g *generator) statements(most, depth int) {
	for range 1 + most/2 + g.IntN(most/2+1) {
		g.statement(depth)
		g.line(";")
	}
}

func (g *generator) compound(depth int) {
	g.line("begin")
	g.statements(2, depth)
	g.line("end")
}

func (g *generator) loopBody(depth int, opener, closer string) {
	outer := g.inLoop
	g.inLoop = true
	g.line("%s fuel -= 1; if fuel < 0 then break;", opener)
	g.statements(2, depth)
	g.line("%s", closer)
	g.inLoop = outer
}

func (g *generator) statement(depth int) {
	if depth == 0 || g.IntN(2) == 0 {
		g.line("%s", g.simpleStatement())
		return
	}
	if depth--; g.objects && g.IntN(5) == 0 {
		g.ordinalStatement(depth)
		return
	}
	switch g.IntN(7) {
	case 0, 1:
		g.line("if %s then", g.expr("boolean", 3))
		if g.compound(depth); g.IntN(2) == 0 {
			g.line("else")
			g.statement(depth)
		}
	case 2:
		g.line("while %s do", g.expr("boolean", 2))
		g.loopBody(depth, "begin", "end")
	case 3:
		g.loopBody(depth, "repeat", "until "+g.expr("boolean", 2))
	case 4:
		bound := func() string { return g.oneOf("1", "4", "small", "("+g.expr("integer", 1)+") mod 5") }
		g.line("for %s := %s %s %s do", g.counterOf("integer"), bound(), g.oneOf("to", "to", "downto"), bound())
		g.loopBody(depth, "begin", "end")
	case 5:
		g.sweep()
	default:
		g.caseStatement(depth)
	}
}

// sweep writes a loop with no call in it, over a table whose row may stay or move.
func (g *generator) sweep() {
	table, total, counter := g.variableOf("table"), g.variableOf("integer"), g.oneOf("ix", g.variableOf("integer"))
	cell := func() string { return table + "[" + g.oneOf("ix", counter) + ", " + g.oneOf("2", "ix", counter) + "]" }
	g.line("begin %s := 1; while %[1]s >= 1 and %[1]s < 3 do", counter)
	g.line("begin %s := %s + %s; %s += 1;", cell(), cell(), counter, counter)
	if total != counter {
		g.line("%s := %[1]s mod 9 + ix", total)
	}
	g.line("end; ! %s end", table)
}

func (g *generator) caseStatement(depth int) {
	subject, labels := g.expr("integer", 2)+" mod 7", []string{"0", "1, 3", "-9..-2", "4..small + 2"}
	if g.IntN(4) == 0 {
		subject, labels = g.expr("string", 1), []string{"'a'", "'b'..'d', ''"}
	}
	g.line("case %s of", subject)
	for _, label := range labels {
		g.line("%s:", label)
		g.compound(depth)
		g.line(";")
	}
	if !g.risky() {
		g.line("else %s", g.simpleStatement())
	}
	g.line("end")
}

func (g *generator) simpleStatement() string {
	if g.objects && g.IntN(5) < 2 {
		return g.objectStatement()
	}
	t := g.oneOf(g.types...)
	switch g.IntN(14) {
	case 0:
		return "! " + g.expr(t, 3) + ", " + g.expr(g.oneOf(scalars...), 2)
	case 1:
		return fmt.Sprintf("write((%s):%d, (%s):8:2)", g.expr(g.oneOf(scalars...), 2), g.IntN(8), g.expr("real", 2))
	case 2:
		return fmt.Sprintf("ix := abs(%s) mod 3 + 1", g.expr("integer", 1))
	case 3, 4:
		return "call " + g.call(g.routines[g.IntN(len(g.routines))], 2)
	case 5:
		return g.place("integer", 2) + g.oneOf("++", "--", " += "+g.bounded(2), " -= "+g.bounded(2), " /= 2")
	case 6:
		return g.place("real", 2) + g.oneOf(" += ", " -= ") + g.expr("real", 2)
	case 7:
		if g.inLoop {
			return "if " + g.expr("boolean", 1) + " then " + g.oneOf("break", "continue")
		}
		if g.current.name != "" {
			return "if " + g.expr("boolean", 1) + " then " + g.returnStatement(2)
		}
	}
	return g.place(t, 2) + " := " + g.storable(t, 3)
}

func (g *generator) returnStatement(depth int) string {
	if g.current.result == "" {
		return "return"
	}
	return "return " + g.storable(g.current.result, depth)
}
