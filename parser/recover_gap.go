package parser

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file moves the blame for a lost "begin" or "end" to where the indentation puts it.

// margin returns the blanks that start the line in which offset lies.
func margin(text string, offset int) string {
	line := text[strings.LastIndexByte(text[:min(offset, len(text))], '\n')+1:]
	return line[:len(line)-len(strings.TrimLeftFunc(line, func(r rune) bool { return r != '\n' && lexer.IsBlank(r) }))]
}

func (p *parser) margin(offset int) string { return margin(p.entry.Source.Content, offset) }

// ownMargin is margin for an offset that has only blanks before it on its line.
func (p *parser) ownMargin(offset int) (blanks string, first bool) {
	before := p.entry.Source.Slice(source.Span{End: offset})
	code := strings.TrimRightFunc(before, func(r rune) bool { return r != '\n' && lexer.IsBlank(r) })
	return before[len(code):], code == "" || code[len(code)-1] == '\n'
}

func width(blanks string) int { return utf8.RuneCountInString(blanks) + 3*strings.Count(blanks, "\t") }

// cure returns the edit that closes the gap, on a line of its own if there is one to go by.
func (g gap) cure(text string) diag.Edit {
	var words string
	for _, t := range g.filling() {
		words += t.Text
	}
	start := g.before.Span.Start
	if g.lost == lexer.End && (g.before.Word == lexer.Else || closingWords.has(g.before.Word)) {
		words = "end"
	}
	if !g.before.First {
		return diag.Insert(start, words+" ")
	}
	return diag.Insert(strings.LastIndexByte(text[:start], '\n')+1, margin(text, g.partner.Span.Start)+words+"\n")
}

// filling returns the tokens that would close the gap.
func (g gap) filling() []lexer.Token {
	span := source.Span{Start: g.before.Span.Start, End: g.before.Span.Start}
	tokens := []lexer.Token{{Kind: lexer.Reserved, Word: g.lost, Text: g.lost.String(), Span: span}}
	if g.lost == lexer.End && g.before.Kind != lexer.Semicolon && g.before.Kind != lexer.Dot {
		tokens = append(tokens, lexer.Token{Kind: lexer.Semicolon, Text: ";", Span: span})
	}
	return tokens
}

func (g gap) diagnostic(text *source.Text) *diag.Diagnostic {
	d := diag.Errorf(diag.Syntax, text, g.before.Span, "missing %q before %s", g.lost, source.Quote(g.before.Text)).Propose(g.cure(text.Content))
	if g.lost == lexer.End {
		return d.WithNote(fmt.Sprintf("to close this %q, going by the indentation", g.partner.Text), text, g.partner.Span)
	}
	return d.WithNote(fmt.Sprintf("this %q closes nothing; remove it, or add the \"begin\"", g.partner.Text), text, g.partner.Span)
}

// reread parses a wrong program again with its gap filled, and returns that
// reading if it explains a mistake of the first.
func reread(ctx context.Context, first *ast.Entry) (*ast.Entry, error) {
	g := findGap(first.Source.Content)
	if g.lost == lexer.NoWord {
		return first, nil
	}
	second, err := program(ctx, first.Source, g)
	if err != nil {
		return second, err
	}
	reach, remaining := 0, 0
	for _, d := range first.Errors {
		reach = max(reach, d.Span.Start)
	}
	for _, d := range second.Errors {
		if d.Span.Start <= reach {
			remaining++
		}
	}
	if remaining >= len(first.Errors) || reach < g.before.Span.Start {
		return first, nil
	}
	second.Errors = append(second.Errors, g.diagnostic(first.Source))
	second.Errors.Sort()
	return second, nil
}

// blameGap is reread for an entry, whose lines have been taken: a pasted
// program then gets the error that its file would.
func blameGap(ctx context.Context, entry *ast.Entry, options Options) {
	text, first := entry.Source, entry.Errors[0]
	if !strings.Contains(text.Content, "\n") {
		return
	}
	g := findGap(text.Content)
	if g.lost == lexer.NoWord || first.Span.Start < g.before.Span.Start {
		return
	}
	cure := g.cure(text.Content)
	mended := &source.Text{Name: text.Name, FirstLine: text.FirstLine, Content: diag.Apply(text.Content, []diag.Edit{cure})}
	for lines := mended.Lines(); ; options.Start = 0 {
		again, err := readEntry(ctx, lines, options)
		if err != nil {
			break
		}
		if len(again.Errors) > 0 {
			return
		}
		options.Section = again.Section
	}
	entry.Errors, entry.Damaged = diag.List{g.diagnostic(text)}, true
}

// noteLooseBody notes a routine whose one statement is followed by another
// that is indented alike. That is a mistake only if the program turns out wrong.
func (p *parser) noteLooseBody(header lexer.Token, body ast.Stmt) {
	if !p.entry.Program || p.loose != nil || !p.at(lexer.Semicolon) || !header.First {
		return
	}
	next, outer := p.peekAt(1), p.margin(header.Span.Start)
	inner, first := p.ownMargin(body.Where().Start)
	if !first || !next.First || width(inner) <= width(outer) || p.margin(next.Span.Start) != inner || declarationWords.has(next.Word) {
		return
	}
	p.loose = diag.Errorf(diag.Syntax, p.entry.Source, next.Span, `the body of this %s has several statements, but no "begin" and "end"`, header.Word).
		WithCode(diag.FinalDot).WithHint(`a body is one statement; put several between "begin" and "end"`)
	p.proposeCompound(p.loose, body.Where().Start-len(inner), outer)
}

// proposeCompound offers "begin" and "end", at the margin outer, round the
// lines from start on that stand further in.
func (p *parser) proposeCompound(d *diag.Diagnostic, start int, outer string) {
	const mostLines = 200
	content, end, count := p.entry.Source.Content, start, 0
	for line := range strings.Lines(p.entry.Source.Slice(source.Span{Start: start, End: len(content)})) {
		if count++; count > mostLines || strings.TrimSpace(line) != "" && width(margin(line, 0)) <= width(outer) {
			break
		}
		end += len(line)
	}
	end = len(strings.TrimRight(p.entry.Source.Slice(source.Span{End: end}), " \t\n"))
	for _, closer := range [...]string{"end", "end;"} {
		d.Propose(diag.Insert(start, outer+"begin\n"), diag.Insert(end, "\n"+outer+closer))
	}
}

// blameLooseBody puts that note in the place of the errors that follow from it.
func (p *parser) blameLooseBody() {
	if p.loose == nil || len(p.entry.Errors) == 0 || findGap(p.entry.Source.Content).lost != lexer.NoWord {
		return
	}
	if i := slices.IndexFunc(p.entry.Errors, func(d *diag.Diagnostic) bool { return d.Span.Start >= p.loose.Span.Start }); i >= 0 && p.entry.Errors[i].Code == diag.FinalDot {
		p.entry.Errors[i] = p.loose
	}
}
