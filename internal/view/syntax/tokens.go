package syntax

import (
	"fmt"
	"sort"
	"unicode/utf8"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// A Text is an entry's tokens, without its comments.
type Text struct {
	entry  *ast.Entry
	tokens []lexer.Token
}

// Scan returns the tokens of entry. It may have mistakes.
func Scan(entry *ast.Entry) *Text {
	t := &Text{entry: entry}
	for token := range lexer.Tokens(entry.Text()) {
		token.Span.Start += entry.Span.Start
		token.Span.End += entry.Span.Start
		if token.Kind != lexer.Comment || token.Fault != nil {
			t.tokens = append(t.tokens, token)
		}
	}
	return t
}

// OfRoutine returns a routine's declaration as an entry of its own.
func OfRoutine(text *source.Text, decl *ast.RoutineDecl) *ast.Entry {
	cut := &source.Text{Name: text.Name, FirstLine: text.FirstLine, Content: text.Content[:decl.Span.End]}
	return &ast.Entry{Source: cut, Span: decl.Span, Block: ast.Block{Items: []ast.Node{decl}}}
}

// NewTokenTable returns an empty table for AddTokens.
func NewTokenTable() *result.Table { return result.NewTable("POSITION", "KIND", "TEXT") }

// AddTokens adds a row for each token, and returns the first lexical error.
// The entry's text starts at the given line and column.
func (t *Text) AddTokens(rows *result.Table, line, column int) error {
	names := map[int]bool{}
	t.outline().noteNames(names)
	content, at := t.entry.Source.Content, t.entry.Span.Start
	for _, token := range t.tokens {
		for at < token.Span.Start {
			r, size := utf8.DecodeRuneInString(content[at:])
			at, column = at+size, column+1
			if r == '\n' {
				line, column = line+1, 1
			}
		}
		kind := token.Kind
		switch {
		case token.Fault != nil:
			kind = lexer.Bad
		case (token.Word != lexer.NoWord || token.Soft != lexer.NoWord && len(t.entry.Errors) == 0) && !names[token.Span.Start]:
			kind = lexer.Reserved // in this position it acts as one
		}
		rows.AddAt(result.Place{Source: t.entry.Source, Span: token.Span}, fmt.Sprintf("%d:%d", line, column), kind.String(), token.Text)
	}
	for _, token := range t.tokens {
		if fault := token.Fault; fault != nil {
			return diag.Errorf(diag.Lexical, t.entry.Source, token.Span, "%s", fault.Message).WithHint(fault.Hint).Err()
		}
	}
	return nil
}

func (p *phrase) noteNames(starts map[int]bool) {
	if p.name == nameRule {
		starts[p.span.Start] = true
	}
	for _, part := range p.parts {
		part.noteNames(starts)
	}
}

// index returns where in the tokens the first one from offset on is.
func (t *Text) index(offset int) int {
	return sort.Search(len(t.tokens), func(i int) bool { return t.tokens[i].Span.Start >= offset })
}

// at returns the i-th token, or one of no kind if there is none.
func (t *Text) at(i int) lexer.Token {
	if i < 0 || i >= len(t.tokens) {
		return lexer.Token{}
	}
	return t.tokens[i]
}

func (t *Text) before(span source.Span) lexer.Token { return t.at(t.index(span.Start) - 1) }
func (t *Text) after(span source.Span) lexer.Token  { return t.at(t.index(span.End)) }
