package check

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// call checks x, whether or not it gives a value. A built-in procedure comes
// out as a statement, and any other as a Call with no type.
func (c *checker) call(x *ast.Call) typed.Node {
	if x.Receiver != nil {
		return c.selection(x)
	}
	return c.callMeant(x, c.lookUp(x.Name, asCallee))
}

// callMeant is call for a name that means m.
func (c *checker) callMeant(x *ast.Call, m meaning) typed.Node {
	switch t := m.typ(); {
	case m.member != nil:
		return c.useMember(c.self(x.Name.Span), m.member, x)
	case m.symbol != nil && m.symbol.Routine != nil:
		return c.callAmong(x, c.overloadsOf(m))
	case m.builtin != nil && m.builtin.IsRoutine():
		return c.builtinCall(x, m.builtin)
	case t != nil && (t.IsClass() || t.IsRange() || t.Kind == types.EnumKind):
		return c.typeCall(x, t)
	case m.builtin != nil:
		foreign(c.notCallable(x, m.noun(), types.Invalid), x.Name, asCallee)
	case m.symbol != nil && m.symbol.Kind.Stored() && m.symbol.Type != types.Invalid:
		c.notCallable(x, m.noun(), m.symbol.Type)
	case m.symbol != nil && m.symbol.Type != types.Invalid:
		c.notCallable(x, m.noun(), types.Invalid)
	}
	c.parts(x.Args)
	return bad(x.Span)
}

// notCallable reports the call of something that holds a t.
func (c *checker) notCallable(x *ast.Call, noun string, t *types.Type) *diag.Diagnostic {
	d := c.errorf(diag.Type, x.Name.Span, "cannot call %s %s", noun, source.Quote(x.Name.Text)).
		WithCode(diag.NotCallable).WithHint("only a procedure or a function can be called")
	switch {
	case !hasBrackets(x):
	case len(x.Args) == 0:
		d.Propose(replace(source.Span{Start: x.Name.Span.End, End: x.Span.End}, ""))
	case t.Kind == types.ArrayKind || t == types.String:
		d.Hint = fmt.Sprintf(`an index goes in square brackets, as in "%s[1]"`, short(x.Name.Text))
		c.swapBrackets(d, x.Name.Span, x.Span, "[", "]")
	case t.Numeric() && len(x.Args) == 1:
		d.Hint += `; to multiply, write "*"`
		d.Propose(after(x.Name.Span, " * "))
	}
	return d
}

// typeCall checks "colour(1)" and "TCircle(shape)".
func (c *checker) typeCall(x *ast.Call, t *types.Type) typed.Expr {
	args, _ := c.arguments(x, nil)
	switch {
	case len(args) == 1 && invalid(args[0]):
	case len(args) == 1 && t.IsClass() && (typeOf(args[0]).IsClass() || typeOf(args[0]) == types.Nil):
		return c.cast(ast.As, x.Span, args[0], c.classOf(t, x.Name.Span))
	case t.IsClass():
		c.errorf(diag.Type, x.Name.Span, "cannot call class %s", source.Quote(x.Name.Text)).WithCode(diag.NotCallable).
			WithHint(`to make an object, write "` + short(x.Name.Text) + `.Create"`).Propose(after(x.Name.Span, ".Create"))
	case len(args) == 1 && (typeOf(args[0]) == types.Integer || typeOf(args[0]) == t.Base()):
		return &typed.RangeCheck{Info: about(x.Span, t, args[0]), X: args[0], Range: t}
	default:
		c.errorf(diag.Type, x.Span, "%s cannot take %s", source.Quote(x.Name.Text), describeAll(args)).
			WithHint(short(x.Name.Text) + "(n) gives its value with the number n")
	}
	return bad(x.Span)
}

// routineCall checks the call of callee. With no args, they are still to be checked.
func (c *checker) routineCall(x *ast.Call, callee *typed.Symbol, args []typed.Expr) typed.Expr {
	routine := callee.Routine
	params := routine.WrittenParams()
	if len(x.Args) != len(params) {
		d := c.errorf(diag.Type, x.Span, "%s takes %s, not %d", source.Quote(callee.Name), source.Count(len(params), "argument", "arguments"), len(x.Args))
		if len(params) == 0 {
			d.Hint = "leave out the arguments"
		} else {
			d.Hint = `call it as in "` + sampleCall(x.Name.Text, routine) + `"`
		}
		if showHeader(d, routine); c.routine == routine && routine.Result != nil && x.Span == x.Name.Span {
			d.Hint = `reading a function's name calls it; its result so far is "result"`
			d.Propose(replace(x.Span, "result"))
		}
		return bad(x.Span)
	}
	if args == nil {
		args, _ = c.arguments(x, nil)
	}
	for i, param := range params {
		if param.Kind == typed.Reference {
			c.reference(args[i], x.Args[i], param)
			continue
		}
		var fits bool
		if args[i], fits = c.coerce(args[i], param.Type); !fits {
			c.adviseConversion(c.unsuitedArgument(args[i], x.Args[i], param), args[i], param.Type)
		}
	}
	return c.callOf(x.Span, callee, args)
}

// sampleCall writes a call of routine with its parameters' names for arguments.
func sampleCall(name string, routine *typed.Routine) string {
	var params []string
	for _, param := range routine.WrittenParams() {
		params = append(params, param.Name)
	}
	return short(name) + "(" + source.Shorten(strings.Join(params, ", "), 60) + ")"
}

func (c *checker) unsuitedArgument(arg typed.Expr, written ast.Expr, param *typed.Symbol) *diag.Diagnostic {
	have := typeOf(arg)
	if param.Kind == typed.Reference {
		have = typed.Declared(arg)
	}
	return showHeader(c.errorf(diag.Type, written.Where(), "the parameter %s needs %s, not %s", source.Quote(param.Name), describe(param.Type), describe(have)), param.Owner)
}

// reference checks the argument of a "var" parameter.
func (c *checker) reference(arg typed.Expr, written ast.Expr, param *typed.Symbol) {
	_, grouped := written.(*ast.Paren)
	field, _ := arg.(*typed.Field)
	switch {
	case invalid(arg) || param.Type == types.Invalid:
	case !typed.IsPlace(arg) || grouped:
		showHeader(c.errorf(diag.Type, written.Where(), "the var parameter %s needs a variable, not a value", source.Quote(param.Name)), param.Owner).
			WithHint("store the value in a variable, and pass that")
	case !c.changeable(arg):
	case field != nil && field.Field.Selects != nil:
		c.errorf(diag.Type, written.Where(), "the tag %s cannot be a var argument", c.quote(arg)).WithHint("pass the whole record, or a copy of the tag")
	case !types.Same(typed.Declared(arg), param.Type):
		c.unsuitedArgument(arg, written, param).WithHint("a var parameter takes only a variable of its very type")
	}
}

// callOf returns the call of callee on arguments that suit it.
func (c *checker) callOf(span source.Span, callee *typed.Symbol, args []typed.Expr) *typed.Call {
	c.markUsed(callee)
	call := &typed.Call{Info: typed.Info{Span: span, Calls: true}, Callee: callee, Args: args}
	if callee.Type != nil {
		call.Type = callee.Type.Base()
	}
	return call
}

// value returns what x gave, and rejects the call of a procedure.
func (c *checker) value(node typed.Node, x *ast.Call) typed.Expr {
	if result, ok := node.(typed.Expr); ok && typeOf(result) != nil {
		return result
	}
	return c.noValue(x)
}

func (c *checker) noValue(x *ast.Call) typed.Expr {
	d := c.errorf(diag.Type, x.Name.Span, "%s is a procedure, and has no value", source.Quote(x.Name.Text)).
		WithHint("only a function can stand in an expression; call a procedure as a statement of its own")
	if symbol := c.inSight(x.Name.Text); x.Span == c.shown && symbol != nil && symbol.Routine != nil && len(symbol.Routine.Params) > 0 {
		d.Hint = `run it as in "` + sampleCall(x.Name.Text, symbol.Routine) + `"`
	} else if x.Span == c.shown {
		d.WithHint(`run it with "call ` + short(x.Name.Text) + `"`).Propose(before(x.Span, "call "))
	}
	return bad(x.Span)
}

func (c *checker) callStatement(s *ast.CallStmt) typed.Stmt {
	x := s.Call
	if x.Receiver != nil {
		return c.forEffect(s.At, c.selection(x))
	}
	m, found := c.find(x.Name, asCallee)
	if !found {
		if meant := asInputOrOutput(s); meant != nil {
			return c.statement(meant)
		}
		mistakes := len(c.errors)
		if m = c.undeclared(x.Name, asCallee); len(c.errors) > mistakes {
			c.foreignStep(c.errors[mistakes], s)
		}
	}
	if s.Bare && m.member == nil && (m.symbol != nil && m.symbol.Routine != nil || m.builtin != nil && m.builtin.IsRoutine()) {
		c.errorf(diag.Syntax, s.Span, "%s is no method, so its name alone is no statement", source.Quote(x.Name.Text)).
			WithHint(`run it with "call ` + short(x.Name.Text) + `"`).Propose(before(s.Span, "call "))
		return &typed.Block{At: s.At}
	}
	return c.forEffect(s.At, c.callMeant(x, m))
}

// forEffect makes a statement of what call gave. A routine's result is dropped.
func (c *checker) forEffect(at ast.At, node typed.Node) typed.Stmt {
	switch node := node.(type) {
	case typed.Stmt:
		return node
	case *typed.Call:
		return &typed.CallStmt{At: at, Call: node}
	case typed.Expr:
		if !invalid(node) {
			c.errorf(diag.Type, spanOf(node), "the value of %s is not used", c.quote(node)).WithHint(`assign it, or print it with "!"`)
		}
	}
	return &typed.Block{At: at}
}

// show checks an expression entry, which may turn out to call a procedure.
func (c *checker) show(s *ast.Show) typed.Stmt {
	var node typed.Node
	switch written := s.Value.(type) {
	case *ast.Call:
		mistakes := len(c.errors)
		if node = c.call(written); len(c.errors) > mistakes && c.errors[mistakes].Code == diag.Undeclared {
			c.foreignStep(c.errors[mistakes], &ast.CallStmt{At: s.At, Call: written})
		}
	case *ast.Field:
		node = c.selection(asCall(written))
	default:
		c.shown = written.Where()
		node = c.expr(written)
	}
	x, isValue := node.(typed.Expr)
	if call, ok := node.(*typed.Call); !isValue || ok && (call.Type == nil || call.Callee.Routine.Constructor && call.Creates() == nil) {
		return c.forEffect(s.At, node)
	}
	return &typed.Show{At: s.At, Value: x}
}

func asCall(x *ast.Field) *ast.Call { return &ast.Call{At: x.At, Receiver: x.X, Name: x.Name} }

func (c *checker) post(s *ast.Post) typed.Stmt {
	node := c.call(s.Call)
	var delay typed.Expr
	if s.Delay != nil {
		delay = c.exprOf(types.Integer, s.Delay, "a delay")
	}
	call, _ := node.(*typed.Call)
	name := source.Quote(s.Call.Name.Text)
	switch x, isValue := node.(typed.Expr); {
	case isValue && invalid(x):
	case call == nil || call.Type != nil:
		c.errorf(diag.Type, s.Call.Span, "%s cannot be posted: a handler is a procedure that you declare", name).WithHint("declare one that does this, and post that")
	case call.Callee.Routine.Parent != nil:
		c.errorf(diag.Type, s.Call.Span, "%s cannot be posted, as it is declared inside %s", name, source.Quote(call.Callee.Routine.Parent.Name)).
			WithHint("an event outlives the call that posts it, so move its handler out")
	default:
		for _, param := range call.Callee.Routine.Params {
			if param.Kind == typed.Reference {
				c.errorf(diag.Type, s.Call.Span, "%s cannot be posted, as it has the var parameter %s", name, source.Quote(param.Name)).
					WithHint("an event carries copies of its arguments; pass a pointer or an object instead")
				break
			}
		}
		return &typed.Post{At: s.At, Call: call, Delay: delay}
	}
	return &typed.Block{At: s.At}
}
