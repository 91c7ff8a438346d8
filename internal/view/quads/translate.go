package quads

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/typed"
	"pl0i/internal/view/flow"
)

type translator struct {
	*Code
	guards flow.Guards
	at     result.Place // of what is being translated
}

// Translate returns the three-address code of body.
func Translate(body *flow.Body, notation flow.Notation) *Code {
	t := &translator{Code: &Code{body: body, notation: notation}, guards: notation.Guards()}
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
			t.want(value)
		case flow.Mark:
			t.jump(mark, value, step.Label)
		case flow.Jump:
			t.jump(jump, value, step.Label)
		case flow.JumpUnless:
			t.jump(jumpIfFalse, value, step.Label)
		case flow.Return:
			t.emit(quad{op: leave, first: value, effect: calls})
		case flow.NoMatch:
			t.emit(quad{op: noMatch, effect: acts})
		}
	}
	return t.Code
}

func (t *translator) emit(q quad) {
	t.ids++
	q.at, q.id = t.at, t.ids
	t.quads = append(t.quads, q)
}

// compute emits an operation whose result is a new temporary.
func (t *translator) compute(q quad) operand {
	t.temporaries++
	q.result = operand{temporary: t.temporaries}
	t.emit(q)
	return q.result
}

// want leaves the value of an expression entry in a temporary, which no pass may drop.
func (t *translator) want(value operand) {
	if value.temporary == 0 {
		value = t.compute(quad{op: becomes, first: value})
	}
	for i, q := range t.quads {
		t.quads[i].wanted = q.result == value
	}
}

func (t *translator) jump(op string, cond operand, to flow.Label) {
	t.emit(quad{op: op, first: cond, result: operand{label: to}, effect: acts})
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
			t.put(t.compute(quad{op: "read", first: literal(target.About().Type.String()), effect: acts}), place)
		}
		if s.DropLine {
			t.emit(quad{op: "readln", effect: acts})
		}
	case *typed.Write:
		for _, item := range s.Items {
			t.item(item)
		}
		if t.notation.EndsLine(s) {
			t.emit(quad{op: "writeln", effect: acts})
		}
	case *typed.Dispose:
		t.emit(quad{op: "dispose", first: t.value(s.Pointer), effect: calls})
	case *typed.Post:
		t.post(s)
	case *typed.RunEvents:
		t.emit(quad{op: "runevents", effect: calls})
	case *typed.StopEvents:
		t.emit(quad{op: "stopevents", effect: acts})
	}
}

func (t *translator) assign(s *typed.Assign) {
	place := t.place(s.Target)
	if place.indirect {
		place.operand = t.before(place.operand, s.Value)
	}
	if s.Op == ast.NoOp {
		t.put(t.value(s.Value), place)
		return
	}
	old := t.before(t.get(place, s.Target), s.Value)
	t.put(t.binary(s.Op.String(), s.Op, s.Target.About().Type, old, t.value(s.Value)), place)
}

func (t *translator) item(item typed.Item) {
	value := t.before(t.value(item.Value), item.Width, item.Decimals)
	var width operand
	if item.Width != nil {
		width = t.before(t.value(item.Width), item.Decimals)
	}
	if item.Decimals != nil {
		value = t.compute(quad{op: "fixed", first: value, second: t.value(item.Decimals), effect: acts})
	}
	t.emit(quad{op: "write", first: value, second: width, effect: acts})
}

func (t *translator) post(s *typed.Post) {
	args, _ := t.arguments(s.Call, s.Delay) // none is passed by "var"
	if s.Delay != nil {
		t.emit(quad{op: "after", first: t.value(s.Delay), effect: acts})
	}
	t.emit(t.pass(args, s.Call, "post"))
}

func (t *translator) call(x *typed.Call) (result operand) {
	args, copies := t.arguments(x, nil)
	if q := t.pass(args, x, "call"); x.Type == nil {
		t.emit(q)
	} else {
		result = t.compute(q)
	}
	for _, c := range copies {
		t.put(c.copy.operand, c.original)
	}
	return result
}

// A loan is a variant's field that is passed by "var": the routine gets a copy, which is assigned back.
type loan struct{ original, copy place }

// arguments evaluates all of them first, so that the "param" rows stand
// together. Later is what will be evaluated after them, if anything.
func (t *translator) arguments(x *typed.Call, later typed.Expr) (args []operand, copies []loan) {
	lastCall := later
	for _, arg := range x.Args {
		if hasCall(arg) && !hasCall(later) {
			lastCall = arg
		}
	}
	args = make([]operand, len(x.Args))
	for i, arg := range x.Args {
		if arg == lastCall {
			lastCall = nil
		}
		switch {
		case i == 0 && x.Creates() != nil:
		case x.Callee.Routine.Params[i].Kind == typed.Reference && typed.Copied(arg):
			c := loan{t.place(arg), t.place(&typed.Var{Symbol: t.body.NewVariable("copy", arg.About().Type)})}
			t.put(t.get(c.original, arg), c.copy)
			args[i], copies = c.copy.address(), append(copies, c)
		case x.Callee.Routine.Params[i].Kind == typed.Reference:
			args[i] = t.before(t.place(arg).address(), lastCall)
		default:
			args[i] = t.before(t.value(arg), lastCall)
		}
	}
	if object := x.Creates(); object != nil {
		args[0] = t.value(object)
	}
	return args, copies
}

// pass emits the "param" rows, and returns the row that is to follow them.
func (t *translator) pass(args []operand, x *typed.Call, verb string) quad {
	for _, arg := range args {
		t.emit(quad{op: "param", first: arg, effect: acts})
	}
	name, word := flow.Target(x, verb)
	return quad{op: word, first: literal(name), second: number(int64(len(args))), effect: calls}
}
