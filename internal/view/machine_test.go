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
	"pl0i/internal/view/semantic"
)

// A machine runs printed listings. It takes only the declarations from the
// checker, and all that the program does from the text.
type machine struct {
	t        *testing.T
	listings map[string][][]string    // by title
	routines map[string]*typed.Symbol // by what a call names
	objects
	texts  []string // what the cell of a string stands for
	input  *textio.Input
	output *textio.Output
	run    func(*frame) value
	strict bool // an overflow fails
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
		t: t, listings: map[string][][]string{}, routines: map[string]*typed.Symbol{}, texts: []string{""},
		input: &textio.Input{Lines: input.Lines()}, output: textio.NewOutput(&out), strict: s.strict,
	}
	m.run = func(f *frame) value { return run(m, f) }
	subject := subjectOf(t, s.text)
	m.load(subject, form)
	m.survey(subject)
	m.main = m.newFrame("main program", subject.Globals, nil)
	m.run(m.main)
	m.runEvents()
	m.must(errors.Join(m.output.CloseLine(), m.output.Flush()))
	return out.String()
}

func (m *machine) load(subject *view.Subject, form string) {
	for block := range strings.SplitSeq(show(m.t, subject, form), "\n\n") {
		title := "main program"
		if titled, found := strings.CutPrefix(block, "; "); found {
			title, block, _ = strings.Cut(titled, "\n")
			title, _, _ = strings.Cut(title, ", in ")
		}
		m.listings[title] = rowsOf(block)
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
			m.routines[symbol.Name], m.routines[symbol.Routine.Signature()] = symbol, symbol
		case symbol.Kind == typed.Constant:
			constant := m.scalar(symbol.Type.Base(), symbol.Value)
			f.byName[symbol.Name] = &constant
		case symbol.Kind.Stored():
			variable := m.zero(symbol.Type)
			f.byName[symbol.Name], f.byAddress[symbol.Address] = variable, variable
		}
	}
	return f
}

func (m *machine) zero(t *types.Type) *value {
	return &value{Datum: types.Datum{Type: t.Base(), Cells: make([]int64, t.Size), Text: m.text, Block: m.block}}
}

func (m *machine) call(callee *typed.Symbol, args []value, caller *frame) value {
	routine, outer := callee.Routine, caller
	if routine.Class == typed.TObject { // its methods are empty, and a constructor gives its object
		return args[0]
	}
	for outer.level >= routine.Level {
		outer = outer.outer
	}
	f := m.newFrame(semantic.Title(callee), routine.Symbols, outer)
	require.NotEmpty(m.t, f.code, "the listing of %s", callee.Name)
	for i, param := range routine.Params {
		if param.Kind == typed.Reference {
			*f.byName[param.Name] = m.address(args[i])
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
	return value{Datum: types.Datum{Type: t, Cells: []int64{cell}, Text: m.text, Block: m.block}}
}

func (m *machine) literal(text string) value {
	if text[0] == '\'' {
		return m.scalar(types.String, types.Value{Text: strings.ReplaceAll(text[1:len(text)-1], "''", "'")})
	}
	if text == "nil" {
		return m.scalar(types.Nil, types.Value{})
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

// partAt returns the part of d at offset that has so many cells; for 0, the scalar. If that is a field, it gives it and its record too.
func partAt(d types.Datum, offset, cells int) (part, record types.Datum, field *types.Field) {
	for !d.Type.Scalar() && (offset != 0 || d.Type.Size != cells) {
		if field = nil; d.Type.Kind == types.ArrayKind {
			size := d.Type.Elem.Size
			d, offset = d.Part(d.Type.Elem, offset/size*size), offset%size
			continue
		}
		for active := range d.Fields() {
			if active.Offset <= offset {
				field = active
			}
		}
		record, d, offset = d, d.Part(field.Type, field.Offset), offset-field.Offset
	}
	d.Type = d.Type.Base()
	return d, record, field
}

func (v value) copied() value {
	v.Cells = slices.Clone(v.Cells)
	return v
}

func (m *machine) fetch(address value, cells int) value {
	if address = m.address(address); address.target.target != nil {
		return *address.target
	}
	part, _, _ := partAt(address.target.Datum, address.offset, cells)
	return value{Datum: part}.copied()
}

func (m *machine) store(address, v value) {
	address = m.address(address)
	variable := address.target
	if variable.Type == nil { // one that the translation made up
		*variable = v.copied()
		return
	}
	if v.Type.Scalar() {
		old, record, field := partAt(variable.Datum, address.offset, 0)
		if !alike(old.Type, v.Type) {
			m.t.Fatalf("a %v is stored in a %v", v.Type, old.Type)
		}
		if field != nil && field.Selects != nil && field.Selects.Active(old.Cells[0]) != field.Selects.Active(v.Cells[0]) {
			clear(record.Cells[field.Selects.Offset():][:field.Selects.Size])
		}
	}
	copy(variable.Part(v.Type, address.offset).Cells, v.Cells)
}

func alike(a, b *types.Type) bool {
	return a == b || a.Kind == types.PointerKind && b.Kind == types.PointerKind
}

func (m *machine) binary(op ast.Op, a, b value) value {
	if op == ast.Add && (a.target != nil || a.Type.Kind == types.PointerKind) {
		a = m.address(a)
		a.offset += int(b.Cells[0])
		return a
	}
	if !alike(a.Type, b.Type) {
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
	switch {
	case name == "now":
		return m.scalar(types.Integer, types.Value{Int: m.now})
	case name == "pending":
		return m.scalar(types.Integer, types.Value{Int: int64(len(m.events))})
	case name == "ord" && args[0].Type.Kind == types.EnumKind:
		return m.scalar(types.Integer, args[0].Scalar())
	case name == "str":
		return m.scalar(types.String, types.Value{Text: args[0].Type.Format(args[0].Scalar())})
	case len(args) == 0:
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
func requireSameOutput(t *testing.T, form string, run func(*machine, *frame) value, more ...sample) {
	t.Parallel()
	compared := 0
	for _, s := range append(samples(t, 25), more...) {
		s.text = strings.Replace(s.text, "const n = 8;", "const n = 5;", 1) // eight queens take seconds here
		want, ended := s.run(t)
		if !ended {
			require.Contains(t, s.name, "seed")
			continue
		}
		compared++
		t.Run(s.name, func(t *testing.T) {
			require.Equal(t, withoutAddresses(want), withoutAddresses(simulate(t, s, form, run)))
		})
	}
	require.Greater(t, compared, 28)
}

func atoi(text string) int {
	n, _ := strconv.Atoi(strings.Trim(text, "()")) // a blank is 0
	return n
}
