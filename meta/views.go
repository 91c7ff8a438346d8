package meta

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/source"
	"pl0i/internal/typed"
	"pl0i/internal/view"
	"pl0i/lexer"
	"pl0i/parser"
)

func viewCommands() []command {
	var rows []command
	for _, v := range view.All() {
		if v.FileOnly {
			continue
		}
		row := command{
			name: v.Name, takes: anEntry, summary: v.Summary, example: ":" + v.Name + " " + v.Example,
			detail: v.Detail + " It takes an entry or a procedure's name, and runs nothing. An undeclared name is an integer variable.",
			run:    func(c *call) error { return showView(c, v) },
		}
		for _, flag := range v.Flags {
			row.usage += "[" + strings.TrimSpace("--"+flag.Name+" "+strings.Join(flag.Values, "|")) + "] "
			row.options = append(append(row.options, "--"+flag.Name), flag.Values...)
		}
		row.usage += "ENTRY"
		rows = append(rows, row)
	}
	return rows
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
		return v.Write(ctx, c.Output, c.Sheet, &subject, options)
	}
	if symbol := c.namedRoutine(); symbol != nil {
		if symbol.Routine.Body == nil {
			return c.errorAt(c.rest, "%s has no body yet", source.Quote(symbol.Name)).WithHint("it is declared forward").Err()
		}
		return write(view.Subject{Routine: symbol})
	}
	needs := v.Needs(options)
	entry, err := c.viewedEntry(needs)
	if err != nil {
		return err
	}
	subject := view.Subject{Entries: []*ast.Entry{entry}}
	switch {
	case needs == view.Parsed && len(entry.Errors) > 0:
		return entry.Errors[:1]
	case needs != view.Checked:
		return write(subject)
	}
	return c.Session.Preview(entry, check.Options{Assume: true}, func(checked *typed.Entry) error {
		subject.Checked = []*typed.Entry{checked}
		return write(subject)
	})
}

// viewOptions takes what is left of the flags: dispatch stops at one's value.
func (c *call) viewOptions(v view.View) (view.Options, error) {
	options := view.Options{}
	for i := 0; i < len(c.flags); i++ {
		flag := v.Flags[slices.IndexFunc(v.Flags, func(f view.Flag) bool { return "--"+f.Name == c.flags[i] })]
		if options[flag.Name] = ""; flag.Excludes != "" && c.has("--"+flag.Excludes) {
			return nil, c.usageError(c.name, "--%s and --%s do not go together", flag.Name, flag.Excludes)
		}
		if flag.Values == nil {
			continue
		}
		value, span := c.word()
		if options[flag.Name] = strings.ToLower(value); i < len(c.flags)-1 || !slices.Contains(flag.Values, options[flag.Name]) {
			return nil, c.usageError(span, "--%s takes %s", flag.Name, strings.Join(flag.Values, " or "))
		}
		if err := c.takeFlags(); err != nil {
			return nil, err
		}
	}
	// After an expression, "--dot" would read as two minus signs and a name.
	for _, flag := range v.Flags {
		for _, value := range append([]string{""}, flag.Values...) {
			if late := strings.TrimSpace("--" + flag.Name + " " + value); strings.HasSuffix(c.arguments(), " "+late) {
				return nil, c.usageError(source.Span{Start: c.rest.End - len(late), End: c.rest.End}, "an option goes before the entry")
			}
		}
	}
	return options, nil
}

// namedRoutine returns the routine whose name is all of the arguments, if
// there is one. Where no global has the name, it may be a nested one.
func (c *call) namedRoutine() *typed.Symbol {
	name := strings.TrimSpace(strings.TrimSuffix(c.arguments(), ";"))
	symbol := c.Session.Lookup(name)
	if symbol == nil && name != "" && !strings.ContainsAny(name, " :+-*/(") {
		globals, _ := c.Session.Globals()
		symbol = findRoutine(globals, name)
	}
	if symbol == nil || symbol.Routine == nil {
		return nil
	}
	return symbol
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

// viewedEntry takes the entry to show. Tokens need not make one, so for them a
// line with a mistake is taken alone.
func (c *call) viewedEntry(needs view.Stage) (*ast.Entry, error) {
	if c.arguments() != "" && needs == view.Scanned {
		options := c.Session.ParserOptions()
		options.Start, options.Typing, options.Section = c.rest.Start, true, lexer.NoWord
		if entry, err := parser.Entry(c.ctx, c.text.Lines(), options); err == nil && len(entry.Errors) > 0 {
			c.takeLine()
			c.reader = Reader{c.text.Lines(), parser.Entry}
		}
	}
	return c.entry()
}
