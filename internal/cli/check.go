package cli

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"pl0i/eval"
	"pl0i/internal/check/lint"
	"pl0i/internal/text/diag"
	"pl0i/meta"
	"pl0i/repl"
)

func (a *app) checkCommand() *cobra.Command {
	var c fileChecker
	var limits limits
	command := &cobra.Command{
		Use:   "check FILE…",
		Short: "Report errors and warnings without running",
		Long: `Check reports every error in programs, scripts and saved sessions, and warns of
unused names and of text that runs but probably means something else. It runs
nothing. Warnings alone leave the exit status 0. The file "-" is standard input.
Where one small edit removes an error, the mended line is shown: --diff collects
these fixes, and --fix writes them into the file.`,
		Example: `  pl0i check primes.pl0
  pl0i check --fix primes.pl0
  pl0i check --strict --json homework/*.pl0`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New(`name a file to check, or "-" for standard input`)
			}
			if c.fix && !c.diff && slices.Contains(paths, "-") {
				return errors.New("--fix cannot change standard input; name a file, or use --diff")
			}
			return nil
		},
		RunE: func(command *cobra.Command, paths []string) error {
			c.console, c.options.NewShell = a.console, func() *meta.Shell { return a.dryShell(limits) }
			return c.checkAll(command, paths)
		},
	}
	command.Flags().BoolVar(&c.options.Strict, "strict", false, `allow only Wirth's PL/0, with "?" and "!"`)
	command.Flags().BoolVar(&c.asJSON, "json", false, "print one JSON array for all the files")
	command.Flags().BoolVar(&c.fix, "fix", false, "write the fixes into the files, and list them")
	command.Flags().BoolVar(&c.diff, "diff", false, "print the fixes as a diff, and change no file")
	command.MarkFlagsMutuallyExclusive("json", "diff")
	a.addLimits(command, &limits)
	return command
}

type fileChecker struct {
	console           *repl.Console
	options           lint.Options
	asJSON, fix, diff bool
}

// checkAll goes on after a file that cannot be read, and ends with that error.
func (c *fileChecker) checkAll(command *cobra.Command, paths []string) (status error) {
	var all diag.List
	for _, path := range paths {
		if command.Context().Err() != nil && status != nil {
			break
		}
		found, err := c.check(command.Context(), path)
		switch {
		case err != nil:
			if status != nil && status != repl.ErrReported {
				c.console.Report(status)
			}
			status = err
		case c.asJSON:
			all = append(all, found...)
		case len(found) > 0:
			c.console.Report(found)
		}
		if status == nil && found.HasError() {
			status = repl.ErrReported
		}
	}
	if c.asJSON {
		if err := c.printJSON(all); err != nil {
			return err
		}
	}
	return status
}

func (c *fileChecker) check(ctx context.Context, path string) (diag.List, error) {
	text, err := c.console.ReadFile(ctx, path)
	switch {
	case err != nil:
		return nil, err
	case c.fix || c.diff:
		return c.mend(ctx, path, text)
	}
	return lint.File(ctx, text, c.options)
}

func (c *fileChecker) printJSON(all diag.List) error {
	encoder := json.NewEncoder(c.console.Output)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(append([]eval.Diagnostic{}, eval.Diagnostics(all)...))
}
