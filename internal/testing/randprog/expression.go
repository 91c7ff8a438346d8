package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// An expression of depth 0 makes no call.

func (g *generator) variableOf(typeName string) string { return g.pick(typeName).name }

func (g *generator) counterOf(typeName string) string {
	for {
		if v := g.pick(typeName); !v.field {
			return v.name
		}
	}
}

func (g *generator) pick(typeName string) variable {
	for {
		// Later ones are the nearer, and are chosen more often.
		if v := g.variables[max(g.IntN(len(g.variables)), g.IntN(len(g.variables)))]; v.typeName == typeName {
			return v
		}
	}
}

func (g *generator) index(depth int) string {
	switch {
	case g.risky():
		return "(" + g.expr("integer", depth) + ")" + g.oneOf("", " + 1", " - 2")
	case depth > 0 && g.IntN(3) == 0:
		return fmt.Sprintf("abs(%s) mod 3 + 1", g.expr("integer", depth-1))
	}
	return g.oneOf("ix", "ix", "4 - ix", "5 - ix - 1", "2", "small")
}

func (g *generator) place(typeName string, depth int) string {
	if g.IntN(3) > 0 {
		return g.variableOf(typeName)
	}
	return g.part(typeName, depth, g.place)
}

// part returns an element or field of something that whole gives.
func (g *generator) part(typeName string, depth int, whole func(string, int) string) string {
	if g.objects && g.IntN(2) == 0 {
		if part := g.heapPart(typeName, depth); part != "" {
			return part
		}
	}
	switch first := g.IntN(2) == 0; {
	case typeName == "integer" && first:
		return whole("row", depth) + "[" + g.index(depth) + "]"
	case typeName == "integer":
		return whole("point", depth) + ".n"
	case typeName == "real" && first:
		return whole("table", depth) + "[" + g.index(depth) + g.oneOf(", ", "][") + g.index(depth) + "]"
	case typeName == "real":
		return whole("point", depth) + ".x"
	case typeName == "string":
		return whole("point", depth) + ".s"
	case typeName == "boolean":
		return whole("shape", depth) + ".b"
	case typeName == "row":
		return whole("shape", depth) + ".r"
	case typeName == "point":
		return whole("shape", depth) + ".p[" + g.index(depth) + "]"
	}
	return g.variableOf(typeName)
}

func (g *generator) call(r routine, depth int) string {
	args := make([]string, len(r.params))
	for i, param := range r.params {
		if param.byRef {
			args[i] = g.place(param.typeName, depth)
		} else {
			args[i] = g.storable(param.typeName, depth)
		}
	}
	return r.name + "(" + strings.Join(args, ", ") + ")"
}

// storable is expr kept from growing, so that most programs run to their end.
func (g *generator) storable(typeName string, depth int) string {
	switch {
	case depth > 0 && typeName == "string":
		return "clip(" + g.expr(typeName, depth) + ")"
	case typeName == "integer" && g.IntN(3) == 0:
		return g.variableOf(typeName) + g.oneOf(" + ", " - ") + g.oneOf("1", "ix", g.bounded(depth))
	case typeName == "integer":
		return g.bounded(depth)
	}
	return g.expr(typeName, depth)
}

func (g *generator) bounded(depth int) string {
	if depth == 0 || g.risky() {
		return "(" + g.expr("integer", depth) + ")"
	}
	return "(" + g.expr("integer", depth) + ") mod " + g.oneOf("10", "64", "97")
}

func (g *generator) expr(typeName string, depth int) string {
	if depth == 0 || g.IntN(5) == 0 {
		return g.leaf(typeName, depth)
	}
	depth--
	if len(g.routines) > 0 {
		if r := g.routines[g.IntN(len(g.routines))]; r.result == typeName && g.IntN(2) == 0 {
			return g.call(r, depth)
		}
	}
	if g.objects && (g.IntN(4) == 0 || slices.Contains(objectTypes, typeName)) {
		if x := g.objectExpr(typeName, depth); x != "" {
			return x
		}
	}
	if g.IntN(8) == 0 {
		return g.part(typeName, depth, g.expr)
	}
	operand := func(typeName string) string { return "(" + g.expr(typeName, depth) + ")" }
	switch typeName {
	case "integer":
		return g.integer(operand)
	case "real":
		return g.real(operand)
	case "boolean":
		return g.boolean(operand)
	case "string":
		return g.text(operand)
	}
	return g.place(typeName, depth)
}

func (g *generator) leaf(typeName string, depth int) string {
	switch literal := g.IntN(3) == 0; {
	case typeName == "integer" && g.risky():
		return g.oneOf("maxint", "(-maxint - 1)", "4294967296", "(-1)")
	case literal && typeName == "integer":
		return g.oneOf("0", "1", "2", "7", "small", "(-5)", "31")
	case literal && objectLiterals(typeName) != nil:
		return g.oneOf(objectLiterals(typeName)...)
	case literal && typeName == "real":
		return g.oneOf("0.0", "0.1", "half", "(-2.5)", "3.0", "1e300")
	case literal && typeName == "boolean":
		return g.oneOf("true", "false")
	case literal && typeName == "string":
		return g.oneOf("''", "'a'", "'bc'", "'ťu'")
	}
	return g.place(typeName, max(depth-1, 0))
}

func (g *generator) integer(operand func(string) string) string {
	x := operand("integer")
	switch g.IntN(10) {
	case 0, 1:
		divisor := g.oneOf("2", "8", "3", "1", "(-4)", "(abs"+operand("integer")+" + 1)")
		if g.risky() {
			divisor = operand("integer")
		}
		return x + g.oneOf(" / ", " div ", " mod ") + divisor
	case 2:
		return g.oneOf("-", "abs", "sqr", "+") + x
	case 3:
		return g.oneOf("min", "max") + "(" + x + ", " + operand("integer") + ")"
	case 4:
		return g.oneOf("length"+operand("string"), "ord"+operand("boolean"), "round("+x+" / 2.0)", "trunc("+x+" * 0.3)")
	case 5:
		return x + " * " + operand("integer") + g.oneOf("", " + ix")
	}
	return x + g.oneOf(" + ", " - ") + operand("integer")
}

func (g *generator) real(operand func(string) string) string {
	x, y := operand("real"), operand(g.oneOf("real", "real", "integer"))
	switch g.IntN(8) {
	case 0:
		if g.risky() {
			return g.oneOf(x+" / "+y, "sqrt"+y, "ln"+y, "trunc"+x+" * 1.0")
		}
		return x + " / " + g.oneOf("2", "0.3", "(abs"+y+" + 1)")
	case 1:
		return g.oneOf("-", "abs", "sqr", "arctan") + x
	case 2:
		return "sqrt(abs" + operand("integer") + ")"
	case 3:
		return g.oneOf("min", "max") + "(" + x + ", " + y + ")"
	}
	return y + g.oneOf(" + ", " - ", " * ", " * ") + x
}

func (g *generator) boolean(operand func(string) string) string {
	switch g.IntN(7) {
	case 0:
		return "not " + operand("boolean")
	case 1:
		return "odd " + operand("integer")
	case 2, 3:
		connective := func() string { return g.oneOf(" and ", " or ") }
		return operand("boolean") + connective() + operand("boolean") + g.oneOf("", connective()+operand("boolean"))
	}
	t := g.oneOf(scalars...)
	return operand(t) + g.oneOf(" = ", " <> ", " < ", " <= ", " > ", " >= ") + operand(t)
}

func (g *generator) text(operand func(string) string) string {
	switch g.IntN(4) {
	case 0:
		return "str" + operand(g.oneOf(scalars...))
	case 1:
		if g.risky() {
			return operand("string") + "[ix]"
		}
		return "(" + operand("string") + " + 'xýz')[ix]"
	}
	return operand("string") + " + " + operand("string")
}
