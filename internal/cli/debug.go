package cli

import (
	"context"

	"github.com/spf13/cobra"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/repl"
)

func (a *app) debugCommand() *cobra.Command {
	var style *pcode.Style
	var limits limits
	command := &cobra.Command{
		Use:   "debug FILE",
		Short: "Step through a program or a listing, forwards and back",
		Long: `Debug runs a program, a script or a p-code listing on the P-machine, a step at a
time. It reads commands from standard input: step, next, finish, stepi, continue,
back, break LINE, watch NAME, print EXPR, frames and quit; help lists them all.`,
		Example: `  pl0i debug primes.pl0
  printf 'break 6\ncontinue\nframes\n' | pl0i debug primes.pl0`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return a.debug(command.Context(), args[0], style, limits)
		},
	}
	addStyleFlag(command.Flags(), &style)
	limits.addFlags(command.Flags())
	return command
}

func (a *app) debug(ctx context.Context, path string, style *pcode.Style, limits limits) error {
	if path == "-" {
		return usageErrorf("the debugger reads its commands from standard input, so it needs a file")
	}
	ctx, stop := repl.Interruptible(ctx)
	defer stop()
	console, failed := a.console, false
	shell := &meta.Shell{
		Session: eval.Attach(console.Input, console.Output, limits.memory),
		Input:   console.Input, Output: console.Output, Sheet: console.Sheet, Encoding: console.Encoding,
		MaxMemory: limits.memory, Timeout: limits.timeout, Style: style,
		Interruptible: repl.Interruptible,
		Survives: func(err error) bool {
			failed = true
			console.Report(err)
			return true
		},
	}
	text, err := console.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	stages, err := readStages(ctx, shell, text)
	if err != nil {
		return err
	}
	shell.Interactive = console.Input.Prompt != nil
	if err := shell.Debug(ctx, debugger.Subject{Stages: stages}); err != nil {
		return err
	}
	if failed && !shell.Interactive {
		return repl.ErrReported
	}
	return nil
}

// A stageReader translates each entry of a file as soon as it is checked, since
// a later entry may change what the same names mean.
type stageReader struct {
	shell  *meta.Shell
	layout *pcode.Layout
	stages []debugger.Stage
}

func readStages(ctx context.Context, shell *meta.Shell, text *source.Text) ([]debugger.Stage, error) {
	if pcode.IsListing(text) {
		program, err := pcode.Parse(ctx, text, shell.Style)
		return []debugger.Stage{{Program: program}}, err
	}
	r := &stageReader{shell: shell, layout: pcode.NewLayout()}
	walker := script.Walker{Shell: shell, Entry: r.entry, Command: r.command}
	shell.Load = walker.Whole
	err := walker.Whole(ctx, text)
	if len(r.stages) == 0 {
		r.stages = []debugger.Stage{{Program: pcode.Generate(pcode.Unit{})}}
	}
	return r.stages, err
}

func (r *stageReader) command(ctx context.Context, from meta.Reader, line string) error {
	text := &source.Text{Name: from.Lines.Name, FirstLine: from.Lines.Number(), Content: line}
	before := r.shell.Session.Mark()
	entry, runs, err := r.shell.Rehearse(ctx, from, line)
	if err != nil {
		return err
	}
	if runs {
		return r.entry(ctx, entry)
	}
	if r.shell.Session.Mark() < before {
		return diag.Errorf(diag.Command, text, source.Span{End: len(line)}, `the debugger cannot run ":undo"`).
			WithHint("remove it, with the entry that it takes back").Err()
	}
	return nil
}

func (r *stageReader) entry(_ context.Context, entry *ast.Entry) error {
	checked, errs := r.shell.Session.Declare(entry)
	if len(errs) > 0 || len(entry.Items) == 0 {
		return entry.Blame(errs)
	}
	program := pcode.Generate(pcode.Unit{
		Globals: checked.Declared, Entry: checked, Layout: r.layout,
		Style: pcode.StyleOrDefault(r.shell.Style), Pascal: r.shell.Output.Pascal,
	})
	r.stages = append(r.stages, debugger.Stage{Program: program, Declared: checked.Declared})
	return nil
}
