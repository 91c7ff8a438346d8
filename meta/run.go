package meta

import (
	"strconv"
	"strings"
	"time"

	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view/symtab"
)

func traceEntry(c *call) error {
	switched := strings.ToLower(strings.TrimSuffix(c.arguments(), ";"))
	switch word, _ := c.peekWord(); {
	case switched == "on" || switched == "off":
		c.Trace = switched == "on"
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
	return c.run(c.ctx, entry, true)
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
