package check

import (
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file holds the words and edits that messages are made of.

func (c *checker) errorf(kind diag.Kind, span source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(kind, c.text, span, format, args...)
	c.errors = append(c.errors, d)
	return d
}

func (c *checker) warnf(kind diag.Kind, span source.Span, format string, args ...any) *diag.Diagnostic {
	d := diag.Warningf(kind, c.text, span, format, args...)
	c.entry.Warnings = append(c.entry.Warnings, d)
	return d
}

func (c *checker) excerpt(x typed.Expr) string { return c.text.Excerpt(spanOf(x), 30) }
func (c *checker) quote(x typed.Expr) string   { return `"` + typed.Written(x, c.text) + `"` }

func short(name string) string { return source.Shorten(name, 30) }

// describe words a type with its article, as in "an integer".
func describe(t *types.Type) string {
	name := source.Shorten(t.String(), 80)
	switch {
	case t == types.Nil:
		return name
	case t.IsClass():
		return "an object of class " + name
	case t.Kind == types.PointerKind:
		return "a pointer to " + short(t.Referent.Name)
	case t.IsRange() || t.Kind == types.EnumKind || !t.Scalar() && t.Name != "":
		return "a value of type " + name
	case t == types.Integer || t.Kind == types.ArrayKind:
		return "an " + name
	}
	return "a " + name
}

func describeAll(values []typed.Expr) string {
	if len(values) == 0 {
		return "no arguments"
	}
	var all []string
	for _, x := range values[:min(len(values), 10)] {
		all = append(all, describe(typeOf(x)))
	}
	return source.Shorten(strings.Join(all, " and "), 80)
}

// showHeader adds a note that quotes where routine is declared.
func showHeader(d *diag.Diagnostic, routine *typed.Routine) *diag.Diagnostic {
	if routine.Class == typed.TObject {
		return d
	}
	return d.WithNote("it is declared at "+diag.Place(routine.Source, routine.Decl.Header), routine.Source, routine.Decl.Header)
}

func replace(span source.Span, text string) diag.Edit { return diag.Edit{Span: span, Text: text} }
func after(span source.Span, text string) diag.Edit   { return replace(span.After(), text) }

func before(span source.Span, text string) diag.Edit {
	return replace(source.Span{Start: span.Start, End: span.Start}, text)
}

// swapBrackets proposes other brackets round what follows head in whole.
func (c *checker) swapBrackets(d *diag.Diagnostic, head, whole source.Span, open, shut string) {
	if gap := strings.IndexAny(c.text.Slice(source.Span{Start: head.End, End: whole.End}), "(["); gap >= 0 {
		d.Propose(replace(source.Span{Start: head.End + gap, End: head.End + gap + 1}, open), replace(source.Span{Start: whole.End - 1, End: whole.End}, shut))
	}
}
