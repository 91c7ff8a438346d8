package check

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// overloads are the routines that a call chooses among, the nearest first, and the built-in behind them.
type overloads struct {
	routines []*typed.Symbol
	builtin  *builtin.Builtin
}

func isMarked(symbol *typed.Symbol) bool { return symbol.Routine != nil && symbol.Routine.Overload }

// single reports whether there is nothing to choose.
func (o overloads) single() bool { return len(o.routines) == 1 && !isMarked(o.routines[0]) }

// addUnlessHidden adds to nearer those routines of further that have no rival in it.
func addUnlessHidden(nearer, further []*typed.Symbol) []*typed.Symbol {
	all := nearer
	for _, symbol := range further {
		if symbol.Routine != nil && !slices.ContainsFunc(nearer, func(near *typed.Symbol) bool { return near.Routine.Rivals(symbol.Routine) }) {
			all = append(all, symbol)
		}
	}
	return all
}

// overloadsOf gathers the routines that m may stand for: its set and, for as
// long as each set has a marked member, the next one outward.
func (c *checker) overloadsOf(m meaning) overloads {
	name, folded := m.symbol.Name, typed.Fold(m.symbol.Name)
	o := overloads{routines: c.search(nil, m.block, spelling{name, true}, folded, m.later)}
	typed.SortByOrder(o.routines)
	if !slices.ContainsFunc(o.routines, isMarked) {
		return o
	}
	c.noteUse(folded)
	reached, anyCase := false, spelling{folded, false}
	for s := range c.blocksWith(anyCase) {
		if reached = reached || s == m.block; !reached {
			continue
		}
		set := slices.DeleteFunc(c.search(nil, s, anyCase, folded, m.later && s == m.block), func(symbol *typed.Symbol) bool { return symbol.Routine == nil })
		typed.SortByOrder(set)
		if o.routines = addUnlessHidden(o.routines, set); len(set) > 0 && !slices.ContainsFunc(set, isMarked) || len(o.routines) > mostAlike {
			return o
		}
	}
	if b := builtin.Find(name); b != nil && b.IsRoutine() {
		o.builtin = b
	}
	return o
}

// A candidate is a routine or a built-in's form that the arguments fit, each at some cost.
type candidate struct {
	routine *typed.Symbol
	form    *builtin.Form
	costs   []cost
}

// beats reports whether a is no worse than b in every argument, and better in some.
func (a candidate) beats(b candidate) bool {
	for i := range a.costs {
		if a.costs[i] > b.costs[i] {
			return false
		}
	}
	return !slices.Equal(a.costs, b.costs)
}

// best returns the candidates that fit args and that no other beats. A call needs just one.
func (c *checker) best(o overloads, args []typed.Expr) []candidate {
	var fitting []candidate
	add := func(one candidate, params int, costOf func(i int) cost) {
		for i := 0; params == len(args) && i < params; i++ {
			one.costs = append(one.costs, costOf(i))
		}
		if params == len(args) && !slices.Contains(one.costs, misfit) {
			fitting = append(fitting, one)
		}
	}
	for _, symbol := range o.routines {
		params := symbol.Routine.WrittenParams()
		add(candidate{routine: symbol}, len(params), func(i int) cost { return c.argumentCost(args[i], params[i]) })
	}
	for i := 0; o.builtin != nil && i < len(o.builtin.Forms); i++ {
		if form := &o.builtin.Forms[i]; !slices.ContainsFunc(o.routines, func(symbol *typed.Symbol) bool { return hides(symbol.Routine, form) }) {
			add(candidate{form: form}, len(form.Params), func(i int) cost { return widening(typeOf(args[i]), form.Params[i]) })
		}
	}
	var unbeaten []candidate
	for _, one := range fitting {
		if !slices.ContainsFunc(unbeaten, func(other candidate) bool { return other.beats(one) }) {
			unbeaten = append(slices.DeleteFunc(unbeaten, one.beats), one)
		}
	}
	return unbeaten
}

func hides(routine *typed.Routine, form *builtin.Form) bool {
	return slices.EqualFunc(routine.Params, form.Params, func(param *typed.Symbol, t *types.Type) bool { return param.Type == t })
}

func (c *checker) argumentCost(arg typed.Expr, param *typed.Symbol) cost {
	if param.Kind == typed.Reference {
		if typed.IsPlace(arg) && types.Same(typed.Declared(arg), param.Type) {
			return exactly
		}
		return misfit
	}
	price := widening(typeOf(arg), param.Type)
	if price == misfit {
		_, price = c.conversion(typeOf(arg), param.Type)
	}
	return price
}

// callAmong checks the call of the one of o that the arguments fit best. A method's object is left to the caller.
func (c *checker) callAmong(x *ast.Call, o overloads) typed.Node {
	if slices.ContainsFunc(o.routines, func(symbol *typed.Symbol) bool { return symbol.Routine.Decl.BadHeader }) {
		c.parts(x.Args)
		return bad(x.Span)
	}
	if o.single() {
		return c.routineCall(x, o.routines[0], nil)
	}
	args, typeGiven := c.arguments(x, o.builtin)
	switch {
	case typeGiven != nil:
		return c.end(x, o.builtin, typeGiven)
	case slices.ContainsFunc(args, invalid):
		return bad(x.Span)
	}
	switch best := c.best(o, args); {
	case len(best) > 1:
		c.ambiguousCall(x.Span, x.Name.Text, best)
	case len(best) == 1 && best[0].form != nil:
		return c.formCall(x.Span, o.builtin.Name, best[0].form, args)
	case len(best) == 1:
		call := c.routineCall(x, best[0].routine, args)
		call.(*typed.Call).Chosen = true
		return call
	default:
		if call := c.genericCall(x, o.builtin, args); call != nil {
			return call
		}
		c.noOverload(x, o, args)
	}
	return bad(x.Span)
}

func (c *checker) noOverload(x *ast.Call, o overloads, args []typed.Expr) {
	var all []string
	for _, symbol := range o.routines {
		all = append(all, signature(symbol.Routine))
	}
	if o.builtin != nil {
		all = append(all, usage(o.builtin)...)
	}
	c.errorf(diag.Type, x.Span, "no overload of %s fits %s", source.Quote(x.Name.Text), describeAll(args)).WithHint("you can call " + listed(all))
}

func (c *checker) ambiguousCall(span source.Span, name string, best []candidate) {
	var all []string
	for _, one := range best {
		if one.routine != nil {
			all = append(all, signature(one.routine.Routine))
		} else {
			all = append(all, one.form.Signature(name))
		}
	}
	d := c.errorf(diag.Type, span, "the call of %s is ambiguous", source.Quote(name)).WithHint("give it arguments of just the types that one of them takes")
	d.Notes = append(d.Notes, diag.Note{Message: "it fits " + listed(all)})
}

// signature is Routine.Signature with "var" shown, as that may be why a call does not fit.
func signature(r *typed.Routine) string {
	var params []string
	for _, param := range r.WrittenParams() {
		text := source.Shorten(param.Type.String(), 40)
		if param.Kind == typed.Reference {
			text = "var " + text
		}
		params = append(params, text)
	}
	return r.Name + "(" + strings.Join(params, ", ") + ")"
}

func listed(items []string) string {
	const most = 10
	last := len(items) - 1
	switch {
	case last >= most:
		return strings.Join(items[:most], ", ") + " and more"
	case last == 0:
		return "only " + items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
