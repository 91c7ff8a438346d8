// Package lint takes a file and gives all its errors and warnings, and runs
// nothing. It reads the file as a run would, with the same parser and checker,
// and then looks over the trees for what is legal but suspect.
package lint

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/pcode"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/meta"
	"pl0i/parser"
)

// Options say how to check.
type Options struct {
	// Strict makes an error of each departure from Wirth's PL/0.
	Strict bool
	// Encoding is for the files that a script loads.
	Encoding source.Encoding
}

// File returns the diagnostics of text in its order, and then the errors of
// the files that it loads. The error is for a file that cannot be judged.
func File(ctx context.Context, text *source.Text, options Options) (diag.List, error) {
	if pcode.IsListing(text) {
		_, err := pcode.Parse(ctx, text, nil)
		if errs := diag.From(err); errs != nil {
			return errs, nil
		}
		return nil, err
	}
	shell := &meta.Shell{Session: eval.New(eval.Options{}), Output: textio.NewOutput(io.Discard), Encoding: options.Encoding}
	var loaded diag.List
	shell.Load = func(ctx context.Context, text *source.Text) error {
		inner := &file{shell: shell, text: text}
		err := shell.Session.Atomically(func() error { return inner.read(ctx) })
		loaded = append(loaded, slices.DeleteFunc(inner.found, func(d *diag.Diagnostic) bool { return d.Warning })...)
		return err
	}
	f := &file{shell: shell, text: text, strict: options.Strict}
	if err := f.keep(f.read(ctx)); err != nil {
		return nil, err
	}
	f.warnOfUnused()
	f.warnOfMissingDot()
	slices.SortStableFunc(f.found, func(a, b *diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Source.FirstLine, b.Source.FirstLine), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return append(f.found, loaded...), nil
}

// A file is one text being checked.
type file struct {
	shell  *meta.Shell
	text   *source.Text
	strict bool
	found  diag.List

	declared []*typed.Symbol // the globals, those since replaced too
	last     *ast.Entry
	mistaken bool // it has errors, so the checker has not seen all of it
	saved    bool // it is a saved session
	script   bool // it holds what no program can
}

func (f *file) read(ctx context.Context) error {
	firstLine, _, _ := strings.Cut(f.text.Content, "\n")
	f.saved, _ = history.IsSession(firstLine) // the walker refuses a later version
	f.script = f.saved
	if f.strict && !f.saved && !hasCommand(f.text) {
		f.entry(parser.Program(f.text))
		return nil
	}
	return script.Walker{
		Shell: f.shell,
		Entry: func(_ context.Context, entry *ast.Entry) error {
			f.entry(entry)
			return nil
		},
		Command: func(ctx context.Context, r meta.Reader, line string) error { return f.keep(f.command(ctx, r, line)) },
	}.Whole(ctx, f.text)
}

func hasCommand(text *source.Text) bool {
	for line := range strings.Lines(text.Content) {
		if parser.IsCommand(line) {
			return true
		}
	}
	return false
}

// keep notes the diagnostics in err, and returns any other kind of error.
func (f *file) keep(err error) error {
	list := diag.From(err)
	if list == nil {
		return err
	}
	f.found, f.mistaken = append(f.found, list...), true
	return nil
}

func (f *file) command(ctx context.Context, r meta.Reader, line string) error {
	if f.script = true; f.strict {
		text := &source.Text{Name: r.Lines.Name, FirstLine: r.Lines.Number(), Content: line}
		f.found = append(f.found, departure(text, source.Span{End: len(line)}, "a metacommand"))
	}
	entry, runs, err := f.shell.Rehearse(ctx, r, line)
	switch {
	case err != nil:
	case runs:
		f.entry(entry)
	case entry != nil && len(entry.Errors) > 0:
		return entry.Errors
	}
	return err
}

func (f *file) entry(entry *ast.Entry) {
	names := resolve(entry, f.shell.Session.Lookup)
	checked, errs := f.shell.Session.Declare(entry)
	f.found = append(f.found, slices.Concat(errs, entry.Warnings, names.warnings)...)
	if f.strict {
		f.found = append(f.found, departures(entry, names, errs)...)
	}
	f.declared, f.mistaken = append(f.declared, checked.Declared...), f.mistaken || len(errs) > 0
	if entry.Span.End > entry.Span.Start {
		f.last = entry
	}
	for _, item := range entry.Items {
		if _, bare := item.(*ast.Show); bare {
			f.script = true
		}
	}
}

// warnOfMissingDot spares a file that is plainly a script, and one whose dot
// a syntax error may have hidden.
func (f *file) warnOfMissingDot() {
	if f.script || f.last == nil || f.last.Program || len(f.last.Errors) > 0 {
		return
	}
	f.found = append(f.found, diag.Warningf(diag.Syntax, f.last.Source, f.last.Span.After(), "there is no final dot, so this file runs as a script").
		WithHint(`end it with "." to have it checked whole before any of it runs`))
}
