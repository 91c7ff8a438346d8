package randprog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Forms are the parts of Wirth's PL/0 that a program may use.
type Forms struct {
	Operators, Relations []string // "odd" counts as a relation
	Signs                []string
	Levels               int // of procedures inside each other

	Parentheses, Constants, Loops, Recursion, Shadowing, Empty, Digits, Input bool
}

// A scope is the names that are in sight in a block.
type scope struct {
	readable, writable []string
	finished, open     []string // procedures; a call of an open one is recursive
	counters           []string // the block's own, which only its loops change
}

type wirthGenerator struct {
	generator
	Forms
	size  int
	input []string
	names []string // that are still free
}

// Wirth returns a program in Wirth's own PL/0, on one line, and its input. It
// prints only variables, sets each before reading it, and ends; but it may
// overflow or divide by zero. Size runs from 1 to about 5.
func Wirth(seed uint64, size int, forms Forms) (program, input string) {
	g := &wirthGenerator{generator: generator{Rand: rand.New(rand.NewPCG(seed, 1))}, Forms: forms, size: size}
	g.names = strings.Fields("a b c d e f g h k m r s u v w x y z aa bb cc dd ee ff gg hh kk mm rr ss uu vv ww xx yy zz")
	g.block(scope{}, 0)
	return strings.Join(strings.Fields(g.out.String()), " ") + ".", strings.Join(append(g.input, ""), "\n")
}

// depthCounter bounds all recursion. No random statement touches it.
const depthCounter = "n"

func (g *wirthGenerator) name() string {
	if len(g.names) == 0 {
		g.generator.names++
		return strings.Repeat("j", 1+g.generator.names/26) + string(rune('a'+g.generator.names%26))
	}
	i := g.IntN(min(len(g.names), 12))
	name := g.names[i]
	if g.names = slices.Delete(g.names, i, i+1); g.Digits && g.IntN(8) == 0 {
		name += fmt.Sprint(g.IntN(10))
	}
	return name
}

func (g *wirthGenerator) number() string {
	if g.IntN(8) == 0 {
		return fmt.Sprint(g.IntN(250))
	}
	return fmt.Sprint(g.IntN(10))
}

// declare adds a name to s, which may hide one of an outer block.
func (g *wirthGenerator) declare(s *scope, outer *[]string) string {
	if g.Shadowing && len(*outer) > 0 && g.IntN(3) == 0 {
		i := g.IntN(len(*outer))
		name := (*outer)[i]
		*outer = slices.Delete(*outer, i, i+1)
		s.writable = slices.DeleteFunc(s.writable, func(other string) bool { return other == name })
		return name
	}
	name := g.name()
	s.readable = append(s.readable, name)
	return name
}

func (g *wirthGenerator) block(outer scope, level int) {
	s := scope{readable: slices.Clone(outer.readable), writable: slices.Clone(outer.writable), finished: slices.Clone(outer.finished), open: outer.open}
	hidable := slices.Clone(outer.readable)
	var constants, variables []string
	for g.Constants && len(constants) < 2 && g.IntN(2+len(constants)) == 0 {
		constants = append(constants, g.declare(&s, &hidable)+" = "+g.number())
	}
	for range g.IntN(3) + bit(level == 0) {
		variables = append(variables, g.declare(&s, &hidable))
	}
	s.writable = append(s.writable, variables...)
	for g.Loops && len(s.counters) < 2 && g.IntN(2+level) == 0 {
		s.counters = append(s.counters, g.name())
	}
	procedures := 0
	if level < g.Levels && g.size > level+1 {
		procedures = g.IntN(3 - min(level, 1))
	}
	own := slices.Concat(variables, s.counters)
	if level == 0 && procedures > 0 && g.Recursion {
		own = append(own, depthCounter)
	}
	g.section("const", constants)
	g.section("var", own)

	var statements []string
	for range procedures {
		name, inner := "p"+g.name(), s
		inner.open = append(slices.Clone(s.open), name)
		g.line("procedure %s;", name)
		g.block(inner, level+1)
		g.line(";")
		s.finished, statements = append(s.finished, name), append(statements, "call "+name)
	}
	for range 1 + g.IntN(1+g.size/(level+1)) {
		statements = append(statements, g.statement(s, 2))
	}
	g.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
	for _, name := range slices.Backward(variables) {
		statements = slices.Concat([]string{g.first(name, level)}, statements, []string{"! " + name})
	}
	if slices.Contains(own, depthCounter) {
		statements = slices.Insert(statements, 0, depthCounter+" := 0")
	}
	g.out.WriteString("begin " + strings.Join(statements, "; ") + " end")
}

func (g *wirthGenerator) section(keyword string, items []string) {
	if len(items) > 0 {
		g.line("%s %s;", keyword, strings.Join(items, ", "))
	}
}

// first returns the statement that gives a variable its first value.
func (g *wirthGenerator) first(name string, level int) string {
	if g.Input && level == 0 && g.IntN(6) == 0 {
		g.input = slices.Insert(g.input, 0, g.number())
		return "? " + name
	}
	return name + " := " + g.number()
}

func (g *wirthGenerator) statement(s scope, depth int) string {
	if len(s.writable) == 0 { // constants hide them all
		return "begin end"
	}
	switch choice := g.IntN(12); {
	case choice < 2 && depth > 0 && len(g.Relations) > 0:
		return "if " + g.condition(s) + " then " + g.body(s, depth-1)
	case choice < 5 && depth > 0 && len(s.counters) > 0:
		counter := s.counters[0]
		s.counters, s.readable = s.counters[1:], append(slices.Clone(s.readable), counter)
		return fmt.Sprintf("begin %s := 0; while %s do begin %s; %[1]s := %[1]s + 1 end end", counter, g.below(counter), g.statement(s, depth-1))
	case choice == 5 && len(s.finished) > 0:
		return "call " + g.oneOf(s.finished...)
	case choice < 8 && choice > 5 && len(s.open) > 0 && g.Recursion:
		return fmt.Sprintf("if %s then begin %s := %[2]s + 1; call %s end", g.below(depthCounter), depthCounter, g.oneOf(s.open...))
	case choice == 8:
		return "! " + g.oneOf(s.writable...)
	}
	target := g.oneOf(s.writable...)
	if g.IntN(3) == 0 { // before a later statement hides what this one did
		return "begin " + target + " := " + g.expression(s, 2) + "; ! " + target + " end"
	}
	return target + " := " + g.expression(s, 2)
}

func (g *wirthGenerator) body(s scope, depth int) string {
	if g.IntN(2) == 0 {
		return g.statement(s, depth)
	}
	last := ""
	if g.Empty && g.IntN(4) == 0 {
		last = ";"
	}
	return "begin " + g.statement(s, depth) + "; " + g.statement(s, depth) + last + " end"
}

// below returns a condition that holds until a counter from 0 has come to a small number.
func (g *wirthGenerator) below(counter string) string {
	limit := fmt.Sprint(1 + g.IntN(3))
	for range 20 {
		switch relation := g.oneOf(append([]string{""}, g.Relations...)...); relation {
		case "<", "<=", "#":
			return counter + " " + relation + " " + limit
		case ">", ">=":
			return limit + " " + relation + " " + counter
		}
	}
	return counter + " = 0"
}

func (g *wirthGenerator) condition(s scope) string {
	relation := g.oneOf(g.Relations...)
	if relation == "odd" {
		return "odd " + g.expression(s, 1)
	}
	return g.expression(s, g.IntN(2)) + " " + relation + " " + g.expression(s, g.IntN(2))
}

func (g *wirthGenerator) expression(s scope, depth int) string {
	text := g.factor(s, depth)
	if len(g.Signs) > 0 && g.IntN(8) == 0 {
		text = g.oneOf(g.Signs...) + text
	}
	for range g.IntN(depth+2) * bit(len(g.Operators) > 0) {
		text += " " + g.oneOf(g.Operators...) + " " + g.factor(s, depth)
	}
	return text
}

func (g *wirthGenerator) factor(s scope, depth int) string {
	switch choice := g.IntN(8); {
	case choice == 0 && depth > 0 && g.Parentheses:
		return "(" + g.expression(s, depth-1) + ")"
	case choice < 4:
		return g.number()
	}
	return s.readable[max(g.IntN(len(s.readable)), g.IntN(len(s.readable)))] // the nearer, the likelier
}
