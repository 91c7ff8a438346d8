package cli

import (
	"github.com/spf13/cobra"

	"pl0i/internal/dialogue/lesson"
	"pl0i/repl"
)

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [NAME|FILE]",
		Short: "List the lessons, or play one",
		Long: `Demo lists the built-in lessons, or plays one. FILE is a lesson of your own: a
script whose comments are the narration. At a terminal, Enter runs the entry on
offer and anything else that you type runs in the same session.`,
		Example: "  pl0i demo\n  pl0i demo tour",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return lesson.Names(), cobra.ShellCompDirectiveDefault
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return lesson.List(command.Context(), a.console.Output, a.console.Sheet)
			}
			l, err := lesson.Find(command.Context(), args[0], a.console.Encoding)
			if err != nil {
				return usageErrorf("%w", err)
			}
			return repl.Play(command.Context(), a.console, l)
		},
	}
}
