package postfix

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

type evaluator struct {
	variable func(*typed.Symbol) types.Datum
	text     *source.Text
	stack
}

// Steps evaluates the code of one expression, which is written in text, and
// returns a row for each symbol. Variable gives what a variable holds, with no
// Cells for one that is still zero. After an error the rows lead up to it.
func (c Code) Steps(text *source.Text, variable func(*typed.Symbol) types.Datum) (*result.Table, error) {
	rows := result.NewTable("SYMBOL", "ACTION", "STACK")
	e := &evaluator{variable: variable, text: text}
	for i := 0; i < len(c.symbols); i++ {
		s, action := c.symbols[i], ""
		switch s.kind {
		case operand, operator:
			var fault *diag.Diagnostic
			if action, fault = e.evaluate(s); fault != nil {
				fault.Source = text
				return rows, fault.Err()
			}
		case jump, jumpUnless:
			action = "go on"
			if s.kind == jump || e.pop(1)[0].scalar.Int == 0 {
				action = "jump"
				i += slices.IndexFunc(c.symbols[i:], func(later symbol) bool { return later.kind == mark && later.label == s.label })
			}
		default:
			continue
		}
		if s.text != "" {
			rows.AddAt(s.at, source.Shorten(s.piece(s.named, s.text).Text, longestValue), action, e.picture())
		}
	}
	return rows, nil
}

// evaluate does what one operand or operator asks, and words it.
func (e *evaluator) evaluate(s symbol) (action string, fault *diag.Diagnostic) {
	var result item
	var value types.Value
	var err error
	span := s.expr.About().Span
	switch x := s.expr.(type) {
	case *typed.Const:
		value = x.Value
	case *typed.Var:
		result = stored(s.text, e.variable(x.Symbol))
	case *typed.Field:
		record := e.pop(1)[0]
		action = record.text + source.Shorten(s.text, longestValue)
		result, err = record.field(action, x.Field)
	case *typed.Index, *typed.Char:
		operands := e.pop(2)
		action = operands[0].text + "[" + operands[1].text + "]"
		result, err = element(action, operands[0], operands[1].scalar.Int)
	case *typed.Unary:
		operand := e.pop(1)[0]
		action = s.text + " " + operand.text
		value, err = check.ApplyUnary(x.Op, operand.scalar)
	case *typed.Binary:
		operands := e.pop(2)
		action, span = join(operands, " "+s.text+" "), x.OpSpan
		value, err = check.ApplyBinary(x.Op, x.Left.About().Type, operands[0].scalar, operands[1].scalar)
	case *typed.Builtin:
		if x.Form.Eval == nil {
			return "", mustRun(span, x.Name)
		}
		args := e.pop(len(x.Args))
		action = x.Name + "(" + join(args, ", ") + ")"
		value, err = x.Form.Call(x.Name, args[0].scalar, args[len(args)-1].scalar)
	case *typed.Call:
		return "", mustRun(span, x.Callee.Name)
	case *typed.New:
		return "", mustRun(span, s.text)
	case *typed.RangeCheck, *typed.Ord, *typed.Deref, *typed.Is, *typed.As, *typed.ClassName:
		operand := e.pop(1)[0]
		action = operand.text + " " + strings.TrimSpace(s.text+" "+s.named)
		result, err = e.convert(x, operand)
	}
	if err != nil {
		fault = diag.Errorf(diag.Runtime, nil, span, "%v", err)
		fault.Cause = err
		return "", fault
	}
	if result.text == "" {
		result = scalar(s.expr.About().Type, value)
	}
	e.stack = append(e.stack, result)
	switch {
	case s.kind == operand:
		return "push " + result.text, nil
	case !result.datum.Type.Scalar():
		return "select " + result.text, nil
	}
	return action + " = " + result.text, nil
}

// convert applies an operation on types or objects.
func (e *evaluator) convert(x typed.Expr, operand item) (item, error) {
	value := operand.scalar
	if x, checks := x.(*typed.RangeCheck); checks && !x.Range.Contains(value.Int) {
		return item{}, errors.New(x.Range.Outside(value.Int))
	}
	_, follows := x.(*typed.Deref)
	_, names := x.(*typed.ClassName)
	if operand.datum.Type.Kind != types.PointerKind || value.Int == 0 && !follows && !names {
		return scalar(x.About().Type, value), nil
	}
	block, made, err := operand.block(typed.Written(typed.Parts(x)[0].(typed.Expr), e.text))
	if err != nil {
		return item{}, err
	}
	switch x := x.(type) {
	case *typed.Is:
		return scalar(types.Boolean, types.Bool(made.Is(x.Class.Type.Referent))), nil
	case *typed.As:
		if !made.Is(x.Class.Type.Referent) {
			return item{}, fmt.Errorf("a %s is not a %s", made.Name, x.Class.Name())
		}
		return operand, nil
	case *typed.ClassName:
		return scalar(types.String, types.Value{Text: made.Name}), nil
	default:
		return stored(operand.text+"^", block), nil
	}
}

func mustRun(span source.Span, name string) *diag.Diagnostic {
	return diag.Errorf(diag.Command, nil, span, "a view runs nothing, so it cannot call %s", source.Quote(name)).
		WithHint(`":trace" runs an expression and shows its stacks`)
}
