package parser

import (
	"fmt"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file words the mistake of a name or an expression that stands as a statement.

// notAStatement reports an expression that stands where a statement must. One
// that is hard upon a mistake is taken for the rest of that mistake.
func (p *parser) notAStatement(x ast.Expr, uponMistake bool) {
	if p.recoverAssignment(x) {
		return
	}
	p.quiet = p.quiet || uponMistake
	t := p.peek()
	name, isName := x.(*ast.Name)
	switch {
	case isName && isOneOf(p.last, closersElsewhere) && !p.isKnown(p.last):
		p.needlessCloser(p.last.Span)
	case isName && p.loneNameHint() != "":
		p.errorAt(name.Span, source.Quote(name.Text)+" is not a keyword", p.loneNameHint())
	case isEnd(t):
		p.expected(`":="`)
	case t.Kind == lexer.Colon:
		p.expected(`":="`).WithHint(`":=" is one sign, with no blank inside`)
	case isName && (t.Kind == lexer.Semicolon || t.Kind == lexer.Dot || closingWords.has(t.Word) || t.First):
		p.loneName(name)
	case isName && p.roleOf(name.Text) >= aRoutine && p.startsOperand(t):
		p.bareArguments()
	case isName:
		d := p.expected(`":=" after ` + source.Quote(name.Text))
		if t.Kind == lexer.Comma {
			d.Hint = "assign to one variable at a time"
		}
	default:
		p.errorAt(x.Where(), "an expression is not a statement", `to print a value, write "!" before it`).WithCode(diag.NoStatement)
	}
}

// loneName reports a name that stands as a whole statement.
func (p *parser) loneName(name *ast.Name) {
	d, short := p.errorAt(name.Span, source.Quote(name.Text)+" alone is not a statement", "").WithCode(diag.NoStatement), source.Shorten(name.Text, 30)
	_, hasParameters := p.lookUp(p.last)
	switch role := p.roleOf(name.Text); {
	case role == aRoutineWithParameters || hasParameters:
		d.Hint = fmt.Sprintf(`it needs its arguments, as in "%s(…)"`, short)
	case role == aRoutine:
		d.WithHint(fmt.Sprintf(`write "call %s" to run it`, short)).Propose(diag.Insert(name.Span.Start, "call "))
	case role == aValue:
		d.Hint = fmt.Sprintf(`write "! %s" to print it, "? %[1]s" to read it, or "%[1]s := …" to change it`, short)
	case p.isKnown(p.last):
		d.Hint = `a procedure is run with "call", and a value is printed with "!"`
	default:
		d.Hint = "it is no keyword, and nothing above declares it"
	}
}

// bareArguments reports the argument in hand, which follows a routine's name with no "(".
func (p *parser) bareArguments() {
	p.errorAt(p.peek().Span, fmt.Sprintf("the arguments of %s need parentheses", source.Quote(p.last.Text)),
		fmt.Sprintf(`write "%s(…)"`, source.Shorten(p.last.Text, 30)))
}
