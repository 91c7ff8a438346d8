package parser

import (
	"fmt"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
)

// This file recognises keywords that are misspelt or come from another language.

var foreignWords = [...]struct {
	texts string
	meant lexer.Word
	write string
}{
	{"elif elsif elseif", lexer.If, "else if"},
	{"def void proc sub", lexer.Procedure, "procedure"},
	{"func fn fun", lexer.Function, "function"},
	{"let dim", lexer.Var, "var"},
	{"switch", lexer.Case, "case"},
	{"input in scan get readint", lexer.Read, "read"},
	{"output echo put puts printf println writeint", lexer.Write, "write"},
}

// recoverKeyword reports a name that can only be meant as one of the wanted
// keywords, and turns it into that keyword.
func (p *parser) recoverKeyword(wanted words) {
	t := p.peek()
	if t.Kind != lexer.Name || t.Word != lexer.NoWord && t.Word != lexer.Fi || t.Fault != nil || t.Soft != lexer.NoWord {
		return
	}
	if p.inConversation() {
		wanted |= declarationWords
	}
	if wanted = p.possibleKeywords(wanted); wanted == 0 || p.isKnown(t) || isOneOf(t, closersElsewhere) && !wanted.has(lexer.Do) {
		return
	}
	p.takeForKeyword(wanted)
}

// takeForKeyword reports the name in hand if it is like one of wanted, and turns it into that.
func (p *parser) takeForKeyword(wanted words) {
	t := p.peek()
	meant, write, foreign := suspectedKeyword(t, wanted)
	if meant == lexer.NoWord {
		return
	}
	d := p.errorAt(t.Span, source.Quote(t.Text)+" is not a keyword", spell.Hint(write))
	if foreign {
		d.Hint = fmt.Sprintf("write %q", write)
	}
	if t.Text == strings.ToUpper(t.Text) {
		write = strings.ToUpper(write)
	}
	cures := []diag.Edit{diag.Replace(t.Span, write)}
	if foreign && meant == lexer.Procedure {
		d.Hint += `, or "function" if it gives a value`
		cures = append(cures, p.headerColon()...)
	}
	d.Propose(cures...)
	p.ahead[0].Kind, p.ahead[0].Word, p.ahead[0].Soft = lexer.Reserved, meant, lexer.NoWord
	p.ahead[0].First = false // the rest of its line may be as foreign, so keep quiet there
}

// possibleKeywords returns those of wanted that could stand where the name in
// hand does. There are none if it could be right as a name.
func (p *parser) possibleKeywords(wanted words) words {
	t, after := p.peek(), p.peekOnLine(1)
	closing := wanted&(statementWords|declarationWords) == 0
	endsLine := isEnd(after) || after.First
	switch {
	case after.Soft == lexer.Is || after.Soft == lexer.As, !closing && p.mayCallMethod(after):
		return 0
	case t.Word == lexer.Fi || after.Kind == lexer.LeftParen:
		if wanted.has(lexer.If) && p.distanceTo(lexer.Then) > 1 {
			return wordSet(lexer.If)
		} else if wanted.has(lexer.While) && p.distanceTo(lexer.Do) > 1 {
			return wordSet(lexer.While)
		}
		return 0
	case endsLine && p.inConversation() && len(p.openers) == 0:
		// Alone at the prompt it is an expression, unless it is very like "begin".
		if lower := strings.ToLower(t.Text); t.First && lower[0] == 'b' && strings.Contains(lower, "g") {
			return wanted & wordSet(lexer.Begin)
		}
		return 0
	case endsLine && !continuesPlace(after) && ast.Infix(after) == ast.NoOp:
		if !closing && len(p.openers) > 0 {
			wanted |= wordSet(lexer.End)
		}
		return wanted
	case p.startsNewOperand(after) && after.Kind != lexer.Bad, statementWords.has(after.Word), after.Kind == lexer.Bang, after.Kind == lexer.Question:
		return wanted
	case after.Kind != lexer.Semicolon && after.Kind != lexer.Dot && after.Word != lexer.End:
		return 0
	case closing:
		return wanted
	case p.depth > 0:
		return wordSet(lexer.End) | wanted&wordSet(lexer.Writeln, lexer.Readln, lexer.Return, lexer.Break, lexer.Continue, lexer.Skip)
	}
	return 0
}

// mayCallMethod reports whether the name before after may call a method that the parser has not seen.
func (p *parser) mayCallMethod(after lexer.Token) bool {
	return p.inMethod && (closingWords.has(after.Word) || after.Kind == lexer.Semicolon && !p.entry.Program)
}

// isKnown reports whether the name t means something, in whatever scope.
func (p *parser) isKnown(t lexer.Token) bool {
	return p.roleOf(t.Text) != unseen || p.inMethod && isOneOf(t, "self result free create destroy classname") || p.isDeclared(t) || builtin.Find(t.Text) != nil
}

func suspectedKeyword(t lexer.Token, wanted words) (meant lexer.Word, write string, isForeign bool) {
	for _, foreign := range &foreignWords {
		if wanted.has(foreign.meant) && isOneOf(t, foreign.texts) {
			return foreign.meant, foreign.write, true
		}
	}
	known := map[string]lexer.Word{}
	nearest := spell.Nearest(t.Text, func(yield func(string) bool) {
		for _, w := range lexer.Words() {
			if known[w.String()] = w; wanted.has(w) && !yield(w.String()) {
				return
			}
		}
	})
	return known[nearest], nearest, false
}

// recoverElse reports whether a misspelt "else", or an "elif", stands here. It
// leaves the parser before the statement that follows.
func (p *parser) recoverElse() bool {
	faults := p.faults
	if t := p.peek(); t.Kind == lexer.Name && strings.HasPrefix(strings.ToLower(t.Text), "e") {
		p.recoverKeyword(wordSet(lexer.Else, lexer.If))
	}
	if p.faults != faults && p.atWord(lexer.Else) {
		p.next()
	}
	return p.faults != faults
}

// recoverMemberWord mends a misspelt keyword where a member of a class starts.
func (p *parser) recoverMemberWord() {
	if t := p.peek(); t.Kind == lexer.Name && spelt(t) == lexer.NoWord && !p.atFieldName() {
		p.takeForKeyword(methodWords | visibilityWords | wordSet(lexer.End))
	}
}

// recoverMark mends a misspelt "virtual" or the like, after a method's header.
func (p *parser) recoverMark() {
	if t := p.peek(); t.Kind == lexer.Name && spelt(t) == lexer.NoWord && p.peekAt(1).Kind == lexer.Semicolon {
		if p.takeForKeyword(markWords); p.at(lexer.Reserved) {
			p.ahead[0].Soft = p.ahead[0].Word
		}
	}
}

// headerColon returns the edit that ends "def f(x):" with ";", if the header on this line ends so.
func (p *parser) headerColon() []diag.Edit {
	for n := 1; n < 40 && !isEnd(p.onThisLine(n)); n++ {
		if t := p.onThisLine(n); t.Kind == lexer.Colon && p.onThisLine(n-1).Kind == lexer.RightParen {
			return []diag.Edit{diag.Replace(t.Span, ";")}
		}
	}
	return nil
}
