// Package postfix takes a body and gives its symbols, each operator after its
// operands. The one sequence is shown in three ways: as text, as numbered
// instructions with addresses, and evaluated on a stack.
package postfix

import (
	"cmp"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
)

type kind uint8

const (
	operand    kind = iota // a constant's value, or a variable's place
	operator               // makes expr of the items on top
	command                // takes the items on top and leaves nothing
	store                  // into the place expr, after op if there is one
	mark                   // label
	jump                   // to label
	jumpUnless             // to label
	// The text leaves these out, and the instructions need them.
	fetch     // the value of the place expr
	duplicate // the place on top
	spill     // gives a function's result a place, so that a part can be picked
)

type symbol struct {
	kind        kind
	text        string
	instruction string // of a command
	expr        typed.Expr
	op          ast.Op
	label       flow.Label
	at          result.Place
}

// Code is a body in postfix order.
type Code struct {
	symbols []symbol
	level   int
}

type translator struct {
	Code
	body     *flow.Body
	notation flow.Notation
	guards   flow.Guards
	name     func(flow.Label) string
	at       result.Place // of the statement
}

// Translate returns the postfix form of body.
func Translate(body *flow.Body, notation flow.Notation) Code {
	t := &translator{Code: Code{level: body.Level}, body: body, notation: notation, guards: notation.Guards(), name: notation.Labeller()}
	for _, step := range body.Steps {
		if t.at = step.Place; step.Value != nil {
			t.value(step.Value)
		}
		switch step.Kind {
		case flow.Do:
			t.statement(step.Stmt)
		case flow.Mark:
			t.control(mark, step.Label)
		case flow.Jump:
			t.control(jump, step.Label)
		case flow.JumpUnless:
			t.control(jumpUnless, step.Label)
		case flow.Return:
			t.command("return", "RET")
		case flow.NoMatch:
			t.command("nomatch", "NOMATCH")
		}
	}
	return t.Code
}

// Words returns the symbols as running text.
func (c Code) Words() *result.Text {
	text := &result.Text{Flows: true}
	for _, s := range c.symbols {
		if s.text != "" {
			text.Pieces = append(text.Pieces, result.Piece{Text: source.Escape(s.text), Place: s.at})
		}
	}
	return text
}

func (t *translator) emit(s symbol) {
	if s.at = t.at; s.expr != nil && s.kind != store {
		s.at.Span = cmp.Or(s.expr.Where(), s.at.Span)
	}
	t.symbols = append(t.symbols, s)
}

func (t *translator) add(kind kind, text string, x typed.Expr) {
	t.emit(symbol{kind: kind, text: text, expr: x})
}

func (t *translator) command(text, instruction string) {
	t.emit(symbol{kind: command, text: text, instruction: instruction})
}

func (t *translator) control(kind kind, label flow.Label) {
	text := t.name(label) + [...]string{mark: ":", jump: " JMP", jumpUnless: " JZ"}[kind]
	t.emit(symbol{kind: kind, text: text, label: label})
}

func (t *translator) statement(s typed.Simple) {
	switch s := s.(type) {
	case *typed.Assign:
		t.assign(s)
	case *typed.CallStmt:
		t.value(s.Call)
		if s.Call.Type != nil {
			t.command("drop", "DROP")
		}
	case *typed.Read:
		for _, target := range s.Targets {
			t.place(target)
			t.command("read", "READ")
		}
		if s.DropLine {
			t.command("readln", "READLN")
		}
	case *typed.Write:
		for _, item := range s.Items {
			t.item(item)
		}
		if t.notation.EndsLine(s) {
			t.command("writeln", "WRITELN")
		}
	}
}

func (t *translator) assign(s *typed.Assign) {
	text := ":="
	t.place(s.Target)
	if s.Op != ast.NoOp {
		text = s.Op.String() + "="
		t.add(duplicate, "", nil)
		t.add(fetch, "", s.Target)
	}
	t.value(s.Value)
	t.emit(symbol{kind: store, text: text, expr: s.Target, op: s.Op})
}

func (t *translator) item(item typed.Item) {
	word := "write"
	t.value(item.Value)
	if item.Width != nil {
		t.value(item.Width)
		word = "writew"
	}
	if item.Decimals != nil {
		t.value(item.Decimals)
		word = "writed"
	}
	t.command(word, strings.ToUpper(word))
}

func (t *translator) place(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Var:
		t.add(operand, x.Symbol.Name, x)
	case *typed.Index:
		t.place(x.Array)
		t.value(x.Index)
		t.add(operator, "[]", x)
	case *typed.Field:
		t.place(x.Record)
		t.add(operator, "."+x.Field.Name, x)
	default:
		t.value(x)
		t.add(spill, "", x)
	}
}

func (t *translator) value(x typed.Expr) {
	switch x := x.(type) {
	case *typed.Const:
		t.add(operand, flow.ConstantText(x), x)
	case *typed.Var, *typed.Index, *typed.Field:
		t.place(x)
		t.add(fetch, "", x)
	case *typed.Char:
		t.value(x.String)
		t.value(x.Index)
		t.add(operator, "[]", x)
	case *typed.Unary:
		t.value(x.X)
		t.add(operator, flow.UnaryText(x), x)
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
		t.add(operator, x.Name, x)
	case *typed.Call:
		for i, arg := range x.Args {
			if x.Callee.Routine.Params[i].Kind == typed.Reference {
				t.place(arg)
			} else {
				t.value(arg)
			}
		}
		t.add(operator, x.Callee.Name+" CALL", x)
	}
}

// apply finishes x, whose left operand is on the stack.
func (t *translator) apply(x *typed.Binary) {
	if !t.guards.StopsEarly(x) {
		t.value(x.Right)
		t.add(operator, flow.BinaryText(x), x)
		return
	}
	settled := &typed.Const{Info: typed.Info{Type: types.Boolean}, Value: types.Bool(x.Op == ast.Or)}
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
