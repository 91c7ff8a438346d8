package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"pl0i/eval"
	"pl0i/internal/ast"
	"pl0i/internal/diag"
	"pl0i/internal/pcode"
	"pl0i/internal/pmachine"
	"pl0i/internal/script"
	"pl0i/internal/source"
	"pl0i/internal/typed"
	"pl0i/meta"
	"pl0i/repl"
)

// engineChoice holds the flags that choose the P-machine and its style.
type engineChoice struct {
	name  string
	style *pcode.Style // nil if none is named
}

func (e *engineChoice) addFlags(flags *pflag.FlagSet) {
	flags.Func("engine", "run on `ENGINE`: register (the default) or pcode", func(name string) error {
		if e.name = name; name != "register" && name != "pcode" {
			return errors.New("the engines are register and pcode")
		}
		return nil
	})
	e.addStyleFlag(flags)
}

func (e *engineChoice) addStyleFlag(flags *pflag.FlagSet) {
	flags.Func("style", "take p-code to be in `STYLE`: kiv or wirth", func(name string) error {
		style, err := pcode.StyleNamed(name)
		e.style = &style
		return err
	})
}

func (e *engineChoice) wantsPcode(file string) bool {
	return e.name == "pcode" || e.style != nil || pcode.HasListingName(file)
}

// refusal says what in config the P-machine cannot do, if anything.
func (e *engineChoice) refusal(config repl.Config) error {
	switch listing := pcode.HasListingName(config.File); {
	case e.name == "register" && listing:
		return usageErrorf("only the P-machine runs a listing; leave out --engine")
	case e.name != "pcode" && !listing:
		return usageErrorf("--style is for p-code; use it with --engine pcode or a .pcode file")
	case config.Converse || config.Resume:
		return usageErrorf(`the P-machine holds no conversation; give it a file, "-" for standard input, or -e ENTRY`)
	case config.Trace:
		return usageErrorf(`the P-machine has no --trace; "pl0i debug FILE" shows it at work`)
	}
	return nil
}

// runPcode runs a file and entries on the P-machine, up to the first error.
func (a *app) runPcode(ctx context.Context, config repl.Config, engine engineChoice) error {
	if err := engine.refusal(config); err != nil {
		return err
	}
	ctx, stop := repl.Interruptible(ctx)
	defer stop()
	t := a.newTranslator(engine, limits{config.Timeout, config.MaxMemory})
	machine := pmachine.New(pmachine.Options{Input: a.console.Input, Output: a.console.Output, MaxMemory: config.MaxMemory, Stores: config.Stores})
	t.emit = func(program *pcode.Program, _ []*typed.Symbol) error {
		if program.Layout == nil && len(config.Entries) > 0 {
			return usageErrorf("a listing has no names, so -e cannot follow it")
		}
		ctx, cancel := t.shell.WithTimeout(ctx)
		defer cancel()
		machine.Load(program)
		return machine.Run(ctx, nil)
	}
	if config.File != "" {
		text, err := a.console.ReadFile(ctx, config.File)
		if err == nil {
			err = t.file(ctx, text)
		}
		if err != nil {
			return err
		}
	}
	for _, entry := range config.Entries {
		if err := t.walker().Script(ctx, &source.Text{Name: "<-e>", FirstLine: 1, Content: entry}); err != nil {
			return err
		}
	}
	if !config.Vars || machine.Program == nil {
		return nil
	}
	globals, _ := t.shell.Session.Globals()
	return a.printCells(machine, globals)
}

// printCells is --vars. A listing's variables go by their cells.
func (a *app) printCells(machine *pmachine.Machine, globals []*typed.Symbol) (err error) {
	for address := typed.LinkCells; machine.Program.Layout == nil && address < machine.T && err == nil; address++ {
		_, err = fmt.Fprintf(a.console.Output, "s[%d] = %d\n", address, machine.Cell(address))
	}
	for _, symbol := range globals {
		if symbol.Kind == typed.Variable && err == nil {
			value := machine.Datum(symbol.Type, machine.AddressOf(symbol, machine.Frame()))
			_, err = fmt.Fprintf(a.console.Output, "%s = %s\n", symbol.Name, value.Brief(source.MaxSize))
		}
	}
	return err
}

// A translator turns a file into p-code: one program for a listing or a
// program, and one for each entry of a script.
type translator struct {
	shell  *meta.Shell // its session checks, and runs nothing
	style  *pcode.Style
	layout *pcode.Layout
	// emit takes each program, with the globals that it declares.
	emit func(*pcode.Program, []*typed.Symbol) error
}

func (a *app) newTranslator(engine engineChoice, limits limits) *translator {
	session := eval.Attach(a.console.Input, a.console.Output, limits.memory)
	return &translator{shell: &meta.Shell{Session: session, Output: a.console.Output, Timeout: limits.timeout}, style: engine.style, layout: pcode.NewLayout()}
}

func (t *translator) file(ctx context.Context, text *source.Text) error {
	if !pcode.IsListing(text) {
		return t.walker().File(ctx, text)
	}
	program, err := pcode.Parse(ctx, text, t.style)
	if err != nil {
		return err
	}
	return t.emit(program, nil)
}

func (t *translator) walker() script.Walker {
	return script.Walker{Shell: t.shell, Entry: t.entry, Command: refuseCommand}
}

func refuseCommand(_ context.Context, r meta.Reader, line string) error {
	text := &source.Text{Name: r.Lines.Name, FirstLine: r.Lines.Number(), Content: line}
	return diag.Errorf(diag.Command, text, source.Span{End: len(line)}, "the P-machine takes no metacommands").
		WithHint("remove this line, or run the script with plain pl0i").Err()
}

func (t *translator) entry(entry *ast.Entry) error {
	checked, errs := t.shell.Session.Declare(entry)
	switch {
	case len(errs) > 0 && entry.Program:
		return errs
	case len(errs) > 0:
		return errs[:1]
	case len(entry.Items) == 0:
		return nil
	}
	unit := pcode.Unit{Globals: checked.Declared, Entry: checked, Pascal: t.shell.Output.Pascal, Layout: t.layout}
	if t.style != nil {
		unit.Style = *t.style
	}
	return t.emit(pcode.Generate(unit), checked.Declared)
}
