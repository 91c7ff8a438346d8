package repl

import (
	"context"
	"errors"
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// runListing runs p-code on the P-machine. It declares nothing in the session.
func (c *conversation) runListing(ctx context.Context, text *source.Text, config Config) error {
	if config.Trace {
		return &UsageError{errors.New(`a listing cannot be traced; "pl0i debug FILE" steps through it`)}
	}
	program, err := pcode.Parse(ctx, text, config.Style)
	if err != nil {
		return err
	}
	output := c.console.Output
	machine := pmachine.New(pmachine.Options{Input: c.console.Input, Output: output, MaxMemory: config.MaxMemory, Stores: config.Stores})
	machine.Load(program)
	ctx, cancel := c.shell.WithTimeout(ctx)
	defer cancel()
	if err := machine.Run(ctx, nil); err != nil || !config.Vars {
		return err
	}
	// Its variables have no names, so they go by their cells.
	for address := typed.LinkCells; address < machine.T; address++ {
		if _, err := fmt.Fprintf(output, "s[%d] = %s\n", address, machine.Untyped(address).Brief(source.MaxSize)); err != nil {
			return err
		}
	}
	return nil
}
