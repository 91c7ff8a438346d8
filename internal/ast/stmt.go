package ast

import "pl0i/lexer"

// A Stmt is a statement.
//
//sumtype:decl
type Stmt interface {
	Node
	stmt()
}

type (
	// An Empty is the empty statement, or "skip".
	Empty struct{ At }

	// An Assign is Target := Value. Op is set for "+=" and its kin; "++" and
	// "--" have no Value.
	Assign struct {
		At
		Target Expr
		Op     Op
		Value  Expr
	}

	// A CallStmt calls a procedure, with or without the word "call".
	CallStmt struct {
		At
		Call *Call
		// Bare says that it has neither "call" nor brackets, which is right
		// only for a method: "o.m", or "m" in a method's body.
		Bare bool
	}

	// A Post queues Call as an event, with a Delay or none.
	Post struct {
		At
		Call  *Call
		Delay Expr
	}

	// A Compound is begin … end.
	Compound struct {
		At
		Body []Stmt
	}

	// An If has no Else unless one was written.
	If struct {
		At
		Cond       Expr
		Then, Else Stmt
	}

	// A While tests before each round.
	While struct {
		At
		Cond Expr
		Body Stmt
	}

	// A Repeat tests after each round.
	Repeat struct {
		At
		Body []Stmt
		Cond Expr
	}

	// A For counts up or Down.
	For struct {
		At
		Var      Expr
		From, To Expr
		Down     bool
		Body     Stmt
	}

	// A Case has no Else unless one was written.
	Case struct {
		At
		Subject Expr
		Arms    []Arm
		Else    *Compound
	}

	// A Return has a Value or none.
	Return struct {
		At
		Value Expr
	}

	// A Jump is "break" or "continue".
	Jump struct {
		At
		Word lexer.Word
	}

	// A Read is "?" (no Word), "read" or "readln".
	Read struct {
		At
		Word    lexer.Word
		Targets []Expr
	}

	// A Write is "!" (no Word), "print", "out", "write" or "writeln".
	Write struct {
		At
		Word  lexer.Word
		Items []Item
	}

	// A Show is an expression on its own in a conversation.
	Show struct {
		At
		Value Expr
	}

	// A BadStmt stands for a statement that is wrong or not finished.
	BadStmt struct {
		At
		Parts []Expr
	}
)

// An Arm is one alternative of a Case.
type Arm struct {
	Labels []Range
	Body   Stmt
}

// A Range is Low..High. A single case label has no High.
type Range struct{ Low, High Expr }

// An Item is a value to write, with the width and decimals that were given.
type Item struct{ Value, Width, Decimals Expr }

func (*Empty) stmt()     {}
func (*Assign) stmt()    {}
func (*CallStmt) stmt()  {}
func (*Inherited) stmt() {}
func (*Post) stmt()      {}
func (*Compound) stmt()  {}
func (*If) stmt()        {}
func (*While) stmt()     {}
func (*Repeat) stmt()    {}
func (*For) stmt()       {}
func (*Case) stmt()      {}
func (*Return) stmt()    {}
func (*Jump) stmt()      {}
func (*Read) stmt()      {}
func (*Write) stmt()     {}
func (*Show) stmt()      {}
func (*BadStmt) stmt()   {}
