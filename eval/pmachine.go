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

// runOnPMachine lends the P-machine a copy of the globals that entry can reach,
// and takes back what it changed. The store stays the session's, and with it undo.
func (s *Session) runOnPMachine(ctx context.Context, entry *typed.Entry, probes Probes) error {
	program := pcode.Generate(pcode.Unit{Globals: entry.Declared, Entry: entry, Style: probes.Style, Pascal: s.output.Pascal})
	machine := pmachine.New(*probes.PMachine)
	machine.Load(program)
	for _, variable := range program.Layout.Variables {
		if err := machine.Preset(variable, s.Datum(variable)); err != nil {
			return err
		}
	}
	if err := machine.Run(ctx, nil); err != nil {
		return err
	}
	for _, variable := range program.Layout.Variables {
		if err := s.assign(variable, machine.Global(variable)); err != nil {
			return diag.Errorf(diag.Runtime, entry.Source, entry.Span, "%v", err).Err()
		}
	}
	return nil
}

// assign stores the scalars in which value differs from what variable holds.
func (s *Session) assign(variable *typed.Symbol, value types.Datum) error {
	old := s.Datum(variable)
	for offset, cell := range value.Cells {
		if cell == 0 && old.Cells[offset] == 0 {
			continue
		}
		t := variable.Type.ScalarAt(offset)
		fresh := value.Part(t, offset).Scalar()
		same := cell == old.Cells[offset]
		if t == types.String { // each machine has its own handles
			same = fresh == old.Part(t, offset).Scalar()
		}
		if same {
			continue
		}
		if err := s.machine.Assign(variable, offset, t, fresh); err != nil {
			return err
		}
	}
	return nil
}
