package typed

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// An Entry is a checked entry or program.
type Entry struct {
	Source   *source.Text
	Span     source.Span
	Declared []*Symbol // the globals that it declares
	// Body is its initial values and statements, in the order written.
	Body *Block
	// Writeln says that it holds a "writeln", so that "write" is Pascal's.
	Writeln bool
	// Warnings are of what is right but suspect. That of a type which waits for
	// a later entry has the code Undeclared.
	Warnings diag.List
}

// OpenIf returns the "if" that an "else" after the entry would belong to, or nil.
func (e *Entry) OpenIf() (open *If) {
	body := e.Body.Body
	if len(body) == 0 {
		return nil
	}
	for s, _ := body[len(body)-1].(*If); s != nil; {
		last := s.Else
		if last == nil {
			open, last = s, s.Then
		}
		s, _ = last.(*If)
	}
	return open
}

// A Stmt is a checked statement.
//
//sumtype:decl
type Stmt interface {
	Node
	stmt()
}

// A Simple statement holds no other, and goes on to the next.
//
//sumtype:decl
type Simple interface {
	Stmt
	simple()
}

type (
	// A Block is statements in a row. The empty statement is an empty one.
	Block struct {
		ast.At
		Body []Stmt
	}

	// An Assign finds the place Target, evaluates Value and stores it. With an
	// Op it reads the place before it evaluates Value, and stores old Op Value.
	// A store into any part of a function's Result counts as giving a result,
	// as does passing it by "var". A Target that is a tag may clear its variants:
	// see types.Field. There is no Op for a range or a declared operator: there
	// Value does the whole sum, and may share the node Target.
	Assign struct {
		ast.At
		Target Expr
		Op     ast.Op
		Value  Expr
	}

	// A CallStmt makes a call and drops any result.
	CallStmt struct {
		ast.At
		Call *Call
	}

	// An If has no Else unless one was written.
	If struct {
		ast.At
		Cond       Expr
		Then, Else Stmt
	}

	// A While tests before each round.
	While struct {
		ast.At
		Cond Expr
		Body Stmt
	}

	// A Repeat tests after each round.
	Repeat struct {
		ast.At
		Body *Block
		Cond Expr
	}

	// A For evaluates From and To, then sets Var. After each round it steps
	// Var, unless that would overflow, and goes on if Var was short of To.
	// A value outside Range, if there is one, is never stored: the loop fails if
	// it would have had a round with that value, and otherwise just ends.
	For struct {
		ast.At
		Var      *Var
		From, To Expr
		Down     bool
		Range    *types.Type // Var's declared type, unless that is integer
		Body     Stmt
	}

	// A Case with no Else fails if no arm matches.
	Case struct {
		ast.At
		Subject Expr
		Arms    []Arm
		Else    Stmt
	}

	// A Return leaves a routine, or ends the entry. In a function, one with no
	// Value acts as reaching the end.
	Return struct {
		ast.At
		Value Expr
	}

	// A Break leaves the innermost loop.
	Break struct{ ast.At }

	// A Continue ends the innermost loop's round.
	Continue struct{ ast.At }

	// A Read fills scalar places and, for "readln", drops the rest of the line.
	// A value must lie in its place's Declared type, and a tag is set as by Assign.
	Read struct {
		ast.At
		Targets  []Expr
		DropLine bool
	}

	// A Write prints each item as soon as it is evaluated. Soft is set for
	// "write", which ends the line only where no "writeln" is used.
	Write struct {
		ast.At
		Items []Item
		Soft  bool
	}

	// A Show prints the value of an expression entry on a line of its own,
	// as types.Datum.Followed gives it.
	Show struct {
		ast.At
		Value Expr
	}

	// A Dispose frees the block that Pointer, which is no object, points to.
	Dispose struct {
		ast.At
		Pointer Expr
	}

	// A Post evaluates the arguments of Call and then Delay, which may be missing,
	// and queues the call. That is of a global procedure or a method, with no
	// Reference parameter. Its object is checked both now and at the call.
	Post struct {
		ast.At
		Call  *Call
		Delay Expr
	}

	// A RunEvents runs the event loop, as the end of an entry does.
	RunEvents struct{ ast.At }

	// A StopEvents empties the queue.
	StopEvents struct{ ast.At }
)

// An Arm is one alternative of a Case.
type Arm struct {
	Labels []Label
	Body   Stmt
}

// A Label matches the values from Low to High.
type Label struct{ Low, High types.Value }

// An Item is a value to write. Width and Decimals may be missing.
type Item struct{ Value, Width, Decimals Expr }

func (*Block) stmt()    {}
func (*Assign) stmt()   {}
func (*CallStmt) stmt() {}
func (*If) stmt()       {}
func (*While) stmt()    {}
func (*Repeat) stmt()   {}
func (*For) stmt()      {}
func (*Case) stmt()     {}
func (*Return) stmt()   {}
func (*Break) stmt()    {}
func (*Continue) stmt() {}
func (*Read) stmt()     {}
func (*Write) stmt()    {}
func (*Show) stmt()     {}

func (*Assign) simple()   {}
func (*CallStmt) simple() {}
func (*Read) simple()     {}
func (*Write) simple()    {}

func (*Dispose) stmt()    {}
func (*Post) stmt()       {}
func (*RunEvents) stmt()  {}
func (*StopEvents) stmt() {}

func (*Dispose) simple()    {}
func (*Post) simple()       {}
func (*RunEvents) simple()  {}
func (*StopEvents) simple() {}
