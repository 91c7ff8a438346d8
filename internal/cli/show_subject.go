package cli

import (
	"context"
	"io"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/meta"
)

// A subjectReader gathers the entries that a file would run, and runs none.
type subjectReader struct {
	view.Subject
	shell *meta.Shell
	needs view.Stage
}

func readSubject(ctx context.Context, text *source.Text, encoding source.Encoding, needs view.Stage) (*view.Subject, error) {
	shell := &meta.Shell{Session: eval.New(eval.Options{}), Output: textio.NewOutput(io.Discard), Encoding: encoding}
	r := &subjectReader{Subject: view.Subject{File: true}, shell: shell, needs: needs}
	walker := script.Walker{Shell: shell, Entry: r.entry, Command: r.command}
	shell.Load = walker.Whole
	if err := walker.Whole(ctx, text); err != nil {
		return nil, err
	}
	if len(r.Entries) == 0 {
		empty := &source.Text{Name: text.Name, FirstLine: 1}
		r.Entries = []*ast.Entry{{Source: empty}}
		r.Checked = []*typed.Entry{{Source: empty, Body: &typed.Block{}}}
	}
	return &r.Subject, nil
}

func (r *subjectReader) command(ctx context.Context, from meta.Reader, line string) error {
	entry, runs, err := r.shell.Rehearse(ctx, from, line)
	if err != nil || !runs {
		return err
	}
	return r.entry(ctx, entry)
}

func (r *subjectReader) entry(_ context.Context, entry *ast.Entry) error {
	checked, mistakes := r.shell.Session.Assume(entry)
	if r.needs == view.Parsed {
		mistakes = entry.Errors
	}
	switch {
	case len(mistakes) == 0 && entry.Span.Start == entry.Span.End: // blank, or a comment
		return nil
	case len(mistakes) > 0 && r.needs != view.Scanned:
		return entry.Blame(mistakes)
	}
	r.Entries = append(r.Entries, entry)
	r.Checked = append(r.Checked, checked)
	r.Globals = append(r.Globals, checked.Declared...)
	r.Pascal = r.Pascal || checked.Writeln
	return nil
}
