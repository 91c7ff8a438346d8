package parser

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// This file decides which mistakes are reported. After one, the parser keeps
// quiet until it has its footing again, so that one mistake gives one error.

const (
	maxNesting = 10_000
	// The parser trusts itself again after this many tokens without a
	// mistake, if a line or a statement has ended among them.
	tokensToRecover = 3
)

type recovery struct {
	faults    int // every mistake met, reported or not
	lastFault int // the offset of the latest
	quiet     bool
	clean     int              // tokens taken since the last mistake
	boundary  bool             // one of them began a line or ended a statement
	misshapen bool             // a mistake leaves in doubt where a procedure starts or ends
	silenced  bool             // for good: the shape of the rest is unknown
	loose     *diag.Diagnostic // for the first body that seems to have several statements
	abandoned bool             // a limit was passed, and the tree is thrown away
}

func (p *parser) progress(t lexer.Token) {
	p.clean++
	p.boundary = p.boundary || t.First || t.Kind == lexer.Semicolon
	if p.boundary && p.clean >= tokensToRecover {
		p.quiet = false
	}
}

// skip drops a token that belongs to the last mistake.
func (p *parser) skip() lexer.Token {
	p.quiet, p.clean = true, 0
	t := p.next()
	p.clean, p.boundary = 0, false
	return t
}

// moveOn skips a token if none has been taken since the count was. A loop that
// recovers calls it each round, and so ends whatever the mistake.
func (p *parser) moveOn(taken int) {
	if p.taken == taken {
		p.skip()
	}
}

// report notes a mistake. The caller may add to the result, shown or not.
func (p *parser) report(kind diag.Kind, span source.Span, message, hint string) *diag.Diagnostic {
	d := &diag.Diagnostic{Source: p.entry.Source, Span: span, Kind: kind, Message: message, Hint: hint}
	if !p.quiet && !p.silenced && !p.abandoned && !p.entry.Unfinished {
		p.entry.Errors = append(p.entry.Errors, d)
	}
	p.faults, p.lastFault = p.faults+1, span.Start
	p.quiet, p.clean, p.boundary = true, 0, false
	return d
}

func (p *parser) errorAt(span source.Span, message, hint string) *diag.Diagnostic {
	return p.report(diag.Syntax, span, message, hint)
}

func (p *parser) reportFault(t lexer.Token) *diag.Diagnostic {
	d := p.report(diag.Lexical, t.Span, t.Fault.Message, t.Fault.Hint)
	if t.Fault.Cure != "" {
		d.Propose(p.respell(t.Span, t.Fault.Cure))
	}
	return d
}

func (p *parser) respell(span source.Span, with string) diag.Edit {
	return diag.Respell(p.entry.Source.Content, span, with)
}

// expected reports that the next token is not the one that the grammar wants.
func (p *parser) expected(what string) *diag.Diagnostic {
	switch t := p.peek(); {
	case isEnd(t):
		p.ranOut(what)
	case t.Fault != nil:
		p.reportFault(t)
	default:
		return p.errorAt(t.Span, "", "").Expect(what, source.Quote(t.Text))
	}
	return &diag.Diagnostic{} // the caller's hint is about another mistake
}

// ranOut handles the end of the lines where more must come. The error's place
// is what was left open, which may be far above.
func (p *parser) ranOut(what string) {
	p.entry.Unfinished = p.Typing
	if len(p.openers) == 0 {
		p.errorAt(p.last.Span, fmt.Sprintf("expected %s after %s, but nothing follows", what, source.Quote(p.last.Text)), "")
	} else {
		o := p.openers[len(p.openers)-1]
		cure := diag.Insert(p.last.Span.End, strings.Trim(o.closer, `"`))
		if o.closer == `"end"` {
			cure.Text = "\n" + p.margin(o.Span.Start) + "end"
		}
		if o.Word == lexer.Begin && !p.Typing && !p.silenced {
			if g := findGap(p.entry.Source.Content); g.lost == lexer.End {
				o.Token, cure = g.partner, g.cure(p.entry.Source.Content)
			}
		}
		p.errorAt(o.Span, fmt.Sprintf("this %q has no %s", o.Text, o.closer), "the text ends while it is still open").Propose(cure)
	}
	p.silenced = true
}

func (p *parser) unclosedComment(opener lexer.Token) {
	p.entry.Unfinished = p.Typing
	p.proposeCloser(p.reportFault(opener), opener.Span, len(p.entry.Source.Content))
	p.silenced = true
}

// onlyUnfinished reports whether all that is wrong is that more is to be typed.
func (p *parser) onlyUnfinished() bool { return p.entry.Unfinished && len(p.entry.Errors) == 0 }

// doubt hides x from the checker if there has been a mistake since the count
// of faults was taken. Of an unfinished expression it leaves the names in view.
func (p *parser) doubt(faults int, x ast.Expr) ast.Expr {
	switch {
	case p.faults == faults:
		return x
	case p.onlyUnfinished():
		return &ast.BadExpr{At: at(x.Where()), Parts: []ast.Expr{x}}
	}
	return &ast.BadExpr{At: at(x.Where())}
}

// descend enters a statement, procedure or type.
func (p *parser) descend() {
	if p.depth++; p.depth > maxNesting+1 { // the innermost statement nests nothing
		p.tooDeep()
	}
}

func (p *parser) ascend() { p.depth-- }

// tooDeep gives up on the entry. It finds the end by counting, as going deeper
// is what must not happen, and then lets the parser unwind as at the end of input.
func (p *parser) tooDeep() {
	if p.ended {
		return
	}
	p.quiet = false
	p.errorAt(p.last.Span, "this is nested too deeply", "the limit is 10,000 levels").WithCode(diag.Limit)
	p.abandoned = true
	open := 0
	for _, o := range p.openers {
		open += nestingChange(o.Token)
	}
	for {
		p.holding, p.needing = open <= 0, open > 0
		if p.atEnd() {
			break
		}
		open += nestingChange(p.next())
	}
	p.ended = true
}

func nestingChange(t lexer.Token) int {
	switch {
	case t.Kind == lexer.LeftParen, t.Kind == lexer.LeftBracket, wordSet(lexer.Begin, lexer.Case, lexer.Record, lexer.Repeat).has(t.Word):
		return 1
	case t.Kind == lexer.RightParen, t.Kind == lexer.RightBracket, t.Word == lexer.End, t.Word == lexer.Until:
		return -1
	}
	return 0
}
