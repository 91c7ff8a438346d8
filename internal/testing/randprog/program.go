// Package randprog takes a seed and gives a well-typed PL/0 program that ends,
// prints as it goes, and now and then fails at run time. Tests use it to hold
// two ways of running a program to the same result.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Every loop and call burns fuel, which no random statement touches; so the
// program ends. The variable ix always holds a valid index.
const preamble = `const small = 3, half = 0.5;
type row = array[1..3] of integer;
     point = record n: integer; x: real; s: string end;
     table = array[0..3, -1..4] of real;
     shape = record b: boolean; r: row; p: array[1..4] of point end;
var fuel := 150; ix: integer := 1;
function clip(s: string): string; if length(s) > 20 then return 'c' else return s + 'ž';
`

var (
	scalars  = []string{"integer", "integer", "integer", "real", "boolean", "string"}
	allTypes = append([]string{"row", "point", "table", "shape"}, scalars...)
)

type variable struct {
	name, typeName string
	byRef          bool
	field          bool // of the object, and so no counter of a "for"
}

type routine struct {
	name, result string
	params       []variable
}

type generator struct {
	*rand.Rand
	out       strings.Builder
	types     []string  // of variables, parameters and results
	objects   bool      // it uses the forms of objects.go too
	handlers  []routine // the procedures that can be posted
	variables []variable
	routines  []routine
	current   routine
	names     int
	inLoop    bool
	risk      float64 // the chance of leaving out a guard against an error
}

// Program returns the program for seed. It has no pointers, variants, classes, overloads or events.
func Program(seed uint64) string { return (&generator{types: allTypes}).program(seed) }

// Objects returns a program for seed that has all of those too.
func Objects(seed uint64) string {
	return (&generator{types: slices.Concat(allTypes, objectTypes), objects: true}).program(seed)
}

func (g *generator) program(seed uint64) string {
	g.Rand = rand.New(rand.NewPCG(seed, 0))
	g.risk = []float64{0, 0, 0.01, 0.05}[g.IntN(4)]
	if g.out.WriteString(preamble); g.objects {
		g.out.WriteString(objectsPreamble)
	}
	for _, t := range g.types {
		g.declareVariable(t)
	}
	if g.declareRoutines(0); g.objects {
		g.declareMethods()
	}
	g.line("begin")
	for _, v := range g.variables {
		g.line("%s := %s;", v.name, g.expr(v.typeName, 0))
	}
	g.statements(10, 3)
	for _, v := range g.variables {
		g.line("! %s;", v.name)
	}
	if g.objects {
		g.line("for ix := 1 to 3 do ! live[ix], live[ix]^, objects[ix], objects[ix].w, objects[ix].s; ix := 1; fuel := 30")
	}
	g.line("end.")
	return g.out.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) risky() bool { return g.Float64() < g.risk }

func (g *generator) newName(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) declareVariable(typeName string) {
	v := variable{name: g.newName("v"), typeName: typeName}
	if g.IntN(4) == 0 && len(g.variables) >= len(g.types) {
		g.line("var %s: %s := %s;", v.name, typeName, g.expr(typeName, 0))
	} else {
		g.line("var %s: %s;", v.name, typeName)
	}
	g.variables = append(g.variables, v)
}

func (g *generator) declareRoutines(level int) {
	for range g.IntN(4-level) + bit(level == 0) {
		g.declareRoutine(level)
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (g *generator) declareRoutine(level int) {
	r := routine{name: g.newName("p")}
	var groups []string
	for range g.IntN(4) {
		param := variable{name: g.newName("a"), typeName: g.oneOf(g.types...), byRef: g.IntN(3) == 0}
		r.params = append(r.params, param)
		groups = append(groups, strings.Repeat("var ", bit(param.byRef))+param.name+": "+param.typeName)
	}
	if g.IntN(3) == 0 {
		g.line("procedure %s(%s);", r.name, strings.Join(groups, "; "))
	} else {
		r.result = g.oneOf(g.types...)
		g.line("function %s(%s): %s;", r.name, strings.Join(groups, "; "), r.result)
	}
	g.routines = append(g.routines, r)
	if level == 0 && r.result == "" && !slices.ContainsFunc(r.params, func(p variable) bool { return p.byRef }) {
		g.handlers = append(g.handlers, r)
	}
	g.body(r, level, "")
}

// body writes the block of r, which starts with the statements first.
func (g *generator) body(r routine, level int, first string) {
	variables, routines := g.variables, g.routines
	g.variables = slices.Concat(variables, r.params)
	for range g.IntN(4) {
		g.declareVariable(g.oneOf(g.types...))
	}
	g.declareRoutines(level + 1)

	g.current = r
	g.line("begin%s\nfuel--; if fuel < 0 then %s;", first, g.returnStatement(0))
	g.statements(3, 2)
	if r.result != "" && !g.risky() {
		way := g.oneOf("return", r.name+" :=")
		if g.objects && g.IntN(2) == 0 {
			way = "result :="
		}
		g.line("%s %s", way, g.expr(r.result, 2))
	}
	g.line("end;")
	g.variables, g.routines, g.current = variables, routines, routine{}
}
