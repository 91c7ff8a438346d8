package check

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// call checks a call of what m means. That of a procedure has no type.
func (c *checker) call(x *ast.Call, m meaning) typed.Expr {
	switch {
	case m.symbol != nil && m.symbol.Routine != nil && !m.symbol.Routine.Decl.BadHeader:
		return c.routineCall(x, m.symbol)
	case m.builtin != nil && m.builtin.Forms != nil:
		return c.builtinCall(x, m.builtin)
	case m.builtin != nil || m.symbol != nil && m.symbol.Routine == nil && m.symbol.Type != types.Invalid:
		d := c.errorf(diag.Type, x.Name.Span, "cannot call %s %s", m.noun(), source.Quote(x.Name.Text)).
			WithCode(diag.NotCallable).WithHint("only a procedure or a function can be called")
		if m.symbol != nil && m.symbol.Kind.Stored() && m.symbol.Type.Kind == types.ArrayKind {
			d.Hint = fmt.Sprintf(`an index goes in square brackets, as in "%s[1]"`, source.Shorten(x.Name.Text, 30))
		}
	}
	c.parts(x.Args)
	return bad(x.Span)
}

func (c *checker) routineCall(x *ast.Call, callee *typed.Symbol) typed.Expr {
	routine := callee.Routine
	showDeclaration := func(d *diag.Diagnostic) {
		d.WithNote("it is declared at "+diag.Place(routine.Source, routine.Decl.Header), routine.Source, routine.Decl.Header)
	}
	if len(x.Args) != len(routine.Params) {
		d := c.errorf(diag.Type, x.Span, "%s takes %s, not %d", source.Quote(callee.Name), source.Count(len(routine.Params), "argument", "arguments"), len(x.Args))
		showDeclaration(d)
		if c.routine == routine && routine.Result != nil && x.Span == x.Name.Span {
			d.Hint = "reading a function's name calls it; keep a running result in a variable"
		}
		return bad(x.Span)
	}
	call := &typed.Call{Info: typed.Info{Span: x.Span, Type: callee.Type, Calls: true}, Callee: callee}
	for i, param := range routine.Params {
		written := x.Args[i]
		arg := c.expr(written)
		converted, fits := convert(arg, param.Type)
		_, grouped := written.(*ast.Paren)
		switch byRef := param.Kind == typed.Reference; {
		case invalid(arg):
		case byRef && (typed.Root(arg) == nil || grouped):
			showDeclaration(c.errorf(diag.Type, written.Where(), "the var parameter %s needs a variable, not a value", source.Quote(param.Name)).
				WithHint("store the value in a variable, and pass that"))
		case !fits || byRef && converted != arg:
			showDeclaration(c.errorf(diag.Type, written.Where(), "the parameter %s needs %s, not %s", source.Quote(param.Name), describe(param.Type), describe(typeOf(arg))).
				WithHint(c.conversionHint(arg, param.Type)))
		}
		call.Args = append(call.Args, converted)
	}
	return call
}

func (c *checker) builtinCall(x *ast.Call, b *builtin.Builtin) typed.Expr {
	args := make([]typed.Expr, len(x.Args))
	for i, written := range x.Args {
		args[i] = c.expr(written)
	}
	if slices.ContainsFunc(args, invalid) {
		return bad(x.Span)
	}
	if b.Name == "length" && len(args) == 1 && typeOf(args[0]).Kind == types.ArrayKind && !args[0].About().Calls {
		return &typed.Const{Info: typed.Info{Span: x.Span, Type: types.Integer}, Value: types.Value{Int: int64(typeOf(args[0]).Length())}}
	}
	var signatures, given []string
	for i := range b.Forms {
		if call := fit(&b.Forms[i], args); call != nil {
			call.Name, call.Span = b.Name, x.Span
			return call
		}
		signatures = append(signatures, b.Forms[i].Signature(b.Name))
	}
	for _, arg := range args {
		given = append(given, describe(typeOf(arg)))
	}
	message := fmt.Sprintf("%q cannot take %s", b.Name, source.Shorten(strings.Join(given, " and "), 80))
	if wanted := len(b.Forms[0].Params); wanted != len(args) {
		message = fmt.Sprintf("the built-in function %q takes %s, not %d", b.Name, source.Count(wanted, "argument", "arguments"), len(args))
	}
	c.errorf(diag.Type, x.Span, "%s", message).WithHint("it is " + strings.Join(signatures, ", or "))
	return bad(x.Span)
}

// fit returns the call of form on args, or nil if they do not suit it.
func fit(form *builtin.Form, args []typed.Expr) *typed.Builtin {
	if len(args) != len(form.Params) {
		return nil
	}
	call := &typed.Builtin{Info: typed.Info{Type: form.Result}, Form: form}
	for i, arg := range args {
		converted, ok := convert(arg, form.Params[i])
		if !ok {
			return nil
		}
		call.Args, call.Calls = append(call.Args, converted), call.Calls || arg.About().Calls
	}
	return call
}
