package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"pl0i/internal/text/source"
	"pl0i/repl"
)

func (a *app) runCommand() *cobra.Command {
	var config repl.Config
	var limits limits
	command := &cobra.Command{
		Use:   "pl0i [FILE]",
		Short: "A conversational PL/0 interpreter",
		Long: `pl0i runs PL/0 a line at a time, at a terminal or from a pipe, or runs a file:
a program, a script, a saved session or a listing of p-code.
In the conversation, :help lists the metacommands.`,
		Example: `  pl0i
  pl0i primes.pl0
  pl0i -e 'var x := 6' -e 'x * 7'`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("%s is no command, and only one file can be run", source.Quote(args[0]))
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 1 {
				config.File = args[0]
			}
			config.Converse = config.Converse || len(args)+len(config.Entries) == 0
			config.Timeout, config.MaxMemory, config.NoCommands = limits.timeout, limits.memory, limits.noCommands
			if config.PMachine && config.Trace {
				return usageErrorf(`the P-machine has no --trace; "pl0i debug FILE" shows it at work`)
			}
			return repl.Run(command.Context(), a.console, config)
		},
	}
	flags := command.Flags()
	flags.StringArrayVarP(&config.Entries, "eval", "e", nil, "run `ENTRY`; may be repeated")
	flags.BoolVarP(&config.Converse, "interactive", "i", false, "converse after running FILE or ENTRY")
	flags.BoolVar(&config.Resume, "resume", false, "go on from the last session at a terminal")
	flags.BoolVar(&config.Vars, "vars", false, "print each global variable at the end")
	flags.BoolVar(&config.Heap, "heap", false, "draw the heap at the end")
	flags.BoolVar(&config.Leaks, "leaks", false, "list the blocks that were never freed, at the end")
	addFitFlag(flags, &config.Fit)
	flags.BoolVar(&config.Stores, "stores", false, "print every value that is stored, as Wirth's machine did")
	flags.BoolVar(&config.Trace, "trace", false, "show the work of every entry")
	flags.BoolVar(&config.Bail, "bail", false, "stop a pipe at its first error")
	a.addLimits(command, &limits)
	addEngineFlag(flags, &config)
	addStyleFlag(flags, &config.Style)
	return command
}
