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
	// Steps are all the moves of the two-stack engine, if the parser was asked to record them.
	Steps    []Step
	Errors   diag.List
	Warnings diag.List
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
	// A ConstDecl is Name = Value, or Name: Type = Value.
	ConstDecl struct {
		At
		Name  *Name
		Type  Type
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

	// A RoutineDecl is a procedure, function, method or operator. It has no
	// Body if it is declared "forward", or is a header inside a class.
	RoutineDecl struct {
		At
		Header source.Span
		// Word is Procedure, Function, Constructor, Destructor or Operator.
		Word  lexer.Word
		Class *Name // the T of a method's body, T.Name
		// Name is, for an operator, such as "operator <>", however it was spelt.
		Name     *Name
		Function bool // so is an operator, and a "procedure" that returns a value
		// Op is what an operator defines: Negate or Identity for a sign with
		// one parameter, and Convert for ":=".
		Op         Op
		Params     []*VarDecl
		ResultName *Name // of an operator, if it was given
		Result     Type
		// The marks after the header. An operator is always Overload.
		Overload, Virtual, Abstract, Override bool
		Body                                  *Block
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
	// An ArrayType is array[Ranges] of Elem. A range with no High is the name
	// of an index type, or else a length, which counts from 0.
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

	// A RecordType is record Fields end, or the "( Fields )" of a Variant. If
	// it ends in "case Tag of Variants", Tag has one name and a type.
	RecordType struct {
		At
		Fields   []*VarDecl
		Tag      *VarDecl
		Variants []Variant
	}

	// An EnumType is (Names). It stands only as the whole Type of a TypeDecl.
	EnumType struct {
		At
		Names []*Name
	}

	// A RangeType is Low..High.
	RangeType struct {
		At
		Range
	}

	// A PointerType is ^Target.
	PointerType struct {
		At
		Target *Name
	}

	// A ClassType is class(Parent) Members end, or just "class" if Forward.
	// It stands only as the whole Type of a TypeDecl.
	ClassType struct {
		At
		Forward bool
		Parent  *Name  // or nil
		Members []Decl // each a VarDecl, or a RoutineDecl with no Body
		// Damaged says that a syntax error may have swallowed a member.
		Damaged bool
	}
)

// A Variant is one alternative of a record: Labels: (Parts).
type Variant struct {
	Labels []Range
	Parts  *RecordType
}

func (*Name) typ()        {}
func (*ArrayType) typ()   {}
func (*SizedType) typ()   {}
func (*RecordType) typ()  {}
func (*EnumType) typ()    {}
func (*RangeType) typ()   {}
func (*PointerType) typ() {}
func (*ClassType) typ()   {}
func (*BadExpr) typ()     {}
