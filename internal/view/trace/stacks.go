package trace

import (
	"cmp"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

const (
	deepestStack     = 24 // entries of a stack that are shown, from its top
	longestOperand   = 24 // characters
	longestSelection = 80
	// unknown stands on the stack for a value that was never computed.
	unknown = "?"
)

// An expression joins the parser's steps to the values that the engine really
// computed, by the span that both know a node by.
type expression struct {
	*root
	text   *source.Text
	depth  int  // of the call that evaluates it
	lone   bool // it is an entry of its own
	values map[source.Span]string
	callee string // the function that it has called, until that returns
	// It has called a routine; a declared operator, whose value may be a record and so unknown.
	called, operated bool
	names            map[string]bool // that it may call

	operands, operators []string
}

// Stacks is the table of one expression, and its rows again for a front end that draws.
type Stacks struct {
	*result.Table
	Steps []Step `json:"steps"`
}

// A Step is one move, with the top of each stack after it, bottom first.
type Step struct {
	Read      string       `json:"read"`
	Action    string       `json:"action"`
	Values    []string     `json:"values"`
	Operators []string     `json:"operators"`
	Place     result.Place `json:"place"` // of the token in hand
}

func (t *Tracer) showExpression(x *expression, failed bool) error {
	outcomes := x.outcomes(failed)
	// A lone table has a limit of its own, as the calls in it may have used up the other.
	room := t.limit
	if t.everywhere {
		if t.cut {
			return nil
		}
		room -= t.rows
		t.rows += len(outcomes)
	}
	if room <= 0 {
		return t.sayCut()
	}
	table := &Stacks{Table: result.NewTable("READ", "ACTION", "VALUES", "OPERATORS")}
	for i, step := range x.steps[:min(len(outcomes), room)] {
		action, read := x.replay(step, outcomes[i]), cmp.Or(source.Shorten(step.Read, longestOperand), "(end)")
		if step.Move == ast.Select && step.Operator == "." {
			read = "." + read
		}
		row := Step{read, action, top(x.operands), top(x.operators), result.Place{Source: x.text, Span: step.Span}}
		table.Steps = append(table.Steps, row)
		table.AddAt(row.Place, read, action, joined(row.Values, len(x.operands)), joined(row.Operators, len(x.operators)))
	}
	if err := t.Show(table); err != nil || table.Len() == len(outcomes) {
		return err
	}
	return t.sayCut()
}

func top(stack []string) []string {
	return append([]string{}, stack[max(0, len(stack)-deepestStack):]...)
}

func joined(top []string, height int) string {
	if height > len(top) {
		return "… " + strings.Join(top, " ")
	}
	return strings.Join(top, " ")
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
		default:
		}
		value, ok := x.values[node.Where()]
		return value, ok
	}
}

// replay makes a step on the two stacks, and words it.
func (x *expression) replay(step ast.Step, outcome outcome) string {
	if step.Move == ast.PushOperator {
		name := step.Operator
		if step.Operands == 1 && strings.Contains("+-−–", name) {
			name = "u" + name
		}
		x.operators = append(x.operators, name)
		return "push " + name
	}
	taken := slices.Clone(x.operands[len(x.operands)-step.Operands:])
	written := x.text.Excerpt(step.Node.Where(), longestOperand)
	action := x.word(step, taken, written)
	if outcome == fails { // the stacks stay as the step found them
		return strings.TrimPrefix(action, "push ") + " fails"
	}
	x.operands = x.operands[:len(x.operands)-step.Operands]
	if step.Move == ast.Apply || step.Move == ast.Close {
		x.operators = x.operators[:len(x.operators)-1]
	}
	if paren, grouping := step.Node.(*ast.Paren); grouping {
		if _, computed := x.value(paren); !computed && strings.Contains(taken[0], " ") { // records, joined by an operator
			taken[0] = "(" + taken[0] + ")"
		}
		x.operands = append(x.operands, taken...)
		return "pop ("
	}
	value, computed := x.value(step.Node)
	_, literal := step.Node.(*ast.Literal)
	switch {
	case step.Move == ast.PushOperand && (literal || !computed || value == written):
		x.operands = append(x.operands, cmp.Or(value, written))
		return action
	case computed:
		x.operands = append(x.operands, value)
		return action + " = " + value
	case outcome == skipped || step.Move == ast.Apply && !x.operated:
		x.operands = append(x.operands, unknown)
		return "skip " + written
	}
	x.operands = append(x.operands, source.Shorten(action, longestSelection)) // an array or record stands for itself
	if step.Move == ast.Apply {
		return "apply " + action
	} else if _, called := step.Node.(*ast.Call); called {
		return "call " + action
	}
	return "select " + action
}

// word writes a step's operation with the operands that it takes.
func (x *expression) word(step ast.Step, taken []string, written string) string {
	switch node := step.Node.(type) {
	case *ast.Binary:
		switch {
		case x.stopsEarly(node):
			return taken[0] + " " + step.Operator + " (skipped)"
		case node.Op.Compares():
			return "(" + taken[0] + " " + step.Operator + " " + taken[1] + ")"
		}
		return taken[0] + " " + step.Operator + " " + taken[1]
	case *ast.Unary:
		if node.Op == ast.Not || node.Op == ast.Odd {
			return step.Operator + " " + taken[0]
		}
		return step.Operator + "(" + taken[0] + ")"
	case *ast.Deref:
		return taken[0] + "^"
	case *ast.Call:
		if step.Move == ast.PushOperand { // "inherited m"
			return "push " + written
		}
		return taken[0] + "(" + strings.Join(taken[1:], ", ") + ")"
	case *ast.Index:
		return taken[0] + "[" + strings.Join(taken[1:], ", ") + "]"
	case *ast.Field:
		return taken[0] + "." + node.Name.Text
	default:
		return "push " + written
	}
}

// An outcome is what became of a step of the parser when the expression ran.
type outcome uint8

const (
	done    outcome = iota
	skipped         // an "and" or "or" stopped before it
	fails
)

// outcomes judges each step, up to the one that failed.
func (x *expression) outcomes(failed bool) []outcome {
	all := make([]outcome, len(x.steps))
	if failed {
		all = all[:x.failingStep()+1]
		all[len(all)-1] = fails
	}
	// An operator's step comes straight after those of its right operand.
	for i, skippedFrom := len(all)-1, -1; i >= 0; i-- {
		node := x.steps[i].Node
		if node == nil {
			continue
		}
		if skippedFrom >= 0 && node.Where().Start >= skippedFrom {
			all[i] = skipped
		} else if binary, ok := node.(*ast.Binary); ok && x.stopsEarly(binary) {
			skippedFrom = binary.Right.Where().Start
		} else {
			skippedFrom = -1
		}
	}
	return all
}

func (x *expression) stopsEarly(node *ast.Binary) bool {
	_, computed := x.value(node)
	_, evaluated := x.value(node.Right)
	return (node.Op == ast.And || node.Op == ast.Or) && computed && !evaluated
}

// failingStep returns the call that was under way or else, since only an
// operation can fail, the one that was to take the last value computed.
func (x *expression) failingStep() int {
	last := len(x.steps) - 1
	for ; last >= 0; last-- {
		if _, ok := x.value(x.steps[last].Node); ok {
			break
		}
	}
	named := x.callee != "" && !isOperator(x.callee)
	for i := last + 1; i < len(x.steps); i++ {
		if named && x.calledAt(i) == plainName(x.callee) || !named && (last < 0 || x.takes(i, last)) {
			return i
		}
	}
	return min(last+1, len(x.steps)-1)
}

// makesCall reports whether the routine of that name may be called from x.
func (x *expression) makesCall(routine string) bool {
	if x.names == nil {
		x.names = map[string]bool{}
		for i := range x.steps {
			x.names[x.calledAt(i)] = true
		}
	}
	return isOperator(routine) || x.names[plainName(routine)]
}

func isOperator(routine string) bool { return strings.HasPrefix(routine, "operator ") }

// plainName drops a method's class, and the letter case.
func plainName(routine string) string { return typed.Fold(routine[strings.IndexByte(routine, '.')+1:]) }

// calledAt returns the plain name of what step i calls, if that is a routine.
func (x *expression) calledAt(i int) string {
	if i+1 < len(x.steps) && x.steps[i+1].Read == "(" && x.steps[i+1].Operands == 1 {
		return "" // its arguments are still to come
	}
	switch node := x.steps[i].Node.(type) {
	case *ast.Call:
		return typed.Fold(node.Name.Text)
	case *ast.Name:
		return typed.Fold(node.Text)
	case *ast.Field:
		return typed.Fold(node.Name.Text)
	default:
		return ""
	}
}

// takes reports whether the node of step i holds that of the earlier step.
func (x *expression) takes(i, earlier int) bool {
	node := x.steps[i].Node
	return node != nil && node.Where().Start <= x.steps[earlier].Node.Where().Start
}
