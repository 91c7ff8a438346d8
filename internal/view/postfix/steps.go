package postfix

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A row shows only so much, or the table would grow with the square of the expression.
const (
	longestValue = 24 // characters
	deepestShown = 12 // items of the stack
)

// An item is a scalar, or an array or record in the store.
type item struct {
	text   string
	scalar types.Value
	whole  types.Datum // with no Cells, all of it is zero
}

type evaluator struct {
	variable func(*typed.Symbol) types.Datum
	stack    []item
}

// Steps evaluates the code of one expression, which is written in text, and
// returns a row for each symbol. Variable gives what a variable holds, with no
// Cells for one that is still zero. After an error the rows lead up to it.
func (c Code) Steps(text *source.Text, variable func(*typed.Symbol) types.Datum) (*result.Table, error) {
	rows := result.NewTable("SYMBOL", "ACTION", "STACK")
	e := &evaluator{variable: variable}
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
		rows.AddAt(s.at, source.Shorten(s.text, longestValue), action, e.picture())
	}
	return rows, nil
}

func (e *evaluator) picture() string {
	hidden := max(0, len(e.stack)-deepestShown)
	if hidden > 0 {
		return fmt.Sprintf("(%d more) %s", hidden, join(e.stack[hidden:], " "))
	}
	return join(e.stack, " ")
}

func join(items []item, separator string) string {
	texts := make([]string, len(items))
	for i, it := range items {
		texts[i] = it.text
	}
	return strings.Join(texts, separator)
}

func (e *evaluator) pop(n int) []item {
	top := slices.Clone(e.stack[len(e.stack)-n:])
	e.stack = e.stack[:len(e.stack)-n]
	return top
}

func scalar(t *types.Type, v types.Value) item {
	brief := v
	brief.Text = source.Shorten(v.Text, longestValue)
	return item{text: t.Describe(brief), scalar: v}
}

// stored returns the item for d. An array or a record is shown by its name.
func stored(name string, d types.Datum) item {
	switch {
	case !d.Type.Scalar():
		return item{text: source.Shorten(name, longestValue), whole: d}
	case d.Cells == nil:
		return scalar(d.Type, types.Value{})
	}
	return scalar(d.Type, d.Scalar())
}

func (it item) part(name string, t *types.Type, offset int) item {
	if it.whole.Cells == nil {
		return stored(name, types.Datum{Type: t})
	}
	return stored(name, it.whole.Part(t, offset))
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
		result = record.part(action, x.Type, x.Field.Offset)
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
	case result.whole.Type != nil:
		return "select " + result.text, nil
	}
	return action + " = " + result.text, nil
}

func mustRun(span source.Span, name string) *diag.Diagnostic {
	return diag.Errorf(diag.Command, nil, span, "a view runs nothing, so it cannot call %s", source.Quote(name)).
		WithHint(`":trace" runs an expression and shows its stacks`)
}

// element picks from an array or a string.
func element(name string, from item, index int64) (item, error) {
	t, text := from.whole.Type, from.scalar.Text
	low, high := int64(1), int64(utf8.RuneCountInString(text))
	if t != nil {
		low, high = t.Low, t.High
	}
	switch {
	case index < low || index > high:
		return item{}, fmt.Errorf("index %d is outside %d..%d", index, low, high)
	case t == nil:
		return scalar(types.String, types.Value{Text: string([]rune(text)[index-1])}), nil
	}
	return from.part(name, t.Elem, int(index-low)*t.Elem.Size), nil
}
