package meta

import (
	"slices"

	"pl0i/internal/check"
	"pl0i/internal/debugger"
	"pl0i/internal/diag"
	"pl0i/internal/pcode"
	"pl0i/internal/typed"
	"pl0i/internal/types"
)

func debugCommands() []command {
	return []command{{
		name: "debug", usage: "ENTRY", takes: anEntry, run: debug, summary: "step through it, forwards and back",
		detail: "Runs the entry on the P-machine under the debugger, on a copy of the variables, so the session is unchanged. " +
			"Its commands are step, next, finish, stepi, continue, back, break LINE, watch NAME, print EXPR, frames and quit; help lists them all.",
		example: "var x := 6\n:debug x := x * 7\nstep\nback\nquit",
	}}
}

func debug(c *call) error {
	entry, err := c.entry()
	if err != nil {
		return err
	}
	return c.Session.Preview(entry, check.Options{}, func(checked *typed.Entry) error {
		globals, _ := c.Session.Globals()
		program := pcode.Generate(pcode.Unit{Globals: globals, Entry: checked, Pascal: c.Output.Pascal})
		config := debugger.Config{
			Stages: []debugger.Stage{{Program: program, Declared: globals}}, Values: map[*typed.Symbol]types.Datum{},
			Input: c.Input, Output: c.Output, Sheet: c.Sheet, MaxMemory: c.MaxMemory,
			Interactive: c.Interactive, Report: c.Input.Reject, Limit: c.WithTimeout,
		}
		for _, variable := range program.Layout.Variables {
			if variable.Source != checked.Source || !slices.Contains(checked.Declared, variable) {
				config.Values[variable] = c.Session.Datum(variable)
			}
		}
		// Only a terminal's input can show an error. In a pipe they wait for the end.
		var errs diag.List
		if config.Report == nil {
			config.Report = func(err error) { errs = append(errs, diag.From(err)...) }
		}
		if err := debugger.Run(c.ctx, config); err != nil || len(errs) == 0 {
			return err
		}
		return errs
	})
}
