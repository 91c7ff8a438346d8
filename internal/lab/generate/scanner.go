package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/automaton"
)

// A scanner writes the ways to run one matrix, whose terminals are characters.
type scanner struct {
	*automaton.Matrix
	columns []automaton.Column
}

func scannerProgram(title, recognise, setUp string) string {
	return fill(frame("scanner"), map[string]string{"TITLE": title, "RECOGNISE": recognise, "SETUP": setUp})
}

// test returns the condition that the next character is one of some.
func (s scanner) test(inputs automaton.Column) string {
	var tests []string
	for _, r := range s.Ranges(inputs) {
		if r.First == r.Last {
			tests = append(tests, "c = "+literal(string(r.First)))
		} else {
			tests = append(tests, fmt.Sprintf("(c >= %s) and (c <= %s)", literal(string(r.First)), literal(string(r.Last))))
		}
	}
	return anyOf(tests)
}

// An edge is all the characters that lead from one state to another.
type edge struct {
	inputs automaton.Column
	to     int
}

func (s scanner) edges(state int) (all []edge) {
	for _, on := range s.States[state].Inputs() {
		to := s.Next(state, on)
		if i := slices.IndexFunc(all, func(e edge) bool { return e.to == to }); i >= 0 {
			all[i].inputs = append(all[i].inputs, on)
		} else {
			all = append(all, edge{automaton.Column{on}, to})
		}
	}
	return all
}

// MatrixScanner returns a scanner that is a loop over the matrix.
func MatrixScanner(m *automaton.Matrix) string {
	s := scanner{m, m.Columns()}
	var table, tests strings.Builder
	for i, column := range s.columns {
		fmt.Fprintf(&tests, "if %s then return %d;\n", s.test(column), i+1)
	}
	for state := range s.States {
		for i, column := range s.columns {
			if to := s.Next(state, column[0]); to != s.Error {
				fmt.Fprintf(&table, "matrix[%d, %d] := %d;\n", state, i+1, to)
			}
		}
		if state > s.Error {
			fmt.Fprintf(&table, "kinds[%d] := %s;\n", state, literal(s.States[state].Kind.Name))
		}
	}
	ends := ">="
	if s.GoesOn {
		ends = "="
	}
	return scannerProgram("that looks up a matrix", fill(frame("matrix"), map[string]string{
		"ERROR": strconv.Itoa(s.Error), "LAST": strconv.Itoa(len(s.States) - 1), "COLUMNS": strconv.Itoa(len(s.columns)),
		"TABLE": table.String(), "TESTS": tests.String(), "ENDS": ends,
	}), "call setUp;")
}

// StateScanner returns a scanner that is a case on a state variable.
func StateScanner(m *automaton.Matrix) string {
	s := scanner{Matrix: m}
	var arms strings.Builder
	for i, state := range s.States {
		var choice strings.Builder
		for _, e := range s.edges(i) {
			fmt.Fprintf(&choice, "if %s then state := %d\nelse ", s.test(e.inputs), e.to)
		}
		if choice.WriteString("state := error"); i < s.Error {
			fmt.Fprintf(&arms, "%d:\n%s", i, indented("  ", choice.String()+";"))
		} else if i > s.Error {
			fmt.Fprintf(&arms, "%d:\n  begin\n    found(%s);\n%s  end;\n", i, literal(state.Kind.Name), indented("    ", choice.String()))
		}
	}
	return scannerProgram("with a state variable", fmt.Sprintf(`procedure recognise;
const error = %d;
var state: integer;
begin
  state := 0;
  repeat
    case state of
%s    end;
    at := at + 1
  until state = error
end;

`, s.Error, indented("      ", arms.String())), "")
}

// DirectScanner returns a scanner in which the state is the place in the code. PL/0
// has no goto, so a state that several others lead to is a procedure.
func DirectScanner(m *automaton.Matrix) string {
	d := &direct{scanner: scanner{Matrix: m}, sources: make([]int, len(m.States)), called: []int{0}}
	d.sources[0] = 1
	for state := range m.States {
		for _, e := range d.edges(state) {
			if e.to != state {
				d.sources[e.to]++
			}
		}
	}
	var out strings.Builder
	for i := 0; i < len(d.called); i++ {
		fmt.Fprintf(&out, "procedure %s;\nbegin\n%send;\n\n", stateProcedure(d.called[i]), indented("  ", strings.Join(d.state(d.called[i], 0), ";\n")))
	}
	return scannerProgram("whose state is the place in its code", out.String(), "")
}

type direct struct {
	scanner
	sources []int // how many other states lead to each
	called  []int // the states that are procedures
}

func stateProcedure(state int) string {
	if state == 0 {
		return "recognise"
	}
	return "state" + strconv.Itoa(state)
}

// state returns the statements that go on from one.
func (d *direct) state(state, depth int) (statements []string) {
	const deepest = 6
	var branches []string
	for _, e := range d.edges(state) {
		if e.to == state {
			statements = append(statements, "while "+d.test(e.inputs)+" do at := at + 1")
			continue
		}
		rest := []string{"call " + stateProcedure(e.to)}
		if len(d.States[e.to].Edges) == 0 && e.to > 0 || d.sources[e.to] == 1 && depth < deepest {
			rest = d.state(e.to, depth+1)
		} else if !slices.Contains(d.called, e.to) {
			d.called = append(d.called, e.to)
		}
		branches = append(branches, fmt.Sprintf("if %s then\nbegin\n%send", d.test(e.inputs), indented("  ", strings.Join(slices.Insert(rest, 0, "at := at + 1"), ";\n"))))
	}
	if state > d.Error {
		statements = append(statements, "found("+literal(d.States[state].Kind.Name)+")")
	}
	if branches != nil {
		statements = append(statements, strings.Join(branches, "\nelse "))
	}
	return statements
}
