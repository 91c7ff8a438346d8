// Package lexer takes PL/0 text and gives tokens with their spans. It is fed a
// line at a time, so that the parser decides when another line is needed, and
// it never fails: a wrong token carries its fault with it.
package lexer

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
)

// A Lexer scans the lines that it is fed. The zero value is ready for use.
type Lexer struct {
	rest     string // of the current line
	offset   int    // of rest in the whole text
	first    bool
	position position
	closer   string // of the comment that is open, if one is
	opener   Token
}

// Feed gives the lexer its next line, which starts at offset in the whole text.
func (l *Lexer) Feed(line string, offset int) {
	l.rest, l.offset, l.first = line, offset, true
}

// LineDone reports whether all of the current line has been scanned.
func (l *Lexer) LineDone() bool { return l.rest == "" }

// InComment reports whether a comment is open.
func (l *Lexer) InComment() bool { return l.closer != "" }

// OpenComment returns the opener of the comment that is open,
// with the fault that it has if the input ends here.
func (l *Lexer) OpenComment() Token {
	opener := l.opener
	opener.Fault = &Fault{Message: "this comment is never closed", Hint: `end it with "` + l.closer + `"`}
	return opener
}

// Next returns the next token of the current line, or EndOfLine. A comment
// over several lines gives a token for each.
func (l *Lexer) Next() Token {
	l.skip(blankLength(l.rest))
	token := l.scan()
	token.Span, token.First = l.span(len(token.Text)), l.first
	l.skip(len(token.Text))
	if token.Kind != Comment && token.Kind != EndOfLine {
		l.first, l.position = false, l.position.after(token)
	}
	return token
}

func (l *Lexer) span(size int) source.Span { return source.Span{Start: l.offset, End: l.offset + size} }

func (l *Lexer) skip(size int) { l.rest, l.offset = l.rest[size:], l.offset+size }

func (l *Lexer) scan() Token {
	rest := l.rest
	switch {
	case rest == "":
		return Token{Kind: EndOfLine}
	case l.closer != "":
		return l.commentRest(rest, 0)
	case isDigit(rest[0]):
		return number(rest)
	case rest[0] == '\'' || rest[0] == '"':
		return quoted(rest)
	}
	if size := nameLength(rest); size > 0 {
		return name(rest[:size])
	}
	if token, ok := l.comment(rest); ok {
		return token
	}
	if r, size := utf8.DecodeRuneInString(rest); size > 1 && strings.ContainsRune(curlyQuotes, r) {
		return curlyQuoted(rest, size)
	}
	token := sign(rest)
	if (token.Text == "&" || token.Text == "@") && l.position != afterOperand {
		token.Fault.Hint = `a variable has no address to take; pass it to a "var" parameter, or make a block with "new"`
	}
	if token.Text == "." && l.position != beforeStatement && nameLength(rest[1:]) > 0 && !isDigit(rest[1]) {
		token.Kind = FieldDot
	}
	return token
}

// IsBlank reports whether r is white space, or one of the invisible characters
// that copying from slides and joining files leave behind.
func IsBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// blankLength measures the blanks that start text.
func blankLength(text string) int {
	for i, r := range text {
		if ' ' < r && r < utf8.RuneSelf || r != ' ' && !IsBlank(r) {
			return i
		}
	}
	return len(text)
}

// Tokens yields the tokens of a whole text, comments among them.
func Tokens(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		var l Lexer
		offset := 0
		for line := range strings.SplitSeq(text, "\n") {
			l.Feed(line, offset)
			for token := l.Next(); token.Kind != EndOfLine; token = l.Next() {
				if !yield(token) {
					return
				}
			}
			offset += len(line) + 1
		}
	}
}
