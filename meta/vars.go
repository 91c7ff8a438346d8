package meta

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/symtab"
)

const (
	briefValue = 60 // characters
	wholeValue = 16 << 20
)

func showVars(c *call) error {
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	limit := wholeValue
	if len(symbols) == 0 {
		symbols, _ = c.Session.Globals()
		symbols, limit = constantsUnderTypes(symbols), briefValue
	}
	if len(symbols) == 0 {
		return c.confirm("nothing is declared yet")
	}
	rows := result.NewTable("NAME", "KIND", "TYPE", "VALUE")
	for _, symbol := range symbols {
		value := ""
		switch {
		case symbol.Kind == typed.Variable:
			value = c.Session.Datum(symbol).Brief(limit)
		case symbol.Kind == typed.Constant:
			value = source.Shorten(symbol.Type.Describe(symbol.Value), limit)
		case symbol.Routine != nil && symbol.Routine.Abstract:
			value = "abstract"
		case symbol.Routine != nil && symbol.Routine.Body == nil:
			value = "forward"
		}
		rows.AddAt(symtab.PlaceOf(symbol), symbol.Name, symbol.KindName(), symtab.TypeOf(symbol), value)
	}
	return c.shower(c.ctx)(rows)
}

// constantsUnderTypes puts the constants of an enumeration after it, whenever their names were first declared.
func constantsUnderTypes(symbols []*typed.Symbol) (ordered []*typed.Symbol) {
	listed := map[*types.Type][]*typed.Symbol{}
	for _, symbol := range symbols {
		if symbol.Listed {
			listed[symbol.Type] = append(listed[symbol.Type], symbol)
		}
	}
	for _, symbol := range symbols {
		if !symbol.Listed {
			ordered = append(ordered, symbol)
		}
		if constants := listed[symbol.Type]; symbol.Lists() {
			slices.SortFunc(constants, func(a, b *typed.Symbol) int { return cmp.Compare(a.Value.Int, b.Value.Int) })
			ordered = append(ordered, constants...)
		}
	}
	return ordered
}

// PrintVariables prints each global variable as "name = value". It has the time of one entry.
func (s *Shell) PrintVariables() error {
	ctx, cancel := s.WithTimeout(context.Background())
	defer cancel()
	symbols, _ := s.Session.Globals()
	for _, symbol := range symbols {
		if symbol.Kind != typed.Variable || symbol.Fixed {
			continue
		}
		_, err := io.WriteString(s.Output, symbol.Name+" = ")
		size := 0
		for piece := range s.Session.Datum(symbol).Pieces() {
			if size += len(piece); size > source.MaxSize {
				piece = "…"
			}
			if _, err = io.WriteString(s.Output, piece); err != nil || ctx.Err() != nil || size > source.MaxSize {
				break
			}
		}
		_, _ = io.WriteString(s.Output, "\n") // a later write reports the error
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func list(c *call) error {
	if c.namesFile() {
		text, err := c.file()
		if err != nil {
			return err
		}
		return c.println(source.EscapeLines(strings.TrimSuffix(text.Content, "\n")))
	}
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	var out strings.Builder
	for _, symbol := range symbols {
		out.WriteString(c.Session.Declaration(symbol) + "\n")
	}
	if len(symbols) == 0 {
		for record := range c.Session.Accepted() {
			out.WriteString(strings.TrimSuffix(record.Text, "\n") + "\n")
		}
	}
	if out.Len() == 0 {
		return c.confirm("no entry has been accepted yet")
	}
	return c.println(source.EscapeLines(strings.TrimSuffix(out.String(), "\n")))
}

func showSymbols(c *call) error {
	line := 0
	if c.has("--at") {
		word, span := c.word()
		var err error
		if line, err = strconv.Atoi(word); err != nil || line < 1 {
			return c.usageError(span, "--at takes the number of a line")
		}
		if err := c.takeFlags(); err != nil {
			return err
		}
	}
	names := c.rest
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	globals, _ := c.Session.Globals()
	if len(globals) == 0 {
		return c.confirm("nothing is declared yet")
	}
	entries, show := pcode.Generate(pcode.Unit{Globals: globals, Pascal: c.Output.Pascal}).Entries(), c.shower(c.ctx)
	switch {
	case len(c.flags) > 0 && len(symbols) > 0:
		return c.usageError(names, "%s shows every name, so it takes none", c.flags[0])
	case c.has("--by-name"):
		return show(symtab.ByName(globals, entries, line))
	case line > 0:
		return show(symtab.At(globals, entries, line))
	case len(symbols) == 0:
		symbols = globals
	}
	return show(symtab.Table(symbols, entries))
}
