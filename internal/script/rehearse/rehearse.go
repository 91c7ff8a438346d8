// Package rehearse takes a file and gives its entries checked, and runs none of
// them. It is the one dry run: of the metacommands it does only those that
// decide which names are declared, so each entry means what it would in a run.
package rehearse

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/meta"
)

// An Entry is one entry of the file, or of a file that it loads.
type Entry struct {
	Written *ast.Entry
	Checked *typed.Entry
	Errors  diag.List
	Names   []check.Resolution // in the order written, if they were asked for
	Loaded  bool
}

// A Command is a metacommand that has been dealt with.
type Command struct {
	Line   *source.Text
	Entry  *ast.Entry // that it only looks at, if any
	Err    error
	Undid  bool
	Loaded bool
}

// A Run says what to do with the parts of a file. An error from either function ends it.
type Run struct {
	Shell *meta.Shell
	// Assume takes an undeclared name in a script for an integer variable, as a view does.
	Assume bool
	Names  bool
	Entry  func(Entry) error
	// Command may be nil: then a metacommand's own error ends the run.
	Command func(Command) error

	loads int // that are under way
}

// NewShell returns a session that has no input and drops its output.
func NewShell(encoding source.Encoding) *meta.Shell {
	return &meta.Shell{Session: eval.New(eval.Options{}), Output: textio.NewOutput(io.Discard), Encoding: encoding}
}

// File goes through text as a run would.
func (r *Run) File(ctx context.Context, text *source.Text) error {
	walker := r.walker()
	if r.Shell.ReadFile == nil {
		r.Shell.ReadFile = r.readFile
	}
	r.Shell.Load = func(ctx context.Context, text *source.Text) error {
		r.loads++
		defer func() { r.loads-- }()
		return walker.Load(ctx, text)
	}
	return walker.Whole(ctx, text)
}

// Program goes through text as one program, whatever it ends in.
func (r *Run) Program(ctx context.Context, text *source.Text) error {
	return r.walker().Program(ctx, text)
}

func (r *Run) walker() script.Walker {
	return script.Walker{Session: r.Shell, Limits: r.Shell.Limits(), Entry: r.Check, Command: r.command}
}

// readFile refuses a pipe or a device: a dry run must neither wait for it nor use it up.
func (r *Run) readFile(ctx context.Context, path string) (*source.Text, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, &source.ReadError{Name: path, Err: errors.New("it is not a regular file")}
	}
	return r.Shell.Limits().File().ReadFile(ctx, path, r.Shell.Encoding)
}

// Check checks one entry, keeps its declarations and hands it on.
func (r *Run) Check(ctx context.Context, written *ast.Entry) error {
	entry, options := Entry{Written: written, Loaded: r.loads > 0}, check.Options{Assume: r.Assume && !written.Program, Context: ctx}
	if r.Names {
		options.Listen = func(name check.Resolution) { entry.Names = append(entry.Names, name) }
	}
	entry.Checked, entry.Errors = r.Shell.Session.DeclareWith(written, options)
	if ctx.Err() != nil { // what was found may be for a name that was passed over
		return context.Cause(ctx)
	}
	slices.SortStableFunc(entry.Names, func(a, b check.Resolution) int { return a.Name.Span.Start - b.Name.Span.Start })
	return r.Entry(entry)
}

func (r *Run) command(ctx context.Context, from script.Reader, line string) error {
	text, before := from.Line(line), r.Shell.Session.Mark()
	entry, runs, err := r.Shell.Rehearse(ctx, from, line)
	command := Command{Line: text, Err: err, Undid: r.Shell.Session.Mark() < before, Loaded: r.loads > 0}
	if runs = runs && err == nil; !runs {
		command.Entry = entry
	}
	if r.Command != nil {
		err = r.Command(command)
	}
	if err != nil || !runs {
		return err
	}
	return r.Check(ctx, entry)
}
