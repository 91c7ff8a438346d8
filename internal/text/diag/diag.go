// Package diag holds the one type for errors and warnings, and the one
// renderer that shows them under the line that they point into.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
)

// A Kind names the stage that found a fault.
type Kind string

// The kinds.
const (
	Lexical Kind = "lexical"
	Syntax  Kind = "syntax"
	Name    Kind = "name"
	Type    Kind = "type"
	Runtime Kind = "runtime"
	Command Kind = "command"
)

// A Code tells one fault from others of its kind, for code that acts on it.
// Nothing may match on a message's words.
type Code uint8

// The codes.
const (
	Uncoded         Code = iota
	Unexpected           // Found stands where Expected must
	FinalDot             // a program's dot is missing, or not last
	LateDeclaration      // it stands among statements
	Undeclared           // a name
	NoField              // the record Found has no field Expected
	NotCallable          // what is called is no routine
	OtherNotation        // a grammar is read in the wrong one
	NoStatement          // a name or an expression stands where a statement must
	Limit                // the text is too large or too deep
	Beyond               // a form that Wirth's PL/0 lacks
)

// A Diagnostic is an error or a warning, pinned to a span of text.
type Diagnostic struct {
	Source  *source.Text
	Span    source.Span
	Kind    Kind
	Warning bool
	Message string // what is wrong
	Hint    string // what to do about it
	Notes   []Note

	Code            Code
	Expected, Found string // as the message has them
	Meant           string // the name that the hint suggests
	// Candidates are the likely cures, the likeliest first, each a list of
	// edits. They are guesses, and are never shown.
	Candidates [][]Edit
	// Fix is the candidate that was tried, and removed this fault.
	Fix []Edit
	// Cause is the Go error behind a runtime error, such as a cancellation.
	Cause error
}

// A Note adds a line to a diagnostic, and quotes a second place if Source is set.
type Note struct {
	Message string
	Source  *source.Text
	Span    source.Span
}

// Errorf returns an error at span.
func Errorf(kind Kind, text *source.Text, span source.Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Source: text, Span: span, Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// Warningf returns a warning at span.
func Warningf(kind Kind, text *source.Text, span source.Span, format string, args ...any) *Diagnostic {
	d := Errorf(kind, text, span, format, args...)
	d.Warning = true
	return d
}

// WithHint sets the hint and returns d.
func (d *Diagnostic) WithHint(hint string) *Diagnostic {
	d.Hint = hint
	return d
}

// WithCode sets the code and returns d.
func (d *Diagnostic) WithCode(code Code) *Diagnostic {
	d.Code = code
	return d
}

// Suggest hints at the one of names that word is a slip for, if any, and returns d.
func (d *Diagnostic) Suggest(word string, names iter.Seq[string]) *Diagnostic {
	d.Meant = spell.Nearest(word, names)
	return d.WithHint(spell.Hint(d.Meant))
}

// Expect makes d say that found stands where expected must, and returns it.
func (d *Diagnostic) Expect(expected, found string) *Diagnostic {
	d.Code, d.Expected, d.Found, d.Message = Unexpected, expected, found, "expected "+expected+", found "+found
	return d
}

// WithNote adds a note that quotes span, and returns d.
func (d *Diagnostic) WithNote(message string, text *source.Text, span source.Span) *Diagnostic {
	d.Notes = append(d.Notes, Note{message, text, span})
	return d
}

// Err returns d as an error.
func (d *Diagnostic) Err() error { return List{d} }

// String returns the headline, in the form that editors parse.
func (d *Diagnostic) String() string {
	return Place(d.Source, d.Span) + ": " + d.label() + " " + source.Escape(d.Message)
}

func (d *Diagnostic) label() string {
	if d.Warning {
		return "warning:"
	}
	return string(d.Kind) + " error:"
}

// Place returns "file:line:column" for the start of span.
func Place(text *source.Text, span source.Span) string {
	line, column := text.Position(span.Start)
	return fmt.Sprintf("%s:%d:%d", source.Escape(text.Name), line, column)
}

// A List is the diagnostics of one text. As an error it is never empty.
type List []*Diagnostic

func (l List) Error() string {
	if len(l) > 1 {
		return fmt.Sprintf("%v (and %d more)", l[0], len(l)-1)
	}
	return l[0].String()
}

func (l List) Unwrap() error { return l[0].Cause }

// HasError reports whether the list holds more than warnings.
func (l List) HasError() bool {
	return slices.ContainsFunc(l, func(d *Diagnostic) bool { return !d.Warning })
}

// Sort puts the list in the order of the text.
func (l List) Sort() {
	slices.SortStableFunc(l, func(a, b *Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}

// From returns the diagnostics that err carries, if any.
func From(err error) List {
	list, _ := errors.AsType[List](err)
	return list
}
