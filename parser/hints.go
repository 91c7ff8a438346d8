package parser

import (
	"cmp"
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file guesses what a misplaced token was meant to say. Nothing here
// reports or moves on: a wrong guess costs only a wrong hint.

const (
	classHint  = `a class is a type, as in "type TShape = class … end"`
	methodHint = `its body names the class, as in "constructor TShape.Create"`
)

// A habit is words of other languages, with what PL/0 has in their place.
type habit struct{ words, hint string }

var foreignOperators = [...]habit{
	{"is eq", `to compare, write "="`},
	{"in", `there are no sets; compare with each value, joined by "or"`},
	{"xor", `for booleans, write "a # b"`},
	{"rem", `write "mod"`},
	{"shl shr", "to shift, multiply or divide by 2"},
}

var foreignStatements = [...]habit{
	{"exit halt stop", `"return" leaves a procedure, or the program`},
	{"pass nop", `write "skip", or nothing at all`},
	{"goto label", `there is no "goto"; use a loop, "break" or "return"`},
	{"with", `there is no "with"; name the record before each field`},
	{"class", classHint},
	{"constructor destructor", methodHint},
	{"inherited", `it calls the parent's method, and stands only in the body of a method`},
	{"foreach", forHint},
	{"loop", `a loop reads "while x > 0 do …" or "repeat … until x > 0"`},
}

func habitHint(habits []habit, t lexer.Token) string {
	for _, h := range habits {
		if isOneOf(t, h.words) {
			return h.hint
		}
	}
	return ""
}

func foreignOperatorHint(t lexer.Token) string { return habitHint(foreignOperators[:], t) }

// loneNameHint explains a statement that starts with the name just taken and has no ":=".
func (p *parser) loneNameHint() string {
	if p.isKnown(p.last) {
		return ""
	}
	name := p.last
	if callee, found := strings.CutPrefix(strings.ToLower(name.Text), "call"); found && p.roleOf(callee) != unseen {
		return fmt.Sprintf(`"call" needs a blank after it, as in "call %s"`, source.Shorten(callee, 30))
	}
	return habitHint(foreignStatements[:], name)
}

// strayHint explains a token that follows a complete statement or expression.
func (p *parser) strayHint(before ast.Stmt) string {
	t := p.peek()
	_, assignment := before.(*ast.Assign)
	_, writes := before.(*ast.Write)
	switch {
	case t.Kind == lexer.Comma && p.last.Kind == lexer.Integer && p.peekOnLine(1).Kind == lexer.Integer:
		return `a real has a point, as in "1.5"`
	case t.Kind == lexer.Comma && assignment:
		return `statements are separated by ";"`
	case t.Kind == lexer.Comma:
		return `assign to one variable at a time; to print several values, write "! a, b"`
	case t.Kind == lexer.Becomes && assignment:
		return "assignments do not chain; write one for each variable"
	case t.Kind == lexer.Colon && p.inConversation() && p.peekOnLine(1).Kind == lexer.Name:
		return `variables are declared with "var", as in "var x: integer"`
	case t.Kind == lexer.LeftParen && (p.last.Kind == lexer.Integer || p.last.Kind == lexer.RightParen):
		return `a product needs its "*"`
	case t.Kind == lexer.Dot && p.last.Kind == lexer.Integer:
		return `a real has a digit after its point, as in "5.0"; a "." alone ends the program`
	case t.Kind == lexer.Dot && p.last.Kind == lexer.Name && p.onThisLine(1).Kind == lexer.Integer:
		return `a subscript stands in square brackets, as in "a[1]"`
	case t.Kind == lexer.Dot && (p.last.Kind == lexer.Name || p.last.Kind == lexer.RightBracket):
		return `a field's name touches its dot, as in "p.x"; a "." alone ends the program`
	case t.Kind == lexer.Dot:
		return `a "." ends the program, and only a comment may follow it`
	case writes && p.startsOperand(t):
		return cmp.Or(foreignOperatorHint(t), `items to print are separated by ","`)
	}
	return foreignOperatorHint(t)
}

// conditionHint explains a token that follows a condition in place of "then" or "do".
func (p *parser) conditionHint() string {
	switch t := p.peek(); {
	case t.Kind == lexer.SlashBecomes:
		return `for "not equal", write "#" or "<>"`
	case t.Word == lexer.Odd:
		return `"odd" comes before its operand, as in "odd x"`
	case isOneOf(p.last, "even"):
		return `write "not odd x"`
	default:
		return foreignOperatorHint(t)
	}
}

// declarationHint explains a token that follows a declaration in place of ";".
func (p *parser) declarationHint() string {
	switch t := p.peek(); {
	case p.afterBraces():
		return blockHint
	case t.Kind == lexer.LeftBracket && isOneOf(p.last, "string"):
		return `a string has any length; write "string" alone`
	case t.Kind == lexer.LeftBracket:
		return `an array is declared as "var a[10]" or "var m: array[1..2, 1..3] of real"`
	case t.Kind == lexer.LeftParen:
		return `what takes parameters starts with "procedure" or "function"`
	case t.Word == lexer.Of || t.Word == lexer.Array:
		return typesHint
	case typeMeant(t) != "":
		return `a ":" comes before the type, as in "var x: real"`
	case p.last.Kind == lexer.Name && t.Span.Start == p.last.Span.End && ast.Infix(t) != ast.NoOp:
		return `a name has only letters, digits and "_"`
	}
	return ""
}
