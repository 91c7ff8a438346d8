package view_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/testing/randprog"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/parser"
)

type sample struct {
	name, text, input string
	strict            bool // it has no "and" or "or" whose right side may overflow
}

// samples returns the examples, the programs in testdata, and some random ones.
func samples(t *testing.T, random uint64) []sample {
	examples, err := filepath.Glob("../../examples/*.pl0")
	require.NoError(t, err)
	require.NotEmpty(t, examples)
	var all []sample
	for _, path := range append(examples, "testdata/corners.pl0") {
		name := strings.TrimSuffix(filepath.Base(path), ".pl0")
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		input, _ := os.ReadFile("../../testdata/examples/" + name + ".in") // most have none
		all = append(all, sample{name: name, text: string(text), input: string(input)})
	}
	for seed := range random {
		all = append(all, sample{name: fmt.Sprint("seed ", seed), text: randprog.Program(seed)})
	}
	return all
}

// objectSamples returns random programs with pointers, variants, classes, overloads and events.
func objectSamples(count uint64) (all []sample) {
	for seed := range count {
		all = append(all, sample{name: fmt.Sprint("objects of seed ", seed), text: randprog.Objects(seed)})
	}
	return all
}

// run returns what the sample prints on the engine, and whether it came to its end.
func (s sample) run(t *testing.T) (string, bool) {
	var out strings.Builder
	err := eval.New(eval.Options{Input: strings.NewReader(s.input), Output: &out}).Eval(t.Context(), s.text)
	return out.String(), err == nil
}

// subjectOf checks a program, or else one entry with its names assumed.
func subjectOf(t *testing.T, content string) *view.Subject {
	t.Helper()
	entry := parse(t, content)
	checked, mistakes := eval.New(eval.Options{}).Assume(entry)
	require.Empty(t, mistakes)
	return &view.Subject{Entries: []*ast.Entry{entry}, Checked: []*typed.Entry{checked}, Globals: checked.Declared, Pascal: checked.Writeln}
}

func parse(t *testing.T, content string) *ast.Entry {
	t.Helper()
	text := &source.Text{Name: "test", FirstLine: 1, Content: content}
	if parser.IsProgram(text) {
		return parser.Program(text)
	}
	entry, err := parser.Entry(t.Context(), text.Lines(), parser.Options{})
	require.NoError(t, err)
	return entry
}

// try shows subject in a form such as "postfix --steps".
func try(subject *view.Subject, form string) (string, error) {
	words := strings.Fields(form)
	options := view.Options{}
	for _, flag := range words[1:] {
		options[strings.TrimPrefix(flag, "--")] = ""
	}
	for _, v := range view.All() {
		if v.Name == words[0] {
			var out strings.Builder
			err := v.Show(subject, options, func(r result.Result) error { return r.Write(&out, style.Sheet{}) })
			return out.String(), err
		}
	}
	return "", fmt.Errorf("there is no view %s", words[0])
}

func show(t *testing.T, subject *view.Subject, form string) string {
	t.Helper()
	out, err := try(subject, form)
	require.NoError(t, err, form)
	return out
}

// rowsOf reads a table back, without its header.
func rowsOf(table string) [][]string {
	var rows [][]string
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[2:] {
		cells := strings.Split(line, "│")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells)
	}
	return rows
}

var wholeLanguageForms = []string{
	"tokens", "tree", "tree --dot", "tree --derivation", "postfix", "postfix --addresses", "postfix --prefix", "quads", "quads --optimise", "quads --steps", "triples", "pcode", "symbols",
}

func TestEveryViewTakesEveryProgramAndProcedure(t *testing.T) {
	for _, s := range append(samples(t, 2), objectSamples(1)...) {
		t.Run(s.name, func(t *testing.T) {
			program := subjectOf(t, s.text)
			subjects := []*view.Subject{program}
			for _, symbol := range program.Globals {
				if symbol.Routine != nil && symbol.Routine.Body != nil {
					subjects = append(subjects, &view.Subject{Routine: symbol, Globals: program.Globals})
				}
			}
			for _, subject := range subjects {
				for _, form := range wholeLanguageForms {
					assert.NotEmpty(t, show(t, subject, form), form)
				}
				if _, err := try(subject, "asm"); err != nil {
					assert.Contains(t, diag.From(err)[0].Message, "the assembler does not cover")
				}
			}
		})
	}
}

// A drawing that indented every level, or a table that showed all of a stack
// in every row, would grow with the square of the text.
func TestOutputGrowsInStepWithTheText(t *testing.T) {
	shapes := map[string]func(n int) string{
		"sum":         func(n int) string { return "1" + strings.Repeat(" + x", n) },
		"parentheses": func(n int) string { return strings.Repeat("1 - (", n) + "x" + strings.Repeat(")", n) },
		"conditions":  func(n int) string { return strings.Repeat("x = 0 and (", n) + "1 / 1 = 1" + strings.Repeat(")", n) },
		"statements":  func(n int) string { return strings.Repeat("if x > 0 then ", n) + "x := 1" },
		"long constant": func(n int) string {
			return "const s = '" + strings.Repeat("a", n) + "'; begin " + strings.Repeat("! s; ", n) + "end."
		},
		"long case": func(n int) string {
			labels := "0"
			for i := range n {
				labels += fmt.Sprint(", ", i+1)
			}
			return "case " + strings.Repeat("a", n) + " of " + labels + ": skip end"
		},
		"procedures": func(n int) string {
			return strings.Repeat("procedure p; ", n) + strings.Repeat("skip; ", n) + "call p."
		},
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			small, large := subjectOf(t, shape(150)), subjectOf(t, shape(600))
			forms := append([]string{}, wholeLanguageForms...)
			if _, expression := large.Checked[0].Body.Body[0].(*typed.Show); expression {
				forms = append(forms, "postfix --steps")
			}
			for _, form := range forms {
				if form == "pcode" && name == "long constant" {
					continue // a listing has no names, so it spells the string out each time
				}
				assert.Less(t, len(show(t, large, form)), 6*len(show(t, small, form)), form)
			}
		})
	}
}

// Each of these types has twice the fields of the one before, if they are written out.
func TestDeeplyNestedRecordsAreNotWrittenOut(t *testing.T) {
	const depth = 20
	written := strings.Repeat("record a, b: ", depth) + "integer" + strings.Repeat(" end", depth)
	subject := subjectOf(t, "type t = "+written+"; var x: t; y: "+written+"; procedure p(z: "+written+"); overload; x := z; begin p(y); x.a := y.b end.")
	for _, form := range wholeLanguageForms {
		if out, err := try(subject, form); form != "pcode" || err == nil { // p-code spells its types out, or refuses to
			require.NoError(t, err, form)
			assert.Less(t, len(out), 8<<20, form)
		}
	}
}
