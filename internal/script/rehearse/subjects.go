package rehearse

import (
	"context"

	"pl0i/internal/ast"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/meta"
)

// Subject gathers the entries that a file would run.
func Subject(ctx context.Context, shell *meta.Shell, text *source.Text, needs view.Stage) (*view.Subject, error) {
	subject := &view.Subject{File: true}
	run := Run{Shell: shell, Assume: true, Entry: func(e Entry) error {
		return subject.Add(e.Written, e.Checked, e.Errors, needs)
	}}
	if err := run.File(ctx, text); err != nil || len(subject.Entries) > 0 {
		return subject, err
	}
	empty := &source.Text{Name: text.Name, FirstLine: 1}
	subject.Entries, subject.Checked = []*ast.Entry{{Source: empty}}, []*typed.Entry{{Source: empty, Body: &typed.Block{}}}
	return subject, nil
}

// Stages gives the debugger a listing, or the p-code of each entry. That is
// translated at once, since a later entry may change what the same names mean.
func Stages(ctx context.Context, shell *meta.Shell, text *source.Text) (stages []debugger.Stage, err error) {
	if pcode.IsListing(text) {
		program, err := pcode.Parse(ctx, text, shell.Style)
		return []debugger.Stage{{Program: program}}, err
	}
	layout := pcode.NewLayout()
	run := Run{Shell: shell, Command: refuseUndo, Entry: func(e Entry) error {
		if len(e.Errors) == 0 && len(e.Written.Items) > 0 {
			unit := pcode.Unit{Globals: e.Checked.Declared, Entry: e.Checked, Layout: layout, Style: pcode.StyleOrDefault(shell.Style), Pascal: shell.Output.Pascal}
			stages = append(stages, debugger.Stage{Program: pcode.Generate(unit), Declared: e.Checked.Declared})
		}
		return e.Written.Blame(e.Errors)
	}}
	if err = run.File(ctx, text); len(stages) == 0 {
		stages = []debugger.Stage{{Program: pcode.Generate(pcode.Unit{})}}
	}
	return stages, err
}

func refuseUndo(c Command) error {
	if c.Err != nil || !c.Undid {
		return c.Err
	}
	return diag.Errorf(diag.Command, c.Line, source.Span{End: len(c.Line.Content)}, `the debugger cannot run ":undo"`).
		WithHint("remove it, with the entry that it takes back").Err()
}
