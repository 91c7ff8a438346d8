package parser

import (
	"context"
	"io"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// tokens is the parser's view of its input. Tokens are scanned only when they
// are looked at, so no line is read before the grammar needs it.
type tokens struct {
	ctx     context.Context
	lines   *source.Lines
	lexer   lexer.Lexer
	content strings.Builder // the entry's lines, once there are several
	size    int             // of the lines so far
	ended   bool            // no more lines will come
	readErr error
	scans   int
	below   lineBelow

	ahead     []lexer.Token
	aheadRoom [4]lexer.Token
	taken     int
	last      lexer.Token // the last one taken
	scanned   lexer.Token // the last one scanned
	end       lexer.Token // of the line or of the input, for look to return
	anyBrace  source.Span // of the "{" of the last comment that has one
	brace     source.Span // likewise, of the last that looks like a block of C
	comment   source.Span // the opener of the last one that can span lines
	gap       gap         // to be filled in passing

	openers []opener
	needing bool // a token must come, on whichever line
	holding bool // the entry may be complete, so stay on this line
}

// scansBetweenLooks is how many tokens or lines pass between two looks at the context.
const scansBetweenLooks = 1024

// A lineBelow is the first line with a token that startOfNextLine last found.
// Keeping it spares a long run of blank lines from being read once for each.
type lineBelow struct {
	number        int
	first, second lexer.Token
}

// An opener is a token that keeps the entry open until closer comes.
type opener struct {
	lexer.Token
	closer string
	after  lexer.Word // the keyword before it, for a "begin"
}

func (p *parser) open(t lexer.Token, closer string) {
	p.openers = append(p.openers, opener{Token: t, closer: closer})
}
func (p *parser) close() { p.openers = p.openers[:len(p.openers)-1] }

func (p *parser) peek() lexer.Token { return *p.look(0) }

// peekAt returns the token n places ahead, or EndOfLine if it would take a
// line that the entry has no claim to.
func (p *parser) peekAt(n int) lexer.Token { return *p.look(n) }

// look is peekAt without the copy. Its result lasts until the parser moves.
func (p *parser) look(n int) *lexer.Token {
	if n < len(p.ahead) {
		return &p.ahead[n]
	}
	return p.scanTo(n)
}

// need is peek for a place where the entry cannot end.
func (p *parser) need() lexer.Token {
	if len(p.ahead) == 0 {
		p.needing = true
		p.scanTo(0)
		p.needing = false
	}
	return p.peek()
}

// peekOnLine is peekAt for a place where the entry may end.
func (p *parser) peekOnLine(n int) lexer.Token {
	p.holding = !p.entry.Program
	t := p.peekAt(n)
	p.holding = false
	return t
}

// next takes a token, and reports its fault if it has one.
func (p *parser) next() lexer.Token {
	t := p.peek()
	if len(p.ahead) == 0 {
		return t
	}
	p.ahead = p.ahead[:copy(p.ahead, p.ahead[1:])]
	p.last = t
	p.taken++
	p.progress(t)
	if t.Fault != nil {
		p.reportFault(t)
	}
	return t
}

func (p *parser) at(kind lexer.Kind) bool     { return p.look(0).Kind == kind }
func (p *parser) atWord(word lexer.Word) bool { return p.look(0).Word == word }
func (p *parser) atEnd() bool                 { return p.look(0) == &p.end }

func isEnd(t lexer.Token) bool { return t.Kind == lexer.EndOfLine || t.Kind == lexer.EndOfInput }

func (p *parser) atFinalDot() bool { return p.at(lexer.Dot) && isEnd(p.peekOnLine(1)) }

func (p *parser) accept(kind lexer.Kind) bool {
	found := p.at(kind)
	if found {
		p.next()
	}
	return found
}

// since returns the span from first to the last token taken.
func (p *parser) since(first source.Span) source.Span {
	return source.Span{Start: first.Start, End: max(first.Start, p.last.Span.End)}
}

// scanTo scans up to the token n places ahead, and returns that or the end before it.
func (p *parser) scanTo(n int) *lexer.Token {
	for len(p.ahead) <= n {
		if p.scans++; p.scans%scansBetweenLooks == 0 && p.ctx.Err() != nil {
			p.readErr, p.ended, p.abandoned = context.Cause(p.ctx), true, true
		}
		if p.lexer.LineDone() && !p.moveToNextLine() || p.ended {
			p.end.Kind, p.end.Span = lexer.EndOfLine, p.last.Span.After()
			if p.ended {
				p.end.Kind = lexer.EndOfInput
			}
			return &p.end
		}
		goesOn := p.lexer.InComment()
		switch t := p.lexer.Next(); t.Kind {
		case lexer.Comment:
			p.noteComment(t, goesOn)
		case lexer.EndOfLine:
		default:
			if p.gap.lost != lexer.NoWord && t.Span == p.gap.before.Span {
				p.ahead = append(p.ahead, p.gap.filling()...)
			}
			p.ahead, p.scanned = append(p.ahead, t), t
		}
	}
	return &p.ahead[n]
}

// moveToNextLine reports whether the entry claims another line, and there is one.
func (p *parser) moveToNextLine() bool {
	inComment := p.lexer.InComment()
	wanted := p.entry.Program || p.needing || inComment || len(p.openers) > 0 && !p.holding && !p.bracesEndEntry()
	if p.ended || !wanted {
		return false
	}
	if p.ended = !p.nextLine(inComment); p.ended && inComment {
		p.unclosedComment(p.lexer.OpenComment())
	}
	return !p.ended
}

func (p *parser) nextLine(inComment bool) bool {
	line, ok := p.peekLine(0)
	if !ok || !inComment && IsCommand(line) {
		return false
	}
	_, _ = p.lines.Next(p.ctx) // cannot fail after the peek
	p.lexer.Feed(line, p.size+1)
	p.size += 1 + len(line)
	switch text := p.entry.Source; {
	case p.entry.Program || p.abandoned:
	case p.size > source.MaxSize:
		p.entry.Errors = append(p.entry.Errors, diag.Errorf(diag.Syntax, text, source.Span{}, "%v", source.ErrTooLarge).WithCode(diag.Limit))
		p.abandoned = true
	default:
		if p.content.Len() == 0 {
			p.content.WriteString(text.Content)
		}
		p.content.WriteByte('\n')
		p.content.WriteString(line)
		text.Content = p.content.String()
	}
	return true
}

func (p *parser) peekLine(n int) (string, bool) {
	line, err := p.lines.Peek(p.ctx, n)
	if err != nil && err != io.EOF {
		p.readErr = err
	}
	return line, err == nil
}

// startOfNextLine returns the first two tokens there. It looks past blank lines
// and comments without taking any: they may be input for the entry.
func (p *parser) startOfNextLine() (first, second lexer.Token) {
	scanner := p.lexer
	for n := 0; p.below.number < p.lines.Number(); n++ {
		line, ok := p.peekLine(n)
		if !ok {
			p.below = lineBelow{number: p.lines.Number() + n}
		}
		scanner.Feed(line, 0)
		for t := scanner.Next(); t.Kind != lexer.EndOfLine; t = scanner.Next() {
			if t.Kind != lexer.Comment {
				p.below = lineBelow{p.lines.Number() + n, t, scanner.Next()}
				break
			}
		}
	}
	return p.below.first, p.below.second
}
