package fix

import (
	"fmt"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
)

// This file guesses at a word or sign that was lost.

// A side says what may stand next to a token.
type side func(lexer.Token) bool

func anything(lexer.Token) bool { return true }
func aName(t lexer.Token) bool  { return t.Kind == lexer.Name }

func among(list string) side { return func(t lexer.Token) bool { return spelt(t, list) } }

func endsValue(t lexer.Token) bool {
	return isWord(t) && t.Kind != lexer.Reserved || t.Kind == lexer.String || spelt(t, ") ] ^")
}

func startsValue(t lexer.Token) bool {
	return isWord(t) && t.Kind != lexer.Reserved || t.Kind == lexer.String || spelt(t, "( - + odd")
}

func endsStatement(t lexer.Token) bool { return endsValue(t) || t.Word == lexer.End }

func opensStatement(t lexer.Token) bool {
	return t.Kind == lexer.EndOfInput || spelt(t, "; : begin then do else repeat")
}

func startsStatement(t lexer.Token) bool {
	return aName(t) || spelt(t, "begin if while call ! ? (")
}

// A manner says how a lost token is put back.
type manner uint8

const (
	trailing manner = iota // it goes with the token before
	leading                // with the token after
	between                // with a blank on each side
	tight                  // with none
)

// losses lists what is worth putting back, the likeliest first, and between what.
var losses = [...]struct {
	text          string
	manner        manner
	before, after side
}{
	{";", trailing, endsStatement, anything},
	{"then", trailing, endsValue, anything},
	{"do", trailing, endsValue, anything},
	{":=", between, endsValue, startsValue},
	{",", trailing, endsValue, startsValue},
	{")", trailing, func(t lexer.Token) bool { return endsValue(t) || t.Kind == lexer.LeftParen }, anything},
	{"]", trailing, endsValue, anything},
	{"(", tight, aName, func(t lexer.Token) bool { return startsValue(t) || spelt(t, ") var") }},
	{"[", tight, endsValue, startsValue},
	{":", trailing, endsValue, anything},
	{"of", trailing, endsValue, anything},
	{"to", between, endsValue, startsValue},
	{"..", tight, endsValue, startsValue},
	{".", tight, endsValue, aName},
	{"call", leading, opensStatement, aName},
	{"if", leading, opensStatement, startsValue},
	{"while", leading, opensStatement, startsValue},
	{"for", leading, opensStatement, aName},
	{"case", leading, opensStatement, startsValue},
	{"until", leading, anything, startsValue},
	{"else", leading, endsStatement, startsStatement},
	{"var", leading, opensStatement, aName},
	{"const", leading, opensStatement, aName},
	{"type", leading, opensStatement, aName},
	{"procedure", leading, opensStatement, aName},
	{"function", leading, opensStatement, aName},
	{"constructor", leading, opensStatement, aName},
	{"destructor", leading, opensStatement, aName},
	{"array", leading, among(": = of"), among("[")},
	{"record", trailing, among(": = of"), aName},
	{"class", trailing, among("="), anything},
	{"end", leading, anything, among("; . else end until")},
	{"begin", leading, opensStatement, startsStatement},
	{"repeat", leading, opensStatement, startsStatement},
}

// near returns the indices of the tokens from f's back into the line before, the nearest first.
func (m *mender) near(f finding) (indices []int) {
	const farthest = 24
	at := m.index(f.at.Start)
	for i, lines := at, 0; i >= 0 && lines < 2 && at-i < farthest; i-- {
		if indices = append(indices, i); m.token(i).First {
			lines++
		}
	}
	for i := at + 1; i <= min(m.index(f.at.End)+3, at+farthest, len(m.all)); i++ {
		indices = append(indices, i)
	}
	return indices
}

// insert puts text before token i.
func (m *mender) insert(i int, text string, how manner) diag.Edit {
	before, after := m.token(i-1).Span, m.token(i).Span
	gap := source.Span{Start: before.End, End: max(before.End, after.Start)}
	if strings.Trim(m.text.Slice(gap), " ") != "" && how != leading { // a line's end or a comment stays
		gap = before.After()
	}
	switch word := text[0] >= 'a' && text[0] <= 'z'; {
	case how == leading && text == "(":
		return diag.Insert(after.Start, text)
	case how == leading && i >= len(m.all):
		return diag.Insert(after.Start, " "+text)
	case how == leading && spelt(m.token(i), "; . [ , )"):
		return diag.Respell(m.content, source.Span{Start: after.Start, End: after.Start}, text)
	case how == leading:
		return diag.Respell(m.content, source.Span{Start: after.Start, End: after.Start}, text+" ")
	case how == between:
		return diag.Replace(gap, " "+text+" ")
	case how == tight:
		return diag.Replace(gap, text)
	case word:
		text = " " + text
	}
	return diag.Respell(m.content, before.After(), text)
}

func (m *mender) missing(f finding, i int, text string, how manner) guess {
	g := one(m.insert(i, text, how), "")
	if i != m.index(f.at.Start) || f.Expected != "" && !strings.Contains(f.Expected, source.Quote(text)) || how == leading {
		g.hint = fmt.Sprintf("%q is missing after %s", text, source.Quote(m.token(i-1).Text))
		if how == leading && i < len(m.all) {
			g.hint = fmt.Sprintf("%q is missing before %s", text, source.Quote(m.token(i).Text))
		}
	}
	return g
}

func (m *mender) lost(f finding) (all []guess) {
	for _, i := range m.near(f) {
		if t := m.token(i); !t.First && aName(m.token(i-1)) && aName(t) { // in a declaration, ";" would do as well
			if b := builtin.Find(t.Text); b != nil && b.IsType() || m.token(m.usesOf(t.Text)[0]+1).Kind == lexer.Equal {
				all = append(all, m.missing(f, i, ":", trailing))
			}
			all = append(all, m.missing(f, i, ",", trailing))
		}
		for _, l := range &losses {
			if l.before(m.token(i-1)) && l.after(m.token(i)) && !m.wouldInvent(i, l.text) {
				all = append(all, m.missing(f, i, l.text, l.manner))
			}
		}
	}
	return all
}

// wouldInvent reports whether text before token i would only cover up for a
// lost operator or a lost name, with a program that means something else.
func (m *mender) wouldInvent(i int, text string) bool {
	before, after := m.token(i-1), m.token(i)
	switch text {
	case ";": // "x := a b" is no two statements, though at the prompt it would run
		return !after.First && startsValue(after) && !aName(after) && after.Kind != lexer.Reserved && m.token(i+1).Kind != lexer.Colon ||
			!after.First && isPlainName(after) && isWord(before) && !spelt(m.token(i+1), ":= += -= *= /= + - ( [ . ^ : , =")
	case "var", "const", "type", "procedure", "function":
		return !m.mayDeclare(i)
	case "(", "[": // an entry that is still being typed may leave it open
		return strings.Count(m.content, text) >= strings.Count(m.content, strings.NewReplacer("(", ")", "[", "]").Replace(text))
	case ":": // a width is rarer than a lost operator
		return startsValue(after) && !aName(after) && after.Kind != lexer.LeftParen && !spelt(m.token(i+1), ": ..")
	}
	return false
}

// mayDeclare reports whether a declaration of the name at i would neither replace one nor take an assignment from it.
func (m *mender) mayDeclare(i int) bool {
	name := m.token(i).Text
	if m.session != nil {
		if declared, _ := m.session(name); declared {
			return false
		}
	}
	inProgram := m.token(len(m.all)-1).Kind == lexer.Dot // where a name declared twice is an error
	return m.usesOf(name)[0] == i || inProgram && m.token(i+1).Kind != lexer.Becomes
}

// lostHead looks above f for a line that starts with a new name, and so may have lost the word that declares it.
func (m *mender) lostHead(f finding) (all []guess) {
	at := m.index(f.at.Start)
	for i := min(at, len(m.all)-1); i >= 0 && len(all) < 30; i-- {
		t := m.token(i)
		if !t.First || !isPlainName(t) || !opensStatement(m.token(i-1)) || m.usesOf(t.Text)[0] != i || !m.mayDeclare(i) || builtin.Find(t.Text) != nil {
			continue
		}
		words := map[lexer.Kind]string{
			lexer.Semicolon: "procedure var", lexer.LeftParen: "procedure function", lexer.Colon: "var function", lexer.Equal: "const type",
			lexer.Comma: "var", lexer.LeftBracket: "var", lexer.Becomes: "var",
		}[m.token(i+1).Kind]
		if len(m.usesOf(t.Text)) == 1 && i < at-1 {
			continue
		}
		for word := range strings.FieldsSeq(words) {
			g := m.missing(f, i, word, leading)
			g.at, g.message, g.hint = &t.Span, fmt.Sprintf("missing %q before %s", word, source.Quote(t.Text)), "a declaration starts with its keyword"
			all = append(all, g)
		}
	}
	return all
}

// lostSign looks for a loss that leaves the syntax right, and shows as a type error.
func (m *mender) lostSign(f finding) (all []guess) {
	for i := m.index(f.at.Start); i <= m.index(f.at.End) && len(all) < 20; i++ {
		if endsValue(m.token(i-1)) && spelt(m.token(i), "( - +") && !m.touching(i) && m.touching(i+1) {
			all = append(all, m.missing(f, i, ":=", between), m.missing(f, i, ",", trailing))
		}
	}
	return all
}
