package pcode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"pl0i/internal/ast"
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

	opCount
)

var mnemonics = [opCount]string{
	LIT: "LIT", OPR: "OPR", LOD: "LOD", STO: "STO", CAL: "CAL", INT: "INT", JMP: "JMP", JPC: "JPC",
	RET: "RET", REA: "REA", WRI: "WRI", RED: "RED",
	ADR: "ADR", LDI: "LDI", STI: "STI", IDX: "IDX", SEL: "SEL", DUP: "DUP", POP: "POP", NXT: "NXT",
	SET: "SET", RTV: "RTV", LDR: "LDR", LDS: "LDS", FLT: "FLT", FOP: "FOP", SOP: "SOP", CHA: "CHA",
	FUN: "FUN", PUT: "PUT", WLN: "WLN", RLN: "RLN", NOA: "NOA", ERR: "ERR",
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
	Type *types.Type   // of the value that is stored, read or written
	Text string        // of LDS and ERR, or the name of FUN's function
	Form *builtin.Form // of FUN
	Hint string        // of ERR; a listing leaves it out
}

// Type returns the type of the value that in stores, reads or writes.
func (in *Instruction) Type() *types.Type {
	if in.Operand == nil {
		return types.Integer
	}
	return in.Operand.Type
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
		return name + " 0 " + types.StringLiteral(in.Operand.Text)
	case in.Op == FUN:
		return text + " " + in.Operand.Form.Signature(in.Operand.Text)
	case in.Operand != nil:
		return text + " " + describe(in.Operand.Type)
	}
	return text
}
