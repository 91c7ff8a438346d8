package ast

import (
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// An Entry is what is checked and run as a whole: a few lines of a
// conversation, or a program.
type Entry struct {
	Source *source.Text
	// Span runs from where the entry starts in Source, which is past any
	// metacommand, to the end of its last token.
	Span source.Span
	Block
	Program bool
	// Continues is the keyword of the section that the entry goes on with, and
	// Section that of the section it ends in.
	Continues, Section lexer.Word
	// LacksSemicolon says that the input ended in place of a procedure's ";".
	LacksSemicolon bool
	// Unfinished says that the lines ran out while the entry was still open.
	Unfinished bool
	Errors     diag.List
	Warnings   diag.List
}

// Text returns the entry as it was written.
func (e *Entry) Text() string { return e.Source.Content[e.Span.Start:] }

// Blame returns the error to show for the mistakes in e, or nil: all of a
// program's, but only the first of an entry's, as the rest may follow from it.
func (e *Entry) Blame(mistakes diag.List) error {
	switch {
	case len(mistakes) == 0:
		return nil
	case e.Program:
		return mistakes
	}
	return mistakes[:1]
}

// A Block is declarations and statements in the order written. In a procedure
// or a program the one statement comes last.
type Block struct {
	Items []Node // each a Decl or a Stmt
	// Damaged says that a syntax error may have swallowed a declaration, so
	// an unknown name is no new mistake.
	Damaged bool
}

// A Decl is a declaration.
//
//sumtype:decl
type Decl interface {
	Node
	decl()
}

type (
	// A ConstDecl is Name = Value.
	ConstDecl struct {
		At
		Name  *Name
		Value Expr
	}

	// A TypeDecl is Name = Type.
	TypeDecl struct {
		At
		Name *Name
		Type Type
	}

	// A VarDecl is variables of one type. It also serves for a group of
	// parameters or fields. Type and Initial may be missing.
	VarDecl struct {
		At
		Names   []*Name
		Type    Type
		Initial Expr
		ByRef   bool // a "var" parameter
	}

	// A RoutineDecl is a procedure or a function. One declared "forward" has no Body.
	RoutineDecl struct {
		At
		Header   source.Span
		Name     *Name
		Function bool
		Params   []*VarDecl
		Result   Type
		Body     *Block
		// BadHeader says that a syntax error left the parameters in doubt.
		BadHeader bool
	}
)

func (*ConstDecl) decl()   {}
func (*TypeDecl) decl()    {}
func (*VarDecl) decl()     {}
func (*RoutineDecl) decl() {}

// A Type is a type as written: a Name, one of the following, or a BadExpr.
//
//sumtype:decl
type Type interface {
	Node
	typ()
}

type (
	// An ArrayType is array[Ranges] of Elem.
	ArrayType struct {
		At
		Ranges []Range
		Elem   Type
	}

	// A SizedType is the [Length] of "var a[10]".
	SizedType struct {
		At
		Length Expr
	}

	// A RecordType is record Fields end.
	RecordType struct {
		At
		Fields []*VarDecl
	}
)

func (*Name) typ()       {}
func (*ArrayType) typ()  {}
func (*SizedType) typ()  {}
func (*RecordType) typ() {}
func (*BadExpr) typ()    {}
