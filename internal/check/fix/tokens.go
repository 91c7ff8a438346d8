package fix

import (
	"sort"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/parser"
)

// tokens is a text as the guesses see it: without comments and metacommands.
type tokens struct {
	content string
	start   int // of the code
	all     []lexer.Token
	names   []string         // each once, in the order of the text
	uses    map[string][]int // where each stands in all, by its lower case
}

func tokensOf(content string, start int) tokens {
	ts := tokens{content: content, start: start, uses: map[string][]int{}}
	var scanner lexer.Lexer
	offset := start
	for line := range strings.SplitSeq(content[start:], "\n") {
		if scanner.InComment() || !parser.IsCommand(line) {
			scanner.Feed(line, offset)
			for t := scanner.Next(); t.Kind != lexer.EndOfLine; t = scanner.Next() {
				ts.add(t)
			}
		}
		offset += len(line) + 1
	}
	return ts
}

func (ts *tokens) add(t lexer.Token) {
	if t.Kind == lexer.Comment && t.Text[0] == '#' && !t.First && endsValue(ts.token(len(ts.all)-1)) {
		// A slip after "a # b" makes a comment of the rest of the line.
		var scanner lexer.Lexer
		scanner.Feed(t.Text[1:], t.Span.Start+1)
		ts.all = append(ts.all, lexer.Token{Kind: lexer.NotEqual, Text: "#", Span: source.Span{Start: t.Span.Start, End: t.Span.Start + 1}})
		for inner := scanner.Next(); inner.Kind != lexer.EndOfLine && inner.Kind != lexer.Comment; inner = scanner.Next() {
			inner.First = false
			ts.add(inner)
		}
	}
	if t.Kind == lexer.Name {
		folded := strings.ToLower(t.Text)
		if ts.uses[folded] == nil && t.Word == lexer.NoWord {
			ts.names = append(ts.names, t.Text)
		}
		ts.uses[folded] = append(ts.uses[folded], len(ts.all))
	}
	if t.Kind != lexer.Comment {
		ts.all = append(ts.all, t)
	}
}

func (ts *tokens) usesOf(name string) []int { return ts.uses[strings.ToLower(name)] }

// token returns the one at index i. Beyond either end it is an empty EndOfInput.
func (ts *tokens) token(i int) lexer.Token {
	switch {
	case i < 0 || len(ts.all) == 0:
		return lexer.Token{Kind: lexer.EndOfInput, Span: source.Span{Start: ts.start, End: ts.start}}
	case i >= len(ts.all):
		return lexer.Token{Kind: lexer.EndOfInput, First: true, Span: ts.all[len(ts.all)-1].Span.After()}
	}
	return ts.all[i]
}

// index returns that of the first token that ends after offset.
func (ts *tokens) index(offset int) int {
	return sort.Search(len(ts.all), func(i int) bool { return ts.all[i].Span.End > offset })
}

// lineAt returns the code's part of the line that holds offset.
func (ts *tokens) lineAt(offset int) source.Span {
	line := source.Span{Start: max(ts.start, strings.LastIndexByte(ts.content[:offset], '\n')+1), End: len(ts.content)}
	if i := strings.IndexByte(ts.content[offset:], '\n'); i >= 0 {
		line.End = offset + i
	}
	return line
}

// touching reports whether no blank parts token i from the one before.
func (ts *tokens) touching(i int) bool { return ts.token(i-1).Span.End == ts.token(i).Span.Start }

// replace puts text in the place of token i, with the blanks that a word needs.
func (ts *tokens) replace(i int, text string) diag.Edit {
	return diag.Respell(ts.content, ts.token(i).Span, text)
}

// remove takes out token i, and the blanks that it would leave doubled.
func (ts *tokens) remove(i int) diag.Edit {
	span, next := ts.token(i).Span, ts.token(i+1)
	switch before := ts.token(i - 1).Span.End; {
	case ts.token(i).First:
		if !next.First && strings.TrimSpace(ts.content[span.End:next.Span.Start]) == "" {
			span.End = next.Span.Start
		}
	case strings.TrimSpace(ts.content[before:span.Start]) != "": // a comment stays
	case next.First || !ts.touching(i+1) || next.Kind == lexer.Semicolon:
		span.Start = before
	case isWord(ts.token(i-1)) && isWord(next) && ts.touching(i):
		return diag.Replace(span, " ")
	}
	return diag.Replace(span, "")
}

func isWord(t lexer.Token) bool {
	return t.Kind == lexer.Name || t.Kind == lexer.Reserved || t.Kind == lexer.Integer || t.Kind == lexer.Real
}

func isPlainName(t lexer.Token) bool { return t.Kind == lexer.Name && t.Word == lexer.NoWord }

// spelt reports whether t is one of the tokens in list, which blanks part.
func spelt(t lexer.Token, list string) bool {
	for text := range strings.FieldsSeq(list) {
		if strings.EqualFold(text, t.Text) {
			return true
		}
	}
	return false
}
