package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/view"
	"pl0i/repl"
)

func (a *app) showCommand() *cobra.Command {
	var names []string
	show := &cobra.Command{
		Use:   "show VIEW FILE",
		Short: "Show a file as tokens, a tree, postfix, p-code and more",
		Long: `Show prints a program or a script in one of the forms that a compiler gives it.
It runs nothing. The file "-" is standard input.`,
		Example: `  pl0i show quads primes.pl0
  pl0i show tree --dot primes.pl0 | dot -Tpng > tree.png
  echo 'x := 5 + 3 * y' | pl0i show postfix -`,
		Args: cobra.ArbitraryArgs,
		RunE: func(_ *cobra.Command, args []string) error {
			views := "the views are " + strings.Join(names, ", ")
			if len(args) == 0 {
				return usageErrorf("show takes a view and a file; %s", views)
			}
			if hint := spell.Hint(spell.Nearest(args[0], slices.Values(names))); hint != "" {
				views = hint
			}
			return usageErrorf("there is no view %s; %s", source.Quote(args[0]), views)
		},
	}
	for _, v := range view.All() {
		names = append(names, v.Name)
		show.AddCommand(a.viewCommand(v))
	}
	return show
}

func (a *app) viewCommand(v view.View) *cobra.Command {
	command := &cobra.Command{Use: v.Name + " FILE", Short: "Show " + v.Summary, Args: cobra.ArbitraryArgs}
	command.SetHelpFunc(func(command *cobra.Command, args []string) { // wrapping would slow every start
		command.Long = strings.Join(result.Wrap(v.Detail, 80), "\n")
		command.Root().HelpFunc()(command, args)
	})
	for _, flag := range v.Flags {
		switch {
		case flag.IsSwitch():
			command.Flags().Bool(flag.Name, false, flag.Help)
		case flag.Number:
			command.Flags().String(flag.Name, "", flag.Help)
		default:
			command.Flags().String(flag.Name, flag.Values[0], flag.Help)
		}
	}
	var limits limits
	a.addLimits(command, &limits)
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) != 1 {
			return usageErrorf(`show %s takes one file, or "-" for standard input`, v.Name)
		}
		options, err := viewOptions(command, v)
		if err != nil {
			return err
		}
		ctx, stop := repl.Interruptible(command.Context())
		defer stop()
		text, err := a.console.ReadFile(ctx, args[0])
		if err != nil {
			return err
		}
		shell := a.dryShell(limits)
		shell.Output = a.console.Output
		ctx, cancel := shell.WithTimeout(ctx) // a view is of the whole file, so that has one entry's time
		defer cancel()
		subject, err := rehearse.Subject(ctx, shell, text, v.Needs(options))
		if err != nil {
			return err
		}
		return v.Show(subject, options, func(r result.Result) error { return result.Print(ctx, a.console.Output, a.console.Sheet, r) })
	}
	return command
}

func viewOptions(command *cobra.Command, v view.View) (view.Options, error) {
	options := view.Options{}
	for _, flag := range v.Flags {
		value := command.Flag(flag.Name).Value.String()
		if flag.IsSwitch() && value == "false" || flag.Number && !command.Flag(flag.Name).Changed {
			continue
		}
		if err := options.Set(flag, value); err != nil {
			return nil, usageErrorf("%v", err)
		}
	}
	return options, nil
}
