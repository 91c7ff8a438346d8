package view

import (
	"cmp"
	"errors"

	"pl0i/internal/builtin"
	"pl0i/internal/diag"
	"pl0i/internal/typed"
	"pl0i/internal/types"
	"pl0i/internal/view/flow"
	"pl0i/internal/view/postfix"
)

func showSteps(p *page) error {
	notation, err := p.survey()
	if err != nil {
		return err
	}
	body := flow.Entries(p.Checked, 0)
	if len(body.Steps) != 1 || body.Steps[0].Kind != flow.Evaluate {
		entries := p.written()
		last := entries[len(entries)-1]
		return diag.Errorf(diag.Command, last.Source, last.Span, "--steps evaluates one expression, and nothing else").
			WithHint(`":trace" runs statements and shows their work`).Err()
	}
	text, valueOf := body.Steps[0].Source, p.variables()
	rows, err := postfix.Translate(body, notation).Steps(text, valueOf)
	if errors.Is(err, builtin.ErrOverflow) {
		// It may have come in an operand of "and" or "or" that a run would pass over.
		notation.AlwaysJump = true
		rows, err = postfix.Translate(body, notation).Steps(text, valueOf)
	}
	if rows.Len() == 0 {
		return err
	}
	return cmp.Or(rows.Write(p.out, p.sheet), err)
}

// variables returns what gives each variable's value. One that the subject
// itself declares has no cells, and is zero.
func (s *Subject) variables() func(*typed.Symbol) types.Datum {
	fresh := map[*typed.Symbol]bool{}
	for _, entry := range s.Checked {
		for _, symbol := range entry.Declared {
			fresh[symbol] = true
		}
	}
	return func(variable *typed.Symbol) types.Datum {
		if fresh[variable] {
			return types.Datum{Type: variable.Type}
		}
		return s.Value(variable)
	}
}
