package lexer

import (
	"strings"
	"unicode/utf8"
)

var commentBrackets = [...]struct{ opener, closer string }{
	{"{", "}"}, {"(*", "*)"}, {"/*", "*/"},
}

// comment scans a comment if one starts rest, or the part of it on this line.
func (l *Lexer) comment(rest string) (Token, bool) {
	if strings.HasPrefix(rest, "//") || rest[0] == '#' && l.hashStartsComment(rest[1:]) {
		return Token{Kind: Comment, Text: rest}, true
	}
	for _, brackets := range &commentBrackets {
		if rest[0] == brackets.opener[0] && strings.HasPrefix(rest, brackets.opener) {
			l.closer = brackets.closer
			l.opener = Token{Kind: Comment, Text: brackets.opener, Span: l.span(len(brackets.opener))}
			return l.commentRest(rest, len(brackets.opener)), true
		}
	}
	return Token{}, false
}

func (l *Lexer) commentRest(rest string, from int) Token {
	for {
		i := strings.Index(rest[from:], l.closer)
		if i < 0 {
			return Token{Kind: Comment, Text: rest}
		}
		from += i + len(l.closer)
		if l.closer != "}" || !braceIsTrailByte(rest[:from-1], rest[from:]) {
			l.closer = ""
			return Token{Kind: Comment, Text: rest[:from]}
		}
	}
}

// braceIsTrailByte spots a "}" that is half of a GBK, Big5 or Shift JIS
// character: it follows a byte that is no UTF-8, and another "}" would be left over.
func braceIsTrailByte(before, after string) bool {
	if r, size := utf8.DecodeLastRuneInString(before); r != utf8.RuneError || size != 1 {
		return false
	}
	next := strings.IndexAny(after, `{}'"`)
	return next >= 0 && after[next] == '}'
}

// hashStartsComment tells a comment from not-equal. Two plain words in a row
// are never valid code, so they can only be a comment.
func (l *Lexer) hashStartsComment(after string) bool {
	if l.first || l.position != afterOperand {
		return true
	}
	for range 2 {
		after = after[blankLength(after):]
		size := nameLength(after)
		if size == 0 {
			return false
		}
		if isDigit(after[0]) {
			size = len(number(after).Text)
		} else if isKeyword(after[:size]) {
			return false
		}
		after = after[size:]
	}
	return true
}

// A position is what the tokens so far lead one to expect. It serves only to
// judge "#" and ".", since a keyword that is not reserved may be a variable.
type position uint8

const (
	beforeStatement position = iota
	beforeOperand
	afterOperand
)

func (p position) after(t Token) position {
	switch t.Kind {
	case Semicolon, Colon, Dot:
		return beforeStatement
	case Integer, Real, String, Bad, RightParen, RightBracket, Caret:
		return afterOperand
	case Reserved:
		if t.Word == Begin || t.Word == End || t.Word == Then || t.Word == Do {
			return beforeStatement
		}
	case Name:
		switch {
		case t.Word == NoWord, t.Word.infix() && p != afterOperand, t.Word != Not && p == beforeOperand:
			return afterOperand
		case t.Word == Else || t.Word == Repeat || t.Word == Fi:
			return beforeStatement
		}
	}
	return beforeOperand
}
