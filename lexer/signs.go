package lexer

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// signs lists every spelling of an operator or punctuation mark; a longer one
// comes before any that it starts with.
var signs = [...]struct {
	text string
	kind Kind
}{
	{":=", Becomes}, {";", Semicolon}, {"(", LeftParen}, {")", RightParen}, {",", Comma},
	{"+=", PlusBecomes}, {"-=", MinusBecomes}, {"*=", TimesBecomes}, {"/=", SlashBecomes},
	{"+", Plus}, {"-", Minus}, {"*", Times}, {"/", Slash}, {"%", Percent},
	{"==", Equal}, {"=", Equal}, {"#", NotEqual}, {"<>", NotEqual}, {"!=", NotEqual},
	{"<=", LessEqual}, {"<", Less}, {">=", GreaterEqual}, {">", Greater},
	{"?", Question}, {"!", Bang}, {"[", LeftBracket}, {"]", RightBracket},
	{":", Colon}, {"..", Range}, {".", Dot}, {"^", Caret}, {"↑", Caret},
	// As slides and word processors have them.
	{"−", Minus}, {"–", Minus}, {"×", Times}, {"∗", Times}, {"÷", Slash},
	{"≠", NotEqual}, {"≤", LessEqual}, {"≥", GreaterEqual}, {"≔", Becomes},
}

// foreignSigns lists what other languages write, with what it is taken for
// while the rest of the text is parsed.
var foreignSigns = [...]struct {
	text       string
	kind       Kind
	word       Word
	cure, hint string // one of them will do
}{
	{"&&", Name, And, "and", ""},
	{"&", Name, And, "and", ""},
	{"||", Name, Or, "or", ""},
	{"|", Name, Or, "or", ""},
	{"~=", NotEqual, NoWord, "<>", `write "#" or "<>"`},
	{"~", Name, Not, "not", ""},
	{"**", Times, NoWord, "", "there is no power operator; multiply, or use sqr(x)"},
	{"===", Equal, NoWord, "=", ""},
	{"!==", NotEqual, NoWord, "<>", `write "#" or "<>"`},
	{"=!", NotEqual, NoWord, "<>", `write "#" or "<>"`},
	{"><", NotEqual, NoWord, "<>", `write "#" or "<>"`},
	{"<<", Times, NoWord, "", `to shift, multiply by 2; to print, write "! x"`},
	{">>", Slash, NoWord, "", `to shift, divide by 2; to read, write "? x"`},
	{"%=", Becomes, NoWord, "x := x mod n", ""},
	{"...", Range, NoWord, "..", `a range has two dots, as in "1..10"`},
	{"=<", LessEqual, NoWord, "<=", ""},
	{"=>", GreaterEqual, NoWord, ">=", ""},
	{"}", Bad, NoWord, "", `braces make a comment, and none is open; a block is written "begin … end"`},
	{"—", Minus, NoWord, "-", ""},
	{"。", Dot, NoWord, ".", ""},
	{"、", Comma, NoWord, ",", ""},
	{"…", Range, NoWord, "..", ""},
}

// sign scans the operator or punctuation mark that starts rest.
func sign(rest string) Token {
	kind, text := ownSign(rest)
	if after := rest[len(text):]; text != "" && (after == "" || after[0] == ' ') { // so no longer sign starts here
		return Token{Kind: kind, Text: text}
	}
	for i := range foreignSigns {
		if s := &foreignSigns[i]; s.text[0] == rest[0] && strings.HasPrefix(rest, s.text) {
			return Token{Kind: s.kind, Word: s.word, Text: s.text, Fault: &Fault{Message: fmt.Sprintf("%q means nothing here in PL/0", s.text), Hint: cmp.Or(s.hint, `write "`+s.cure+`"`), Cure: s.cure}}
		}
	}
	if text != "" {
		return Token{Kind: kind, Text: text}
	}
	r, size := utf8.DecodeRuneInString(rest)
	if narrow, ok := narrowed(r); ok {
		return fullWidthSign(rest, narrow, size)
	}
	fault := &Fault{Message: fmt.Sprintf("unexpected character %q", string(r))}
	if r > unicode.MaxASCII {
		fault.Message += fmt.Sprintf(" (%U)", r)
	}
	return Token{Kind: Bad, Text: rest[:size], Fault: fault}
}

func ownSign(rest string) (Kind, string) {
	for i := range signs {
		if s := &signs[i]; s.text[0] == rest[0] && strings.HasPrefix(rest, s.text) {
			return s.kind, s.text
		}
	}
	return Bad, ""
}

// narrowed returns the ASCII twin of a full-width character.
func narrowed(r rune) (rune, bool) { return r - '！' + '!', '！' <= r && r <= '～' }

func fullWidthSign(rest string, narrow rune, size int) Token {
	meant := Token{Kind: Bad, Text: string(narrow)}
	next, nextSize := utf8.DecodeRuneInString(rest[size:])
	if twin, ok := narrowed(next); ok {
		next = twin
	}
	if t := sign(string(narrow) + string(next)); t.Fault == nil {
		meant = t
	}
	if len(meant.Text) == 2 {
		size += nextSize
	}
	return Token{Kind: meant.Kind, Text: rest[:size], Fault: fullWidthFault(rest[:size], meant.Text)}
}

func fullWidthFault(written, meant string) *Fault {
	return &Fault{
		Message: fmt.Sprintf("%q is a full-width character", written),
		Hint:    fmt.Sprintf("write %q, with the keyboard set to half-width", meant),
		Cure:    meant,
	}
}
