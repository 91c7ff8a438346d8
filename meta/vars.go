package meta

import (
	"cmp"
	"context"
	"io"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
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
		limit = briefValue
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
		case symbol.Routine != nil && symbol.Routine.Body == nil:
			value = "forward"
		}
		rows.AddAt(symtab.PlaceOf(symbol), symbol.Name, symbol.Kind.String(), symtab.TypeOf(symbol), value)
	}
	return c.shower(c.ctx)(rows)
}

// PrintVariables prints each global variable as "name = value". It has the time of one entry.
func (s *Shell) PrintVariables() error {
	ctx, cancel := s.WithTimeout(context.Background())
	defer cancel()
	symbols, _ := s.Session.Globals()
	for _, symbol := range symbols {
		if symbol.Kind != typed.Variable {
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
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	globals, _ := c.Session.Globals()
	if len(symbols) == 0 {
		symbols = globals
	}
	if len(symbols) == 0 {
		return c.confirm("nothing is declared yet")
	}
	program := pcode.Generate(pcode.Unit{Globals: globals, Pascal: c.Output.Pascal})
	return c.shower(c.ctx)(symtab.Table(symbols, program.Entries()))
}
