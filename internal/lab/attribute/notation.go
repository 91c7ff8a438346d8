package attribute

import (
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// Is reports whether text is an attribute grammar, by its name or by a declaration in it.
func Is(text *source.Text) bool {
	if filepath.Ext(text.Name) == ".attr" {
		return true
	}
	for line := range strings.Lines(text.Content) {
		if name := declarationName(strings.TrimSpace(line)); name == "%synthesized" || name == "%inherited" || name == "%preamble" {
			return true
		}
	}
	return false
}

// A notation is a file taken apart: a context-free grammar, and what was added to it.
type notation struct {
	text    *source.Text
	grammar *grammar.Grammar
	actions [][]placed // of each rule
	// plain is the text with "_" for each prime that an action puts on a symbol, as in E'.val, and for the "@" of @v.val.
	plain []byte
	settings
	// Doubt notes symbols that seem to run together, if any do.
	Doubt string
}

// A placed action runs when so many symbols of its rule have been parsed.
type placed struct {
	after int
	span  source.Span // with the braces
}

// actionMark stands in for an action while the rules are read.
const actionMark = " @a "

// Underlying returns the context-free grammar of an attribute grammar.
func Underlying(text *source.Text, options grammar.Options) (*grammar.Grammar, error) {
	n, err := readNotation(text, options.Compact)
	if err != nil {
		return nil, err
	}
	return n.grammar, nil
}

func readNotation(text *source.Text, compact bool) (*notation, error) {
	n := &notation{text: text, plain: []byte(text.Content)}
	rules, actions, fault := n.takeApart()
	if fault != nil {
		return nil, fault.Err()
	}
	marked, err := grammar.Read(&source.Text{Name: text.Name, FirstLine: text.FirstLine, Content: rules}, grammar.Options{Wrapped: true, Compact: compact})
	for _, d := range diag.From(err) {
		d.Source = text // the offsets are the same
		if span, isAction := actions[d.Span.Start-1]; isAction {
			d.Span, d.Message, d.Hint = span, "this action belongs to no rule", `shared declarations go in "%preamble { … }"`
		}
	}
	if err != nil {
		return nil, err
	}
	var productions []grammar.Production
	for _, rule := range marked.Rules {
		p := grammar.Production{Left: grammar.Mention{Name: marked.Name(rule.Left), Span: rule.LeftSpan}, Span: rule.Span}
		var own []placed
		for _, item := range rule.Items {
			switch span, isAction := actions[item.Span.Start-1]; {
			case isAction:
				own = append(own, placed{len(p.Right), span})
			default:
				p.Right = append(p.Right, grammar.Mention{Name: marked.Name(item.Symbol), Span: item.Span})
			}
		}
		productions, n.actions = append(productions, p), append(n.actions, own)
	}
	n.grammar = grammar.New(text, productions)
	for _, span := range actions {
		n.takeOutputSigns(span)
	}
	if !compact {
		n.Doubt = n.grammar.RunTogether()
	}
	return n, nil
}

func (n *notation) errorf(kind diag.Kind, span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(kind, n.text, span, format, args...)
}

// takeApart reads the declarations, and returns the text with blanks in their
// place and a mark in that of each action. The actions are listed by their start.
func (n *notation) takeApart() (rules string, actions map[int]source.Span, fault *diag.Diagnostic) {
	content, actions := n.text.Content, map[int]source.Span{}
	out, previous := []byte(content), '\n'
	for at, startsLine := 0, true; at < len(content); {
		r, size := utf8.DecodeRuneInString(content[at:])
		span, mark := source.Span{Start: at, End: at + size}, ""
		switch {
		case r == '#' && !grammar.IsRelation(content[at:]):
			span.End = at + len(firstLine(content[at:]))
		case startsLine && declarationName(content[at:]) != "":
			span, fault = n.declaration(at)
			mark = " "
		case r == '{':
			span, fault = n.braces(at)
			if mark = " "; fault == nil && strings.TrimSpace(n.text.Slice(inside(span))) != "" {
				actions[at], mark = span, actionMark
			}
		case r == '}':
			fault = n.errorf(diag.Syntax, span, `this "}" closes no action`).WithHint("a brace that is a terminal goes in quotes: '}'")
		case !isNamePart(previous) && previous != '\'':
			if _, length := grammar.Unquote(content[at:]); length > 0 && !strings.Contains(content[at:at+length], "\n") {
				span.End = at + length
			}
		}
		if fault == nil && span.End-span.Start < len(mark) {
			fault = n.errorf(diag.Syntax, span, "an action is PL/0 statements").WithHint(braceHint)
		}
		if fault != nil {
			return "", nil, fault
		}
		if mark != "" {
			copy(out[at:], mark+strings.Repeat(" ", span.End-at-len(mark)))
		}
		at, previous, startsLine = span.End, r, r == '\n' || startsLine && unicode.IsSpace(r)
	}
	return string(out), actions, nil
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func isNamePart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

// nameLength measures the letters, digits and underscores that text starts with.
func nameLength(text string) int { return len(text) - len(strings.TrimLeftFunc(text, isNamePart)) }

// declarationName returns the word such as "%name" that text starts with, or "".
func declarationName(text string) string {
	if !strings.HasPrefix(text, "%") || nameLength(text[1:]) == 0 {
		return ""
	}
	return text[:1+nameLength(text[1:])]
}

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

// takeOutputSigns makes a plain name of each output symbol that an action writes with its "@".
func (n *notation) takeOutputSigns(action source.Span) {
	for token := range lexer.Tokens(string(n.plain[action.Start+1 : action.End])) {
		at := action.Start + 1 + token.Span.Start
		if token.Text != "@" {
			continue
		}
		rest := n.text.Content[at+1:]
		name := rest[:nameLength(rest)]
		for _, text := range []string{name, strings.TrimRight(name, "0123456789")} {
			if _, isOutput := n.grammar.Lookup(grammar.Name{Kind: grammar.Output, Text: text}); isOutput && strings.HasPrefix(rest[len(name):], ".") {
				n.plain[at] = '_'
			}
		}
	}
}
