package view

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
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

// eachBlock prints a listing of every block, or nothing if one fails.
func (p *page) eachBlock(list func(io.Writer, *flow.Body, flow.Notation) error) error {
	notation, err := p.survey()
	if err != nil {
		return err
	}
	var out strings.Builder
	blocks := p.blocks()
	if len(blocks) == 0 {
		out.WriteString(p.sheet.Paint(style.Comment, "; there are no statements") + "\n")
	}
	for i, b := range blocks {
		if i > 0 {
			out.WriteString("\n")
		}
		if len(blocks) > 1 || b.body.Level > 0 && p.Routine == nil {
			out.WriteString(p.sheet.Paint(style.Comment, "; "+source.Escape(b.title)) + "\n")
		}
		if err := list(&out, b.body, notation); err != nil {
			return err
		}
	}
	_, err = io.WriteString(p.out, out.String())
	return err
}

func writeLines(w io.Writer, lines []string) error {
	_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
	return err
}

func showPostfix(p *page) error {
	if p.options.has("steps") {
		return showSteps(p)
	}
	return p.eachBlock(func(w io.Writer, body *flow.Body, notation flow.Notation) error {
		code := postfix.Translate(body, notation)
		if p.options.has("addresses") {
			return code.Instructions().Write(w, p.sheet)
		}
		text := source.Escape(code.String())
		if p.sheet.Width == 0 {
			return writeLines(w, []string{text})
		}
		return writeLines(w, result.Wrap(text, p.sheet.Width))
	})
}

func showQuadruples(p *page) error {
	return p.eachBlock(func(w io.Writer, body *flow.Body, notation flow.Notation) error {
		return quads.Translate(body, notation).Quadruples().Write(w, p.sheet)
	})
}

func showTriples(p *page) error {
	return p.eachBlock(func(w io.Writer, body *flow.Body, notation flow.Notation) error {
		return quads.Translate(body, notation).Triples().Write(w, p.sheet)
	})
}

func showAssembler(p *page) error {
	return p.eachBlock(func(w io.Writer, body *flow.Body, notation flow.Notation) error {
		lines, err := asm.Translate(body, notation)
		if err != nil {
			return err
		}
		return writeLines(w, lines)
	})
}

func showPCode(p *page) error {
	codeStyle, err := pcode.StyleNamed(cmp.Or(p.options["style"], pcode.KIV.String()))
	if err != nil {
		return err
	}
	unit := pcode.Unit{Globals: p.Globals, Style: codeStyle, Pascal: p.Pascal}
	format := pcode.Format{Bare: p.options.has("bare"), Sheet: p.sheet}
	if p.Routine != nil {
		return pcode.Generate(unit).WriteRoutine(p.out, format, p.Routine.Routine)
	}
	last := len(p.Checked) - 1
	unit.Earlier, unit.Entry = p.Checked[:last], p.Checked[last]
	// An entry that has nothing to do with the session's routines is listed
	// without them. Any other has them all, at the addresses that :symbols gives.
	if !p.File && !slices.ContainsFunc(p.Checked[0].Declared, isRoutine) {
		alone := unit
		alone.Globals = slices.DeleteFunc(slices.Clone(p.Globals), isRoutine)
		if program := pcode.Generate(alone); len(program.Blocks) == 0 {
			return program.Write(p.out, format)
		}
	}
	return pcode.Generate(unit).Write(p.out, format)
}

func isRoutine(symbol *typed.Symbol) bool { return symbol.Routine != nil }

func showSymbols(p *page) error {
	typed.LayOut(p.Globals)
	program := pcode.Generate(pcode.Unit{Globals: p.Globals, Pascal: p.Pascal})
	return symtab.Table(p.Globals, program.Entries()).Write(p.out, p.sheet)
}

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
