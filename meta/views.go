package meta

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/lexer"
	"pl0i/parser"
)

func viewCommands() []command {
	var rows []command
	for _, v := range view.All() {
		if !v.FileOnly {
			rows = append(rows, viewCommand(v))
		}
	}
	return rows
}

func viewCommand(v view.View) command {
	row := command{
		name: v.Name, takes: anEntry, isView: true, summary: v.Summary, example: ":" + v.Name + " " + v.Example,
		detail: v.Detail + " It takes an entry or a procedure's name, and changes nothing. An undeclared name is an integer variable.",
		run:    func(c *call) error { return showView(c, v) },
	}
	for _, flag := range v.Flags {
		row.usage += "[" + strings.TrimSpace("--"+flag.Name+" "+strings.Join(flag.Values, "|")) + "] "
		row.options = append(row.options, "--"+flag.Name)
		row.options = append(row.options, flag.Values...)
	}
	row.usage += "ENTRY"
	return row
}

func showView(c *call, v view.View) error {
	options, err := c.viewOptions(v)
	if err != nil {
		return err
	}
	write := func(subject view.Subject) error {
		ctx, cancel := c.WithTimeout(c.ctx)
		defer cancel()
		subject.Globals, _ = c.Session.Globals()
		subject.Pascal, subject.Value = c.Output.Pascal, c.Session.Datum
		return v.Show(&subject, options, c.shower(ctx))
	}
	if options.IsPostfix() {
		if c.takeLine(); c.arguments() == "" {
			return c.usageError(c.name, "the postfix to run is missing")
		}
		return write(view.Subject{Entries: []*ast.Entry{{Source: c.text, Span: c.rest}}})
	}
	if routines := c.viewedRoutines(); len(routines) > 0 {
		return c.showRoutines(routines, write)
	}
	needs := v.Needs(options)
	entry, err := c.viewedEntry(needs)
	if err != nil {
		return err
	}
	subject := view.Subject{Entries: []*ast.Entry{entry}}
	switch {
	case needs == view.Parsed && len(entry.Errors) > 0:
		return entry.Blame(entry.Errors)
	case needs != view.Checked:
		return write(subject)
	}
	return c.Session.Preview(entry, check.Options{Assume: true}, func(checked *typed.Entry) error {
		subject.Checked = []*typed.Entry{checked}
		return write(subject)
	})
}

// showRoutines shows each of a name's overloads that has a body.
func (c *call) showRoutines(routines []*typed.Symbol, write func(view.Subject) error) error {
	first := routines[0]
	routines = slices.DeleteFunc(slices.Clone(routines), func(symbol *typed.Symbol) bool { return symbol.Routine.Body == nil })
	switch {
	case len(routines) == 0 && first.Routine.Abstract:
		return c.errorAt(c.name.To(c.rest), "%s is abstract, so it has no body", source.Quote(first.Name)).Err()
	case len(routines) == 0 && first.Routine.Class != nil:
		return c.errorAt(c.name.To(c.rest), "%s has no body yet", source.Quote(first.Name)).WithHint("its class has only its header").Err()
	case len(routines) == 0:
		return c.errorAt(c.name.To(c.rest), "%s has no body yet", source.Quote(first.Name)).WithHint("it is declared forward").Err()
	}
	for _, symbol := range routines {
		if err := write(view.Subject{Routine: symbol, Overload: len(routines) > 1}); err != nil {
			return err
		}
	}
	return nil
}

// viewOptions reads the flags that takeFlags took. That stopped at the first
// value, so more may follow each one.
func (c *call) viewOptions(v view.View) (view.Options, error) {
	options := view.Options{}
	for i := 0; i < len(c.flags); i++ {
		flag := v.Flag(strings.TrimPrefix(c.flags[i], "--"))
		value, span := "", c.name
		if flag.Values != nil && i == len(c.flags)-1 {
			value, span = c.word()
		}
		if err := options.Set(flag, value); err != nil {
			return nil, c.usageError(span, "%v", err)
		}
		if err := c.takeFlags(); err != nil {
			return nil, err
		}
	}
	return options, c.refuseLateOption(v)
}

// refuseLateOption stops "x --dot" from being read as x - (-dot).
func (c *call) refuseLateOption(v view.View) error {
	for _, flag := range v.Flags {
		for _, value := range append([]string{""}, flag.Values...) {
			late := strings.TrimSpace("--" + flag.Name + " " + value)
			if strings.HasSuffix(c.arguments(), " "+late) {
				return c.usageError(source.Span{Start: c.rest.End - len(late), End: c.rest.End}, "an option goes before the entry")
			}
		}
	}
	return nil
}

// viewedRoutines returns the routines whose name is all of the arguments, if
// there are any. Where no global has the name, it may be a nested one. A view
// with no arguments takes the same routine, until there is another entry.
func (c *call) viewedRoutines() []*typed.Symbol {
	name := c.lastRoutine
	if c.arguments() != "" {
		name = strings.TrimSpace(strings.TrimSuffix(c.arguments(), ";"))
	}
	if operator, end := c.operatorAt(c.rest.Start); operator != "" && end == c.rest.Start+len(name) {
		name = operator
	}
	symbols := c.Session.LookupAll(name)
	if len(symbols) == 0 && name != "" && !strings.ContainsAny(name, " :+-*/(") {
		globals, _ := c.Session.Globals()
		if nested := findRoutine(globals, name); nested != nil {
			symbols = []*typed.Symbol{nested}
		}
	}
	if len(symbols) == 0 || symbols[0].Routine == nil {
		return nil
	}
	c.lastRoutine = name
	return symbols
}

func findRoutine(symbols []*typed.Symbol, name string) *typed.Symbol {
	for _, symbol := range symbols {
		if symbol.Routine == nil {
			continue
		}
		if symbol.Name == name {
			return symbol
		}
		if nested := findRoutine(symbol.Routine.Symbols, name); nested != nil {
			return nested
		}
	}
	return nil
}

// viewedEntry takes the entry to show. Tokens need not make sense, so for them
// a line that starts no entry is taken alone, and none after it is lost.
func (c *call) viewedEntry(needs view.Stage) (*ast.Entry, error) {
	if needs != view.Scanned || c.arguments() == "" {
		return c.entry()
	}
	options := c.Session.ParserOptions()
	options.Start, options.Typing, options.Section = c.rest.Start, true, lexer.NoWord
	line, err := parser.Entry(c.ctx, c.text.Lines(), options)
	if err != nil {
		return nil, err
	}
	if len(line.Errors) > 0 {
		c.takeLine()
		c.reader = Reader{Lines: c.text.Lines(), Entry: parser.Entry}
	}
	return c.entry()
}
