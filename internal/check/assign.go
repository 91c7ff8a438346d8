package check

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// target checks an expression that is stored into.
func (c *checker) target(written ast.Expr) typed.Expr {
	x, named := c.designator(written, true)
	if v, ok := x.(*typed.Var); ok && named && !v.Symbol.Fixed && v.Symbol.Kind == typed.Variable {
		return x
	}
	_, char := x.(*typed.Char)
	_, grouped := written.(*ast.Paren)
	switch {
	case invalid(x):
	case char:
		c.errorf(diag.Type, written.Where(), "a string's characters cannot be changed").WithHint(`build a new string with "+"`)
	case grouped || typed.OnHeap(x) == nil && (!named || typed.Root(x) == nil):
		c.errorf(diag.Type, written.Where(), "only a variable, an element or a field can be given a value")
	case c.changeable(x):
		return x
	}
	return bad(written.Where())
}

// designator is expr for a target or, if not whole, for the start of one. There
// a running function's name is its result. It also says if x starts with a name.
func (c *checker) designator(x ast.Expr, whole bool) (place typed.Expr, named bool) {
	switch x := x.(type) {
	case *ast.Name:
		return c.nameAsTarget(x, whole), true
	case *ast.Index:
		place, named = c.designator(x.X, false)
		return c.subscripts(place, x), named
	case *ast.Deref:
		place, named = c.designator(x.X, false)
		return c.deref(place, x), named
	case *ast.Field:
		if name, ok := x.X.(*ast.Name); ok && c.namedType(name) != nil {
			break
		}
		selected := asCall(x)
		place, named = c.designator(x.X, false)
		return c.value(c.selectFrom(place, selected), selected), named
	case *ast.Call:
		if x.Receiver != nil || !whole {
			break
		}
		m := c.lookUp(x.Name, asCallee)
		if m.symbol != nil && m.symbol.Routine != nil {
			d := c.errorf(diag.Type, x.Span, "a call cannot be given a value").WithHint("only a variable, an element or a field can")
			if c.resultOf(m) != nil {
				d.WithHint(`to give the result, write the function's name alone`).Propose(replace(x.Span, x.Name.Text))
			}
			return bad(x.Span), false
		}
		return c.value(c.callMeant(x, m), x), false
	default:
	}
	return c.expr(x), false
}

// namedType returns the declared type that name means, or nil. It reports nothing.
func (c *checker) namedType(name *ast.Name) *types.Type {
	if c.memberOfSelf(name, spelling{typed.Fold(name.Text), false}) != nil {
		return nil
	}
	return meaning{symbol: c.inSight(name.Text)}.typ()
}

// resultOf returns the result of the running function that m names, or nil.
func (c *checker) resultOf(m meaning) *typed.Symbol {
	var named []*typed.Symbol
	switch {
	case m.member != nil:
		named = m.member.methods
	case m.symbol != nil && m.symbol.Routine != nil:
		named = m.block.Named(m.symbol.Name)
	}
	for r := c.routine; r != nil && len(named) > 0; r = r.Parent {
		if r.Result != nil && !r.Constructor && slices.ContainsFunc(named, func(symbol *typed.Symbol) bool { return symbol.Routine.Decl == r.Decl }) {
			r.Result.Used = true
			return r.Result
		}
	}
	return nil
}

func (c *checker) nameAsTarget(name *ast.Name, whole bool) typed.Expr {
	m := c.lookUp(name, asValue)
	symbol := m.symbol
	if symbol != nil && symbol.Kind.Stored() {
		return c.variable(name.Span, symbol)
	}
	if result := c.resultOf(m); result != nil {
		return c.variable(name.Span, result)
	}
	leadsOn := m.member != nil || symbol != nil && symbol.Kind != typed.TypeName && symbol.Type != nil && symbol.Type.Holds(types.PointerKind)
	if m.member != nil && m.member.field != nil || !whole && leadsOn {
		return c.nameAsValue(name, m)
	}
	if m == (meaning{}) || c.scope.damaged || c.unknown[name.Text] {
		return bad(name.Span)
	}
	d := c.errorf(diag.Type, name.Span, "cannot assign to %s %s", m.noun(), source.Quote(name.Text))
	switch {
	case m.builtin != nil:
		if d.Hint = `declare a variable of that name first, with "var ` + name.Text + `"`; m.builtin.Yields {
			d.Kind, d.Code, d.Message = diag.Name, diag.Undeclared, source.Quote(name.Text)+" is not declared"
			c.reported(name)
		}
	case m.member != nil || symbol.Kind == typed.Function:
		d.Hint = "a function's name takes a value only inside that function"
	case symbol.Kind == typed.Constant && !symbol.Listed:
		d.Hint = "declare it with var to change it"
	default:
		d.Hint = "only a variable can be given a value"
	}
	return bad(name.Span)
}

// changeable reports whether a place may be stored into, and if not says why.
func (c *checker) changeable(place typed.Expr) bool {
	switch root := typed.Root(place); {
	case root == nil:
		return true
	case root.Symbol.Fixed:
		c.errorf(diag.Type, spanOf(place), "cannot assign to constant %s", source.Quote(root.Symbol.Name)).WithHint("declare it with var to change it")
	case c.user != nil && root.Symbol == c.user.Self():
		c.errorf(diag.Type, spanOf(place), `"self" cannot be changed`).WithHint("it is the object whose method is running; copy it to a variable")
	default:
		return true
	}
	return false
}

// storable returns value as one that target can hold.
func (c *checker) storable(target, value typed.Expr) typed.Expr {
	suited, ok := c.coerce(value, typed.Declared(target))
	if !ok {
		c.unstorable(target, value)
	}
	return suited
}

func (c *checker) unstorable(target, value typed.Expr) {
	t := typed.Declared(target)
	d := c.errorf(diag.Type, spanOf(value), "cannot store %s in %s, which is %s", describe(typeOf(value)), c.quote(target), describe(t))
	block, _ := target.(*typed.Deref)
	switch c.adviseConversion(d, value, t); {
	case len(d.Candidates) > 0:
	case pointsTo(t, typeOf(value)):
		c.lacksCaret(d, target)
	case block != nil && widening(typeOf(value), typeOf(block.Pointer)) != misfit:
		d.WithHint(`to change the pointer itself, leave out the "^"`).Propose(replace(source.Span{Start: spanOf(block.Pointer).End, End: block.Span.End}, ""))
	case !t.Scalar() && typeOf(value).Scalar():
		d.Hint = "give its elements or fields their values one by one"
	}
}

func (c *checker) assign(s *ast.Assign) typed.Stmt {
	target := c.target(s.Target)
	var value typed.Expr
	if s.Value == nil {
		value = ordinal(source.Span{Start: s.Span.End - 1, End: s.Span.End}, types.Integer, 1)
	} else {
		value = c.expr(s.Value)
	}
	if s.Op == ast.NoOp || invalid(target) || invalid(value) {
		return c.assignment(s, target, c.storable(target, value))
	}
	t := typeOf(target)
	builtIn := operandType(s.Op, t, typeOf(value)) != nil
	switch {
	case builtIn && typed.Declared(target).IsRange() && typeOf(value) == t,
		!builtIn && len(c.best(overloads{routines: c.operators(s.Op)}, []typed.Expr{target, value})) > 0:
		return c.update(s, target, value)
	case !accepts(s.Op, t):
		d := c.errorf(diag.Type, s.Span, "%q does not work on %s", s.Op.String(), describe(t))
		c.adviseOperands(d, s.Op, target, value)
		return &typed.Block{At: s.At}
	}
	suited, ok := c.widen(value, t)
	if !ok {
		c.unstorable(target, value)
	}
	return c.assignment(s, target, suited)
}

// update checks "target Op= value" where the sum is checked or declared, as
// "target := target Op value". If finding the place calls a function, that must
// happen once, so the sum is then the body of a procedure with a var parameter.
func (c *checker) update(s *ast.Assign, target, value typed.Expr) typed.Stmt {
	sum := func(place, operand typed.Expr) typed.Stmt {
		return &typed.Assign{At: s.At, Target: place, Value: c.storable(place, c.binary(s.Op, s.Span, s.Span, place, operand))}
	}
	if !target.About().Calls {
		return sum(target, value)
	}
	if field, ok := target.(*typed.Field); ok && field.Field.Selects != nil {
		c.errorf(diag.Type, s.Span, "a tag that is found by a call cannot be changed with %q", s.Op.String()+"=").WithHint(`write it out with ":="`)
	}
	name := &ast.Name{At: s.At, Text: "operator " + s.Op.String() + "="}
	r := &typed.Routine{Name: name.Text, Source: c.text, Parent: c.routine, Level: 1, Decl: &ast.RoutineDecl{At: s.At, Header: s.Span, Name: name, Body: &ast.Block{}}}
	if c.routine != nil {
		r.Level += c.routine.Level
	}
	param := func(name string, kind typed.Kind, x typed.Expr, t *types.Type) typed.Expr {
		symbol := c.place(&ast.Name{At: ast.At{Span: spanOf(x)}, Text: name}, &typed.Symbol{Kind: kind, Type: t, Used: true}, r)
		r.Params = append(r.Params, symbol)
		return c.variable(symbol.Span, symbol)
	}
	r.Body = &typed.Block{At: s.At, Body: []typed.Stmt{sum(param("a", typed.Reference, target, typed.Declared(target)), param("b", typed.Parameter, value, typeOf(value)))}}
	r.Symbols, r.FrameSize = r.Params, typed.LayOut(r.Params)
	callee := c.place(name, SymbolFor(r), c.routine)
	return &typed.CallStmt{At: s.At, Call: &typed.Call{Info: typed.Info{Span: s.Span, Calls: true}, Callee: callee, Args: []typed.Expr{target, value}}}
}
