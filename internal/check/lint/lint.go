// Package lint takes a file and gives all its errors and warnings, and runs
// nothing. It reads the file as a run would, with the same parser and checker,
// and then looks over the trees for what is legal but suspect.
package lint

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/check/fix"
	"pl0i/internal/pcode"
	"pl0i/internal/script/rehearse"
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
	// NewShell, if set, gives an empty session, which holds the limits and the
	// encoding of the files that a script loads.
	NewShell func() *meta.Shell
}

func (o Options) shell() *meta.Shell {
	if o.NewShell == nil {
		return rehearse.NewShell(source.Encoding{})
	}
	return o.NewShell()
}

// File returns the diagnostics of text in its order, with their fixes, and then
// the errors of the files that it loads. The error is for a file that cannot be judged.
func File(ctx context.Context, text *source.Text, options Options) (diag.List, error) {
	if pcode.IsListing(text) {
		_, err := pcode.Parse(ctx, text, nil)
		if errs := diag.From(err); errs != nil {
			return errs, nil
		}
		return nil, err
	}
	found, err := judge(ctx, text, options)
	if err != nil {
		return nil, err
	}
	ctx, stop := options.shell().WithTimeout(ctx)
	defer stop()
	return fix.Offer(ctx, text, found, func(ctx context.Context, mended *source.Text) diag.List {
		again, err := judge(ctx, mended, options)
		if err != nil {
			return found
		}
		return again
	}), nil
}

func judge(ctx context.Context, text *source.Text, options Options) (diag.List, error) {
	firstLine, _, _ := strings.Cut(text.Content, "\n")
	saved, _ := history.IsSession(firstLine) // the walker refuses a later version
	f := &file{text: text, strict: options.Strict, saved: saved, script: saved}
	run := rehearse.Run{Shell: options.shell(), Names: true, Entry: f.entry, Command: f.command}
	var err error
	if f.strict && !saved && !hasCommand(text) {
		err = run.Program(ctx, text)
	} else {
		err = run.File(ctx, text)
	}
	if err := f.keep(err, false); err != nil {
		return nil, err
	}
	f.warnOfUnused(run.Shell.Session)
	f.warnOfMissingDot()
	slices.SortStableFunc(f.found, func(a, b *diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Source.FirstLine, b.Source.FirstLine), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return append(f.found, f.loaded...), nil
}

// A file is one text being checked.
type file struct {
	text   *source.Text
	strict bool
	found  diag.List
	loaded diag.List // the errors of the files that it loads

	declared []*typed.Symbol // the globals, those since replaced too
	last     *ast.Entry
	mistaken bool // it has errors, so the checker has not seen all of it
	saved    bool // it is a saved session
	script   bool // it holds what no program can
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
func (f *file) keep(err error, loaded bool) error {
	switch list := diag.From(err); {
	case list == nil:
		return err
	case loaded:
		f.loaded = append(f.loaded, list...)
	default:
		f.found, f.mistaken = append(f.found, list...), true
	}
	return nil
}

func (f *file) command(c rehearse.Command) error {
	if f.script = true; f.strict && !c.Loaded {
		f.found = append(f.found, departure(c.Line, source.Span{End: len(c.Line.Content)}, "a metacommand"))
	}
	if c.Err == nil && c.Entry != nil && len(c.Entry.Errors) > 0 {
		c.Err = c.Entry.Errors
	}
	return f.keep(c.Err, c.Loaded)
}

func (f *file) entry(e rehearse.Entry) error {
	if e.Loaded {
		f.loaded = append(f.loaded, e.Errors...)
		return nil
	}
	entry := e.Written
	f.found = append(f.found, slices.Concat(e.Errors, entry.Warnings, caseWarnings(entry.Source, e.Names))...)
	for _, warning := range e.Checked.Warnings {
		if warning.Code != diag.Undeclared { // a type that waits may come in the next entry
			f.found = append(f.found, warning)
		}
	}
	if f.strict {
		f.found = append(f.found, departures(entry, e.Names, e.Errors)...)
	}
	f.declared, f.mistaken = append(f.declared, e.Checked.Declared...), f.mistaken || len(e.Errors) > 0
	if entry.Span.End > entry.Span.Start {
		f.last = entry
	}
	for _, item := range entry.Items {
		if _, bare := item.(*ast.Show); bare {
			f.script = true
		}
	}
	return nil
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
