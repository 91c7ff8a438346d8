package main

import (
	"context"

	"github.com/spf13/cobra"

	"pl0i/internal/debugger"
	"pl0i/internal/pcode"
	"pl0i/internal/typed"
	"pl0i/repl"
)

func (a *app) debugCommands() []*cobra.Command {
	var engine engineChoice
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
			return a.debug(command.Context(), args[0], a.newTranslator(engine, limits), limits.memory)
		},
	}
	engine.addStyleFlag(command.Flags())
	limits.addFlags(command.Flags())
	return []*cobra.Command{command}
}

func (a *app) debug(ctx context.Context, path string, t *translator, memory int64) error {
	if path == "-" {
		return usageErrorf("the debugger reads its commands from standard input, so it needs a file")
	}
	console, failed := a.console, false
	config := debugger.Config{Input: console.Input, Output: console.Output, Sheet: console.Sheet, MaxMemory: memory, Limit: t.shell.WithTimeout}
	config.Report = func(err error) {
		failed = true
		console.Report(err)
	}
	t.emit = func(program *pcode.Program, declared []*typed.Symbol) error {
		config.Stages = append(config.Stages, debugger.Stage{Program: program, Declared: declared})
		return nil
	}
	text, err := console.ReadFile(ctx, path)
	if err == nil {
		err = t.file(ctx, text)
	}
	if err != nil {
		return err
	}
	if len(config.Stages) == 0 {
		config.Stages = []debugger.Stage{{Program: pcode.Generate(pcode.Unit{})}}
	}
	if config.Interactive = console.Input.Prompt != nil; config.Interactive {
		// Ctrl-C stops the program, and the debugger goes on.
		config.Limit = func(ctx context.Context) (context.Context, context.CancelFunc) {
			ctx, stop := repl.Interruptible(ctx)
			ctx, cancel := t.shell.WithTimeout(ctx)
			return ctx, func() { cancel(); stop() }
		}
		return debugger.Run(ctx, config)
	}
	ctx, stop := repl.Interruptible(ctx)
	defer stop()
	if err := debugger.Run(ctx, config); err != nil || !failed {
		return err
	}
	return repl.ErrReported
}
