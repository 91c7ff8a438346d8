// Package debugger takes p-code and commands, and runs the one under the other
// on the P-machine. The machine marks its state before every statement, and
// stepping back is returning to a mark, so nothing is ever run twice to get there.
package debugger

import (
	"context"
	"errors"
	"io"
	"strings"

	"pl0i/internal/diag"
	"pl0i/internal/pcode"
	"pl0i/internal/pmachine"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/textio"
	"pl0i/internal/typed"
	"pl0i/internal/types"
)

// A Stage is a program, a listing, or one entry of a script.
type Stage struct {
	Program *pcode.Program
	// Declared holds the globals that come into sight with it.
	Declared []*typed.Symbol
}

// Config says what to debug, and connects the debugger to a front end.
type Config struct {
	// Stages run in turn. There is at least one, and all share one Layout.
	Stages []Stage
	// Values gives the globals that do not start at zero.
	Values map[*typed.Symbol]types.Datum

	Input     *textio.Input // commands, and between them what the program reads
	Output    *textio.Output
	Sheet     style.Sheet
	MaxMemory int64
	// Interactive says that a person is typing, who is told where to find help.
	Interactive bool
	// Report shows a mistake or a runtime error.
	Report func(error)
	// Limit gives the context for one command, which a time-out or Ctrl-C cancels.
	Limit func(context.Context) (context.Context, context.CancelFunc)
}

type debugger struct {
	Config
	machine  *pmachine.Machine
	stage    int
	stages   map[*pcode.Program]int
	failure  *diag.Diagnostic // the runtime error that it has stopped at
	selected int              // the frame that "print" looks at, counted from the current one

	breakpoints []breakpoint
	watches     []watch
	changes
}

var errQuit = errors.New("quit")

// Run takes commands up to "quit" or the end of the input.
func Run(ctx context.Context, config Config) error {
	d := &debugger{Config: config, stages: map[*pcode.Program]int{}}
	d.machine = pmachine.New(pmachine.Options{Input: d.Input, Output: d.Output, MaxMemory: d.MaxMemory})
	if err := d.start(ctx); err != nil {
		return err
	}
	for last := ""; ; {
		text := &source.Text{Name: d.Input.Lines.Name, FirstLine: d.Input.Lines.Number()}
		line, err := d.Input.Ask(ctx, "debug> ")
		if err == nil {
			if strings.TrimSpace(line) != "" {
				last = line
			}
			text.Content = last
			err = d.do(ctx, text)
		}
		switch {
		case err == nil:
		case err == io.EOF || err == errQuit:
			return nil
		case diag.From(err) == nil || ctx.Err() != nil:
			return err
		default:
			d.Report(err)
		}
	}
}

// start goes to the first statement.
func (d *debugger) start(ctx context.Context) error {
	for i, stage := range d.Stages {
		d.stages[stage.Program] = i
	}
	m := d.machine
	m.Load(d.Stages[0].Program)
	for variable, value := range d.Values {
		if err := m.Preset(variable, value); err != nil {
			return diag.Errorf(diag.Runtime, m.Program.Main.Source, m.Program.Main.Span, "%v", err).Err()
		}
	}
	if !d.atStatement() {
		if err := d.run(ctx, d.atStatement); err != nil {
			return err
		}
	}
	m.OnChange = d.noteChange
	if d.Interactive {
		if err := d.remark(`"step", "back", "print EXPR" and "frames" are some commands; "help" lists them all`); err != nil {
			return err
		}
	}
	return d.showStop("", d.isListing())
}

func (d *debugger) isListing() bool { return d.machine.Program.Layout == nil }

func (d *debugger) site() pcode.Site { return d.machine.Program.Sites[d.machine.P] }

func (d *debugger) atStatement() bool { return isStop(d.machine.Program, d.machine.P) }

// isStop reports whether a statement starts at address. The end of a routine
// counts as one, and that of the main program does not. In a listing every
// instruction does.
func isStop(program *pcode.Program, address int) bool {
	return program.Sites[address].Begins && (address != program.Main.End-1 || program.Layout == nil)
}

// run goes on, from one stage into the next, until pause says so.
func (d *debugger) run(ctx context.Context, pause func() bool) error {
	for m := d.machine; ; {
		if err := m.Run(ctx, pause); err != nil || !m.Halted || d.stage == len(d.Stages)-1 {
			return err
		}
		d.stage++
		m.Load(d.Stages[d.stage].Program)
	}
}

func (d *debugger) println(text string) error {
	_, err := io.WriteString(d.Output, text+"\n")
	return err
}

func (d *debugger) remark(text string) error {
	return d.println(d.Sheet.Paint(style.Faint, source.Escape(text)))
}
