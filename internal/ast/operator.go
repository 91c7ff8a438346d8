package ast

import "pl0i/lexer"

// An Op is an operator, whichever way it was spelt.
type Op uint8

// The operators. Those up to Or stand between two operands, and so do Is and
// As. ToReal is never written: the checker inserts it. Convert is the sign of
// "operator :=".
const (
	NoOp Op = iota
	Add
	Subtract
	Multiply
	Divide
	Div
	Mod
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	And
	Or
	Negate
	Identity
	Not
	Odd
	ToReal
	Is
	As
	Convert
)

// operators has a row for each. Their priorities are in the parser's twostack.go.
var operators = [...]struct {
	sign               lexer.Kind
	word               lexer.Word
	spelling, mnemonic string
	divides            bool // so it can fail where nothing overflows
}{
	Add:          {sign: lexer.Plus, spelling: "+", mnemonic: "PLUS"},
	Subtract:     {sign: lexer.Minus, spelling: "-", mnemonic: "MINUS"},
	Multiply:     {sign: lexer.Times, spelling: "*", mnemonic: "TIMES"},
	Divide:       {sign: lexer.Slash, spelling: "/", mnemonic: "DIV", divides: true},
	Div:          {word: lexer.Div, spelling: "div", mnemonic: "DIV", divides: true},
	Mod:          {sign: lexer.Percent, word: lexer.Mod, spelling: "mod", mnemonic: "MOD", divides: true},
	Equal:        {sign: lexer.Equal, spelling: "=", mnemonic: "EQ"},
	NotEqual:     {sign: lexer.NotEqual, spelling: "<>", mnemonic: "NE"},
	Less:         {sign: lexer.Less, spelling: "<", mnemonic: "LT"},
	LessEqual:    {sign: lexer.LessEqual, spelling: "<=", mnemonic: "LE"},
	Greater:      {sign: lexer.Greater, spelling: ">", mnemonic: "GT"},
	GreaterEqual: {sign: lexer.GreaterEqual, spelling: ">=", mnemonic: "GE"},
	And:          {word: lexer.And, spelling: "and", mnemonic: "AND"},
	Or:           {word: lexer.Or, spelling: "or", mnemonic: "OR"},
	Negate:       {spelling: "-", mnemonic: "NEG"},
	Identity:     {spelling: "+"},
	Not:          {spelling: "not", mnemonic: "NOT"},
	Odd:          {spelling: "odd", mnemonic: "ODD"},
	ToReal:       {spelling: "toreal", mnemonic: "TOREAL"},
	Is:           {spelling: "is", mnemonic: "IS"},
	As:           {spelling: "as", mnemonic: "AS"},
	Convert:      {spelling: ":="},
}

// bySign and byWord index the table, as the parser asks about every token.
var bySign, byWord = func() (signs, words [256]Op) {
	for op, row := range operators {
		signs[row.sign], words[row.word] = Op(op), Op(op)
	}
	signs[0], words[0] = NoOp, NoOp
	return signs, words
}()

// Infix returns the operator that t is after an operand, or NoOp.
func Infix(t lexer.Token) Op { return max(bySign[t.Kind], byWord[t.Word]) }

func (op Op) String() string { return operators[op].spelling }

// Mnemonic returns the instruction that a stack machine has for op.
func (op Op) Mnemonic() string { return operators[op].mnemonic }

// CanFail reports whether op has an error other than overflow.
func (op Op) CanFail() bool { return operators[op].divides }

// Compares reports whether op is one of the six comparisons.
func (op Op) Compares() bool { return Equal <= op && op <= GreaterEqual }
