package view_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/internal/view"
)

// A machine runs printed listings. It takes only the declarations from the
// checker, and all that the program does from the text.
type machine struct {
	t        *testing.T
	listings map[string][][]string // by routine; the main program's has no name
	routines map[string]*typed.Routine
	texts    []string // what the cell of a string stands for
	input    *textio.Input
	output   *textio.Output
	run      func(*frame) value
	strict   bool // an overflow fails
}

// A value is data or, if it has a target, an address. A variable is a *value.
type value struct {
	types.Datum
	target *value
	offset int
}

type frame struct {
	code      [][]string
	level     int
	outer     *frame
	byName    map[string]*value
	byAddress map[int]*value
}

// simulate returns what the listing of s in the given form prints.
func simulate(t *testing.T, s sample, form string, run func(*machine, *frame) value) string {
	var out strings.Builder
	input := &source.Text{Content: s.input}
	m := &machine{
		t: t, listings: map[string][][]string{}, routines: map[string]*typed.Routine{}, texts: []string{""},
		input: &textio.Input{Lines: input.Lines()}, output: textio.NewOutput(&out), strict: s.strict,
	}
	m.run = func(f *frame) value { return run(m, f) }
	subject := subjectOf(t, s.text)
	m.load(subject, form)
	m.run(m.newFrame("", subject.Globals, nil))
	m.must(errors.Join(m.output.CloseLine(), m.output.Flush()))
	return out.String()
}

func (m *machine) load(subject *view.Subject, form string) {
	for block := range strings.SplitSeq(show(m.t, subject, form), "\n\n") {
		name := ""
		if strings.HasPrefix(block, ";") {
			var title string
			title, block, _ = strings.Cut(block, "\n")
			if title != "; main program" {
				name = strings.TrimSuffix(strings.Fields(title)[2], ",")
			}
		}
		m.listings[name] = rowsOf(block)
	}
}

func (m *machine) must(err error) {
	if err != nil {
		require.NoError(m.t, err)
	}
}

func (m *machine) newFrame(name string, symbols []*typed.Symbol, outer *frame) *frame {
	f := &frame{code: m.listings[name], outer: outer, byName: map[string]*value{}, byAddress: map[int]*value{}}
	if outer != nil {
		f.level = outer.level + 1
	}
	for _, symbol := range symbols {
		switch {
		case symbol.Routine != nil:
			m.routines[symbol.Name] = symbol.Routine
		case symbol.Kind == typed.Constant:
			constant := m.scalar(symbol.Type, symbol.Value)
			f.byName[symbol.Name] = &constant
		case symbol.Kind.Stored():
			variable := &value{Datum: types.Datum{Type: symbol.Type, Cells: make([]int64, symbol.Type.Size), Text: m.text}}
			f.byName[symbol.Name], f.byAddress[symbol.Address] = variable, variable
		}
	}
	return f
}

func (m *machine) call(name string, args []value, caller *frame) value {
	routine, outer := m.routines[name], caller
	for outer.level >= routine.Level {
		outer = outer.outer
	}
	f := m.newFrame(name, routine.Symbols, outer)
	for i, param := range routine.Params {
		if param.Kind == typed.Reference {
			*f.byName[param.Name] = args[i]
		} else {
			m.store(value{target: f.byName[param.Name]}, args[i])
		}
	}
	return m.run(f)
}

func (m *machine) text(cell int64) string { return m.texts[cell] }

func (m *machine) scalar(t *types.Type, v types.Value) value {
	cell := v.Int
	switch t {
	case types.Real:
		cell = int64(math.Float64bits(v.Real))
	case types.String:
		cell, m.texts = int64(len(m.texts)), append(m.texts, v.Text)
	}
	return value{Datum: types.Datum{Type: t, Cells: []int64{cell}, Text: m.text}}
}

func (m *machine) literal(text string) value {
	if text[0] == '\'' {
		return m.scalar(types.String, types.Value{Text: strings.ReplaceAll(text[1:len(text)-1], "''", "'")})
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return m.scalar(types.Integer, types.Value{Int: n})
	}
	if constant := builtin.Find(text); constant != nil {
		return m.scalar(constant.Type, *constant.Value)
	}
	x, err := strconv.ParseFloat(text, 64)
	m.must(err)
	return m.scalar(types.Real, types.Value{Real: x})
}

// typeAt returns the part of t at offset that has so many cells; for 0, the scalar.
func typeAt(t *types.Type, offset, cells int) *types.Type {
	if t.Scalar() || offset == 0 && t.Size == cells {
		return t
	}
	if t.Kind == types.ArrayKind {
		return typeAt(t.Elem, offset%t.Elem.Size, cells)
	}
	field := t.Fields[slices.IndexFunc(t.Fields, func(f types.Field) bool { return offset < f.Offset+f.Type.Size })]
	return typeAt(field.Type, offset-field.Offset, cells)
}

func (v value) copied() value {
	v.Cells = slices.Clone(v.Cells)
	return v
}

func (m *machine) fetch(address value, cells int) value {
	variable := address.target
	if variable.target != nil {
		return *variable
	}
	return value{Datum: variable.Part(typeAt(variable.Type, address.offset, cells), address.offset)}.copied()
}

func (m *machine) store(address, v value) {
	variable := address.target
	if variable.Type == nil { // one that the translation made up
		*variable = v.copied()
		return
	}
	if t := typeAt(variable.Type, address.offset, 0); v.Type.Scalar() && t != v.Type {
		m.t.Fatalf("a %v is stored in a %v", v.Type, t)
	}
	copy(variable.Part(v.Type, address.offset).Cells, v.Cells)
}

func (m *machine) binary(op ast.Op, a, b value) value {
	if a.target != nil && op == ast.Add {
		a.offset += int(b.Cells[0])
		return a
	}
	if a.Type != b.Type {
		m.t.Fatalf("%v takes a %v and a %v", op, a.Type, b.Type)
	}
	result, err := check.ApplyBinary(op, a.Type, a.Scalar(), b.Scalar())
	if m.strict || !errors.Is(err, builtin.ErrOverflow) { // the engine did not fail, so such a value is not needed
		m.must(err)
	}
	if op.Compares() {
		return m.scalar(types.Boolean, result)
	}
	return m.scalar(a.Type, result)
}

func (m *machine) unary(op ast.Op, x value) value {
	result, _ := check.ApplyUnary(op, x.Scalar()) // only an overflow fails
	switch op {
	case ast.Odd:
		return m.scalar(types.Boolean, result)
	case ast.ToReal:
		return m.scalar(types.Real, result)
	}
	return m.scalar(x.Type, result)
}

func (m *machine) char(text, index value) value {
	return m.scalar(types.String, types.Value{Text: string([]rune(text.Scalar().Text)[index.Cells[0]-1])})
}

func (m *machine) builtin(name string, args []value) value {
	if len(args) == 0 {
		atEnd, err := m.input.AtEnd(context.Background())
		m.must(err)
		return m.scalar(types.Boolean, types.Bool(atEnd))
	}
	forms := builtin.Find(name).Forms
	form := forms[slices.IndexFunc(forms, func(f builtin.Form) bool { return f.Params[0] == args[0].Type })]
	result, err := form.Eval(args[0].Scalar(), args[len(args)-1].Scalar())
	m.must(err)
	return m.scalar(form.Result, result)
}

func (m *machine) read(t *types.Type) value {
	v, err := m.input.Read(context.Background(), t, "")
	m.must(err)
	return m.scalar(t, v)
}

// write prints a value, with the width and the decimals that follow it.
func (m *machine) write(item ...value) {
	switch len(item) {
	case 1:
		m.must(m.output.Value(context.Background(), item[0].Datum))
	case 2:
		m.must(m.output.Padded(item[0].Datum, item[1].Cells[0]))
	default:
		m.must(m.output.Fixed(item[0].Scalar().Real, item[1].Cells[0], item[2].Cells[0]))
	}
}

// requireSameOutput holds a listing to the engine, on each sample that runs to its end.
func requireSameOutput(t *testing.T, form string, run func(*machine, *frame) value) {
	t.Parallel()
	compared := 0
	for _, s := range samples(t, 25) {
		s.text = strings.Replace(s.text, "const n = 8;", "const n = 5;", 1) // eight queens take seconds here
		want, ended := s.run(t)
		if !ended {
			require.Contains(t, s.name, "seed")
			continue
		}
		compared++
		t.Run(s.name, func(t *testing.T) { require.Equal(t, want, simulate(t, s, form, run)) })
	}
	require.Greater(t, compared, 28)
}

func atoi(text string) int {
	n, _ := strconv.Atoi(strings.Trim(text, "()")) // a blank is 0
	return n
}
