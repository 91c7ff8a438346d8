package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/source"
	"pl0i/internal/textio"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/meta"
	"pl0i/parser"
)

// A subjectReader gathers the entries that a file would run, and runs none.
type subjectReader struct {
	view.Subject
	shell *meta.Shell
	needs view.Stage
}

func readSubject(ctx context.Context, text *source.Text, encoding source.Encoding, needs view.Stage) (*view.Subject, error) {
	r := &subjectReader{Subject: view.Subject{File: true}, needs: needs}
	r.shell = &meta.Shell{Session: eval.New(eval.Options{}), Output: textio.NewOutput(io.Discard), Encoding: encoding, Load: r.file}
	if err := r.file(ctx, text); err != nil {
		return nil, err
	}
	if len(r.Entries) == 0 {
		r.Entries = []*ast.Entry{{Source: &source.Text{Name: text.Name, FirstLine: 1}}}
		r.Checked = []*typed.Entry{{Source: r.Entries[0].Source, Body: &typed.Block{}}}
	}
	return &r.Subject, nil
}

func (r *subjectReader) file(ctx context.Context, text *source.Text) error {
	firstLine, _, _ := strings.Cut(text.Content, "\n")
	switch saved, err := history.IsSession(firstLine); {
	case err != nil:
		return &source.ReadError{Name: text.Name, Err: err}
	case !saved && parser.IsProgram(text):
		return r.add(parser.Program(text))
	case saved:
		return r.shell.Session.Atomically(func() error { return r.script(ctx, text) })
	}
	return r.script(ctx, text)
}

func (r *subjectReader) script(ctx context.Context, text *source.Text) error {
	for lines := text.Lines(); ctx.Err() == nil; {
		entry, err := r.next(ctx, lines)
		if err == nil && entry != nil {
			err = r.add(entry)
		}
		if err == io.EOF || errors.Is(err, meta.ErrQuit) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// next returns no entry for a metacommand that would run none.
func (r *subjectReader) next(ctx context.Context, lines *source.Lines) (*ast.Entry, error) {
	switch line, err := lines.Peek(ctx, 0); {
	case err != nil:
		return nil, err
	case history.BeginsProgram(line):
		text, err := history.ReadProgram(ctx, lines)
		if err != nil {
			return nil, err
		}
		return parser.Program(text), nil
	case r.shell.IsCommand(line):
		entry, runs, err := r.shell.Rehearse(ctx, meta.Reader{Lines: lines, Entry: parser.Entry}, line)
		if !runs {
			entry = nil
		}
		return entry, err
	}
	return parser.Entry(ctx, lines, r.shell.Session.ParserOptions())
}

func (r *subjectReader) add(entry *ast.Entry) error {
	checked, err := r.shell.Session.Assume(entry)
	switch {
	case r.needs == view.Checked && err != nil:
		return err
	case r.needs == view.Parsed && len(entry.Errors) > 0:
		return entry.Errors
	case entry.Span.End > entry.Span.Start || len(entry.Errors) > 0:
		r.Entries, r.Checked = append(r.Entries, entry), append(r.Checked, checked)
		r.Globals, r.Pascal = append(r.Globals, checked.Declared...), r.Pascal || checked.Writeln
	}
	return nil
}
