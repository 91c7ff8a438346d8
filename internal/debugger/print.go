package debugger

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/diag"
	"pl0i/internal/pcode"
	"pl0i/internal/pmachine"
	"pl0i/internal/source"
	"pl0i/internal/typed"
	"pl0i/internal/types"
	"pl0i/parser"
)

// globals returns those that are in sight at this stage.
func (d *debugger) globals() []*typed.Symbol {
	var all []*typed.Symbol
	latest := map[string]*typed.Symbol{}
	for _, stage := range d.Stages[:d.stage+1] {
		for _, symbol := range stage.Declared {
			all, latest[symbol.Name] = append(all, symbol), symbol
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
	symbol.Owner, symbol.Level, symbol.Used, symbol.Order = nil, 0, false, v.scope.Next()
	if symbol.Kind.Stored() {
		symbol.Kind, v.places[&symbol] = typed.Variable, address
	}
	v.scope.Put(&symbol)
}

func (d *debugger) viewFrom(frame pmachine.Frame) *view {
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
			case symbol.Kind == typed.Result: // as in the program, its name calls the function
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
	entry, err := parser.Entry(c.ctx, c.text.Lines(), parser.Options{Start: c.rest.Start, Declared: func(name string) (bool, bool) {
		spellings := v.scope.Spellings(typed.Fold(name))
		return len(spellings) > 0, len(spellings) > 0 && spellings[0].Routine != nil && len(spellings[0].Routine.Params) > 0
	}})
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
	var nested *typed.Symbol
	checked, errs := check.Entry(entry, check.Globals{Scope: &v.scope, Use: func(symbol *typed.Symbol) {
		if symbol.Routine != nil && symbol.Routine.Parent != nil {
			nested = symbol
		}
	}}, check.Options{})
	switch {
	case len(errs) > 0:
		if errs[0].Kind == diag.Name && strings.HasPrefix(errs[0].Hint, "declare it") {
			errs[0].Hint = `"frames" shows the variables, and "up" selects a caller's`
		}
		return nil, errs[:1]
	case nested != nil:
		return nil, c.errorAt(c.rest, "%s is nested in another routine, so it cannot be called from here", source.Quote(nested.Name)).Err()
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
	v := c.viewFrom(c.frame())
	checked, err := v.check(c)
	if err != nil {
		return err
	}
	m := c.machine.Clone()
	layout, size := pcode.NewLayout(), max(m.T, typed.LinkCells)
	if !c.isListing() {
		layout, size = m.Program.Layout, max(size, m.Program.Layout.Size)
	}
	m.Load(pcode.Generate(pcode.Unit{Entry: checked, Pascal: m.Program.Pascal, Layout: layout.Above(size, v.places)}))
	return m.Run(c.ctx, nil)
}
