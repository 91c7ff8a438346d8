package grammar

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A toolKind is the sort of a token in the file of a parser generator.
type toolKind uint8

const (
	toolEnd toolKind = iota
	toolName
	toolLiteral
	toolCode     // in braces
	toolTag      // in angle brackets
	toolArgument // in square brackets
	toolSign     // also a number, or a word after "%"
)

type toolToken struct {
	kind toolKind
	text string
	span source.Span
}

func (t toolToken) is(text string) bool {
	return t.text == text && (t.kind == toolSign || t.kind == toolName)
}

// A toolScanner cuts up a yacc or an ANTLR file, which have comments, literals
// and code as C has them. After a fault it gives only the end.
type toolScanner struct {
	text  *source.Text
	at    int
	token toolToken // the next
	fault *diag.Diagnostic

	nameSigns string // that a name may hold besides letters, digits and "_"
	flatSets  bool   // "[" starts a set of characters, which does not nest
}

func (s *toolScanner) fail(span source.Span, format string, args ...any) {
	if s.fault == nil {
		s.fault = syntaxError(s.text, span, format, args...)
	}
	s.at, s.token = len(s.text.Content), toolToken{span: span}
}

func (s *toolScanner) unexpected(expected string) {
	found := source.Quote(s.text.Slice(s.token.span))
	if s.token.kind == toolEnd {
		found = "the end of the file"
	}
	s.fail(s.token.span, "expected %s, found %s", expected, found)
}

func (s *toolScanner) take(sign string) bool {
	found := s.token.is(sign)
	if found {
		s.next()
	}
	return found
}

// next returns the token that was next, and moves on.
func (s *toolScanner) next() toolToken {
	taken := s.token
	s.skipBlanks()
	rest := s.text.Content[s.at:]
	kind, length := s.measure(rest)
	span := source.Span{Start: s.at, End: s.at + max(length, 0)}
	if length < 0 {
		s.fail(source.Span{Start: s.at, End: s.at + 1}, "this %q is never closed", rest[:1])
		return taken
	}
	s.token, s.at = toolToken{kind, rest[:length], span}, span.End
	if kind == toolLiteral {
		s.token.text = source.Escape(strings.NewReplacer(`\\`, `\`, `\'`, "'", `\"`, `"`).Replace(rest[1 : length-1]))
	}
	return taken
}

func (s *toolScanner) skipBlanks() {
	for length := 1; length > 0; s.at += max(length, 0) {
		rest := strings.TrimLeftFunc(s.text.Content[s.at:], unicode.IsSpace)
		s.at = len(s.text.Content) - len(rest)
		if length = commentLength(rest); length < 0 {
			s.fail(source.Span{Start: s.at, End: s.at + len("/*")}, "this comment is never closed")
		}
	}
}

// measure gives the length -1 for what is never closed.
func (s *toolScanner) measure(rest string) (toolKind, int) {
	first, size := utf8.DecodeRuneInString(rest)
	word := func(from int) int {
		return len(rest) - len(strings.TrimLeftFunc(rest[from:], func(r rune) bool { return isNamePart(r) || strings.ContainsRune(s.nameSigns, r) }))
	}
	switch {
	case rest == "":
		return toolEnd, 0
	case isLetter(first):
		return toolName, word(0)
	case first == '\'' || first == '"':
		return toolLiteral, literalLength(rest)
	case first == '{':
		return toolCode, codeLength(rest)
	case strings.HasPrefix(rest, "%{"):
		return toolCode, through(rest, "%{", "%}")
	case first == '<':
		return toolTag, nestedLength(rest, '<', '>')
	case first == '[' && s.flatSets:
		return toolArgument, nestedLength(rest, 0, ']')
	case first == '[':
		return toolArgument, nestedLength(rest, '[', ']')
	case strings.HasPrefix(rest, "%%") || strings.HasPrefix(rest, "+=") || strings.HasPrefix(rest, "::") || strings.HasPrefix(rest, "%?"):
		return toolSign, 2
	case first == '%' || unicode.IsDigit(first):
		return toolSign, word(size)
	}
	return toolSign, size
}

// through measures text from its opener to the end of the next closer, or gives -1.
func through(text, opener, closer string) int {
	if i := strings.Index(text[len(opener):], closer); i >= 0 {
		return len(opener) + i + len(closer)
	}
	return -1
}

func commentLength(text string) int {
	switch {
	case strings.HasPrefix(text, "/*"):
		return through(text, "/*", "*/")
	case strings.HasPrefix(text, "//"):
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	return 0
}

func literalLength(text string) int {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case text[0]:
			return i + 1
		case '\\':
			i++
		}
	}
	return -1
}

func nestedLength(text string, opener, closer byte) int {
	for i, depth := 1, 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case opener:
			depth++
		case closer:
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

// codeLength passes over the braces in comments and literals. A lone quote is left alone, since the code may not be C.
func codeLength(text string) int {
	for i, depth := 0, 0; i < len(text); i++ {
		switch text[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		case '\'', '"':
			i += max(literalLength(text[i:])-1, 0)
		case '/':
			length := commentLength(text[i:])
			if length < 0 {
				return -1
			}
			i += max(length-1, 0)
		}
	}
	return -1
}

// resolve makes a terminal of each name that has no rule, under the text that rename gives it.
func resolve(definitions []Definition, rename func(leaf *Expr) string) {
	lefts := map[string]bool{}
	for _, d := range definitions {
		lefts[d.Left.Text] = true
	}
	for _, d := range definitions {
		d.Right.Has(func(e *Expr) bool {
			if e.Op == Leaf && (e.Kind == Terminal || !lefts[e.Text]) {
				e.Name = Name{Terminal, rename(e)}
			}
			return false
		})
	}
}

func (t toolToken) leaf() *Expr {
	if t.kind == toolName {
		return NewLeaf(Nonterminal, t.text, t.span)
	} else if t.text == "" {
		return NewExpr(Sequence, t.span)
	}
	return NewLeaf(Terminal, t.text, t.span)
}

// extend adds a part to a sequence.
func (e *Expr) extend(part *Expr) {
	if len(e.Parts) == 0 {
		e.Span = part.Span
	}
	e.Parts, e.Span = append(e.Parts, part), e.Span.To(part.Span)
}
