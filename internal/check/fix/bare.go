package fix

import (
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file guesses at what stands bare: text with no quotes, arguments with no brackets, a value as a statement.

// unquoted puts quotes round the words after "write" or "!", if none of them means anything.
func (m *mender) unquoted(f finding) (all []guess) {
	near := m.near(f)
	at := slices.IndexFunc(near, func(i int) bool {
		return spelt(m.token(i), "write writeln print ! :=") && m.token(i).Span.End <= f.at.Start && opensStatement(m.token(i-1)) != spelt(m.token(i), ":=")
	})
	if at < 0 {
		return nil
	}
	first := near[at] + 1
	if m.token(first).Kind == lexer.LeftParen {
		first++
	}
	word := m.token(first)
	if !isPlainName(word) || slices.ContainsFunc(m.usesOf(word.Text), func(i int) bool { return i < first }) {
		return nil
	}
	rest := strings.TrimRight(m.content[word.Span.Start:m.lineAt(word.Span.Start).End], "; \t")
	if m.token(first-1).Kind == lexer.LeftParen {
		rest = rest[:max(0, strings.LastIndexByte(rest, ')'))]
	}
	// What follows the last comma may be a value, as in write(The sum is, s).
	texts := []string{rest}
	if comma := strings.LastIndexByte(rest, ','); comma > 0 {
		texts = []string{rest[:comma], rest}
	}
	for _, text := range texts {
		if text != "" && !strings.Contains(text, ":=") && m.looksLikeProse(first, text) {
			g := one(diag.Replace(source.Span{Start: word.Span.Start, End: word.Span.Start + len(text)}, "'"+strings.ReplaceAll(text, "'", "''")+"'"), "text stands in quotes, as in 'hello'")
			if f.Code != diag.Undeclared {
				g.message = "this text has no quotes"
			} else {
				g.hint = strings.TrimSuffix(g.hint+"; if it is a name, "+f.Hint, "; if it is a name, ")
			}
			all = append(all, g)
		}
	}
	return all
}

// looksLikeProse reports whether text, which starts with token i, is more likely words than an expression.
func (m *mender) looksLikeProse(i int, text string) bool {
	word, next := m.token(i), m.token(i+1)
	if text != word.Text {
		return next.Span.Start < word.Span.Start+len(text) && (isWord(next) && ast.Infix(next) == ast.NoOp || spelt(next, "! ? :") || next.Kind == lexer.Comma && spelt(word, "hello hi"))
	}
	capitalised := len(text) > 1 && text[:1] != strings.ToLower(text[:1]) && text[1:] == strings.ToLower(text[1:])
	return len(m.usesOf(text)) == 1 && (capitalised || spelt(word, "hello hi yes no done") || m.token(i-1).Kind == lexer.Becomes && len(text) > 2)
}

// dialect returns the one of the spellings that the text uses most, or else the first.
func (m *mender) dialect(spellings ...string) string {
	return slices.MaxFunc(spellings, func(a, b string) int { return len(m.usesOf(a)) - len(m.usesOf(b)) })
}

// bareArguments gives a routine's arguments their brackets.
func (m *mender) bareArguments(f finding) (all []guess) {
	at := m.index(f.at.Start)
	if name := m.token(at - 1); isPlainName(name) && startsValue(m.token(at)) && !m.token(at).First {
		for end := at + 1; end < at+20; end++ {
			if next := m.token(end); next.First || spelt(next, "; . ) end else then do") {
				edits := []diag.Edit{m.insert(at, "(", tight), m.insert(end, ")", trailing)}
				all = append(all, guess{edits: edits, message: fmt.Sprintf("the arguments of %s need parentheses", source.Quote(name.Text)), hint: fmt.Sprintf(`write "%s(…)"`, source.Shorten(name.Text, 30))})
				break
			}
		}
	}
	return all
}

// bareValue says what to do with a value that stands as a statement.
func (m *mender) bareValue(f finding) (all []guess) {
	at := m.index(f.at.Start)
	if f.Code != diag.NoStatement {
		return nil
	}
	for i := at + 1; i < m.index(f.at.End) && i < at+20; i++ { // "x -1" is more likely "x := -1" than a difference
		if endsValue(m.token(i-1)) && spelt(m.token(i), "( - +") && !m.touching(i) && m.touching(i+1) {
			all = append(all, m.missing(f, i, ":=", between))
		}
	}
	name := m.token(at).Text
	if m.token(at).Span == f.at && isPlainName(m.token(at)) {
		all = append(all, one(m.insert(at, "call", leading), fmt.Sprintf(`write "call %s" to run it`, source.Shorten(name, 30))))
		if uses := m.usesOf(name); uses[min(1, len(uses)-1)] == at && !m.inFunction(at) {
			word := m.dialect("?", "read")
			all = append(all, one(m.insert(at, word, leading), fmt.Sprintf("to read a value into it, write %q before it", word)))
		}
	}
	if m.inFunction(at) {
		all = append(all, one(m.insert(at, "return", leading), `to give it as the function's value, write "return" before it`))
	}
	word := m.dialect("!", "write")
	return append(all, one(m.insert(at, word, leading), fmt.Sprintf("to print a value, write %q before it", word)))
}

// inFunction reports whether the last header above token i is a function's.
func (m *mender) inFunction(i int) bool {
	for ; i >= 0 && m.token(i).Word != lexer.Procedure; i-- {
		if m.token(i).Word == lexer.Function {
			return true
		}
	}
	return false
}
