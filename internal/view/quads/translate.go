package quads

import (
	"cmp"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view/flow"
)

type translator struct {
	*Code
	body        *flow.Body
	guards      flow.Guards
	temporaries int
	at          result.Place // of what is being translated
}

// Translate returns the three-address code of body.
func Translate(body *flow.Body, notation flow.Notation) *Code {
	t := &translator{Code: &Code{rows: map[flow.Label]int{}, notation: notation}, body: body, guards: notation.Guards()}
	for _, step := range body.Steps {
		var value operand
		t.at = step.Place
		if step.Value != nil {
			value = t.value(step.Value)
		}
		switch step.Kind {
		case flow.Do:
			t.statement(step.Stmt)
		case flow.Evaluate:
			if value.temporary == 0 {
				t.compute(becomes, value, operand{})
			}
		case flow.Mark:
			t.mark(step.Label)
		case flow.Jump:
			t.jump(jump, value, step.Label)
		case flow.JumpUnless:
			t.jump("JIF", value, step.Label)
		case flow.Return:
			t.emit(quad{op: "return", first: value})
		case flow.NoMatch:
			t.emit(quad{op: "nomatch"})
		}
	}
	return t.Code
}

func (t *translator) emit(q quad) {
	q.at = t.at
	t.quads = append(t.quads, q)
}

// compute emits an operation whose result is a new temporary.
func (t *translator) compute(op string, first, second operand) operand {
	t.temporaries++
	result := operand{temporary: t.temporaries}
	t.emit(quad{op: op, first: first, second: second, result: result})
	return result
}

func (t *translator) mark(label flow.Label) { t.rows[label] = len(t.quads) + 1 }

func (t *translator) jump(op string, cond operand, to flow.Label) {
	t.emit(quad{op: op, first: cond, result: operand{label: to}})
}

func (t *translator) statement(s typed.Simple) {
	switch s := s.(type) {
	case *typed.Assign:
		t.assign(s)
	case *typed.CallStmt:
		t.call(s.Call)
	case *typed.Read:
		for _, target := range s.Targets {
			place := t.place(target)
			t.put(t.compute("read", literal(target.About().Type.String()), operand{}), place)
		}
		if s.DropLine {
			t.emit(quad{op: "readln"})
		}
	case *typed.Write:
		for _, item := range s.Items {
			t.item(item)
		}
		if t.notation.EndsLine(s) {
			t.emit(quad{op: "writeln"})
		}
	}
}

func (t *translator) assign(s *typed.Assign) {
	place := t.place(s.Target)
	if s.Op == ast.NoOp {
		t.put(t.value(s.Value), place)
		return
	}
	old := t.before(t.get(place, s.Target), s.Value)
	t.put(t.compute(s.Op.String(), old, t.value(s.Value)), place)
}

func (t *translator) item(item typed.Item) {
	value := t.before(t.value(item.Value), item.Width, item.Decimals)
	var width operand
	if item.Width != nil {
		width = t.before(t.value(item.Width), item.Decimals)
	}
	if item.Decimals != nil {
		value = t.compute("fixed", value, t.value(item.Decimals))
	}
	t.emit(quad{op: "write", first: value, second: width})
}

// A place is a variable itself or, if indirect, an address.
type place struct {
	operand
	indirect bool
}

func (p place) address() operand {
	p.addressOf, p.variable = !p.indirect, false
	return p.operand
}

func (t *translator) place(x typed.Expr) place {
	switch x := x.(type) {
	case *typed.Var:
		return place{operand{text: x.Symbol.Name, variable: true}, x.Symbol.Kind == typed.Reference}
	case *typed.Index:
		base, offset := t.place(x.Array).address(), t.value(x.Index)
		if low := x.Array.About().Type.Low; low != 0 {
			offset = t.compute("-", offset, number(low))
		}
		if x.Type.Size != 1 {
			offset = t.compute("*", offset, number(int64(x.Type.Size)))
		}
		return place{t.compute("+", base, offset), true}
	case *typed.Field:
		return place{t.compute("+", t.place(x.Record).address(), number(int64(x.Field.Offset))), true}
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
	return t.compute("load", p.operand, cells)
}

func (t *translator) put(value operand, p place) {
	op := becomes
	if p.indirect {
		op = store
	}
	t.emit(quad{op: op, first: value, result: p.operand})
}

// before returns o as it is now, though the later expressions may change it.
func (t *translator) before(o operand, later ...typed.Expr) operand {
	if o.variable && slices.ContainsFunc(later, calls) {
		return t.compute(becomes, o, operand{})
	}
	return o
}

func calls(x typed.Expr) bool { return x != nil && x.About().Calls }

func (t *translator) value(x typed.Expr) operand {
	defer func(outer source.Span) { t.at.Span = outer }(t.at.Span)
	t.at.Span = cmp.Or(x.Where(), t.at.Span)
	switch x := x.(type) {
	case *typed.Const:
		return literal(flow.ConstantText(x))
	case *typed.Char:
		return t.operation("char", x.String, x.Index)
	case *typed.Unary:
		return t.operation(flow.UnaryText(x), x.X)
	case *typed.Builtin:
		return t.operation(x.Name, x.Args...)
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
	case *typed.Var, *typed.Index, *typed.Field:
	}
	return t.get(t.place(x), x)
}

// operation computes op of up to two arguments.
func (t *translator) operation(op string, args ...typed.Expr) operand {
	var operands [2]operand
	for i, arg := range args {
		operands[i] = t.before(t.value(arg), args[i+1:]...)
	}
	return t.compute(op, operands[0], operands[1])
}

func (t *translator) apply(left operand, x *typed.Binary) operand {
	if !t.guards.StopsEarly(x) {
		left = t.before(left, x.Right)
		return t.compute(flow.BinaryText(x), left, t.value(x.Right))
	}
	settled := "JIF"
	if x.Op == ast.Or {
		settled = "JIT"
	}
	result, end := t.compute(becomes, left, operand{}), t.body.NewLabel()
	t.jump(settled, result, end)
	t.put(t.value(x.Right), place{operand: result})
	t.mark(end)
	return result
}

// call evaluates all the arguments first, so that its "param" rows stand together.
func (t *translator) call(x *typed.Call) operand {
	var lastCall typed.Expr
	for _, arg := range x.Args {
		if calls(arg) {
			lastCall = arg
		}
	}
	args := make([]operand, len(x.Args))
	for i, arg := range x.Args {
		if arg == lastCall {
			lastCall = nil
		}
		if x.Callee.Routine.Params[i].Kind == typed.Reference {
			args[i] = t.place(arg).address()
		} else {
			args[i] = t.before(t.value(arg), lastCall)
		}
	}
	for _, arg := range args {
		t.emit(quad{op: "param", first: arg})
	}
	name, count := literal(x.Callee.Name), number(int64(len(args)))
	if x.Type == nil {
		t.emit(quad{op: "call", first: name, second: count})
		return operand{}
	}
	return t.compute("call", name, count)
}
