package parser

import (
	"slices"

	"pl0i/lexer"
)

// The grammar notices a lost "begin" or "end" only when the others run out,
// often at the bottom of the file. The indentation shows where it was lost.
// This file reads that, and only in a text that is already known to be wrong.

// A gap is the place of a lost "begin" or "end".
type gap struct {
	lost    lexer.Word
	before  lexer.Token // the lost word belongs in front of this
	partner lexer.Token // the word that lacks it
}

type layoutLine struct {
	first     lexer.Token
	indent    int
	statement bool        // it starts with one
	body      lexer.Token // the token after its last "then", "do" or "else"
}

type layoutOpener struct {
	lexer.Token
	line       int
	indented   bool        // what it holds stands further in
	hasMembers bool        // of a class
	dedent     lexer.Token // the first token after that which does not
}

type layout struct {
	lines           []layoutLine
	open            []layoutOpener
	surplus         int // of openers over ends
	noEnd, noOpener gap
}

// findGap returns the gap in text, or none if the indentation does not show one.
func findGap(text string) gap {
	const largest = 1 << 20 // no one indents more by hand, and the context is not watched here
	if len(text) > largest {
		return gap{}
	}
	var l layout
	var previous lexer.Token
	for t := range lexer.Tokens(text) {
		if t.Kind == lexer.Comment {
			continue
		}
		if t.First {
			l.startLine(t, width(margin(text, t.Span.Start)))
		}
		l.add(previous, t)
		previous = t
	}
	for _, o := range slices.Backward(l.open) {
		l.blameOpener(o)
	}
	switch {
	case l.surplus > 0:
		return l.noEnd
	case l.surplus < 0:
		return l.noOpener
	}
	return gap{}
}

func (l *layout) startLine(t lexer.Token, indent int) {
	l.lines = append(l.lines, layoutLine{first: t, indent: indent,
		statement: statementWords.has(t.Word) || t.Kind == lexer.Bang || t.Kind == lexer.Question})
	if len(l.open) == 0 {
		return
	}
	switch o := &l.open[len(l.open)-1]; {
	case indent > l.lines[o.line].indent:
		o.indented = true
	case o.indented && o.dedent.Text == "" && (o.Word != lexer.Case || t.Word != lexer.Else) && !visibilityWords.has(t.Soft):
		o.dedent = t
	}
}

func (l *layout) add(previous, t lexer.Token) {
	here := len(l.lines) - 1
	line := &l.lines[here]
	switch {
	case t.First:
	case previous.First && (continuesPlace(t) || t.Kind == lexer.LeftParen):
		line.statement = true
	case bodyWords.has(previous.Word):
		line.body = t
	}
	if n := len(l.open); n > 0 && l.open[n-1].line == here && line.indent > 0 {
		l.open[n-1].indented = true
	}
	inner := layoutOpener{}
	if n := len(l.open); n > 0 {
		inner = l.open[n-1]
	}
	switch {
	case t.Word == lexer.Case && inner.Word == lexer.Record: // it shares the record's "end"
	case t.Word == lexer.Begin, t.Word == lexer.Case, t.Word == lexer.Record, t.Soft == lexer.Class && previous.Kind == lexer.Equal:
		l.surplus++
		l.open = append(l.open, layoutOpener{Token: t, line: here})
	case inner.Soft == lexer.Class && !inner.hasMembers && t.Kind == lexer.Semicolon: // "T = class;"
		l.surplus--
		l.open = l.open[:len(l.open)-1]
	case inner.Soft == lexer.Class && t.Word != lexer.End:
		l.open[len(l.open)-1].hasMembers = inner.hasMembers || t.Kind == lexer.Colon || methodWords.has(spelt(t))
	case t.Word == lexer.End:
		l.surplus--
		l.close(t)
	}
}

func (l *layout) close(end lexer.Token) {
	here := len(l.lines) - 1
	if len(l.open) == 0 {
		l.blameEnd(end)
		return
	}
	o := l.open[len(l.open)-1]
	l.open = l.open[:len(l.open)-1]
	switch offset := l.lines[here].indent - l.lines[o.line].indent; {
	case offset < 0:
		l.blameOpener(o)
	case offset > 0:
		l.blameEnd(end)
	}
}

func (l *layout) blameOpener(o layoutOpener) {
	if l.noEnd.lost == lexer.NoWord && o.dedent.Text != "" {
		l.noEnd = gap{lexer.End, o.dedent, o.Token}
	}
}

// blameEnd looks for the first statement of those that stand in from end.
func (l *layout) blameEnd(end lexer.Token) {
	if l.noOpener.partner.Text != "" {
		return
	}
	l.noOpener.partner = end
	here := len(l.lines) - 1
	start := l.lines[here].body
	if !end.First && start.Text == "" {
		start = l.lines[here].first
	}
	for i := here - 1; end.First && i >= 0 && l.lines[i].indent > l.lines[here].indent; i-- {
		if l.lines[i].statement {
			start = l.lines[i].first
		}
	}
	if start.Text != "" {
		l.noOpener = gap{lexer.Begin, start, end}
	}
}
