package pcode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
)

// An Op is an instruction's function. docs/pcode.md describes each.
type Op uint8

// Wirth's eight come first, then those that courses have added, then those that
// the rest of the language needs.
const (
	LIT Op = iota // push A
	OPR           // apply operation A to integers
	LOD           // push cell A of the frame L static links away
	STO           // pop into that cell
	CAL           // call A, which is declared L static links away
	INT           // move the top of the stack by A cells
	JMP           // go to A
	JPC           // pop, and go to A if that was 0

	RET // return
	REA // read a value and push it
	WRI // pop a value, write it and end the line
	RED // read an integer into the cell that STO would store in

	ADR // push the address of the cell that LOD would load
	LDI // replace an address by the A cells that start there
	STI // pop A cells, then the address to store them at
	IDX // check that an index is in L..A, and subtract L
	SEL // pop an offset, and keep from there A of the L cells below it
	DUP // push a copy of the cell A below the top
	POP // drop A cells
	NXT // add A, unless that would overflow
	SET // set to 1 the cell that STO would store in
	RTV // return, and leave the top A cells to the caller
	LDR // push a real
	LDS // push a string
	FLT // turn an integer into a real
	FOP // apply operation A to reals
	SOP // apply operation A to strings
	CHA // pop an index and a string, and push that character
	FUN // call a built-in function
	PUT // write a value that has A more cells above it: a width, then decimals
	WLN // end the line; if A is 1, only a line that has text
	RLN // drop the rest of the input line
	NOA // fail because no arm of a case matches the top
	ERR // fail with a message

	RNG // check that the top is in L..A
	ACT // check that a field is active, in the record A cells before the address that lies L below the top
	TAG // STI for a record's tag, which may clear its variants
	NEW // make a block of A cells; push the pointer or, with an L, put it in the L-th cell from the top
	DEL // pop a pointer and free its block; if L is 1, nil passes
	PTR // turn a pointer into an address, which LDI and STI check
	CHK // check the pointer A below the top; if L is 1, it is an address, whose block the next call holds
	CLV // call slot A of the VMT of the object that is the first argument
	CLS // ask about an object's class
	PST // pop a delay and L cells of arguments, and queue a call of A
	EVT // run the event loop, or empty the queue

	opCount
)

var mnemonics = [opCount]string{
	LIT: "LIT", OPR: "OPR", LOD: "LOD", STO: "STO", CAL: "CAL", INT: "INT", JMP: "JMP", JPC: "JPC",
	RET: "RET", REA: "REA", WRI: "WRI", RED: "RED",
	ADR: "ADR", LDI: "LDI", STI: "STI", IDX: "IDX", SEL: "SEL", DUP: "DUP", POP: "POP", NXT: "NXT",
	SET: "SET", RTV: "RTV", LDR: "LDR", LDS: "LDS", FLT: "FLT", FOP: "FOP", SOP: "SOP", CHA: "CHA",
	FUN: "FUN", PUT: "PUT", WLN: "WLN", RLN: "RLN", NOA: "NOA", ERR: "ERR",
	RNG: "RNG", ACT: "ACT", TAG: "TAG", NEW: "NEW", DEL: "DEL", PTR: "PTR", CHK: "CHK", CLV: "CLV",
	CLS: "CLS", PST: "PST", EVT: "EVT",
}

func (op Op) String() string { return mnemonics[op] }

// opNamed returns the function that an upper-case name stands for in any course's listings.
func opNamed(name string) (op Op, known bool) {
	switch name {
	case "JMC":
		return JPC, true
	case "INC", "ING":
		return INT, true
	case "WRT":
		return WRI, true
	}
	i := slices.Index(mnemonics[:], name)
	return Op(max(i, 0)), i >= 0
}

// The operations of OPR, by number. FOP and SOP use the same numbers.
const (
	Return = iota
	Negate
	Add
	Subtract
	Multiply
	Divide
	_ // the styles disagree on 6 and 7: see Style.Mod and Style.Odd
	_
	Equal
	NotEqual
	Less
	GreaterEqual
	Greater
	LessEqual
	Write
	NewLine
	Read
)

// The operations of CLS.
const (
	Is = iota
	As
	ClassName
)

// The operations of EVT.
const (
	RunEvents = iota
	StopEvents
	EndEntry // run them, and then start time again from 0
)

// A Dispatch says how the event loop makes the call that PST has queued.
type Dispatch uint8

// The ways. From Virtual on, A is a slot and no address.
const (
	Procedure Dispatch = iota
	Method             // its first argument is checked as an object
	Virtual
	Destroy // and then the object is freed
	Free    // the same, and nil passes
)

var dispatchWords = [...]string{"", "method", "virtual", "destroy", "free"}

// A Style is one course's spelling of p-code.
type Style uint8

// The styles.
const (
	KIV Style = iota
	Wirth
)

// StyleNamed returns the style that a user names.
func StyleNamed(name string) (Style, error) {
	for _, style := range [...]Style{KIV, Wirth} {
		if strings.EqualFold(name, style.String()) {
			return style, nil
		}
	}
	return KIV, errors.New("the styles of p-code are kiv and wirth")
}

// StyleOrDefault returns the style that was chosen, or kiv if none was.
func StyleOrDefault(chosen *Style) Style {
	if chosen == nil {
		return KIV
	}
	return *chosen
}

func (s Style) String() string { return [...]string{"kiv", "wirth"}[s] }

// Mod returns the number of the operation "mod".
func (s Style) Mod() int64 { return [...]int64{KIV: 6, Wirth: 7}[s] }

// Odd returns the number of the operation "odd".
func (s Style) Odd() int64 { return [...]int64{KIV: 7, Wirth: 6}[s] }

func (s Style) operation(op ast.Op) int64 {
	return [...]int64{
		ast.Negate: Negate, ast.Add: Add, ast.Subtract: Subtract, ast.Multiply: Multiply, ast.Divide: Divide,
		ast.Mod: s.Mod(), ast.Odd: s.Odd(), ast.Equal: Equal, ast.NotEqual: NotEqual,
		ast.Less: Less, ast.GreaterEqual: GreaterEqual, ast.Greater: Greater, ast.LessEqual: LessEqual,
	}[op]
}

// An Instruction is Wirth's three fields, and a fourth for what is no number.
// A real is the bits of A.
type Instruction struct {
	Op      Op
	L, A    int64
	Operand *Operand
}

// An Operand is an instruction's fourth field.
type Operand struct {
	// Type is that of the value that is stored, read, written or checked; of the
	// record that has Field; of the pointer that NEW gives; or a class.
	Type     *types.Type
	Field    *types.Field  // of ACT and TAG
	Text     string        // of LDS and ERR, or the name of FUN's function
	Form     *builtin.Form // of FUN
	Dispatch Dispatch      // of PST

	// A listing leaves out the rest.
	Hint    string      // of ERR
	Pointer typed.Expr  // that is to blame if the instruction meets nil or a freed block
	Post    *typed.Post // of PST
}

// Type returns the type of the value that in stores, reads or writes.
func (in *Instruction) Type() *types.Type {
	if in.Operand == nil || in.Operand.Type == nil {
		return types.Integer
	}
	return in.Operand.Type
}

// jumps reports whether in's A is the address of an instruction.
func (in *Instruction) jumps() bool {
	return in.Op == JMP || in.Op == JPC || in.Op == CAL || in.Op == PST && in.Operand.Dispatch < Virtual
}

// goesOn reports whether the instruction after in may be the next to run.
func (in *Instruction) goesOn() bool {
	switch in.Op {
	case JMP, RET, RTV, NOA, ERR:
		return false
	}
	return in.Op != OPR || in.A != Return
}

// Format returns in as a listing has it. A type is written as describe says.
func (in *Instruction) Format(style Style, describe func(*types.Type) string) string {
	name := in.Op.String()
	if in.Op == JPC && style == KIV {
		name = "JMC"
	}
	text := fmt.Sprintf("%s %d %d", name, in.L, in.A)
	switch {
	case in.Op == LDR:
		return "LDR 0 " + types.Real.Format(types.Value{Real: math.Float64frombits(uint64(in.A))})
	case in.Op == LDS || in.Op == ERR:
		return name + " 0 " + quoted(in.Operand.Text)
	case in.Op == FUN && in.Operand.Type != nil:
		return text + " " + in.Operand.Text + "(" + describe(in.Operand.Type) + "): string"
	case in.Op == FUN:
		return text + " " + in.Operand.Form.Signature(in.Operand.Text)
	case in.Op == PST:
		return strings.TrimSpace(text + " " + dispatchWords[in.Operand.Dispatch])
	case in.Op == ACT || in.Op == TAG:
		return text + " " + in.Operand.Field.Name + " " + describe(in.Operand.Type)
	case in.Type() != types.Integer:
		return text + " " + describe(in.Operand.Type)
	}
	return text
}

// quoted returns a literal that is safe on a terminal, and reads back as text.
func quoted(text string) string {
	literal := types.StringLiteral(text)
	if escaped := source.Escape(literal); escaped == literal || literal[0] == '"' {
		return escaped
	}
	return `"` + source.Escape(strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text)) + `"` // only these quotes take escapes
}
