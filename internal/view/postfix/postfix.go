// Package postfix takes a body and gives its symbols, each operator after its
// operands. The one sequence is shown as text, in prefix order, as numbered
// instructions with addresses, and evaluated on a stack. Run takes such text
// as a student wrote it.
package postfix

import (
	"cmp"
	"slices"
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
	named       string // the label, routine or type that stands before text
	takes       int    // items from the stack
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
			t.emit(symbol{kind: command, text: "return", instruction: "RET", takes: len(present(step.Value))})
		case flow.NoMatch:
			t.command("nomatch", 0)
		}
	}
	return t.Code
}

// Words returns the symbols as running text.
func (c Code) Words() *result.Text {
	text := &result.Text{Flows: true}
	for _, s := range c.symbols {
		if s.text != "" {
			text.Pieces = append(text.Pieces, s.piece(s.named, s.text))
		}
	}
	return text
}

func (s symbol) piece(first, second string) result.Piece {
	return result.Piece{Text: source.Escape(strings.TrimSpace(first + " " + second)), Place: s.at}
}

// present returns those of xs that are not missing.
func present(xs ...typed.Expr) []typed.Expr {
	return slices.DeleteFunc(xs, func(x typed.Expr) bool { return x == nil })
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

// operator makes x of the values of its parts.
func (t *translator) operator(named, text string, x typed.Expr) {
	t.emit(symbol{kind: operator, named: named, text: text, expr: x, takes: len(typed.Parts(x))})
}

func (t *translator) command(text string, takes int) {
	t.emit(symbol{kind: command, text: text, instruction: strings.ToUpper(text), takes: takes})
}

func (t *translator) control(kind kind, label flow.Label) {
	s := symbol{kind: kind, named: t.name(label), text: "JMP", label: label}
	switch kind {
	case mark:
		s.named, s.text = "", s.named+":"
	case jumpUnless:
		s.text, s.takes = "JZ", 1
	}
	t.emit(s)
}

func (t *translator) statement(s typed.Simple) {
	switch s := s.(type) {
	case *typed.Assign:
		t.assign(s)
	case *typed.CallStmt:
		t.value(s.Call)
		if s.Call.Type != nil {
			t.command("drop", 1)
		}
	case *typed.Read:
		for _, target := range s.Targets {
			t.place(target)
			t.command("read", 1)
		}
		if s.DropLine {
			t.command("readln", 0)
		}
	case *typed.Write:
		for _, item := range s.Items {
			t.item(item)
		}
		if t.notation.EndsLine(s) {
			t.command("writeln", 0)
		}
	case *typed.Dispose:
		t.value(s.Pointer)
		t.command("dispose", 1)
	case *typed.Post:
		t.arguments(s.Call)
		t.value(cmp.Or[typed.Expr](s.Delay, typed.NewConst(source.Span{}, types.Integer, types.Value{})))
		name, word := flow.Target(s.Call, "post")
		t.emit(symbol{kind: command, named: name, text: word, instruction: strings.ToUpper(word) + " " + name, takes: len(s.Call.Args) + 1})
	case *typed.RunEvents:
		t.command("runevents", 0)
	case *typed.StopEvents:
		t.command("stopevents", 0)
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
	t.emit(symbol{kind: store, text: text, expr: s.Target, op: s.Op, takes: 2})
}

func (t *translator) item(item typed.Item) {
	parts := present(item.Value, item.Width, item.Decimals)
	for _, part := range parts {
		t.value(part)
	}
	t.command([...]string{1: "write", 2: "writew", 3: "writed"}[len(parts)], len(parts))
}
