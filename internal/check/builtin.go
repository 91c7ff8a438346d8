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

// arguments checks those of x. For "low" and "high", which b may be, the one argument can be a type instead.
func (c *checker) arguments(x *ast.Call, b *builtin.Builtin) ([]typed.Expr, *types.Type) {
	args := make([]typed.Expr, len(x.Args))
	for i, written := range x.Args {
		if b == nil || len(args) > 1 || b.Name != "low" && b.Name != "high" {
			args[i] = c.expr(written)
			continue
		}
		var t *types.Type
		if args[i], t = c.valueOrType(written); t != nil {
			return nil, t
		}
	}
	return args, nil
}

func (c *checker) builtinCall(x *ast.Call, b *builtin.Builtin) typed.Node {
	var args []typed.Expr
	var typeGiven *types.Type
	if b.Name == "new" && len(x.Args) == 1 {
		if name, ok := x.Args[0].(*ast.Name); ok && c.namedType(name) != nil {
			c.errorf(diag.Type, x.Span, `"new" takes a pointer, not the type %s`, source.Quote(name.Text)).
				WithHint(`"new(p)" is a statement of its own, which makes p point to a new block`)
			return bad(x.Span)
		}
		args = []typed.Expr{c.target(x.Args[0])}
	} else if args, typeGiven = c.arguments(x, b); typeGiven != nil {
		return c.end(x, b, typeGiven)
	}
	if slices.ContainsFunc(args, invalid) {
		return bad(x.Span)
	}
	for i := range b.Forms {
		if slices.EqualFunc(args, b.Forms[i].Params, func(arg typed.Expr, t *types.Type) bool { return widening(typeOf(arg), t) != misfit }) {
			return c.formCall(x.Span, b.Name, &b.Forms[i], args)
		}
	}
	if call := c.genericCall(x, b, args); call != nil {
		return call
	}
	c.unsuitedBuiltin(x, b, args)
	return bad(x.Span)
}

func (c *checker) formCall(span source.Span, name string, form *builtin.Form, args []typed.Expr) typed.Expr {
	for i, t := range form.Params {
		args[i], _ = c.widen(args[i], t)
	}
	return &typed.Builtin{Info: about(span, form.Result, args...), Name: name, Form: form, Args: args}
}

// genericCall checks what no Form can say: a built-in that takes many types, or
// gives no value. It returns nil if there is no b, or the arguments do not suit it.
func (c *checker) genericCall(x *ast.Call, b *builtin.Builtin, args []typed.Expr) typed.Node {
	switch {
	case b == nil:
		return nil
	case b.Name == "runevents" && len(args) == 0:
		return &typed.RunEvents{At: x.At}
	case b.Name == "stopevents" && len(args) == 0:
		return &typed.StopEvents{At: x.At}
	case len(args) != 1:
		return nil
	}
	arg := args[0]
	switch name, t := b.Name, typeOf(arg); {
	case name == "length" && t.Kind == types.ArrayKind && !arg.About().Calls:
		return ordinal(x.Span, types.Integer, int64(t.Length()))
	case (name == "low" || name == "high") && (t.Kind == types.ArrayKind || t.Ordinal()):
		return c.end(x, b, typed.Declared(arg))
	case name == "ord" && t.Ordinal():
		return &typed.Ord{Info: about(x.Span, types.Integer, arg), X: arg}
	case name == "str" && t.Kind == types.EnumKind:
		form := builtin.Str(t)
		return c.formCall(x.Span, name, &form, args)
	case name == "succ" && t.Ordinal():
		return step(x.Span, ast.Add, arg)
	case name == "pred" && t.Ordinal():
		return step(x.Span, ast.Subtract, arg)
	case name == "new" && t.Referent != nil && typed.IsPlace(arg):
		return c.allocation(x, arg)
	case name == "dispose" && t.Referent != nil && !t.IsClass():
		return &typed.Dispose{At: x.At, Pointer: arg}
	}
	return nil
}

// end checks "low" or "high", which b is, of a type.
func (c *checker) end(x *ast.Call, b *builtin.Builtin, t *types.Type) typed.Expr {
	of := t
	switch {
	case t == types.Invalid:
		return bad(x.Span)
	case t.Kind == types.ArrayKind:
		of = t.Index
	case !t.Ordinal():
		c.errorf(diag.Type, x.Span, "%q cannot take the type %s", b.Name, source.Shorten(t.String(), 40)).WithHint(takes(b))
		return bad(x.Span)
	}
	if b.Name == "low" {
		return ordinal(x.Span, of, t.Low)
	}
	return ordinal(x.Span, of, t.High)
}

// step returns "succ" or "pred" of x, as a sum.
func step(span source.Span, op ast.Op, x typed.Expr) typed.Expr {
	t := typeOf(x)
	if t != types.Integer {
		x = &typed.Ord{Info: about(spanOf(x), types.Integer, x), X: x}
	}
	sum := &typed.Binary{Info: about(span, types.Integer, x), Op: op, OpSpan: span, Left: x, Right: ordinal(span, types.Integer, 1)}
	if t == types.Integer {
		return sum
	}
	return inRange(sum, t)
}

// allocation checks "new(pointer)".
func (c *checker) allocation(x *ast.Call, pointer typed.Expr) typed.Node {
	t := typeOf(pointer)
	block := &typed.New{Info: about(x.Span, t)}
	switch c.follow(t); {
	case !c.changeable(pointer):
		return bad(x.Span)
	case t.IsClass():
		if block.Class = c.classOf(t, spanOf(pointer)); block.Class == nil {
			return bad(x.Span)
		}
	case t.Referent.Type == nil:
		c.notYet(t.Referent, spanOf(pointer))
		return bad(x.Span)
	}
	return &typed.Assign{At: x.At, Target: pointer, Value: block}
}

func (c *checker) unsuitedBuiltin(x *ast.Call, b *builtin.Builtin, args []typed.Expr) {
	wanted := 1
	if b.Forms != nil {
		wanted = len(b.Forms[0].Params)
	} else if strings.HasSuffix(b.Usage, "()") {
		wanted = 0
	}
	d := c.errorf(diag.Type, x.Span, "%q cannot take %s", b.Name, describeAll(args)).WithHint(takes(b))
	switch {
	case wanted != len(args) && b.Yields && !hasBrackets(x):
		// It is more likely a variable that the user has not declared.
		d.Kind, d.Code, d.Message = diag.Name, diag.Undeclared, fmt.Sprintf("%s is not declared", source.Quote(x.Name.Text))
		d.Hint = fmt.Sprintf(`declare it first, with "var %s"; the built-in is written "%s"`, x.Name.Text, b.Usage)
	case wanted != len(args):
		d.Message = fmt.Sprintf("the built-in function %q takes %s, not %d", b.Name, source.Count(wanted, "argument", "arguments"), len(args))
	case b.Name == "dispose" && typeOf(args[0]).IsClass():
		d.WithHint(`an object is freed by "` + c.excerpt(args[0]) + `.Free"`).Propose(replace(x.Span, c.text.Slice(x.Args[0].Where())+".Free"))
	case b.Name == "high" && typeOf(args[0]) == types.String:
		d.WithHint("a string's last character is at its length").Propose(replace(x.Name.Span, "length"))
	}
}

// usage returns the ways to call b.
func usage(b *builtin.Builtin) []string {
	if b.Forms == nil {
		return []string{b.Usage}
	}
	var all []string
	for i := range b.Forms {
		all = append(all, b.Forms[i].Signature(b.Name))
	}
	return all
}

// takes is the hint for a wrong call of b.
func takes(b *builtin.Builtin) string {
	switch b.Name {
	case "new", "dispose":
		return `it takes a pointer, such as the p of "var p: ^integer"`
	case "succ", "pred":
		return "it takes an integer or a value of an enumeration"
	case "low", "high":
		return "it takes an array, an enumeration or a range"
	case "length":
		return "it takes a string or an array"
	case "ord":
		return "it takes a string of one character, a boolean or a value of an enumeration"
	}
	return "it is " + strings.Join(usage(b), ", or ")
}
