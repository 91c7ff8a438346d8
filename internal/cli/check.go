package cli

import (
	"encoding/json"
	"errors"

	"github.com/spf13/cobra"

	"pl0i/eval"
	"pl0i/internal/check/lint"
	"pl0i/internal/text/diag"
	"pl0i/repl"
)

func (a *app) checkCommand() *cobra.Command {
	var c fileChecker
	command := &cobra.Command{
		Use:   "check FILE…",
		Short: "Report errors and warnings without running",
		Long: `Check reports every error in programs, scripts and saved sessions, and warns of
unused names, names that differ only in case, comments that look like code and
a missing final dot. It runs nothing. Warnings alone leave the exit status 0.
The file "-" is standard input.`,
		Example: `  pl0i check primes.pl0
  pl0i check --strict --json homework/*.pl0`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New(`name a file to check, or "-" for standard input`)
			}
			return nil
		},
		RunE: func(command *cobra.Command, paths []string) error {
			c.console, c.options.Encoding = a.console, a.console.Encoding
			return c.checkAll(command, paths)
		},
	}
	command.Flags().BoolVar(&c.options.Strict, "strict", false, `allow only Wirth's PL/0, with "?" and "!"`)
	command.Flags().BoolVar(&c.asJSON, "json", false, "print one JSON array for all the files")
	return command
}

type fileChecker struct {
	console *repl.Console
	options lint.Options
	asJSON  bool
}

// checkAll goes on after a file that cannot be read, and ends with that error.
func (c *fileChecker) checkAll(command *cobra.Command, paths []string) (status error) {
	var all diag.List
	for _, path := range paths {
		var found diag.List
		text, err := c.console.ReadFile(command.Context(), path)
		if err == nil {
			found, err = lint.File(command.Context(), text, c.options)
		}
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

func (c *fileChecker) printJSON(all diag.List) error {
	encoder := json.NewEncoder(c.console.Output)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(append([]eval.Diagnostic{}, eval.Diagnostics(all)...))
}
