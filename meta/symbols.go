package meta

import (
	"pl0i/internal/pcode"
	"pl0i/internal/symtab"
)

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
	return symtab.Table(symbols, program.Entries()).Write(c.Output, c.Sheet)
}
