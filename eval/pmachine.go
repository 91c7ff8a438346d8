package eval

import (
	"context"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/text/diag"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

func (s *Session) execute(ctx context.Context, entry *typed.Entry, probes Probes) error {
	if probes.PMachine != nil {
		return s.runOnPMachine(ctx, entry, probes)
	}
	return s.machine.Run(ctx, entry, probes.Mode, probes.Observer)
}

// runOnPMachine lends the P-machine the heap, and a copy of the globals that entry
// can reach. It takes back what was changed: the store stays the session's, and with it undo.
func (s *Session) runOnPMachine(ctx context.Context, entry *typed.Entry, probes Probes) error {
	program := pcode.Generate(pcode.Unit{Globals: entry.Declared, Entry: entry, Style: probes.Style, Pascal: s.output.Pascal, Others: s.scope.Symbols})
	options := *probes.PMachine
	options.Heap, options.Text = s.machine.Heap(), s.machine.Text
	machine := pmachine.New(options)
	machine.Load(program)
	for _, variable := range program.Layout.Variables {
		if err := machine.Preset(variable, s.Datum(variable).Cells); err != nil {
			return err
		}
	}
	if err := machine.Run(ctx, nil); err != nil {
		return err
	}
	if err := s.takeBack(machine); err != nil {
		return diag.Errorf(diag.Runtime, entry.Source, entry.Span, "%v", err).Err()
	}
	s.machine.Ran(machine.Shown, machine.TookNoBranch)
	return nil
}

// takeBack stores the cells that machine has changed, and makes its strings the session's.
func (s *Session) takeBack(machine *pmachine.Machine) error {
	for _, variable := range machine.Program.Layout.Variables {
		value, old := machine.Global(variable), s.Datum(variable).Cells
		for offset, cell := range value.Cells {
			if cell == old[offset] {
				continue
			}
			t, fresh := types.Integer, types.Value{Int: cell}
			if text := machine.OwnText(cell); text != "" && value.ScalarAt(offset) == types.String {
				t, fresh = types.String, types.Value{Text: text}
			}
			if err := s.machine.Assign(variable, offset, t, fresh); err != nil {
				return err
			}
		}
	}
	return machine.StringsOnHeap(func(address int, text string) error {
		cell, err := s.machine.NewText(text)
		s.machine.Heap().Store(address, cell)
		return err
	})
}
