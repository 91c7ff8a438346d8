// Package asm takes a body over integer variables and gives assembler for a
// machine with one register, AX. Every operation takes AX and a constant or a
// variable, so a right side that is neither must wait in a temporary; operands
// are ordered to need as few as can be.
package asm

import (
	"fmt"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

type translator struct {
	body     *flow.Body
	notation flow.Notation
	name     func(flow.Label) string
	lines    []result.Piece
	at       result.Place
	refusal  error // the first thing that is not covered
}

// Translate returns the lines of assembler, or says what it does not cover.
func Translate(body *flow.Body, notation flow.Notation) (result.Result, error) {
	t := &translator{body: body, notation: notation, name: notation.Labeller()}
	for _, step := range body.Steps {
		t.at = step.Place
		t.step(step)
		if t.refusal != nil {
			return nil, t.refusal
		}
	}
	return &result.Text{Pieces: t.lines}, nil
}

func (t *translator) emit(format string, args ...any) {
	t.lines = append(t.lines, result.Piece{Text: fmt.Sprintf(format, args...), Place: t.at})
}

func (t *translator) refuse(span source.Span, what string) {
	if t.refusal == nil {
		t.refusal = diag.Errorf(diag.Command, t.at.Source, span, "the assembler does not cover %s", what).
			WithHint(`it takes statements over integer variables; "quads" and "pcode" take the whole language`).Err()
	}
}

func (t *translator) step(step flow.Step) {
	switch step.Kind {
	case flow.Do:
		t.statement(step.Stmt)
	case flow.Evaluate:
		t.evaluate(step.Value)
	case flow.Mark:
		t.mark(step.Label)
	case flow.Jump:
		t.jump("JMP", step.Label)
	case flow.JumpUnless:
		t.branch(step.Value, false, step.Label)
	case flow.Return:
		if step.Value != nil {
			t.evaluate(step.Value)
		}
		t.emit("RET")
	case flow.NoMatch:
		t.emit("HLT")
	}
}

func (t *translator) mark(label flow.Label) { t.emit("%s:", t.name(label)) }

func (t *translator) jump(mnemonic string, to flow.Label) { t.emit("%s %s", mnemonic, t.name(to)) }

func (t *translator) evaluate(x typed.Expr) { t.load(t.tree(x)) }

func (t *translator) statement(s typed.Simple) {
	switch s := s.(type) {
	case *typed.Assign:
		target, value := t.tree(s.Target), t.tree(s.Value)
		if s.Op != ast.NoOp {
			value = combine(s.Op, target, value)
		}
		t.load(value)
		t.emit("MOV %s, AX", target.operand)
	case *typed.CallStmt:
		t.refuse(s.Span, "calls")
	case *typed.Dispose:
		t.refuse(s.Span, "pointers")
	case *typed.Post, *typed.RunEvents, *typed.StopEvents:
		t.refuse(s.Where(), "events")
	case *typed.Read:
		if s.DropLine {
			t.refuse(s.Span, `"readln"`)
		}
		for _, target := range s.Targets {
			t.emit("IN AX")
			t.emit("MOV %s, AX", t.tree(target).operand)
		}
	case *typed.Write:
		for _, item := range s.Items {
			t.evaluate(item.Value)
			if item.Width != nil {
				t.refuse(item.Width.About().Span, "widths of output")
			}
			t.emit("OUT AX")
		}
	}
}

// branch jumps to the label if cond has the value when.
func (t *translator) branch(cond typed.Expr, when bool, to flow.Label) {
	switch x := cond.(type) {
	case *typed.Const:
		if (x.Value.Int != 0) == when {
			t.jump("JMP", to)
		}
	case *typed.Unary:
		if x.Op == ast.Not {
			t.branch(x.X, !when, to)
		} else {
			t.compare(combine(ast.Mod, t.tree(x.X), immediate(2)), ast.NotEqual, immediate(0), when, to)
		}
	case *typed.Binary:
		if x.Op.Compares() {
			t.compare(t.tree(x.Left), x.Op, t.tree(x.Right), when, to)
		} else {
			t.logical(x, when, to)
		}
	default:
		t.tree(cond) // which says why not
	}
}

// logical branches on a run of "and" or of "or", and stops as early as it can.
func (t *translator) logical(x *typed.Binary, when bool, to flow.Label) {
	op, last := x.Op, x.Right
	var earlier []typed.Expr
	for {
		left, isBinary := x.Left.(*typed.Binary)
		if !isBinary || left.Op != op {
			break
		}
		earlier, x = append(earlier, left.Right), left
	}
	settles, settled := op == ast.Or, to
	if settles != when {
		settled = t.body.NewLabel()
	}
	for _, cond := range slices.Backward(append(earlier, x.Left)) {
		t.branch(cond, settles, settled)
	}
	t.branch(last, when, to)
	if settled != to {
		t.mark(settled)
	}
}

// relations holds each comparison's jump, its opposite, and what it is with its operands swapped.
var relations = [...]struct {
	jump               string
	opposite, mirrored ast.Op
}{
	ast.Equal:        {"JE", ast.NotEqual, ast.Equal},
	ast.NotEqual:     {"JNE", ast.Equal, ast.NotEqual},
	ast.Less:         {"JL", ast.GreaterEqual, ast.Greater},
	ast.LessEqual:    {"JLE", ast.Greater, ast.GreaterEqual},
	ast.Greater:      {"JG", ast.LessEqual, ast.Less},
	ast.GreaterEqual: {"JGE", ast.Less, ast.LessEqual},
}

func (t *translator) compare(left *node, op ast.Op, right *node, when bool, to flow.Label) {
	comparison := combine(op, left, right)
	t.load(comparison)
	if comparison.swapped {
		op = relations[op].mirrored
	}
	if !when {
		op = relations[op].opposite
	}
	t.jump(relations[op].jump, to)
}

// tree converts an integer expression, and refuses any other.
func (t *translator) tree(x typed.Expr) *node {
	if what := uncovered(x); what != "" {
		t.refuse(x.About().Span, what)
		return immediate(0)
	}
	switch x := x.(type) {
	case *typed.Const:
		return immediate(x.Value.Int)
	case *typed.Var:
		return &node{operand: "[" + x.Symbol.Name + "]"}
	case *typed.Unary: // of integers, only a minus
		if literal, ok := x.X.(*typed.Const); ok {
			return immediate(-literal.Value.Int)
		}
		return combine(ast.Multiply, t.tree(x.X), immediate(-1))
	default:
	}
	chain := x.(*typed.Binary).Chain()
	result := t.tree(chain[0].Left)
	for _, link := range chain {
		result = combine(link.Op, result, t.tree(link.Right))
	}
	return result
}

// uncovered names what the machine lacks for the top of x, if anything.
func uncovered(x typed.Expr) string {
	switch x := x.(type) {
	case *typed.Call:
		return "calls"
	case *typed.Builtin:
		return "built-in functions"
	case *typed.Index:
		return "arrays"
	case *typed.Field:
		if typed.OnHeap(x) == nil {
			return "records"
		}
		return "pointers"
	case *typed.Deref, *typed.New:
		return "pointers"
	case *typed.Is, *typed.As, *typed.ClassName:
		return "classes"
	case *typed.Ord:
		return "enumerations"
	case *typed.RangeCheck:
		return "ranges"
	case *typed.Var:
		if x.Symbol.Kind == typed.Reference {
			return "var parameters"
		}
		if x.Type == types.Boolean {
			return "boolean variables"
		}
		if x.Symbol.Type.IsRange() {
			return "ranges"
		}
	default:
	}
	return [...]string{
		types.RealKind: "reals", types.BooleanKind: "boolean values outside a condition", types.StringKind: "strings",
		types.EnumKind: "enumerations", types.PointerKind: "pointers", types.ArrayKind: "arrays", types.RecordKind: "records",
	}[x.About().Type.Kind]
}
