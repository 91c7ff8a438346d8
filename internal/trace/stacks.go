package trace

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/internal/table"
)

// A stack shows only this many of its top entries.
const deepestStack = 24

// An expression joins the parser's steps to the values that the engine really
// computed, by the span that both know a node by.
type expression struct {
	text   *source.Text
	steps  []ast.Step
	values map[source.Span]string

	operands, operators []string
}

func (t *Tracer) showExpression(failed bool) error {
	x := t.expression
	t.expression = nil
	steps := x.steps
	if failed {
		steps = steps[:x.failingStep()+1]
	}
	// It has a limit of its own, as the calls in it may have used up the other.
	shown := steps[:min(len(steps), t.limit)]
	rows := table.New("READ", "ACTION", "VALUES", "OPERATORS")
	for i, step := range shown {
		action := x.replay(step, failed && i == len(steps)-1)
		rows.Add(cmp.Or(source.Shorten(step.Read, 20), "(end)"), action, top(x.operands), top(x.operators))
	}
	if err := rows.Write(t.w, t.sheet); err != nil || len(shown) == len(steps) {
		return err
	}
	return t.sayCut()
}

func top(stack []string) string {
	if len(stack) > deepestStack {
		return "… " + strings.Join(stack[len(stack)-deepestStack:], " ")
	}
	return strings.Join(stack, " ")
}

// value returns what node came to, if it was evaluated.
func (x *expression) value(node ast.Expr) (string, bool) {
	for {
		switch n := node.(type) {
		case nil:
			return "", false
		case *ast.Paren:
			node = n.X
			continue
		case *ast.Unary:
			if n.Op == ast.Identity {
				node = n.X
				continue
			}
		}
		value, ok := x.values[node.Where()]
		return value, ok
	}
}

// failingStep returns the first step to compute something after the last that got a value.
func (x *expression) failingStep() int {
	last := len(x.steps) - 1
	for ; last >= 0; last-- {
		if _, ok := x.value(x.steps[last].Node); ok {
			break
		}
	}
	for i := last + 1; i < len(x.steps); i++ {
		if move := x.steps[i].Move; move == ast.Apply || move == ast.Close {
			return i
		}
	}
	return min(last+1, len(x.steps)-1)
}

// replay makes a step on the two stacks, and words it.
func (x *expression) replay(step ast.Step, fails bool) string {
	if step.Move == ast.PushOperator {
		name := step.Operator
		if step.Operands == 1 && (name == "-" || name == "+" || name == "−") {
			name = "u" + name
		}
		x.operators = append(x.operators, name)
		return "push " + name
	}
	written := x.text.Excerpt(step.Node.Where(), 20)
	value, computed := x.value(step.Node)
	taken := slices.Clone(x.operands[len(x.operands)-step.Operands:])
	x.operands = x.operands[:len(x.operands)-step.Operands]
	if step.Move == ast.Apply || step.Move == ast.Close {
		x.operators = x.operators[:len(x.operators)-1]
	}
	if !fails {
		x.operands = append(x.operands, cmp.Or(value, written))
	}

	var action string
	switch node := step.Node.(type) {
	case *ast.Literal:
		return "push " + written
	case *ast.Paren:
		return "pop ("
	case *ast.Name:
		action = "push " + written
	case *ast.Binary:
		if action = taken[0] + " " + step.Operator + " " + taken[1]; node.Op.Compares() {
			action = "(" + action + ")"
		}
		if _, evaluated := x.value(node.Right); computed && !evaluated {
			action = taken[0] + " " + step.Operator + " (skipped)"
		}
	case *ast.Unary:
		if action = step.Operator + "(" + taken[0] + ")"; node.Op == ast.Not || node.Op == ast.Odd {
			action = step.Operator + " " + taken[0]
		}
	case *ast.Call:
		action = taken[0] + "(" + strings.Join(taken[1:], ", ") + ")"
	case *ast.Index:
		action = taken[0] + "[" + strings.Join(taken[1:], ", ") + "]"
	case *ast.Field:
		action = taken[0] + "." + node.Name.Text
	}
	switch {
	case fails:
		return action + " fails"
	case computed && value != written || computed && step.Move != ast.PushOperand:
		return action + " = " + value
	case step.Move == ast.Apply:
		return "skip " + action
	}
	return action
}
