package meta

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"pl0i/internal/check"
	"pl0i/internal/pcode"
	"pl0i/internal/pcode/debugger"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/symtab"
	"pl0i/internal/view/trace"
)

func traceEntry(c *call) error {
	switched := strings.ToLower(strings.TrimSuffix(c.arguments(), ";"))
	switch word, _ := c.peekWord(); {
	case switched == "on" || switched == "off":
		c.Trace, c.traceReach = switched == "on", c.reach(trace.LoneExpression)
		return c.confirm("tracing is %s", switched)
	case word == "limit" && (c.Session.Lookup(word) == nil || len(strings.Fields(c.arguments())) == 2):
		c.word()
		limit, err := strconv.Atoi(strings.TrimSuffix(c.arguments(), ";"))
		if err != nil || limit < 1 {
			return c.usageError(c.rest, "the limit must be a whole number above zero")
		}
		c.traceLimit = limit
		return c.confirm("a trace now stops after %s", source.Count(limit, "row", "rows"))
	}
	entry, err := c.entry()
	if err != nil {
		return err
	}
	return c.run(c.ctx, entry, true, c.reach(trace.LoneStatement))
}

// reach returns which expressions get a table of the two stacks.
func (c *call) reach(usual trace.Reach) trace.Reach {
	if c.has("--stacks") {
		return trace.Everywhere
	}
	return usual
}

func timeEntry(c *call) error {
	entry, err := c.entry()
	if err != nil {
		return err
	}
	start := time.Now()
	if err := c.Run(c.ctx, entry); err != nil {
		return err
	}
	elapsed, unit := time.Since(start), time.Nanosecond
	for elapsed/unit >= 1000 {
		unit *= 10 // three digits are all that can be trusted
	}
	return c.println("time: " + elapsed.Round(unit).String())
}

func showType(c *call) error {
	if symbol := c.Session.Lookup(strings.TrimSuffix(c.arguments(), ";")); symbol != nil && !isValue(symbol) {
		return c.println(strings.TrimSpace(symbol.Kind.String() + " " + symtab.TypeOf(symbol)))
	}
	entry, err := c.entry()
	if err != nil {
		return err
	}
	return c.Session.Preview(entry, check.Options{}, func(checked *typed.Entry) error {
		if body := checked.Body.Body; len(body) == 1 {
			if show, ok := body[0].(*typed.Show); ok {
				return c.println(show.Value.About().Type.String())
			}
		}
		return c.usageError(c.name, "only an expression has a type")
	})
}

// isValue reports whether symbol's name alone is an expression.
func isValue(symbol *typed.Symbol) bool {
	if symbol.Kind == typed.Function {
		return len(symbol.Routine.Params) == 0
	}
	return symbol.Kind == typed.Variable || symbol.Kind == typed.Constant
}

func debugCommands() []command {
	return []command{{
		name: "debug", usage: "ENTRY", takes: anEntry, effect: runsEntry, run: debug, summary: "step through it, forwards and back",
		detail: "Runs the entry on the P-machine under the debugger, on a copy of the variables, so the session is unchanged. " +
			"Its commands are step, next, finish, stepi, continue, back, break LINE, watch NAME, print EXPR, vars, frames, heap, events, restart and quit; help lists them all.",
		example: "var x := 6\n:debug x := x * 7\nstep\nback\nquit",
	}}
}

func debug(c *call) error {
	if c.namesFile() && strings.HasSuffix(strings.ToLower(c.arguments()), ".pcode") {
		text, err := c.file()
		if err != nil {
			return err
		}
		program, err := pcode.Parse(c.ctx, text, c.Style)
		if err != nil {
			return err
		}
		return c.Debug(c.ctx, debugger.Subject{Stages: []debugger.Stage{{Program: program}}})
	}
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
		blocks, text := c.Session.Blocks()
		return c.Debug(c.ctx, debugger.Subject{Stages: []debugger.Stage{{Program: program, Declared: globals}}, Values: values, Heap: blocks, Text: text})
	})
}

// Debug runs subject under the debugger, which takes its commands from the input.
func (s *Shell) Debug(ctx context.Context, subject debugger.Subject) error {
	config := debugger.Config{
		Input: s.Input, Output: s.Output, Sheet: s.Sheet, MaxMemory: s.MaxMemory,
		Interactive: s.Interactive, Recover: s.Survives, Show: s.shower(context.WithoutCancel(ctx)), Limit: s.WithTimeout,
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
