package cli

import (
	"context"

	"github.com/spf13/cobra"

	"pl0i/eval"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/script/rehearse"
	"pl0i/meta"
	"pl0i/repl"
)

func (a *app) debugCommand() *cobra.Command {
	var style *pcode.Style
	var limits limits
	var fit heap.Fit
	command := &cobra.Command{
		Use:   "debug FILE",
		Short: "Step through a program or a listing, forwards and back",
		Long: `Debug runs a program, a script or a p-code listing on the P-machine, a step at a
time. It reads commands from standard input: step, next, finish, stepi, continue,
back, break LINE, watch NAME, print EXPR, vars, frames, heap, restart and quit;
help lists them all.`,
		Example: `  pl0i debug primes.pl0
  printf 'break 6\ncontinue\nframes\n' | pl0i debug primes.pl0`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return a.debug(command.Context(), args[0], style, fit, limits)
		},
	}
	addFitFlag(command.Flags(), &fit)
	addStyleFlag(command.Flags(), &style)
	a.addLimits(command, &limits)
	return command
}

func (a *app) debug(ctx context.Context, path string, style *pcode.Style, fit heap.Fit, limits limits) error {
	if path == "-" {
		return usageErrorf("the debugger reads its commands from standard input, so it needs a file")
	}
	ctx, stop := repl.Interruptible(ctx)
	defer stop()
	console, failed := a.console, false
	shell := &meta.Shell{
		Session: eval.Attach(console.Input, console.Output, limits.memory),
		Input:   console.Input, Output: console.Output, Sheet: console.Sheet, Encoding: console.Encoding,
		MaxMemory: limits.memory, Timeout: limits.timeout, Style: style, NoCommands: limits.noCommands,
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
	stages, err := rehearse.Stages(ctx, shell, text)
	if err != nil {
		return err
	}
	shell.Interactive = console.Input.Prompt != nil
	if err := shell.Debug(ctx, debugger.Subject{Stages: stages, Heap: heap.New(fit)}); err != nil {
		return err
	}
	if failed && !shell.Interactive {
		return repl.ErrReported
	}
	return nil
}
