package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// A kernel writes a program that only computes, and prints at its end. Package
// randprog's programs print and use strings so often that little in them is inlined,
// selected or short of registers; these are made of just what the passes look for.
type kernel struct {
	*rand.Rand
	names int
}

type kernelScope struct {
	integers, reals, counters []string
	routines                  []kernelRoutine
	inLoop, function          bool
}

type kernelRoutine struct {
	name       string
	parameters []byte // 'i', 'r', 'v' for a "var" integer, or 'c' for a "var" record
	function   bool
}

func pick[E any](k *kernel, from ...E) E { return from[k.IntN(len(from))] }

func (k *kernel) declare(prefix string, count int) (names []string) {
	for range count {
		k.names++
		names = append(names, fmt.Sprint(prefix, k.names))
	}
	return names
}

func (k *kernel) number() string {
	if k.IntN(40) == 0 {
		return pick(k, "maxint", "(-maxint - 1)", "4294967296", "2147483648", "(-2147483649)", "4503599627370497")
	}
	return pick(k, "0", "1", "1", "2", "3", "4", "5", "7", "8", "10", "64", "1000", "(-1)", "(-3)")
}

func (k *kernel) index(s kernelScope) string {
	if len(s.counters) > 0 && k.IntN(3) > 0 {
		return pick(k, s.counters...) + pick(k, "", "", " + 1", " - 1")
	}
	if k.IntN(40) == 0 {
		return k.integer(s, 1)
	}
	return fmt.Sprintf("%s mod 4 + %s", k.integer(s, 0), pick(k, "2", "3"))
}

func (k *kernel) place(s kernelScope) string {
	switch k.IntN(14) {
	case 0, 1:
		return "a[" + k.index(s) + "]"
	case 2:
		return "m[" + k.index(s) + ", " + k.index(s) + "]"
	case 3:
		return "c[" + k.index(s) + "]." + pick(k, "f", "j")
	case 4:
		return pick(k, "p", "q", "p^.next") + "^." + pick(k, "v", "w.g")
	}
	return pick(k, s.integers...)
}

func (k *kernel) integer(s kernelScope, depth int) string {
	if depth == 0 {
		switch k.IntN(6) {
		case 0:
			return k.number()
		case 1:
			return pick(k, slices.Concat(s.counters, s.integers[:1])...)
		}
		return k.place(s)
	}
	x, y := k.integer(s, k.IntN(depth)), k.integer(s, k.IntN(depth))
	switch k.IntN(12) {
	case 0, 1:
		return fmt.Sprintf("(%s %s %s)", x, pick(k, "div", "mod"), pick(k, "1", "2", "3", "7", "16", "1000003", "(-5)", "4294967311"))
	case 2:
		return fmt.Sprintf("(%s %s (abs(%s) + 1))", x, pick(k, "div", "mod"), y)
	case 3:
		return fmt.Sprintf("%s(%s, %s)", pick(k, "min", "max"), x, y)
	case 4:
		return fmt.Sprintf("(%s * %s mod 1009)", x, y)
	case 5:
		return pick(k, "(-"+x+")", "abs("+x+")", "sqr("+x+" mod 99)", "ord("+k.condition(s)+")", pick(k, "trunc", "round")+"("+k.real(s, depth-1)+")")
	case 6, 7:
		if call := k.call(s, true); call != "" {
			return call
		}
	}
	return fmt.Sprintf("(%s %s %s)", x, pick(k, "+", "-"), y)
}

func (k *kernel) real(s kernelScope, depth int) string {
	if depth == 0 {
		return pick(k, pick(k, s.reals...), pick(k, s.reals...), "0.5", "2.0", "(0.25 * "+k.integer(s, 0)+")")
	}
	x, y := k.real(s, k.IntN(depth)), k.real(s, k.IntN(depth))
	return fmt.Sprintf(pick(k, "(%s + %s)", "(%s - %s)", "(%s * min(abs(%s), 1.5))", "(%s / (sqr(%s) + 1))", "max(-%s, sqrt(abs(%s)))"), x, y)
}

func (k *kernel) condition(s kernelScope) string {
	comparison := pick(k, " < ", " <= ", " > ", " >= ", " = ", " <> ")
	switch k.IntN(8) {
	case 0:
		return "(odd " + k.integer(s, 0) + ")"
	case 1:
		return "(" + k.real(s, 0) + comparison + k.real(s, 0) + ")"
	case 2:
		return "(" + k.condition(s) + pick(k, " and ", " or ") + k.condition(s) + ")"
	}
	return "(" + k.integer(s, k.IntN(2)) + comparison + k.integer(s, 0) + ")"
}

func (k *kernel) call(s kernelScope, function bool) string {
	if len(s.routines) == 0 {
		return ""
	}
	r := pick(k, s.routines...)
	if r.function != function {
		return ""
	}
	var arguments []string
	for _, kind := range r.parameters {
		switch kind {
		case 'i':
			arguments = append(arguments, k.integer(s, k.IntN(2)))
		case 'r':
			arguments = append(arguments, k.real(s, 0))
		case 'v':
			arguments = append(arguments, k.place(s))
		default:
			arguments = append(arguments, pick(k, "c["+k.index(s)+"]", "p^.w"))
		}
	}
	return r.name + "(" + strings.Join(arguments, ", ") + ")"
}

func (k *kernel) statement(s kernelScope, depth int) string {
	inner := func(s kernelScope) string { return k.statements(s, depth-1, 1+k.IntN(3)) }
	looping := s
	looping.inLoop = true
	switch choice := k.IntN(16); {
	case choice < 2:
		x := pick(k, s.integers...)
		return fmt.Sprintf("if %s then begin %s := %s; %s := %[2]s + 1 end", k.condition(s), x, k.integer(s, 1), pick(k, s.integers...)) +
			pick(k, "", " else "+x+" := "+k.integer(s, 0))
	case choice < 4 && depth > 0:
		return "if " + k.condition(s) + " then " + inner(s) + pick(k, "", " else "+inner(s))
	case choice < 7 && depth > 0 && len(s.counters) < 3:
		counter := fmt.Sprint("i", len(s.counters))
		looping.counters = append(slices.Clone(s.counters), counter)
		return fmt.Sprintf("for %s := %s do %s", counter, pick(k, "0 to 3", "4 downto 2", "1 to "+k.integer(s, 0)+" mod 5"), inner(looping))
	case choice < 8 && depth > 0:
		return fmt.Sprintf("while %s and (fuel > 0) do begin fuel := fuel - 1; %s end", k.condition(s), inner(looping))
	case choice < 9 && s.inLoop:
		return "if " + k.condition(s) + " then " + pick(k, "break", "continue")
	case choice < 10:
		return pick(k, s.reals...) + " := " + k.real(s, 2)
	case choice < 11:
		return pick(k, "c["+k.index(s)+"] := c["+k.index(s)+"]", "q^.w := c[2]", "begin dispose(q); new(q); p^.next := q end")
	case choice < 13:
		if call := k.call(s, false); call != "" {
			return call
		}
	case choice < 14 && s.function:
		return "if " + k.condition(s) + " then return " + k.integer(s, 1)
	}
	return k.place(s) + " := " + k.integer(s, 2)
}

func (k *kernel) statements(s kernelScope, depth, count int) string {
	all := make([]string, count)
	for i := range all {
		all[i] = k.statement(s, depth)
	}
	return "begin " + strings.Join(all, ";\n") + " end"
}

// routines declares some, each of which may call itself and those before it for as long as there is fuel.
func (k *kernel) routines(s *kernelScope, depth, count int) (text string) {
	for range count {
		r, inner := kernelRoutine{name: k.declare("f", 1)[0], function: k.IntN(2) == 0}, *s
		var parameters []string
		for _, name := range k.declare("x", k.IntN(4)) {
			kind := pick[byte](k, 'i', 'i', 'v', 'v', 'r', 'c')
			r.parameters = append(r.parameters, kind)
			parameters = append(parameters, fmt.Sprintf(map[byte]string{'i': "%s: integer", 'r': "%s: real", 'v': "var %s: integer", 'c': "var %s: cells"}[kind], name))
			switch kind {
			case 'r':
				inner.reals = slices.Concat(inner.reals, []string{name, name})
			case 'c':
				inner.integers = slices.Concat(inner.integers, []string{name + ".f", name + ".j"})
			default:
				inner.integers = slices.Concat(inner.integers, []string{name, name, name})
			}
		}
		locals := k.declare("n", 1+k.IntN(3))
		inner.integers, inner.function = slices.Concat(inner.integers, locals, locals), r.function
		header, early, end := "procedure %s(%s);", "return", ""
		if r.function {
			header, early, end = "function %s(%s): integer;", "return 1", "; return "+k.integer(inner, 1)
		}
		text += fmt.Sprintf(header, r.name, strings.Join(parameters, "; ")) + " var i0, i1, i2, " + strings.Join(locals, ", ") + ": integer;\n"
		if k.IntN(6) == 0 {
			text += pick(k, "a: array[-1..6] of integer;\n", "m: array[-1..6, -1..6] of integer;\n")
		}
		if s.routines = append(slices.Clone(s.routines), r); k.IntN(2) == 0 {
			inner.routines = s.routines
		}
		if depth > 0 {
			text += k.routines(&inner, depth-1, k.IntN(3))
		}
		text += fmt.Sprintf("begin if fuel <= 0 then %s; fuel := fuel - 1; %s%s end;\n", early, k.statements(inner, k.IntN(2), 1+k.IntN(2)), end)
	}
	return text
}

func kernelProgram(seed uint64) string {
	k := &kernel{Rand: rand.New(rand.NewPCG(seed, 16))}
	s := kernelScope{integers: k.declare("g", pick(k, 2, 4, 14, 70)), reals: k.declare("r", pick(k, 1, 3, 18))}
	integers, reals := strings.Join(s.integers, ", "), strings.Join(s.reals, ", ")
	text := fmt.Sprintf(`type cells = record f, g, h, i, j: integer end; link = ^node; node = record v: integer; w: cells; next: link end;
var fuel, turn, i0, i1, i2, %s: integer; %s: real; p, q: link;
a: array[-1..6] of integer; m: array[-1..6, -1..6] of integer; c: array[-1..6] of cells;
`, integers, reals) + k.routines(&s, 2, 1+k.IntN(3)) + "begin new(p); new(q); p^.next := q;\n"
	for i, name := range s.integers {
		text += fmt.Sprintf("%s := %d; ", name, i*7-9)
	}
	return text + fmt.Sprintf("for turn := 1 to 4 do begin fuel := 40; %s end;\n! fuel, %s, %s, a, m, c, p^, q^ end.", k.statements(s, 3, 2+k.IntN(6)), integers, reals)
}

func TestNativeCodeAgreesOnProgramsThatOnlyCompute(t *testing.T) {
	needNative(t)
	failures := uint64(0)
	for seed := *firstNative; seed < *firstNative+2**programCount; seed++ {
		text := kernelProgram(seed)
		if strings.Contains(agree(t, text, 500<<(seed%5), "seed", seed, text), "runtime error") {
			failures++
		}
	}
	t.Logf("%d of %d programs ended in an error", failures, 2**programCount)
	assert.Positive(t, failures, "no program tests the errors")
	assert.Less(t, failures, *programCount, "too few programs run to their end")
}
