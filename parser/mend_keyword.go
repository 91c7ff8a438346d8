package parser

import (
	"fmt"
	"strings"

	"pl0i/internal/source"
	"pl0i/internal/spell"
	"pl0i/lexer"
)

// This file recognises keywords that are misspelt or come from another language.

var foreignWords = [...]struct {
	text  string
	meant lexer.Word
	write string
}{
	{"elif", lexer.If, "else if"}, {"elsif", lexer.If, "else if"}, {"elseif", lexer.If, "else if"},
	{"def", lexer.Procedure, "procedure"}, {"void", lexer.Procedure, "procedure"}, {"proc", lexer.Procedure, "procedure"},
	{"func", lexer.Function, "function"}, {"fn", lexer.Function, "function"},
	{"let", lexer.Var, "var"}, {"switch", lexer.Case, "case"},
}

// mendKeyword reports a name that can only be meant as one of the wanted
// keywords, and turns it into that keyword.
func (p *parser) mendKeyword(wanted words) {
	t := p.peek()
	if t.Kind != lexer.Name || t.Word != lexer.NoWord || t.Fault != nil {
		return
	}
	if p.inConversation() {
		wanted |= declarationWords
	}
	// Only a name that is wrong as a name is suspected.
	after := p.peekAt(1)
	closing := wanted&(statementWords|declarationWords) == 0
	leads := p.startsNewOperand(after) && after.Kind != lexer.Bad || statementWords.has(after.Word) || after.Kind == lexer.Bang || after.Kind == lexer.Question
	ends := after.Kind == lexer.Semicolon || after.Kind == lexer.Dot || after.Word == lexer.End || after.Kind == lexer.EndOfInput && !p.Typing
	if !leads && (!ends || !closing && p.depth == 0) || p.isDeclared(t) {
		return
	}
	if !leads && !closing {
		wanted = wordSet(lexer.End)
	}
	meant, hint := suspectedKeyword(t.Text, wanted)
	if meant == lexer.NoWord {
		return
	}
	p.errorAt(t.Span, source.Quote(t.Text)+" is not a keyword", hint)
	p.ahead[0].Kind, p.ahead[0].Word = lexer.Reserved, meant
}

func suspectedKeyword(text string, wanted words) (meant lexer.Word, hint string) {
	for _, foreign := range &foreignWords {
		if strings.EqualFold(foreign.text, text) && wanted.has(foreign.meant) {
			return foreign.meant, fmt.Sprintf("write %q", foreign.write)
		}
	}
	known := map[string]lexer.Word{}
	nearest := spell.Nearest(text, func(yield func(string) bool) {
		for _, w := range lexer.Words() {
			if known[w.String()] = w; wanted.has(w) && !yield(w.String()) {
				return
			}
		}
	})
	return known[nearest], spell.Hint(nearest)
}

// mendElse reports whether a misspelt "else", or an "elif", stands here. It
// leaves the parser before the statement that follows.
func (p *parser) mendElse() bool {
	faults := p.faults
	if t := p.peek(); t.Kind == lexer.Name && strings.HasPrefix(strings.ToLower(t.Text), "e") {
		p.mendKeyword(wordSet(lexer.Else, lexer.If))
	}
	if p.faults != faults && p.atWord(lexer.Else) {
		p.next()
	}
	return p.faults != faults
}
