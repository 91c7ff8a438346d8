package attribute

import (
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

const braceHint = "a brace that is a terminal goes in quotes: '{'"

func inside(braces source.Span) source.Span {
	return source.Span{Start: braces.Start + 1, End: braces.End - 1}
}

// braces finds the "}" that closes the PL/0 after the "{" at an offset. The
// lexer knows which braces are inside strings and comments.
func (n *notation) braces(at int) (source.Span, *diag.Diagnostic) {
	opener := source.Span{Start: at, End: at + 1}
	fault := n.errorf(diag.Syntax, opener, `this "{" is never closed`).WithHint(`end the action with "}"; ` + braceHint)
	for from := opener.End; from < len(n.text.Content); {
		start := from
		from = len(n.text.Content)
		for token := range lexer.Tokens(n.text.Content[start:]) {
			span := source.Span{Start: start + token.Span.Start, End: start + token.Span.End}
			if dot := n.takePrimes(span); dot > 0 {
				from = dot // the lexer would take a prime for the start of a string
				break
			}
			switch swallows := strings.Contains(token.Text, "}") && len(fault.Notes) == 0; {
			case token.Kind == lexer.Bad && token.Text == "}":
				return opener.To(span), nil
			case swallows && token.Fault != nil:
				return opener, n.errorf(diag.Lexical, span, "%s", token.Fault.Message).WithHint(token.Fault.Hint)
			case swallows && (token.Text[0] == '#' || strings.HasPrefix(token.Text, "//")):
				fault.WithNote(`this comment takes the rest of its line, with the "}"`, n.text, span).WithHint("")
			}
		}
	}
	return opener, fault
}

// takePrimes sees whether the token at span begins a name such as that of E'1.val.
// If so it makes the name plain, and returns the offset of the dot; otherwise 0.
func (n *notation) takePrimes(span source.Span) (dot int) {
	name, rest := n.text.Slice(span), n.text.Content[span.End:]
	afterPrimes := strings.TrimLeft(rest, "'")
	attribute, hasDot := strings.CutPrefix(strings.TrimLeft(afterPrimes, "0123456789"), ".")
	primes := len(rest) - len(afterPrimes)
	if nameLength(name) < len(name) || primes == 0 || !hasDot || nameLength(attribute) == 0 {
		return 0
	}
	copy(n.plain[span.End:], strings.Repeat("_", primes))
	return len(n.text.Content) - len(attribute) - len(".")
}
