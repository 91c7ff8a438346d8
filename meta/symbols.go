package meta

import "pl0i/internal/symtab"

func showSymbols(c *call) error {
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	if globals, _ := c.Session.Globals(); len(symbols) == 0 {
		symbols = globals
	}
	if len(symbols) == 0 {
		return c.confirm("nothing is declared yet")
	}
	return symtab.Table(symbols, nil).Write(c.Output, c.Sheet)
}
