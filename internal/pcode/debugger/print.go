package debugger

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

// globals returns those that are in sight at this stage.
func (d *Debugger) globals() []*typed.Symbol {
	var all []*typed.Symbol
	latest := map[string]*typed.Symbol{}
	for _, stage := range d.Stages[:d.stage()+1] {
		for _, symbol := range stage.Declared {
			all = append(all, symbol)
			latest[symbol.Name] = symbol
		}
	}
	// Routines may be overloads. A scope knows which of them stand.
	return slices.DeleteFunc(all, func(symbol *typed.Symbol) bool {
		last := latest[symbol.Name]
		return symbol.IsMethod() || last != symbol && (last.Routine == nil || symbol.Routine == nil)
	})
}

// A view is the names in sight in one frame, made into globals, so that an
// expression in them can be checked and translated like any entry. They are
// copies, which the checker may mark as it likes.
type view struct {
	scope  typed.Scope
	places map[*typed.Symbol]int
	// A method sees its object's fields as "var" parameters. These are the addresses in their cells.
	fields []int64
	result *typed.Symbol
}

func (v *view) add(symbol typed.Symbol, address int) {
	symbol.Owner, symbol.Level = nil, 0
	symbol.Order = v.scope.Next()
	if symbol.Kind.Stored() {
		if symbol.Kind != typed.Reference {
			symbol.Kind = typed.Variable
		}
		v.places[&symbol] = address
	}
	v.scope.Put(&symbol)
}

// addResult adds that of a plain function as "result", unless that is a variable
// of the program's. It has the function's name too, if that is all of the expression.
func (v *view) addResult(result typed.Symbol, address int, expression string) {
	if strings.EqualFold(result.Name, expression) {
		v.add(result, address)
	}
	if other := v.scope.Spellings("result"); len(other) == 0 || other[0] == v.result {
		result.Name = "result"
		v.add(result, address)
		v.result = v.scope.Exact(result.Name)
	}
}

// addFields adds those of object, with their addresses in the cells from start on.
func (v *view) addFields(m *pmachine.Machine, object int64, start int) {
	if !m.Heap().Holds(object) {
		return
	}
	for _, field := range m.Block(object).Type.Fields {
		v.add(typed.Symbol{Name: field.Name, Kind: typed.Reference, Type: field.Type}, start+len(v.fields))
		v.fields = append(v.fields, object+int64(field.Offset))
	}
}

// freeCell returns the first cell that an expression in frame may use.
func (d *Debugger) freeCell(frame pmachine.Frame) int {
	if d.isListing() {
		return max(d.machine.T, typed.LinkCells)
	}
	return max(d.machine.T, frame.Base+typed.LinkCells, d.machine.Program.Layout.Size)
}

// viewFrom gives the names that expression can use in frame.
func (d *Debugger) viewFrom(frame pmachine.Frame, expression string) *view {
	m, v := d.machine, &view{places: map[*typed.Symbol]int{}}
	if d.isListing() {
		for name, value := range map[string]int{"p": frame.Address, "b": frame.Base, "t": frame.Top - 1} {
			v.add(typed.Symbol{Name: name, Kind: typed.Constant, Type: types.Integer, Value: types.Value{Int: int64(value)}}, 0)
		}
		v.add(*stackVariable(max(m.T, 1)), 0)
		return v
	}
	var blocks [][]*typed.Symbol // innermost first
	for routine := m.RoutineOf(frame); routine != nil; routine = routine.Parent {
		if routine != m.RoutineOf(frame) || d.isBuilt(frame) {
			blocks = append(blocks, routine.Symbols)
		}
	}
	for i, block := range slices.Backward(append(blocks, d.globals())) {
		if i == len(blocks)-1 && len(block) > 0 && block[0] == block[0].Owner.Self() {
			v.addFields(m, m.Cell(m.CellOf(block[0], frame)), d.freeCell(frame))
		}
		for _, symbol := range block {
			switch {
			case symbol.Kind == typed.Result && symbol.Name == symbol.Owner.Name:
				v.addResult(*symbol, m.CellOf(symbol, frame), expression)
			case symbol.Kind.Stored():
				v.add(*symbol, m.CellOf(symbol, frame))
			default:
				v.add(*symbol, 0)
			}
		}
	}
	return v
}

// check reads the command's argument as an expression in v.
func (v *view) check(c *call) (*typed.Entry, error) {
	entry, err := parser.Entry(c.ctx, c.text.Lines(), parser.Options{Start: c.rest.Start, Declared: v.scope.Declares})
	switch {
	case err != nil:
		return nil, err
	case len(entry.Errors) > 0:
		return nil, entry.Errors[:1]
	case len(entry.Items) != 1:
		return nil, c.usageError("print takes one expression")
	}
	if _, ok := entry.Items[0].(*ast.Show); !ok {
		return nil, c.usageError("only an expression can be printed")
	}
	options := check.Options{UnknownHint: `"frames" shows the variables, and "up" selects a caller's`}
	if v.scope.Exact("self") != nil {
		options.UnknownHint = `a method needs its object here, as in "self.m"; "vars" shows the variables`
	} else if c.isListing() {
		options.UnknownHint = "a listing has the registers p, b and t, and the stack s, as in s[3]"
	}
	checked, errs := check.Entry(entry, check.Globals{Scope: &v.scope, Use: func(*typed.Symbol) {}}, options)
	if len(errs) > 0 {
		return nil, errs[:1]
	}
	if _, ok := checked.Body.Body[0].(*typed.Show); !ok {
		return nil, c.usageError("a procedure has no value to print")
	}
	return checked, nil
}

func printValue(c *call) error {
	if c.argument() == "" {
		return c.usageError("the expression is missing")
	}
	v := c.viewFrom(c.frame(), c.argument())
	checked, err := v.check(c)
	if err == nil {
		_, err = c.evaluate(v, pcode.Unit{Entry: checked})
	}
	return err
}

// evaluate runs unit on a copy of the machine, so a function that it calls changes nothing.
func (c *call) evaluate(v *view, unit pcode.Unit) (*pmachine.Machine, error) {
	m, frame := c.machine, c.frame()
	layout, start := m.Program.Layout, c.freeCell(frame)
	if c.isListing() {
		layout, frame = pcode.NewLayout(), pmachine.Frame{} // its links are not to be trusted
	}
	unit.Pascal, unit.Layout, unit.Others = m.Program.Pascal, layout.Above(start+len(v.fields), v.places), c.globals
	if routine := m.RoutineOf(frame); routine != nil {
		unit.Level = routine.Level
	}
	aside := m.Aside(pcode.Generate(unit), frame, start, v.fields)
	return aside, aside.Run(c.ctx, nil)
}
