// Package answer takes sets or a table that a student worked out by hand, as
// they were typed or saved, and marks them against the lab's own. It says where
// each mistake is, but explains only the first of each kind, so that the rest is
// left to the student.
package answer

import (
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// Marks are the result of marking.
type Marks struct {
	OK      bool      `json:"ok"`
	Right   int       `json:"right"`
	Total   int       `json:"total"`
	Wrong   []Mistake `json:"wrong"`
	Missing []Mistake `json:"missing"`
	Things  string    `json:"-"` // that were counted
}

// A Mistake is an entry that has something wrong in it, or lacks something.
type Mistake struct {
	Entry   string `json:"entry"`
	Message string `json:"message"`
	Reason  string `json:"reason,omitempty"`
}

func (m Mistake) String() string {
	return strings.TrimSpace(m.Entry + " " + m.Message + ". " + m.Reason)
}

func newMarks(things string) *Marks {
	return &Marks{OK: true, Wrong: []Mistake{}, Missing: []Mistake{}, Things: things}
}

// note adds a mistake to a list, with its reason if it is the first.
func (m *Marks) note(list *[]Mistake, entry, message string, reason func() string) {
	mistake := Mistake{Entry: entry, Message: message}
	if len(*list) == 0 {
		mistake.Reason = reason()
	}
	m.OK, *list = false, append(*list, mistake)
}

func (m *Marks) count(right bool) {
	if m.Total++; right {
		m.Right++
	}
}

// maxText bounds an answer, which was written by hand.
const maxText = 256 << 10

func checkSize(text *source.Text) error {
	if len(text.Content) > maxText {
		return faultAt(text, source.Span{}, "the answer is larger than the limit of 256 KiB").Err()
	}
	return nil
}

func faultAt(text *source.Text, span source.Span, format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Syntax, text, span, format, args...)
}

// lookAlikes are what word processors and keyboards put for plain signs.
var lookAlikes = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\ufeff", "", "’", "'", "‘", "'", "′", "'", "“", `"`, "”", `"`,
	"（", "(", "）", ")", "，", ",", "｛", "{", "｝", "}", "＝", "=", "：", ":", "−", "-", "–", "-", "—", "-", "∗", "*",
	"０", "0", "１", "1", "２", "2", "３", "3", "４", "4", "５", "5", "６", "6", "７", "7", "８", "8", "９", "9")

var emphasis = grammar.Lazy("^(?:\\*\\*(.+)\\*\\*|`(.+)`)$")

// plain takes away blanks, and Markdown's bold and code.
func plain(text string) string { return emphasis().ReplaceAllString(strings.TrimSpace(text), "$1$2") }

// A speller finds the symbols of a grammar, however loosely they are spelt.
type speller struct {
	g       *grammar.Grammar
	symbols map[string]grammar.Symbol // by spelling, and in small letters where only one symbol has that
	longest int
}

// empty stands for ε among symbols.
const empty grammar.Symbol = -1

func newSpeller(g *grammar.Grammar) speller {
	s := speller{g: g, symbols: map[string]grammar.Symbol{"$": grammar.End, "#": grammar.Bottom, "⊣": grammar.End}}
	all, folded := slices.Concat(g.Terminals, g.Nonterminals), map[string][]grammar.Symbol{}
	for _, symbol := range all {
		text := lookAlikes.Replace(g.Name(symbol).Text)
		spellings := []string{text}
		if g.IsNonterminal(symbol) && len(text) > 2 && text[0] == '<' {
			spellings = append(spellings, strings.Trim(text, "<>"))
		}
		for _, spelling := range spellings {
			folded[strings.ToLower(spelling)] = append(folded[strings.ToLower(spelling)], symbol)
		}
		s.symbols[text], s.longest = symbol, max(s.longest, len(text))
	}
	for text, symbols := range folded {
		if _, taken := s.symbols[text]; len(symbols) == 1 && !taken {
			s.symbols[text] = symbols[0]
		}
	}
	s.symbols["$"] = grammar.End
	return s
}

// first returns the longest symbol that text starts with, and its length, which is 0 for none.
func (s speller) first(text string) (grammar.Symbol, int) {
	inside, length := grammar.Unquote(text)
	if symbol, ok := s.g.Lookup(grammar.Name{Kind: grammar.Terminal, Text: inside}); ok && length > 0 {
		return symbol, length
	} else if length > 0 && inside == "" {
		return empty, length
	}
	for n := min(len(text), max(s.longest, len("<epsilon>"))); n > 0; n-- {
		word := text[:n]
		if symbol, ok := s.symbols[word]; ok {
			return symbol, n
		} else if grammar.IsEmptyWord(word) || grammar.IsEmptyWord(strings.ToLower(word)) || strings.EqualFold(word, "lambda") {
			return empty, n
		} else if symbol, ok := s.symbols[strings.ToLower(word)]; ok {
			return symbol, n
		}
	}
	return 0, 0
}

// read returns the symbols of text, with blanks between them or without, and whether it has nothing else.
func (s speller) read(text string) (symbols []grammar.Symbol, ok bool) {
	for text = strings.TrimSpace(text); text != ""; {
		symbol, length := s.first(text)
		if length == 0 {
			return nil, false
		}
		if text = strings.TrimLeftFunc(text[length:], unicode.IsSpace); symbol != empty {
			symbols = append(symbols, symbol)
		}
	}
	return symbols, true
}
