package grammar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

type tokenKind uint8

const (
	bare tokenKind = iota
	quoted
	output
	empty
	arrow
	bar
	opener
	closer
	suffix // *, + or ? touching what it repeats
	count  // _1^3 after a brace, with the text "1,3"
	class
	pattern // a regular expression between slashes
	endMark
)

type token struct {
	kind  tokenKind
	text  string
	span  source.Span
	class *Expr
}

func (t token) is(text string) bool { return t.kind == bare && t.text == text }

func (t token) isSign() bool { return t.kind == bare && !strings.ContainsFunc(t.text, isNamePart) }

func (t token) startsOperand() bool {
	return t.kind <= empty && !t.is(",") || t.kind == class || t.kind == opener
}

func (t token) endsOperand() bool { return t.kind <= empty && !t.is(",") || t.kind >= closer }

// A dialect is what a scanner knows of the whole file.
type dialect struct {
	Options
	lefts   map[string]bool
	phrases bool // some names have blanks, as ISO EBNF allows
	// Where the last "*/" and "*)" are, past which no comment can open.
	lastSlashStar, lastBracketStar int
}

func newDialect(text *source.Text, options Options) dialect {
	return dialect{options, map[string]bool{}, false, strings.LastIndex(text.Content, "*/"), strings.LastIndex(text.Content, "*)")}
}

// A scanner splits one line into tokens. A comment can make it go on into later lines.
type scanner struct {
	dialect
	text             *source.Text
	at, end          int
	tokens, comments []token
}

func newScanner(line string, options Options) *scanner {
	return &scanner{dialect: dialect{Options: options}, text: &source.Text{Content: line}, end: len(line)}
}

func (s *scanner) rest() string { return s.text.Content[s.at:s.end] }

func (s *scanner) emit(kind tokenKind, text string, length int) {
	s.tokens = append(s.tokens, token{kind: kind, text: text, span: source.Span{Start: s.at, End: s.at + length}})
	s.at += length
}

func (s *scanner) errorAt(offset, length int, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Lexical, s.text, source.Span{Start: s.at + offset, End: s.at + offset + length}, format, args...)
}

func (s *scanner) scan() *diag.Diagnostic {
	if len(s.tokens) == 0 {
		s.at += preambleLength(s.rest())
	}
	for {
		s.at = s.end - len(strings.TrimLeftFunc(s.rest(), unicode.IsSpace))
		if s.at == s.end || len(s.tokens) > maxTokens {
			return nil
		}
		if s.comment() {
			continue
		}
		start := s.at
		if fault := s.next(); fault != nil {
			return fault
		}
		if fault := s.checkCharacters(start); fault != nil {
			return fault
		}
	}
}

func (s *scanner) next() *diag.Diagnostic {
	if s.special() {
		return nil
	}
	rest := s.rest()
	switch first := rest[0]; {
	case arrowLength(rest) > 0:
		s.emit(arrow, rest[:arrowLength(rest)], arrowLength(rest))
	case s.afterLeft() && leadingArrowLength(rest, s.EBNF) > 0:
		s.emit(arrow, rest[:leadingArrowLength(rest, s.EBNF)], leadingArrowLength(rest, s.EBNF))
	case strings.HasPrefix(rest, "|| ") && !s.touches():
		s.emit(bare, "||", 2)
	case barLength(rest) > 0:
		s.emit(bar, "|", barLength(rest))
	case s.EBNF && strings.Contains("([{", rest[:1]):
		s.emit(opener, rest[:1], 1)
	case s.EBNF && strings.Contains(")]}", rest[:1]):
		s.emit(closer, rest[:1], 1)
	case strings.Contains(suffixes, rest[:1]) && s.touches() && (s.lastIs(class) || s.EBNF && s.lastIs(bare, quoted, closer)):
		s.emit(suffix, rest[:1], 1)
	case isQuote(rest):
		return s.quoted(quoted, 0)
	case first == '@' && isQuote(rest[1:]):
		return s.quoted(output, 1)
	case angledLength(rest) > 0:
		s.emit(bare, rest[:angledLength(rest)], angledLength(rest))
	case s.Compact && len(rest) > 1 && first == '@' && rest[1] != ' ' && rest[1] != '\t':
		return s.word("@" + primedLetter(rest[1:]))
	case s.Compact:
		return s.word(compactPiece(rest, s.lefts))
	default:
		return s.word(s.upToBlank())
	}
	return nil
}

const suffixes = "*+?"

// afterLeft reports whether the last token starts a rule: the line's first, or one after a closed rule.
func (s *scanner) afterLeft() bool {
	n := len(s.tokens)
	return n > 0 && s.lastIs(bare) && (n == 1 || n > 3 && isArrow(s.tokens[1]) && ends(s.tokens[1], s.tokens[n-2]) && strings.HasPrefix(s.rest(), s.tokens[1].text))
}

func (s *scanner) touches() bool {
	return len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].span.End == s.at
}

func (s *scanner) lastIs(kinds ...tokenKind) bool {
	return len(s.tokens) > 0 && slices.Contains(kinds, s.tokens[len(s.tokens)-1].kind)
}

// upToBlank returns the word that comes next.
func (s *scanner) upToBlank() string {
	rest, named := s.rest(), false
	for i, r := range rest {
		ends := unicode.IsSpace(r) || barLength(rest[i:]) > 0 || r == '#' || arrowLength(rest[i:]) > 0 || r == '<' && angledLength(rest[i:]) > 0 && rest[0] != '@'
		ends = ends || named && len(s.tokens) == 0 && leadingArrowLength(rest[i:], false) > 0
		ends = ends || r == '[' && rest[0] != '@' && s.classAt(s.at+i) != nil
		if s.EBNF {
			// Signs end a name, as in {"+"term} or "rule=x.", but go on with signs, as in ":=".
			ends = ends || strings.ContainsRune(`()[]{}"`, r) && rest[:i] != "@" || named && strings.ContainsRune(suffixes+"=.;,", r) ||
				(rest[:i] == "," || rest[:i] == ";") && (isNamePart(r) || isQuote(rest[i:]))
		}
		if ends && i > 0 {
			return rest[:i]
		}
		named = named || isLetter(r) && rest[0] != '@'
	}
	return rest
}

// compactPiece returns the symbol that compact text starts with.
func compactPiece(text string, lefts map[string]bool) string {
	const longestName = 32
	letter := primedLetter(text)
	for n := min(len(text), longestName); n > len(letter); n-- {
		if name := text[:n]; lefts[plainPrimes(name)] || name == "id" || name == "lambda" || isEmptyWord(name) || isDirective(name) {
			return name
		}
	}
	return letter
}

func (s *scanner) word(word string) *diag.Diagnostic {
	switch {
	case word == "$":
		s.emit(endMark, word, 1)
	case word == "@":
		return s.errorAt(0, 1, `"@" has no output symbol after it`).WithHint(`write the two together, as in @x; an at sign is '@'`)
	case word[0] == '@':
		s.emit(output, word[1:], len(word))
	case isEmptyWord(word) || s.Compact && word == "lambda" && !s.lefts[word]:
		s.emit(empty, word, len(word))
	default:
		s.emit(bare, plainPrimes(word), len(word))
	}
	return nil
}

// quoted takes a symbol in quotes, inside which the closing quote is written twice.
func (s *scanner) quoted(kind tokenKind, skip int) *diag.Diagnostic {
	text, length := Unquote(s.rest()[skip:])
	switch {
	case length == 0:
		return s.errorAt(skip, len(s.rest())-skip, "this quote is never closed").WithHint(`a quote as a terminal is "'" or '"'`)
	case text == "" && kind == output:
		return s.errorAt(0, skip+length, "an output symbol cannot be empty")
	case text == "":
		kind = empty
	}
	s.emit(kind, text, skip+length)
	return nil
}

func (s *scanner) checkCharacters(start int) *diag.Diagnostic {
	text := s.text.Content[start:s.at]
	for i, r := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); r == utf8.RuneError && size == 1 {
			return s.errorAt(i-len(text), 1, "this is not UTF-8").WithHint("name the file's code page with --encoding")
		} else if !printable(r) && r != utf8.RuneError && (r != '\t' || !s.lastIs(pattern)) {
			return s.errorAt(i-len(text), size, "a symbol cannot hold the character %U", r)
		}
	}
	return nil
}
