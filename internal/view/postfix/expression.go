package postfix

import (
	"slices"
	"strconv"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

func (t *translator) place(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Var:
		t.add(operand, x.Symbol.Name, x)
	case *typed.Index:
		t.place(x.Array)
		t.value(x.Index)
		t.operator("", "[]", x)
	case *typed.Field:
		t.place(x.Record)
		t.operator("", "."+x.Field.Name, x)
	case *typed.Deref:
		t.value(x.Pointer)
		t.operator("", "^", x)
	default:
		t.value(x)
		t.add(spill, "", x)
	}
}

func (t *translator) value(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Const:
		t.add(operand, flow.ConstantText(x), x)
	case *typed.Var, *typed.Index, *typed.Field, *typed.Deref:
		t.place(x)
		t.add(fetch, "", x)
	case *typed.Char:
		t.value(x.String)
		t.value(x.Index)
		t.operator("", "[]", x)
	case *typed.Unary:
		t.value(x.X)
		t.operator("", flow.UnaryText(x), x)
	case *typed.Binary:
		chain := x.Chain()
		t.value(chain[0].Left)
		for _, link := range chain {
			t.apply(link)
		}
	case *typed.Builtin:
		for _, arg := range x.Args {
			t.value(arg)
		}
		t.operator("", x.Name, x)
	case *typed.Call:
		t.arguments(x)
		name, word := flow.Target(x, "call")
		if !x.Virtual {
			word = "CALL"
		}
		t.operator(name, word, x)
	case *typed.RangeCheck, *typed.Ord, *typed.New, *typed.Is, *typed.As, *typed.ClassName:
		for _, part := range typed.Parts(x) {
			t.value(part.(typed.Expr))
		}
		word, typeName := flow.TypeOperation(x)
		t.operator(typeName, word, x)
	}
}

// arguments pushes those of x in the order of its parameters. A new object is
// made last, which matters only if an argument's call makes one too.
func (t *translator) arguments(x *typed.Call) {
	late := x.Creates() != nil && slices.ContainsFunc(x.Args[1:], func(arg typed.Expr) bool { return arg.About().Calls })
	for i, arg := range x.Args {
		switch {
		case late && i == 0:
		case x.Callee.Routine.Params[i].Kind == typed.Reference:
			t.place(arg)
		default:
			t.value(arg)
		}
	}
	if late {
		depth := strconv.Itoa(len(x.Args) - 1)
		t.value(x.Args[0])
		t.emit(symbol{kind: command, named: depth, text: "under", instruction: "UNDER " + depth, takes: 1})
	}
}

// apply finishes x, whose left operand is on the stack.
func (t *translator) apply(x *typed.Binary) {
	if !t.guards.StopsEarly(x) {
		t.value(x.Right)
		t.operator("", flow.BinaryText(x), x)
		return
	}
	settled := typed.NewConst(source.Span{}, types.Boolean, types.Bool(x.Op == ast.Or))
	ifTrue, ifFalse := x.Right, typed.Expr(settled)
	if x.Op == ast.Or {
		ifTrue, ifFalse = ifFalse, ifTrue
	}
	otherwise, end := t.body.NewLabel(), t.body.NewLabel()
	t.control(jumpUnless, otherwise)
	t.value(ifTrue)
	t.control(jump, end)
	t.control(mark, otherwise)
	t.value(ifFalse)
	t.control(mark, end)
}
