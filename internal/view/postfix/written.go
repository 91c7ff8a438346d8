package postfix

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"pl0i/internal/ast"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

// A word is one symbol of postfix as someone wrote it.
type word struct {
	text string
	at   result.Place
}

// Postfix has symbols that PL/0 lacks, such as "L1:", "[]", "-3" and "$limit1".
var wordPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`'(?:[^']|'')*'|"(?:[^"\\]|\\.)*"|(?:\B-)?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|` +
		`[$.]?[\pL_][\pL\pN_]*(?::(?:\s|$))?|\[\]|[-+*/:<>!=]=|<>|[^\s,;]`)
})

func wordsOf(entries []*ast.Entry) (words []word) {
	for _, entry := range entries {
		for _, match := range wordPattern().FindAllStringIndex(entry.Text(), -1) {
			text := strings.TrimSpace(entry.Text()[match[0]:match[1]])
			start := entry.Span.Start + match[0]
			words = append(words, word{text, result.Place{Source: entry.Source, Span: source.Span{Start: start, End: start + len(text)}}})
		}
	}
	return words
}

// token returns w as PL/0's lexer reads it after an operand.
func (w word) token() (last lexer.Token) {
	for token := range lexer.Tokens("0 " + w.text + " 0") {
		if token.Span.Start == len("0 ") {
			last = token
		}
	}
	return last
}

func (w word) isName() bool {
	return w.token().Kind == lexer.Name || len(w.text) > 1 && w.text[0] == '$'
}

// literal returns the number or string that w is.
func (w word) literal() (item, bool) {
	if n, err := strconv.ParseInt(w.text, 10, 64); err == nil {
		return scalar(types.Integer, types.Value{Int: n}), true
	}
	if x, err := strconv.ParseFloat(w.text, 64); err == nil && !w.isName() && strings.ContainsAny(w.text, ".eE") {
		return scalar(types.Real, types.Value{Real: x}), true
	}
	if token := w.token(); token.Kind == lexer.String && token.Fault == nil {
		return scalar(types.String, types.Value{Text: token.StringValue()}), true
	}
	return item{}, false
}

// unary returns the operator of one operand that w is, or NoOp.
func (w word) unary() ast.Op {
	switch strings.ToLower(w.text) {
	case "uminus", "neg", "~":
		return ast.Negate
	case "not":
		return ast.Not
	case "odd":
		return ast.Odd
	case "toreal":
		return ast.ToReal
	}
	return ast.NoOp
}
