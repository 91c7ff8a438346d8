package meta

import (
	"context"
	"slices"

	"pl0i/internal/check"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

func debugCommands() []command {
	return []command{{
		name: "debug", usage: "ENTRY", takes: anEntry, effect: runsEntry, run: debug, summary: "step through it, forwards and back",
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
		program := pcode.Generate(pcode.Unit{Globals: globals, Entry: checked, Style: pcode.StyleOrDefault(c.Style), Pascal: c.Output.Pascal})
		values := map[*typed.Symbol]types.Datum{}
		for _, variable := range program.Layout.Variables {
			// The session has no cells for what the entry itself declares.
			if variable.Source != checked.Source || !slices.Contains(checked.Declared, variable) {
				values[variable] = c.Session.Datum(variable)
			}
		}
		return c.Debug(c.ctx, debugger.Subject{Stages: []debugger.Stage{{Program: program, Declared: globals}}, Values: values})
	})
}

// Debug runs subject under the debugger, which takes its commands from the input.
func (s *Shell) Debug(ctx context.Context, subject debugger.Subject) error {
	config := debugger.Config{
		Input: s.Input, Output: s.Output, Sheet: s.Sheet, MaxMemory: s.MaxMemory,
		Interactive: s.Interactive, Survives: s.Survives, Limit: s.WithTimeout,
	}
	if s.Interactive { // Ctrl-C stops one command, and the debugger goes on
		ctx = context.WithoutCancel(ctx)
		config.Limit = func(ctx context.Context) (context.Context, context.CancelFunc) {
			ctx, stop := s.Interruptible(ctx)
			ctx, cancel := s.WithTimeout(ctx)
			return ctx, func() { cancel(); stop() }
		}
	}
	return debugger.Run(ctx, subject, config)
}
