// Package ast is the syntax tree that the parser gives and the checker takes.
// It records what was written, each node with its span, and a routine is never
// changed afterwards, so it can be checked again when a name it uses changes.
package ast

import (
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// A Node is any part of the tree.
type Node interface {
	Where() source.Span
	parts() []Node
}

// At is the span of a node.
type At struct{ Span source.Span }

// Where returns the span.
func (a At) Where() source.Span { return a.Span }

// An Expr is an expression.
//
//sumtype:decl
type Expr interface {
	Node
	expr()
}

type (
	// A Name is a name where it is used or declared.
	Name struct {
		At
		Text string
	}

	// A Literal is a number or a string. Its token has its span.
	Literal struct{ lexer.Token }

	// A Paren is an expression in parentheses.
	Paren struct {
		At
		X Expr
	}

	// A Unary is a sign, "not" or "odd" with its operand.
	Unary struct {
		At
		Op Op
		X  Expr
	}

	// A Binary is two operands and their operator. A long sum nests to the
	// left without limit, so walk Left with a loop and not by recursion.
	// The Right of Is and As is a Name, or else a BadExpr.
	Binary struct {
		At
		Op          Op
		OpSpan      source.Span
		Left, Right Expr
	}

	// An Index is X[Indices].
	Index struct {
		At
		X       Expr
		Indices []Expr
	}

	// A Field is X.Name.
	Field struct {
		At
		X    Expr
		Name *Name
	}

	// A Call is Name(Args), or Receiver.Name(Args) for a method. In an
	// expression, a method with no brackets is a Field or a Name.
	Call struct {
		At
		Receiver Expr // or nil
		Name     *Name
		Args     []Expr
	}

	// A Deref is X^.
	Deref struct {
		At
		X Expr
	}

	// An Inherited is that word. It is the Receiver of the Call "inherited m",
	// with brackets or without, and on its own it is a statement.
	Inherited struct{ At }

	// A ListValue is the (1, 2, 3) of a constant array. One plain value in
	// brackets is a Paren, as only the constant's type can tell the two apart.
	ListValue struct {
		At
		Items []Expr
	}

	// A RecordValue is the (x: 0; y: 0) of a constant record.
	RecordValue struct {
		At
		Fields []FieldValue
	}

	// A BadExpr stands for an expression that is wrong or not finished. Its
	// Parts are the operands that are whole, whose names can be judged already.
	BadExpr struct {
		At
		Parts []Expr
	}
)

// Where returns the span.
func (l *Literal) Where() source.Span { return l.Span }

// A FieldValue is one Name: Value of a RecordValue.
type FieldValue struct {
	Name  *Name
	Value Expr
}

func (*Name) expr()        {}
func (*Literal) expr()     {}
func (*Paren) expr()       {}
func (*Unary) expr()       {}
func (*Binary) expr()      {}
func (*Index) expr()       {}
func (*Field) expr()       {}
func (*Call) expr()        {}
func (*Deref) expr()       {}
func (*Inherited) expr()   {}
func (*ListValue) expr()   {}
func (*RecordValue) expr() {}
func (*BadExpr) expr()     {}

// A Step is one move of the two-stack engine, recorded for :trace.
type Step struct {
	Move Move
	Read string      // the token in hand; "" at the end of the expression
	Span source.Span // of that token
	// Node is the operand pushed or, for Apply and Close, the result.
	Node Expr
	// Operands is how many operands Apply or Close takes.
	Operands int
	// Operator is what is pushed on the operator stack or taken from it.
	Operator string
}

// A Move is what the two-stack engine does in a step.
type Move uint8

// The moves. Close takes a bracket off the stack, and Select applies a field's
// dot or a "^", which never wait there.
const (
	PushOperand Move = iota
	PushOperator
	Apply
	Close
	Select
)
