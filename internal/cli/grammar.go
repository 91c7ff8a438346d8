package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"pl0i/internal/lab"
	"pl0i/internal/script"
	"pl0i/internal/text/source"
	"pl0i/repl"
)

func (a *app) grammarCommand() *cobra.Command {
	group := &cobra.Command{
		Use:   "grammar",
		Short: "Work out a grammar's sets, tables and parses",
		Long: `The grammar lab does the exercises of a compiler course and shows the work.
FILE holds rules such as "A -> a A | ε". The file "-" is standard input, and
"pl0" is PL/0's own grammar, which is built in.`,
		Example: `  pl0i grammar check pl0
  pl0i grammar ll expr.grammar --input "n + n * n"`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return lab.NoSuchCommand(args[0])
			}
			return nil
		},
		RunE: func(command *cobra.Command, _ []string) error { return command.Help() },
		// A mistyped command is the news, not the flags that came with it.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	for _, row := range lab.Commands() {
		group.AddCommand(a.labCommand(row))
	}
	help := group.HelpFunc()
	group.SetHelpFunc(func(command *cobra.Command, args []string) {
		if command == group {
			_, _ = fmt.Fprint(command.OutOrStdout(), grammarHelp(group)) // cobra's help has no way to fail
		} else {
			help(command, args)
		}
	})
	return group
}

// grammarHelp lists the commands by chapter, on one screen.
func grammarHelp(group *cobra.Command) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n\nUsage: %s COMMAND FILE [flags]\n\n", group.Long, group.CommandPath())
	chapter := ""
	for _, row := range lab.Listed() {
		heading := row.Chapter
		if heading == chapter {
			heading = ""
		}
		chapter = row.Chapter
		fmt.Fprintf(&out, "%-13s%-11s%s\n", heading, row.Name, row.Summary)
	}
	fmt.Fprintf(&out, "\n%s\n%q gives a command's flags.\n", lab.ShortForms(), group.CommandPath()+" COMMAND --help")
	return out.String()
}

func (a *app) labCommand(row lab.Command) *cobra.Command {
	command := &cobra.Command{
		Use:     row.Name + " " + row.Files(),
		Short:   row.Summary,
		Long:    row.Detail,
		Example: "  pl0i grammar " + strings.ReplaceAll(row.Example, "\n", "\n  pl0i grammar "),
		Hidden:  row.Chapter == "",
		Args: func(command *cobra.Command, paths []string) error {
			if len(paths) == 0 && !command.Flags().Changed(row.Inline) {
				return errors.New(`the grammar's file is missing ("pl0" is built in)`)
			}
			if len(paths) > row.MostFiles() {
				return fmt.Errorf("%s is one file too many (a value with blanks goes in quotes)", source.Quote(paths[row.MostFiles()]))
			}
			return nil
		},
	}
	var limits limits
	a.addLimits(command, &limits)
	_ = command.Flags().MarkHidden("no-metacommands") // it has just been declared
	if row.Owns == nil {                              // only a notation of its own can hold a program
		_ = command.Flags().MarkHidden("max-memory") // the flag is there
	}
	run := row.Bind(command.Flags())
	command.RunE = func(command *cobra.Command, paths []string) (err error) {
		ctx, stop := repl.Interruptible(command.Context())
		defer stop()
		ctx, cancel := script.Limits{Timeout: limits.timeout}.Start(ctx)
		defer cancel()
		call := &lab.Call{Context: ctx, Input: a.console.Input, Output: a.console.Output, Sheet: a.console.Sheet, MaxMemory: limits.memory, Encoding: a.console.Encoding}
		call.Remark = a.console.Remark
		if err := call.Open(paths, a.console.ReadFile); err != nil {
			return err
		}
		err = run(call)
		if _, misused := errors.AsType[*lab.UsageError](err); misused {
			return usageErrorf("%w; see %q", err, command.CommandPath()+" --help")
		}
		if errors.Is(err, lab.ErrNegative) {
			return repl.ErrReported
		}
		return err
	}
	return command
}
