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
	return slices.DeleteFunc(all, func(symbol *typed.Symbol) bool { return latest[symbol.Name] != symbol })
}

// A view is the names in sight in one frame, made into globals, so that an
// expression in them can be checked and translated like any entry. They are
// copies, which the checker may mark as it likes.
type view struct {
	scope  typed.Scope
	places map[*typed.Symbol]int
}

func (v *view) add(symbol typed.Symbol, address int) {
	symbol.Owner, symbol.Level = nil, 0
	symbol.Order = v.scope.Next()
	if symbol.Kind.Stored() {
		symbol.Kind = typed.Variable
		v.places[&symbol] = address
	}
	v.scope.Put(&symbol)
}

// viewFrom gives the names for expression. As in the program, a running function's
// name calls it, unless it is all of the expression: then it is the result so far.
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
	for _, block := range slices.Backward(append(blocks, d.globals())) {
		for _, symbol := range block {
			switch {
			case symbol.Kind == typed.Result && !strings.EqualFold(symbol.Name, expression):
			case symbol.Kind.Stored():
				v.add(*symbol, m.AddressOf(symbol, frame))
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
	if c.isListing() {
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

// printValue evaluates on a copy of the machine, so a function that it calls changes nothing.
func printValue(c *call) error {
	if c.argument() == "" {
		return c.usageError("the expression is missing")
	}
	m, frame := c.machine, c.frame()
	v := c.viewFrom(frame, c.argument())
	checked, err := v.check(c)
	if err != nil {
		return err
	}
	unit := pcode.Unit{Entry: checked, Pascal: m.Program.Pascal}
	if c.isListing() {
		unit.Layout = pcode.NewLayout().Above(max(m.T, typed.LinkCells), v.places)
		frame = pmachine.Frame{} // its links are not to be trusted
	} else {
		unit.Layout = m.Program.Layout.Above(max(m.T, frame.Base+typed.LinkCells, m.Program.Layout.Size), v.places)
	}
	if routine := m.RoutineOf(frame); routine != nil {
		unit.Level = routine.Level
	}
	return m.Aside(pcode.Generate(unit), frame).Run(c.ctx, nil)
}
