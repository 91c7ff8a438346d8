// Package program takes the text of a test and gives what is known of it: what
// it does, which features it uses, and the smaller programs that lie in it.
// It is the reference that a compiler is held to, and knows of no compiler.
package program

import (
	"context"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/pcode"
	"pl0i/internal/script/rehearse"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/parser"
)

// A Program has no mistake.
type Program struct {
	Text *source.Text
	Code *pcode.Program

	entries []*ast.Entry
	globals []*typed.Symbol
}

// Load checks and translates a program or a script. Its error is a diag.List, unless ctx is cancelled.
func Load(ctx context.Context, text *source.Text) (*Program, error) {
	p, unit := &Program{Text: text}, pcode.Unit{Style: pcode.Wirth}
	err := checkEntries(ctx, text, func(e rehearse.Entry) error {
		if len(e.Errors) == 0 && len(e.Written.Items) > 0 {
			if unit.Entry != nil {
				unit.Earlier = append(unit.Earlier, unit.Entry)
			}
			unit.Entry, unit.Pascal = e.Checked, unit.Pascal || e.Checked.Writeln
			p.entries, p.globals = append(p.entries, e.Written), append(p.globals, e.Checked.Declared...)
		}
		return e.Written.Blame(e.Errors)
	})
	if err != nil {
		return nil, err
	}
	unit.Globals = p.globals
	p.Code = pcode.Generate(unit)
	return p, nil
}

// checkEntries hands on each entry of text. Shrinking loads thousands of programs, and those need no session.
func checkEntries(ctx context.Context, text *source.Text, take func(rehearse.Entry) error) error {
	if !parser.IsProgram(text) {
		run := rehearse.Run{Shell: rehearse.NewShell(source.Encoding{}), Entry: take}
		run.Shell.NoCommands = true
		return run.File(ctx, text)
	}
	written, err := parser.ProgramContext(ctx, text)
	if err != nil {
		return err
	}
	globals := check.Globals{Scope: &typed.Scope{}, Use: func(*typed.Symbol) {}}
	globals.Declare = func(symbol *typed.Symbol) error {
		globals.Scope.Put(symbol)
		return nil
	}
	checked, mistakes := check.Entry(written, globals, check.Options{Context: ctx})
	if len(written.Errors) > 0 {
		mistakes = written.Errors
	}
	return take(rehearse.Entry{Written: written, Checked: checked, Errors: mistakes})
}

// From is Load for a text that is in no file.
func From(ctx context.Context, content string) (*Program, error) {
	return Load(ctx, &source.Text{Name: "t.pl0", FirstLine: 1, Content: content})
}

// walk visits every declaration, statement and expression, those in routines too.
func (p *Program) walk(visit func(ast.Node)) {
	parts := func(node ast.Node) []ast.Node {
		if routine, ok := node.(*ast.RoutineDecl); ok && routine.Body != nil {
			return routine.Body.Items
		}
		return ast.Parts(node)
	}
	for _, entry := range p.entries {
		for _, item := range entry.Items {
			ast.Walk(item, parts, func(node ast.Node) bool {
				visit(node)
				return true
			})
		}
	}
}
