package view

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/asm"
	"pl0i/internal/view/flow"
	"pl0i/internal/view/postfix"
	"pl0i/internal/view/quads"
	"pl0i/internal/view/symtab"
)

// eachBlock gives a listing of every block, or nothing if one fails.
func (p *page) eachBlock(list func(*flow.Body, flow.Notation) (result.Result, error)) (result.Result, error) {
	notation, err := p.survey()
	if err != nil {
		return nil, err
	}
	blocks := p.blocks()
	if len(blocks) == 0 {
		return result.Line(style.Comment, "; there are no statements"), nil
	}
	var all result.List
	for i, b := range blocks {
		if i > 0 {
			all = append(all, result.Line(style.Plain, ""))
		}
		if len(blocks) > 1 || p.Overload || b.body.Level > 0 && p.Routine == nil {
			all = append(all, result.Line(style.Comment, "; "+b.title))
		}
		listing, err := list(b.body, notation)
		if err != nil {
			return nil, err
		}
		all = append(all, listing)
	}
	return all, nil
}

func showPostfix(p *page) (result.Result, error) {
	switch {
	case p.options.has("steps"):
		return showSteps(p)
	case p.options.IsPostfix():
		return runPostfix(p)
	}
	return p.eachBlock(func(body *flow.Body, notation flow.Notation) (result.Result, error) {
		switch {
		case p.options.has("addresses"):
			return postfix.Translate(body, notation).Instructions(), nil
		case p.options.has("prefix"):
			notation.NeverJump = true
			return postfix.Translate(body, notation).Prefix(), nil
		}
		return postfix.Translate(body, notation).Words(), nil
	})
}

func showQuadruples(p *page) (result.Result, error) {
	return p.eachBlock(func(body *flow.Body, notation flow.Notation) (result.Result, error) {
		code := quads.Translate(body, notation)
		switch {
		case p.options.has("steps"):
			return code.Passes(), nil
		case p.options.has("optimise"):
			code = code.Optimised()
		}
		return code.Quadruples(), nil
	})
}

func showTriples(p *page) (result.Result, error) {
	return p.eachBlock(func(body *flow.Body, notation flow.Notation) (result.Result, error) {
		return quads.Translate(body, notation).Triples(), nil
	})
}

func showAssembler(p *page) (result.Result, error) { return p.eachBlock(asm.Translate) }

func showPCode(p *page) (result.Result, error) {
	codeStyle, err := pcode.StyleNamed(cmp.Or(p.options["style"], pcode.KIV.String()))
	if err != nil {
		return nil, err
	}
	unit := pcode.Unit{Globals: p.Globals, Style: codeStyle, Pascal: p.Pascal}
	bare := p.options.has("bare")
	if p.Routine != nil {
		return pcode.Generate(unit).ListRoutine(p.Routine.Routine, bare)
	}
	last := len(p.Checked) - 1
	unit.Earlier, unit.Entry = p.Checked[:last], p.Checked[last]
	// An entry that has nothing to do with the session's routines is listed
	// without them. Any other has them all, at the addresses that :symbols gives.
	if !p.File && !slices.ContainsFunc(p.Checked[0].Declared, isRoutine) {
		alone := unit
		alone.Globals = slices.DeleteFunc(slices.Clone(p.Globals), isRoutine)
		if program := pcode.Generate(alone); len(program.Blocks) == 0 {
			return program.List(bare)
		}
	}
	return pcode.Generate(unit).List(bare)
}

func isRoutine(symbol *typed.Symbol) bool { return symbol.Routine != nil }

func showSymbols(p *page) (result.Result, error) {
	typed.LayOut(p.Globals)
	entries := pcode.Generate(pcode.Unit{Globals: p.Globals, Pascal: p.Pascal}).Entries()
	line, _ := strconv.Atoi(p.options["at"]) // 0 if it is not given
	switch {
	case p.options.has("by-name"):
		return symtab.ByName(p.Globals, entries, line), nil
	case line > 0:
		return symtab.At(p.Globals, entries, line), nil
	}
	return symtab.Table(p.Globals, entries), nil
}

func showSteps(p *page) (result.Result, error) {
	notation, err := p.survey()
	if err != nil {
		return nil, err
	}
	body := flow.Entries(p.Checked, 0)
	if len(body.Steps) != 1 || body.Steps[0].Kind != flow.Evaluate {
		entries := p.written()
		last := entries[len(entries)-1]
		return nil, diag.Errorf(diag.Command, last.Source, last.Span, "--steps evaluates one expression, and nothing else").
			WithHint(`":trace" runs statements and shows their work`).Err()
	}
	text, valueOf := body.Steps[0].Place.Source, p.variables()
	rows, err := postfix.Translate(body, notation).Steps(text, valueOf)
	if errors.Is(err, builtin.ErrOverflow) {
		// It may have come in an operand of "and" or "or" that a run would pass over.
		notation.AlwaysJump = true
		rows, err = postfix.Translate(body, notation).Steps(text, valueOf)
	}
	if rows.Len() == 0 {
		return nil, err
	}
	return rows, err
}

func runPostfix(p *page) (result.Result, error) {
	if _, err := p.survey(); err != nil {
		return nil, err
	}
	rows, err := postfix.Run(p.Entries, p.Globals, p.variables())
	if rows.Len() == 0 {
		return nil, err
	}
	return rows, err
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
