package dialogue

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pl0i/internal/ast"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
	"pl0i/parser"
)

// This file dresses text as it is typed. It goes by tokens alone and decides
// nothing: only the parser says what an entry means and where it ends.

const indentStep = 2

// Colours returns the role of each byte of text.
func Colours(text string) []style.Role {
	roles := make([]style.Role, len(text))
	paint := func(from, to int, role style.Role) {
		for i := from; i < to; i++ {
			roles[i] = role
		}
	}
	var last lexer.Token
	for t := range lexer.Tokens(text) {
		role := style.Plain
		switch {
		case t.Kind == lexer.Comment:
			role = style.Comment
		case t.Kind == lexer.String:
			role = style.String
		case t.Kind == lexer.Integer || t.Kind == lexer.Real:
			role = style.Number
		case t.Kind == lexer.Bad:
			role = style.Error
		case t.Word != lexer.NoWord, t.Soft != lexer.NoWord && last.Kind != lexer.FieldDot:
			role = style.Keyword
		}
		paint(t.Span.Start, t.Span.End, role)
		last = t
	}
	if parser.IsCommand(text) {
		name, _, _ := strings.Cut(strings.TrimLeft(text, " \t"), " ")
		start := strings.Index(text, name)
		paint(start, start+len(name), style.Strong)
		for i, role := range roles { // a file's name is no mistake
			if role == style.Error {
				roles[i] = style.Plain
			}
		}
	}
	return roles
}

// An outline is the shape of some lines, as far as indentation needs it.
type outline struct {
	blocks []block     // that are open, outermost first
	last   lexer.Token // comments aside
	indent int         // of the line that last is on
	head   int         // of the line that began the statement that last is in
}

type block struct {
	indent        int
	record, class bool
	ifs           []int // the indentation of each "if" that an "else" could go with
}

func blanksBefore(line string) int {
	return utf8.RuneCountInString(line[:len(line)-len(strings.TrimLeft(line, " \t\u00A0"))])
}

func outlineOf(text string) outline {
	o := outline{blocks: []block{{indent: -indentStep}}}
	for t := range lexer.Tokens(text) {
		if t.Kind == lexer.Comment {
			continue
		}
		if t.First {
			o.indent = blanksBefore(text[strings.LastIndexByte(text[:t.Span.Start], '\n')+1:])
			if !wantsOperand(o.last) {
				o.head = o.indent
			}
		}
		switch inner := &o.blocks[len(o.blocks)-1]; {
		case t.Word == lexer.Case && inner.record: // it shares the record's "end"
		case t.Kind == lexer.Semicolon && o.last.Soft == lexer.Class && inner.class: // it is only announced
			o.blocks = o.blocks[:len(o.blocks)-1]
		case slices.Contains([]lexer.Word{lexer.Begin, lexer.Repeat, lexer.Case, lexer.Record}, t.Word), t.Soft == lexer.Class && o.last.Kind == lexer.Equal:
			o.blocks = append(o.blocks, block{indent: o.head, record: t.Word == lexer.Record, class: t.Soft == lexer.Class})
		case (t.Word == lexer.End || t.Word == lexer.Until) && len(o.blocks) > 1:
			o.blocks = o.blocks[:len(o.blocks)-1]
		case t.Word == lexer.If:
			inner.ifs = append(inner.ifs, o.head)
		case t.Word == lexer.Else && len(inner.ifs) > 0:
			inner.ifs = inner.ifs[:len(inner.ifs)-1]
		case t.Kind == lexer.Semicolon:
			inner.ifs = nil
		}
		o.last = t
	}
	return o
}

func wantsOperand(t lexer.Token) bool {
	return lexer.Plus <= t.Kind && t.Kind <= lexer.LeftParen || t.Kind == lexer.LeftBracket || t.Kind == lexer.Comma ||
		ast.Infix(t) != ast.NoOp || t.Word == lexer.Not || t.Word == lexer.Odd
}

// awaitsOperand reports whether text breaks off inside an expression.
func awaitsOperand(text string) bool { return wantsOperand(outlineOf(text).last) }

// Indentation returns how many blanks belong before the last line of text.
func Indentation(text string) int {
	start := strings.LastIndexByte(text, '\n') + 1
	o, word := outlineOf(text[:start]), lexer.NoWord
	for t := range lexer.Tokens(text[start:]) {
		word = t.Word
		break
	}
	inner := o.blocks[len(o.blocks)-1]
	governed := o.last.Word == lexer.Then || o.last.Word == lexer.Do || o.last.Word == lexer.Else || o.last.Kind == lexer.Colon
	switch {
	case word == lexer.Else && len(inner.ifs) > 0:
		return inner.ifs[len(inner.ifs)-1]
	case word == lexer.End || word == lexer.Until:
		return max(0, inner.indent)
	case governed && word == lexer.Begin:
		return o.head
	case governed || wantsOperand(o.last):
		return o.head + indentStep
	}
	return inner.indent + indentStep
}

// headers returns how to call the routine whose "(" text ends in.
func (c *Conversation) headers(text string) (lines []string) {
	before, opens := strings.CutSuffix(strings.TrimRight(text, " "), "(")
	name := before[len(strings.TrimRightFunc(before, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })):]
	if !opens {
		return nil
	}
	symbols := c.shell.Session.LookupAll(name)
	if strings.HasSuffix(before, "."+name) { // a method, of whichever class
		globals, _ := c.shell.Session.Globals()
		symbols = slices.DeleteFunc(globals, func(s *typed.Symbol) bool { return !strings.HasSuffix(typed.Fold(s.Name), "."+typed.Fold(name)) })
	}
	for _, symbol := range symbols {
		if r := symbol.Routine; r != nil {
			lines = append(lines, r.Source.Excerpt(r.Decl.Header, 200))
		}
	}
	if b := builtin.Find(name); len(symbols) == 0 && b != nil {
		for _, form := range b.Forms {
			lines = append(lines, form.Signature(b.Name))
		}
	}
	return lines
}
