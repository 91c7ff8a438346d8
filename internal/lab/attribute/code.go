package attribute

import (
	"context"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/engine"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/parser"
)

// code is the PL/0 side of a grammar: the globals that its pieces share, and
// the machine that runs them. Each piece is parsed as a program of its own, and
// its errors are moved back into the file.
type code struct {
	file    *source.Text
	content string // the file's, as the parser is to see it
	machine *engine.Machine
	scope   typed.Scope
	pieces  map[*source.Text]piece
	writeln bool

	// What a call of error or errorAt leaves behind.
	complained, complaint, complaintAt *typed.Symbol
	// The procedures that make a loop, and what a call of each leaves behind.
	mark, goBack, marked, goingBack *typed.Symbol
}

// A piece is the body of a program whose offsets are those of the file less shift.
type piece struct {
	body  source.Span
	shift int
}

// prelude is declared before the preamble. Calling "stop", which has no body, ends the action.
const prelude = `var complained, marked, goingBack: boolean; complaint: string; complaintAt: integer;
procedure stop; forward;
procedure errorAt(position: integer; message: string);
  begin complained := true; complaint := message; complaintAt := position; stop() end;
procedure error(message: string); errorAt(0, message);
procedure mark; marked := true;
procedure goBack; goingBack := true;
.`

func newCode(file *source.Text, content string, machine *engine.Machine) (*code, error) {
	c := &code{file: file, content: content, machine: machine, pieces: map[*source.Text]piece{}}
	entry := parser.Program(&source.Text{Name: "<built in>", FirstLine: 1, Content: prelude})
	entry.Program = false // so that "stop" may stay without a body
	if _, errs := c.check(entry, c.declare); len(errs) > 0 {
		return nil, errs
	}
	c.complained, c.complaint, c.complaintAt = c.scope.Exact("complained"), c.scope.Exact("complaint"), c.scope.Exact("complaintAt")
	c.mark, c.goBack, c.marked, c.goingBack = c.scope.Exact("mark"), c.scope.Exact("goBack"), c.scope.Exact("marked"), c.scope.Exact("goingBack")
	for _, private := range []string{"marked", "goingBack", "complained", "complaint", "complaintAt", "stop"} {
		c.scope.Remove(private)
	}
	return c, nil
}

// parse parses the text of body between two others that make a program of it.
func (c *code) parse(before string, body source.Span, after string) *ast.Entry {
	const widestMargin = 1000
	// Notes name lines and columns in their own words, so those are kept too.
	line, column := c.file.Position(body.Start)
	before += "\n" + strings.Repeat(" ", min(column-1, widestMargin))
	text := &source.Text{Name: c.file.Name, FirstLine: line - 1, Content: before + c.content[body.Start:body.End] + " " + after}
	c.pieces[text] = piece{body, body.Start - len(before)}
	return parser.Program(text)
}

func (c *code) declare(symbol *typed.Symbol) error {
	c.scope.Put(symbol)
	if symbol.Kind == typed.Variable {
		return c.machine.Allocate(symbol)
	}
	return nil
}

func (c *code) check(entry *ast.Entry, declare func(*typed.Symbol) error) (*typed.Entry, diag.List) {
	globals := check.Globals{Scope: &c.scope, Declare: declare, Use: func(symbol *typed.Symbol) { symbol.Used = true }}
	checked, errs := check.Entry(entry, globals, check.Options{})
	c.writeln = c.writeln || checked.Writeln
	errs = slices.Concat(entry.Errors, errs)
	c.relocate(errs)
	return checked, errs
}

// checkWith checks entry while some variables hide any globals of their names.
func (c *code) checkWith(entry *ast.Entry, variables []*typed.Symbol) (*typed.Entry, diag.List) {
	for _, variable := range variables {
		if hidden := c.scope.Exact(variable.Name); hidden != nil {
			defer c.scope.Restore(hidden)
		} else {
			defer c.scope.Remove(variable.Name)
		}
		c.scope.Put(variable)
	}
	return c.check(entry, c.declare)
}

// inFile returns where in the file a span of a piece lies. What was added
// round the body becomes the character that stands there.
func (c *code) inFile(text *source.Text, span source.Span) (*source.Text, source.Span) {
	p, isPiece := c.pieces[text]
	if !isPiece {
		return text, span
	}
	return c.file, source.Span{
		Start: min(max(span.Start+p.shift, p.body.Start-1), p.body.End),
		End:   min(max(span.End+p.shift, p.body.Start), p.body.End+1),
	}
}

// relocate moves errors from the pieces into the file.
func (c *code) relocate(errs diag.List) {
	for _, d := range errs {
		if p, isPiece := c.pieces[d.Source]; isPiece {
			c.hideWrapping(d, p)
		}
		d.Source, d.Span = c.inFile(d.Source, d.Span)
		for i := range d.Notes {
			note := &d.Notes[i]
			note.Source, note.Span = c.inFile(note.Source, note.Span)
		}
	}
}

// hideWrapping keeps an error from speaking of the program that was put round a piece.
func (c *code) hideWrapping(d *diag.Diagnostic, p piece) {
	closer := "the end of the declaration"
	if strings.HasPrefix(c.file.Content[p.body.End:], "}") {
		closer = `"}"`
	}
	if d.Span.Start+p.shift > p.body.End && d.Code == diag.Unexpected {
		d.Hint = strings.Replace(d.Hint, d.Found, closer, 1)
		d.Expect(d.Expected, closer)
	}
	// A "begin" that is not the user's can only be the one before an action.
	added := func(note diag.Note) bool { return note.Source == d.Source && note.Span.Start+p.shift < p.body.Start }
	if d.Code == diag.Unexpected && slices.ContainsFunc(d.Notes, added) {
		d.Expect(closer, d.Found)
	}
	switch d.Notes = slices.DeleteFunc(d.Notes, added); d.Code {
	case diag.FinalDot:
		d.Message, d.Hint = "expected "+closer+" here", `is there an "end" too many?`
	case diag.LateDeclaration:
		d.Hint = `move it to the top of "%preamble { … }"`
	}
}

// A complaint is an error that an action finds in the text.
type complaint struct {
	message  string
	position int64 // of a token, from 1; 0 for the text of the rule
}

func (c *complaint) Error() string { return c.message }

// run returns a *complaint, a diag.List that points into the file, or a failure to write.
func (c *code) run(ctx context.Context, entry *typed.Entry) error {
	err := c.machine.RunPart(ctx, entry)
	if err != nil && c.machine.Value(c.complained).Scalar().Int != 0 {
		return &complaint{c.machine.Value(c.complaint).Scalar().Text, c.machine.Value(c.complaintAt).Scalar().Int}
	}
	c.relocate(diag.From(err))
	return err
}
