package parser

import (
	"strings"
	"unicode/utf8"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file warns of comments that hold what was meant to run.

// noteComment warns of a comment that may have been meant as code. One over
// several lines comes a line at a time, and goesOn marks all but the first.
func (p *parser) noteComment(t lexer.Token, goesOn bool) {
	before := p.scanned
	if !goesOn && t.Text[0] == '{' {
		p.anyBrace = source.Span{Start: t.Span.Start, End: t.Span.Start + 1}
	}
	if !p.abandoned {
		p.noteSecondOpener(t, goesOn)
	}
	switch {
	case p.abandoned, goesOn:
	case strings.HasPrefix(t.Text, "//") && !t.First && endsOperand(before) && looksLikeDivisor(t.Text[2:]):
		p.warn(source.Span{Start: t.Span.Start, End: t.Span.Start + 2}, `"//" starts a comment; it does not divide`, `write "/" or "div" to divide`)
	case strings.HasPrefix(t.Text, "{") && looksLikeBlock(t.Text):
		p.brace = p.anyBrace
		afterHead := len(p.openers) > 0 && headWords.has(p.openers[len(p.openers)-1].Word) && endsOperand(before)
		alone := strings.TrimSpace(t.Text) == "{"
		if !t.First && afterHead && p.Typing || bodyWords.has(before.Word) && (!t.First || alone) {
			p.warnOfBraces()
		}
	}
}

func (p *parser) warnOfBraces() {
	if n := len(p.entry.Warnings); n == 0 || p.entry.Warnings[n-1].Span != p.brace {
		d := p.warn(p.brace, "this is a comment, and will not run", blockHint)
		if p.entry.Program {
			p.proposeBlock(d, "")
		}
	}
}

// noteSecondOpener warns once of a comment that holds the sign that opened it:
// most likely it was left open, and runs on to the end of the next.
func (p *parser) noteSecondOpener(t lexer.Token, goesOn bool) {
	inside := t.Text
	if !goesOn {
		p.comment = source.Span{}
		if opener := p.lexer.OpenComment(); opener.Span.Start == t.Span.Start {
			p.comment, inside = opener.Span, inside[len(opener.Text):]
		}
	}
	opener := p.entry.Source.Slice(p.comment)
	i := strings.Index(inside, opener)
	if opener == "" || i < 0 || inside[i:] == "(*)" || inside[i:] == "/*/" || !utf8.ValidString(inside) {
		return
	}
	start := t.Span.End - len(inside) + i
	d := p.warn(p.comment, "this comment may have been left open", "comments do not nest: this one ends only where the next does").
		WithNote("it holds the start of another", p.entry.Source, source.Span{Start: start, End: start + len(opener)})
	p.proposeCloser(d, p.comment, start)
	p.comment = source.Span{}
}

// proposeCloser offers to close a comment at the end of its first line, if that comes before limit.
func (p *parser) proposeCloser(d *diag.Diagnostic, opener source.Span, limit int) {
	line, _, _ := strings.Cut(p.entry.Source.Slice(source.Span{Start: opener.Start, End: max(opener.End, limit)}), "\n")
	closer := strings.NewReplacer("{", "}", "(*", "*)", "/*", "*/").Replace(p.entry.Source.Slice(opener))
	d.Propose(diag.Insert(opener.Start+len(strings.TrimRight(line, " \t")), " "+closer))
}

// looksLikeDivisor reports whether text starts like the right side of a
// division: an operand with no second word after it. One long word is prose.
func looksLikeDivisor(text string) bool {
	var scanner lexer.Lexer
	scanner.Feed(text, 0)
	first, second := scanner.Next(), scanner.Next()
	if second.Kind == lexer.EndOfLine {
		return first.Kind == lexer.Integer || first.Kind == lexer.Name && len(first.Text) == 1
	}
	return (first.Kind == lexer.Integer || first.Kind == lexer.Name) &&
		(second.Kind == lexer.Semicolon || second.Kind == lexer.RightParen || second.Word == lexer.Then || second.Word == lexer.Do)
}

func looksLikeBlock(comment string) bool {
	inside := strings.TrimSpace(strings.Trim(comment, "{}"))
	if inside == "" {
		return !strings.HasSuffix(comment, "}")
	}
	var scanner lexer.Lexer
	scanner.Feed(inside, 0)
	first, second := scanner.Next(), scanner.Next()
	return first.Kind == lexer.Bang || first.Kind == lexer.Question || first.Word == lexer.Call ||
		first.Kind == lexer.Name && (assigns(second) || strings.HasPrefix(inside[len(first.Text):], "++") || writeWords.has(first.Word) && strings.HasSuffix(inside, ";") || second.Kind == lexer.LeftParen || second.Kind == lexer.Equal && strings.HasSuffix(inside, ";"))
}
