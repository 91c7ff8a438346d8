package quads

import (
	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/view/flow"
)

type translator struct {
	*Code
	body        *flow.Body
	guards      flow.Guards
	temporaries int
}

// Translate returns the three-address code of body.
func Translate(body *flow.Body, notation flow.Notation) *Code {
	t := &translator{Code: &Code{rows: map[flow.Label]int{}, notation: notation}, body: body, guards: notation.Guards()}
	for _, step := range body.Steps {
		var value operand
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

func (t *translator) emit(q quad) { t.quads = append(t.quads, q) }

// compute emits an operation whose result is a new temporary.
func (t *translator) compute(op string, first, second operand) operand {
	t.temporaries++
	result := operand{temporary: t.temporaries}
	t.emit(quad{op, first, second, result})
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
