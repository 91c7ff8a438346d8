package lint

import (
	"slices"
	"sort"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// A strict pass holds an entry to the PL/0 of Wirth's "Algorithms + Data Structures
// = Programs", with the "?" and "!" of his "Compilerbau":
//
//	block      = [ "const" name "=" number { "," name "=" number } ";" ]
//	             [ "var" name { "," name } ";" ]
//	             { "procedure" name ";" block ";" } statement .
//	statement  = [ name ":=" expression | "call" name | "?" name | "!" expression
//	             | "begin" statement { ";" statement } "end"
//	             | "if" condition "then" statement | "while" condition "do" statement ] .
//	condition  = "odd" expression | expression ("=" | "#" | "<" | "<=" | ">" | ">=") expression .
//	expression = [ "+" | "-" ] term { ("+" | "-") term } .
//	term       = factor { ("*" | "/") factor } .
//	factor     = name | number | "(" expression ")" .
//
// The tree shows the constructs, and the tokens beside them how they were spelt.
type strict struct {
	text       *source.Text
	tokens     []lexer.Token // without comments
	conditions map[ast.Node]bool
	blamed     map[int]bool // offsets that have an error
	found      diag.List
}

// departures returns an error for each thing in entry that Wirth's PL/0 lacks,
// except at the places that have one of errs already.
func departures(entry *ast.Entry, names []check.Resolution, errs diag.List) diag.List {
	s := &strict{text: entry.Source, conditions: map[ast.Node]bool{}, blamed: map[int]bool{}}
	for _, d := range errs {
		s.blamed[d.Span.Start] = true
	}
	s.scan(entry.Span.Start)
	if first := s.from(0); first.Word == lexer.Program && s.from(first.Span.End).Kind == lexer.Name {
		s.refuse(first.Span, "a program header", "leave it out")
	}
	s.block(&entry.Block)
	if len(errs) == 0 { // so no unknown name is a mistake
		s.foreignNames(names)
	}
	return s.found
}

func departure(text *source.Text, span source.Span, what string) *diag.Diagnostic {
	return diag.Errorf(diag.Syntax, text, span, "%s is not in Wirth's PL/0", what).WithCode(diag.Beyond)
}

func (s *strict) refuse(span source.Span, what, hint string) {
	s.add(departure(s.text, span, what).WithHint(hint), diag.Syntax)
}

func (s *strict) refuseToken(t lexer.Token, hint string) {
	s.refuse(t.Span, source.Quote(t.Text), hint)
}

func (s *strict) add(d *diag.Diagnostic, kind diag.Kind) {
	if !s.blamed[d.Span.Start] {
		d.Kind, s.blamed[d.Span.Start], s.found = kind, true, append(s.found, d)
	}
}

// from returns the first token at or after offset, and before the last one that ends by it.
func (s *strict) from(offset int) lexer.Token   { return s.token(s.index(offset)) }
func (s *strict) before(offset int) lexer.Token { return s.token(s.index(offset) - 1) }

func (s *strict) index(offset int) int {
	return sort.Search(len(s.tokens), func(i int) bool { return s.tokens[i].Span.Start >= offset })
}

func (s *strict) token(i int) lexer.Token {
	if i < 0 || i >= len(s.tokens) {
		return lexer.Token{}
	}
	return s.tokens[i]
}

// scan keeps the tokens from start on, and judges those that are foreign wherever they stand.
func (s *strict) scan(start int) {
	closer, spelt := "", map[string]bool{}
	for t := range lexer.Tokens(s.text.Content[start:]) {
		t.Span = source.Span{Start: start + t.Span.Start, End: start + t.Span.End}
		what, hint := "", ""
		switch {
		case t.Kind == lexer.Comment:
			if closer == "" {
				what = "a comment"
			}
			closer = stillOpen(closer, t.Text)
		case t.Fault != nil:
		case t.Kind == lexer.Name && !spelt[t.Text] && strings.ContainsFunc(t.Text, func(r rune) bool { return r == '_' || r > 'z' }):
			what, hint, spelt[t.Text] = "the name "+source.Quote(t.Text), "a name has only the letters a to z and digits", true
		case t.Kind == lexer.Real:
			what, hint = "a real number", "there are only integers"
		case t.Kind == lexer.String:
			what, hint = "a string", "there are only integers"
		default:
			if usual := wirthsSpelling(t); usual != "" {
				s.add(departure(s.text, t.Span, source.Quote(t.Text)).WithHint("write "+source.Quote(usual)).Propose(diag.Replace(t.Span, usual)), diag.Lexical)
			}
		}
		if what != "" {
			s.add(departure(s.text, t.Span, what).WithHint(hint), diag.Lexical)
		}
		if t.Kind != lexer.Comment {
			s.tokens = append(s.tokens, t)
		}
	}
}

// stillOpen returns what a comment needs to end after piece, its part on one
// line. Closer is what it needed before.
func stillOpen(closer, piece string) string {
	for _, brackets := range [...][2]string{{"{", "}"}, {"(*", "*)"}, {"/*", "*/"}} {
		if rest, opens := strings.CutPrefix(piece, brackets[0]); opens && closer == "" {
			closer, piece = brackets[1], rest
		}
	}
	if strings.HasSuffix(piece, closer) {
		return ""
	}
	return closer
}

// wirthsSpelling returns how to write a sign that is spelt another way. His book prints ≠, ≤ and ≥.
func wirthsSpelling(t lexer.Token) string {
	usual := [lexer.Becomes + 1]string{
		lexer.Plus: "+", lexer.Minus: "-", lexer.Times: "*", lexer.Slash: "/", lexer.Becomes: ":=", lexer.Equal: "=",
		lexer.NotEqual: "#", lexer.Less: "<", lexer.LessEqual: "<=", lexer.Greater: ">", lexer.GreaterEqual: ">=",
	}
	if int(t.Kind) >= len(usual) || t.Text == usual[t.Kind] || slices.Contains([]string{"≠", "≤", "≥"}, t.Text) {
		return ""
	}
	return usual[t.Kind]
}

func (s *strict) foreignNames(names []check.Resolution) {
	for _, r := range names {
		name, b := r.Name, r.Builtin
		switch {
		case r.Symbol != nil && !r.Later:
		case b == nil || s.before(name.Span.Start).Word == lexer.Call:
			s.add(departure(s.text, name.Span, "a call to a procedure that is declared later").WithHint("move its declaration up"), diag.Name)
		case !b.IsType(): // a type is refused with its declaration
			s.add(departure(s.text, name.Span, "the built-in "+source.Quote(name.Text)), diag.Name)
		}
	}
}
