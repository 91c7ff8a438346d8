package lexer

import (
	"strings"

	"pl0i/internal/text/source"
)

// A Kind is the class of a token.
type Kind uint8

// The kinds of token. All spellings of an operator share one kind.
const (
	EndOfLine Kind = iota
	EndOfInput
	Bad
	Comment
	Name // also a keyword that is not reserved; see Token.Word
	Reserved
	Integer
	Real
	String

	Plus
	Minus
	Times
	Slash
	Percent
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Becomes
	PlusBecomes
	MinusBecomes
	TimesBecomes
	SlashBecomes
	Question
	Bang

	LeftParen
	RightParen
	LeftBracket
	RightBracket
	Comma
	Semicolon
	Colon
	Dot
	FieldDot // a dot that touches the name after it
	Range
	Caret
)

// String returns the class of the kind as a course would name it.
func (k Kind) String() string {
	switch {
	case k >= LeftParen:
		return "punctuation"
	case k >= Plus:
		return "operator"
	}
	return [...]string{"end of line", "end of input", "error", "comment", "name", "keyword", "integer", "real", "string"}[k]
}

// A Token is one word, number, string, sign or comment.
type Token struct {
	Kind Kind
	// Word is the keyword that the token spells, if any. Whether one that is
	// not reserved acts as a keyword is for the parser to say.
	Word Word
	// Soft is set in place of Word for the words from Class on. They are plain
	// names to every rule, except in the few places where the parser asks.
	Soft Word
	// First says that no token but comments comes before it on its line.
	First bool
	Span  source.Span
	Text  string
	// Fault is set on a token that is wrong. Its Kind is then Bad, or what
	// was plainly meant, so that parsing can go on.
	Fault *Fault
}

// A Fault says what is wrong with a token and how to mend it.
type Fault struct {
	Message, Hint string
	// Cure, if set, is what the token was most likely meant to be.
	Cure string
}

// A Word is a keyword, whatever its letter case.
type Word uint8

// The keywords. Only Wirth's eleven, Const to Odd, are reserved.
const (
	NoWord Word = iota
	Const
	Var
	Procedure
	Call
	Begin
	End
	If
	Then
	While
	Do
	Odd

	Div
	Mod
	And
	Or
	To
	Downto
	Of

	Not
	Program
	Type
	Int
	Function
	Forward
	Array
	Record
	Else
	Fi
	Repeat
	Until
	For
	Case
	Return
	Break
	Continue
	Skip
	Read
	Readln
	Print
	Out
	Write
	Writeln

	Class
	Constructor
	Destructor
	Operator
	Overload
	Virtual
	Abstract
	Override
	Private
	Protected
	Public
	Inherited
	Is
	As
	Post
	After
	wordCount
)

var spellings = [wordCount]string{
	Const: "const", Var: "var", Procedure: "procedure", Call: "call", Begin: "begin", End: "end",
	If: "if", Then: "then", While: "while", Do: "do", Odd: "odd",
	Div: "div", Mod: "mod", And: "and", Or: "or", To: "to", Downto: "downto", Of: "of", Not: "not",
	Program: "program", Type: "type", Int: "int", Function: "function", Forward: "forward",
	Array: "array", Record: "record", Else: "else", Fi: "fi", Repeat: "repeat", Until: "until",
	For: "for", Case: "case", Return: "return", Break: "break", Continue: "continue", Skip: "skip",
	Read: "read", Readln: "readln", Print: "print", Out: "out", Write: "write", Writeln: "writeln",
	Class: "class", Constructor: "constructor", Destructor: "destructor", Operator: "operator",
	Overload: "overload", Virtual: "virtual", Abstract: "abstract", Override: "override",
	Private: "private", Protected: "protected", Public: "public", Inherited: "inherited",
	Is: "is", As: "as", Post: "post", After: "after",
}

func (w Word) String() string { return spellings[w] }

func (w Word) reserved() bool { return Const <= w && w <= Odd }

// infix reports whether w stands between two operands.
func (w Word) infix() bool { return Div <= w && w <= Of }

func (w Word) soft() bool { return w >= Class }

// Words returns every keyword, the reserved ones first.
func Words() []Word {
	words := make([]Word, 0, wordCount)
	for w := Const; w < wordCount; w++ {
		words = append(words, w)
	}
	return words
}

// wordsByInitial spares each name a look at every keyword.
var wordsByInitial = func() (index [26][]Word) {
	for _, w := range Words() {
		initial := spellings[w][0] - 'a'
		index[initial] = append(index[initial], w)
	}
	return index
}()

// wordsOf returns what name spells, as a token's Word and Soft.
func wordsOf(name string) (word, soft Word) {
	initial := int(name[0] | 0x20 - 'a')
	if initial >= len(wordsByInitial) {
		return NoWord, NoWord
	}
	for _, w := range wordsByInitial[initial] {
		if s := spellings[w]; len(s) == len(name) && strings.EqualFold(s, name) {
			if w.soft() {
				return NoWord, w
			}
			return w, NoWord
		}
	}
	return NoWord, NoWord
}

func isKeyword(name string) bool {
	word, _ := wordsOf(name)
	return word != NoWord
}
