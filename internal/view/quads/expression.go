package quads

import (
	"cmp"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

// A place is a variable itself or, if indirect, an address.
type place struct {
	operand
	indirect bool
	within   *typed.Symbol // the variable or "var" parameter; nil on the heap
}

func (p place) address() operand {
	if !p.indirect {
		p.addressOf, p.variable = true, nil
	}
	return p.operand
}

func (t *translator) place(x typed.Expr) place {
	switch x := x.(type) {
	case *typed.Var:
		if x.Symbol.Kind == typed.Reference { // the address that it holds never changes
			return place{operand: literal(x.Symbol.Name), indirect: true, within: x.Symbol}
		}
		return place{operand: operand{text: x.Symbol.Name, variable: x.Symbol}, within: x.Symbol}
	case *typed.Index:
		array := t.place(x.Array)
		base, offset := t.before(array.address(), x.Index), t.value(x.Index)
		if low := x.Array.About().Type.Low; low != 0 {
			offset = t.binary("-", ast.Subtract, types.Integer, offset, number(low))
		}
		if x.Type.Size != 1 {
			offset = t.binary("*", ast.Multiply, types.Integer, offset, number(int64(x.Type.Size)))
		}
		return place{operand: t.compute(quad{op: "+", first: base, second: offset}), indirect: true, within: array.within}
	case *typed.Field:
		record := t.place(x.Record)
		address := t.compute(quad{op: "+", first: record.address(), second: number(int64(x.Field.Offset))})
		return place{operand: address, indirect: true, within: record.within}
	case *typed.Deref:
		return place{operand: t.value(x.Pointer), indirect: true}
	default:
		return place{operand: t.value(x)}
	}
}

// get returns the value of x, which is at p. A load of an array or a record says how many cells it takes.
func (t *translator) get(p place, x typed.Expr) operand {
	if !p.indirect {
		return p.operand
	}
	var cells operand
	if whole := x.About().Type; !whole.Scalar() {
		cells = number(int64(whole.Size))
	}
	return t.compute(quad{op: load, first: p.operand, second: cells, effect: fails, reaches: p.within})
}

func (t *translator) put(value operand, p place) {
	q := quad{op: becomes, first: value, result: p.operand}
	if p.indirect {
		q.op, q.effect, q.reaches = store, acts, p.within
	}
	t.emit(q)
}

// before returns o as it is now, though the later expressions may change it.
func (t *translator) before(o operand, later ...typed.Expr) operand {
	if o.variable != nil && slices.ContainsFunc(later, hasCall) {
		return t.compute(quad{op: becomes, first: o})
	}
	return o
}

func hasCall(x typed.Expr) bool { return x != nil && x.About().Calls }

func (t *translator) value(x typed.Expr) operand {
	defer func(outer source.Span) { t.at.Span = outer }(t.at.Span)
	t.at.Span = cmp.Or(x.Where(), t.at.Span)
	switch x := x.(type) {
	case *typed.Const:
		return operand{text: flow.ConstantText(x), constant: x.Type, value: x.Value}
	case *typed.Char:
		return t.operation(quad{op: "char", effect: fails}, x.String, x.Index)
	case *typed.Unary:
		q := quad{op: flow.UnaryText(x), fold: folder(x.Type, func(a, _ types.Value) (types.Value, error) { return check.ApplyUnary(x.Op, a) })}
		if x.Type == types.Integer {
			q.effect = overflows
		}
		return t.operation(q, x.X)
	case *typed.Builtin:
		if x.Form.Eval == nil {
			return t.compute(quad{op: x.Name, effect: acts})
		}
		return t.operation(quad{op: x.Name, effect: fails, fold: folder(x.Type, x.Form.Eval)}, x.Args...)
	case *typed.Call:
		return t.call(x)
	case *typed.Binary:
		chain := x.Chain()
		left := t.value(chain[0].Left)
		for _, link := range chain {
			t.at.Span = cmp.Or(link.Span, t.at.Span)
			left = t.apply(left, link)
		}
		return left
	case *typed.RangeCheck, *typed.Ord, *typed.New, *typed.Is, *typed.As, *typed.ClassName:
		return t.typeOperation(x)
	case *typed.Var, *typed.Index, *typed.Field, *typed.Deref:
	}
	return t.get(t.place(x), x)
}

func folder(t *types.Type, apply func(a, b types.Value) (types.Value, error)) func(a, b types.Value) (operand, error) {
	return func(a, b types.Value) (operand, error) {
		value, err := apply(a, b)
		if err != nil {
			return operand{}, err
		}
		return constant(t, value), nil
	}
}

// operation computes q of up to two arguments.
func (t *translator) operation(q quad, args ...typed.Expr) operand {
	for i, arg := range args {
		*q.reads()[i] = t.before(t.value(arg), args[i+1:]...)
	}
	return t.compute(q)
}

func (t *translator) typeOperation(x typed.Expr) operand {
	word, typeName := flow.TypeOperation(x)
	q := quad{op: word, first: literal(typeName), effect: acts}
	if parts := typed.Parts(x); len(parts) > 0 {
		q.first, q.second = t.value(parts[0].(typed.Expr)), q.first
	}
	switch x.(type) {
	case *typed.Ord:
		q.effect, q.fold = none, folder(types.Integer, func(a, _ types.Value) (types.Value, error) { return a, nil })
	case *typed.RangeCheck:
		q.effect = fails
	default:
	}
	if word == "" {
		return q.first
	}
	return t.compute(q)
}

// binary computes op, which is written as text, of two operands of the given type.
func (t *translator) binary(text string, op ast.Op, of *types.Type, left, right operand) operand {
	q, gives := quad{op: text, first: left, second: right}, of
	switch {
	case op.Compares():
		gives = types.Boolean
	case op.CanFail():
		q.effect = fails
	case of == types.Integer || of == types.String:
		q.effect = overflows
	}
	q.commutes = (op == ast.Add || op == ast.Multiply) && of.Numeric()
	q.fold = folder(gives, func(a, b types.Value) (types.Value, error) { return check.ApplyBinary(op, of, a, b) })
	return t.compute(q)
}

func (t *translator) apply(left operand, x *typed.Binary) operand {
	if !t.guards.StopsEarly(x) {
		left = t.before(left, x.Right)
		return t.binary(flow.BinaryText(x), x.Op, x.Left.About().Type, left, t.value(x.Right))
	}
	settled := jumpIfFalse
	if x.Op == ast.Or {
		settled = jumpIfTrue
	}
	result, end := t.compute(quad{op: becomes, first: left}), t.body.NewLabel()
	t.jump(settled, result, end)
	t.put(t.value(x.Right), place{operand: result})
	t.jump(mark, operand{}, end)
	return result
}
