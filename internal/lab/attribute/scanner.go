package attribute

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A class is a terminal that stands for many spellings.
type class int

const (
	nameClass class = iota
	numberClass
	realClass
	stringClass
	classCount
)

func (c class) noun() string {
	return [...]string{"a name", "a number", "a real number", "a string"}[c]
}

func (c class) valueType() *types.Type {
	return [...]*types.Type{types.String, types.Integer, types.Real, types.String}[c]
}

// A lexicon says how to cut a text into a grammar's terminals.
type lexicon struct {
	classes    [classCount]grammar.Symbol // End for one that is not used
	literals   map[string]grammar.Symbol  // the keywords and signs
	longest    int
	comments   []commentSigns
	ignoreCase bool
}

func (l *lexicon) fold(text string) string {
	if l.ignoreCase {
		return strings.ToLower(text)
	}
	return text
}

// scan stops after the first text that is no token. That becomes an unknown
// symbol, so that the parser does all that comes before it; fault, if it is
// not nil, is then a better error than the parser's.
func (l *lexicon) scan(text *source.Text) (in parsing.Input, fault *diag.Diagnostic) {
	in.Text = text
	for rest := text.Content; ; {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" || len(in.Tokens) > parsing.MaxTokens {
			return in, nil
		}
		length, problem := l.comment(rest)
		symbol := grammar.Unknown
		if length > 0 && problem == "" {
			rest = rest[length:]
			continue
		} else if length == 0 {
			symbol, length, problem = l.token(rest)
		}
		start := len(text.Content) - len(rest)
		token := parsing.Token{Symbol: symbol, Span: source.Span{Start: start, End: start + length}}
		in.Tokens, rest = append(in.Tokens, token), rest[length:]
		if problem != "" {
			return in, diag.Errorf(diag.Lexical, text, token.Span, "%s", problem)
		} else if symbol == grammar.Unknown {
			return in, nil
		}
	}
}

func (l *lexicon) comment(text string) (length int, problem string) {
	for _, signs := range l.comments {
		if rest, opens := strings.CutPrefix(text, signs.opener); opens {
			_, after, closes := strings.Cut(rest, signs.closer)
			if !closes && signs.closer != "\n" {
				return len(signs.opener), "this comment is never closed"
			}
			return len(text) - len(after), ""
		}
	}
	return 0, ""
}

// token takes the longest token that text starts with; a keyword wins over a name as long.
func (l *lexicon) token(text string) (symbol grammar.Symbol, length int, problem string) {
	for length = min(len(text), l.longest); length > 0; length-- {
		if symbol = l.literals[l.fold(text[:length])]; symbol != grammar.End {
			break
		}
	}
	best := classCount
	for c := range classCount {
		if l.classes[c] != grammar.End {
			if n := c.measure(text); n > length {
				symbol, length, best = l.classes[c], n, c
			}
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	switch {
	case length == 0 && nameLength(text) > 0:
		return grammar.Unknown, nameLength(text), ""
	case length == 0 && l.classes[stringClass] != grammar.End && isQuote(text[0]):
		return grammar.Unknown, len(firstLine(text)), "this string is never closed"
	case length == 0:
		return grammar.Unknown, size, "unexpected character " + source.Quote(text[:size])
	case best != classCount:
		if _, ok := l.value(best, text[:length]); !ok {
			return grammar.Unknown, length, "this number is too large"
		}
	}
	return symbol, length, ""
}

func isQuote(b byte) bool { return b == '\'' || b == '"' }

// measure returns the length of the token of class c that text starts with, or 0.
func (c class) measure(text string) int {
	digits := func(from int) int { return len(text) - len(strings.TrimLeft(text[from:], "0123456789")) }
	end := digits(0)
	switch {
	case c == nameClass && end == 0:
		return nameLength(text)
	case c == stringClass && isQuote(text[0]):
		if _, length := grammar.Unquote(text); !strings.Contains(text[:length], "\n") {
			return length
		}
	case c == numberClass:
		return end
	case c == realClass && end > 0:
		for _, leads := range [][]string{{"."}, {"e", "e+", "e-", "E", "E+", "E-"}} {
			for _, lead := range leads {
				if from := end + len(lead); strings.HasPrefix(text[end:], lead) && digits(from) > from {
					end = digits(from)
					break
				}
			}
		}
		return end
	}
	return 0
}

func (l *lexicon) value(c class, text string) (value types.Value, ok bool) {
	var err error
	switch c {
	case nameClass:
		value.Text = l.fold(text)
	case numberClass:
		value.Int, err = strconv.ParseInt(text, 10, 64)
	case realClass:
		value.Real, err = strconv.ParseFloat(text, 64)
	default:
		value.Text, _ = grammar.Unquote(text)
	}
	return value, err == nil
}

// reword makes a rejection speak of "a number" where the grammar has its terminal for one.
func (l *lexicon) reword(g *grammar.Grammar, d *diag.Diagnostic) {
	if d.Code != diag.Unexpected {
		return
	}
	for c, symbol := range l.classes {
		if symbol != grammar.End {
			d.Expect(strings.Replace(d.Expected, source.Quote(g.Name(symbol).Text), class(c).noun(), 1), d.Found)
		}
	}
	if word := d.Source.Slice(d.Span); d.Hint != "" && word != "" && numberClass.measure(word) > 0 {
		d.Hint = `the grammar has no numbers; "%number n" makes its terminal n stand for them`
	}
}
