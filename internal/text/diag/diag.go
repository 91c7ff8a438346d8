// Package diag holds the one type for errors and warnings, and the one
// renderer that shows them under the line that they point into.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"pl0i/internal/text/source"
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

// A Diagnostic is an error or a warning, pinned to a span of text.
type Diagnostic struct {
	Source  *source.Text
	Span    source.Span
	Kind    Kind
	Warning bool
	Message string // what is wrong
	Hint    string // what to do about it
	Notes   []Note
	// Insert, if set, is the text whose absence at Span is the whole fault.
	Insert string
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
