package lexer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/text/source"
)

func encodingFault(what string) *Fault {
	return &Fault{Message: "this " + what + " is not valid UTF-8", Hint: "save the file as UTF-8, or name its code page, as in --encoding windows-1250"}
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// nameLength measures the letters and digits that start text. Invalid bytes
// count as letters, so that a name in a legacy code page gets one error.
func nameLength(text string) int {
	for i := 0; i < len(text); {
		b := text[i]
		if b < utf8.RuneSelf {
			if lower := b | 0x20; (lower < 'a' || lower > 'z') && !isDigit(b) && b != '_' {
				return i
			}
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if size > 1 && !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			return i
		}
		i += size
	}
	return len(text)
}

func name(text string) Token {
	if !utf8.ValidString(text) {
		return Token{Kind: Name, Text: text, Fault: encodingFault("name")}
	}
	if first, _ := utf8.DecodeRuneInString(text); unicode.IsDigit(first) {
		return Token{Kind: Bad, Text: text, Fault: foreignDigitFault(first)}
	}
	token := Token{Kind: Name, Text: text}
	token.Word, token.Soft = wordsOf(text)
	if token.Word.reserved() {
		token.Kind = Reserved
	}
	return token
}

// foreignDigitFault is for a word that starts with a digit other than 0 to 9.
func foreignDigitFault(digit rune) *Fault {
	if narrow, ok := narrowed(digit); ok {
		return fullWidthFault(string(digit), string(narrow))
	}
	return &Fault{Message: fmt.Sprintf("%q starts neither a number nor a name", string(digit)), Hint: "a number is written in the digits 0 to 9"}
}

func skipDigits(text string, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

func number(rest string) Token {
	kind, end := Integer, skipDigits(rest, 0)
	if end+1 < len(rest) && rest[end] == '.' && isDigit(rest[end+1]) {
		kind, end = Real, skipDigits(rest, end+1)
	}
	if end+1 < len(rest) && rest[end]|0x20 == 'e' {
		digits := end + 1
		if rest[digits] == '+' || rest[digits] == '-' {
			digits++
		}
		if after := skipDigits(rest, digits); after > digits {
			kind, end = Real, after
		}
	}
	text := rest[:end]
	if tail := rest[end : end+nameLength(rest[end:])]; tail != "" && !isKeyword(tail) {
		text = rest[:end+len(tail)]
		hint, cure := `a name cannot start with a digit, and a product needs its "*"`, rest[:end]+" * "+tail
		if tail[0] == '_' || text[0] == '0' && len(tail) > 1 {
			hint, cure = "a number is written in decimal digits alone", ""
		}
		return Token{Kind: Bad, Text: text, Fault: &Fault{Message: source.Quote(text) + " is neither a number nor a name", Hint: hint, Cure: cure}}
	}
	if kind == Real {
		if _, err := strconv.ParseFloat(text, 64); err != nil {
			return Token{Kind: Bad, Text: text, Fault: &Fault{Message: "this number is too large for a real", Hint: "the largest real is about 1.8e308"}}
		}
	} else if _, err := strconv.ParseInt(text, 10, 64); err != nil {
		return Token{Kind: Bad, Text: text, Fault: &Fault{Message: "this number is too large for an integer", Hint: `the largest is 9223372036854775807; add ".0" to make it a real`}}
	}
	return Token{Kind: kind, Text: text}
}

// StringValue returns the text that a String token stands for.
func (t Token) StringValue() string {
	value, _, _ := unquote(t.Text)
	return value
}

func quoted(rest string) Token {
	_, size, fault := unquote(rest)
	if !utf8.ValidString(rest[:size]) {
		fault = encodingFault("string")
	}
	if fault != nil {
		return Token{Kind: Bad, Text: rest[:size], Fault: fault}
	}
	if whole := withApostrophes(rest, size); whole != "" {
		cure := "'" + strings.ReplaceAll(strings.ReplaceAll(whole[1:len(whole)-1], "''", "'"), "'", "''") + "'"
		return Token{Kind: Bad, Text: whole, Fault: &Fault{Message: "an apostrophe ends this string too soon", Hint: "write it twice, as in 'it''s'", Cure: cure}}
	}
	return Token{Kind: String, Text: rest[:size]}
}

// withApostrophes returns all of 'it's fine', whose first size bytes make a
// string; or "". No name but a keyword can touch a string's end.
func withApostrophes(rest string, size int) string {
	const longest = 400 // so that a line of such strings is not read once for each
	tail := rest[size : size+nameLength(rest[size:])]
	if rest[0] != '\'' || tail == "" || nameLength(rest[size-2:size-1]) == 0 {
		return ""
	}
	if word, soft := wordsOf(tail); word != NoWord || soft != NoWord {
		return ""
	}
	for end := size; end < min(len(rest), size+longest); end++ {
		if rest[end] == '\'' && nameLength(rest[end+1:]) == 0 {
			return rest[:end+1]
		}
	}
	return ""
}

// unquote reads the string that starts text, and says how many bytes it took.
func unquote(text string) (value string, size int, fault *Fault) {
	var out strings.Builder
	quote := text[0]
	for i := 1; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\'' && quote == '\'' && strings.HasPrefix(text[i:], "''"):
			out.WriteByte(b)
			i++
		case b == quote:
			return out.String(), i + 1, fault
		case b == '\\' && quote == '"' && i+1 < len(text):
			r, length := escape(text[i+1:])
			if length == 0 && fault == nil {
				fault = &Fault{Message: fmt.Sprintf(`unknown escape "\%c" in this string`, r), Hint: `the escapes are \n, \t, \", \\ and \u with four hexadecimal digits`}
			}
			out.WriteRune(r)
			i += length
		default:
			out.WriteByte(b)
		}
	}
	words := strings.TrimRight(text, "); \t") // the rest is more likely code
	return "", len(text), &Fault{Cure: strings.TrimRight(words[:1]+strings.TrimRight(words[1:], `'"`), " ") + text[:1] + text[len(words):], Message: "this string is not closed", Hint: fmt.Sprintf("end it with %c on the same line", quote)}
}

// escape reads what follows a backslash. A length of 0 means that it is unknown.
func escape(text string) (r rune, length int) {
	if i := strings.IndexByte(`nt"\`, text[0]); i >= 0 {
		return rune("\n\t\"\\"[i]), 1
	}
	if text[0] == 'u' && len(text) >= 5 {
		if code, err := strconv.ParseUint(text[1:5], 16, 16); err == nil && utf8.ValidRune(rune(code)) {
			return rune(code), 5
		}
	}
	r, _ = utf8.DecodeRuneInString(text)
	return r, 0
}

const curlyQuotes = "‘’“”„‚"

// curlyQuoted takes a whole string in typographic quotes as one wrong token.
func curlyQuoted(rest string, openerSize int) Token {
	size, cure := openerSize, ""
	if i := strings.IndexAny(rest[size:], curlyQuotes+`'"`); i >= 0 {
		_, closerSize := utf8.DecodeRuneInString(rest[size+i:])
		size, cure = size+i+closerSize, "'"+rest[size:size+i]+"'"
	}
	return Token{Kind: Bad, Text: rest[:size], Fault: &Fault{Message: "curly quotes do not make a string", Hint: `write straight quotes: ' or "`, Cure: cure}}
}
