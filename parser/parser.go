// Package parser takes lines of PL/0 and gives syntax trees.
//
// Declarations and statements are parsed by recursive descent: each rule of the
// grammar is a method, and has the rule as its comment. Expressions are not.
// Every one goes through the operator-precedence engine in twostack.go, which
// keeps a stack of operands and a stack of operators. For 2 + 3 * 4 it pushes
// all five tokens, since "*" binds tighter than the "+" under it, and at the end
// applies "*" and then "+".
//
// The parser pulls its own lines, and asks for another only while something is
// open, such as a "begin" or an operator with no right side. That is the whole
// definition of where an entry ends. Nothing else counts brackets.
//
// Only Wirth's eleven words are reserved. Any other keyword is a name to the
// lexer, and spelling.go decides from its position whether it acts as a keyword.
//
// A mistake never stops the parser. It reports the mistake, puts a Bad node in
// the tree, and goes on from the likeliest reading; the files recover_*.go hold
// those guesses. It then reports nothing until a few tokens have gone well, so
// that one mistake gives one error. A wrong entry therefore has an end too.
package parser

import (
	"context"
	"strings"
	"sync"
	"unicode/utf8"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// Options say how to read one entry of a conversation.
type Options struct {
	// Start is the offset of the entry in its first line, past a metacommand.
	Start int
	// Typing says that the lines are those typed so far. Running out of them
	// leaves the entry Unfinished, and is no error.
	Typing bool
	// Steps records the two-stack engine's moves.
	Steps bool
	// Section is the keyword of the section that the last entry ended in.
	Section lexer.Word
	// Declared reports whether earlier entries declared name, and whether it
	// takes arguments. It settles the few places that position leaves open.
	Declared func(name string) (declared, takesArguments bool)
}

type parser struct {
	Options
	tokens
	recovery
	stacks

	entry        *ast.Entry
	block        *ast.Block // the one being parsed
	depth        int        // of statements, procedures and types
	noElseAfter  int        // this many tokens, on the lines below them
	inMethod     bool
	returnsValue bool // the routine in hand has a "return" with one
	shadows      shadows
	fresh        map[string]bool // the names that this entry declares at its top
	seen         map[string]role // all that it declares, in lower case
}

// spareParsers saves a pipe of short entries from making a parser for each.
var spareParsers = sync.Pool{New: func() any { return new(parser) }}

func newParser(ctx context.Context, lines *source.Lines, options Options) *parser {
	p := spareParsers.Get().(*parser)
	*p = parser{Options: options, stacks: stacks{operands: p.operands[:0], operators: p.operators[:0]}}
	p.ctx, p.lines, p.ahead = ctx, lines, p.aheadRoom[:0]
	p.entry = &ast.Entry{Source: &source.Text{Name: lines.Name, FirstLine: lines.Number()}}
	p.block = &p.entry.Block
	p.last.Span = source.Span{Start: options.Start, End: options.Start}
	return p
}

// Entry takes the fewest lines that make one entry. Mistakes in it are in its
// Errors; the error returned is one of reading, such as io.EOF.
func Entry(ctx context.Context, lines *source.Lines, options Options) (*ast.Entry, error) {
	entry, err := readEntry(ctx, lines, options)
	if err == nil && len(entry.Errors) > 0 {
		blameGap(ctx, entry, options)
	}
	return entry, err
}

func readEntry(ctx context.Context, lines *source.Lines, options Options) (*ast.Entry, error) {
	p := newParser(ctx, lines, options)
	defer spareParsers.Put(p)
	line, err := lines.Next(ctx)
	if err != nil {
		return nil, err
	}
	p.entry.Source.Content, p.size = line, len(line)
	p.lexer.Feed(line[p.Start:], p.Start)
	p.continuedSection()
	p.items()
	return p.finish(), p.readErr
}

// Program parses a whole text as one block with its final dot.
//
//	program = [ "program" name ";" ] block "." .
func Program(text *source.Text) *ast.Entry {
	entry, _ := ProgramContext(context.Background(), text) // only the context can fail it
	return entry
}

// ProgramContext is Program for a caller that may stop it. The error is the context's cause.
func ProgramContext(ctx context.Context, text *source.Text) (*ast.Entry, error) {
	entry, err := program(ctx, text, gap{})
	if err == nil && len(entry.Errors) > 0 {
		return reread(ctx, entry)
	}
	return entry, err
}

func program(ctx context.Context, text *source.Text, filled gap) (*ast.Entry, error) {
	p := newParser(ctx, text.Lines(), Options{})
	p.entry.Source, p.entry.Program, p.size, p.gap = text, true, -1, filled
	if p.atProgramHeader() {
		p.programHeader()
	}
	if main := p.blockBody(); !p.atFinalDot() {
		p.textAfterProgram(main)
	}
	p.next()
	p.blameLooseBody()
	return p.finish(), p.readErr
}

func (p *parser) finish() *ast.Entry {
	p.entry.Span = source.Span{Start: p.Start, End: p.last.Span.End}
	if p.abandoned {
		p.entry.Items = nil
	}
	return p.entry
}

// items parses declarations, statements and expressions to the end of the entry.
func (p *parser) items() {
	for !p.atEnd() {
		switch {
		case p.accept(lexer.Semicolon):
		case p.atFinalDot():
			p.next()
		case p.atProgramHeader():
			p.programHeader()
		case p.atDeclaration():
			p.declaration()
		case p.recoverCDeclaration():
		default:
			p.entry.Section = lexer.NoWord
			taken := p.taken
			statement := p.statement()
			if !p.atEnd() && !p.at(lexer.Semicolon) && !p.atFinalDot() {
				statement = p.lostSeparator(statement)
				p.moveOn(taken)
			}
			p.block.Items = append(p.block.Items, statement)
		}
	}
}

// inConversation reports whether the parser stands at the top of an entry,
// where a bare expression is allowed and the last ";" is not needed.
func (p *parser) inConversation() bool { return !p.entry.Program && p.depth == 0 }

// IsCommand reports whether line is a metacommand, such as ":vars".
func IsCommand(line string) bool {
	line = strings.TrimLeftFunc(line, lexer.IsBlank)
	if len(line) < 2 || line[0] != ':' {
		return false
	}
	letter := line[1] | 0x20
	return 'a' <= letter && letter <= 'z' || line[1] == '?'
}

// IsProgram reports whether text ends in a dot and holds no metacommand.
func IsProgram(text *source.Text) bool {
	var scanner lexer.Lexer
	last := lexer.EndOfLine
	for line := range strings.SplitSeq(text.Content, "\n") {
		if !scanner.InComment() {
			if IsCommand(line) {
				return false
			}
			line = skipPlainStatements(line)
		}
		scanner.Feed(line, 0)
		for t := scanner.Next(); t.Kind != lexer.EndOfLine; t = scanner.Next() {
			if t.Kind != lexer.Comment {
				last = t.Kind
			}
		}
	}
	return last == lexer.Dot && !scanner.InComment()
}

// skipPlainStatements cuts line at the last ";" that no comment or string can hold.
// IsProgram runs before a time-out starts, so it must be quick on a huge file.
func skipPlainStatements(line string) string {
	cut := 0
	for i := 0; i < len(line) && line[i] < utf8.RuneSelf; i++ {
		switch line[i] {
		case ';':
			cut = i
		case '{', '*', '/', '#', '\'', '"':
			return line[cut:]
		}
	}
	return line[cut:]
}
