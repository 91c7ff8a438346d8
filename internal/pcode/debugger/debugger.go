// Package debugger takes p-code and commands, and runs the one under the other
// on the P-machine. The machine marks its state before every statement, and
// stepping back is returning to a mark, so nothing is ever run twice to get there.
package debugger

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Stage is a program, a listing, or one entry of a script.
type Stage struct {
	Program *pcode.Program
	// Declared holds the globals that come into sight with it.
	Declared []*typed.Symbol
}

// A Subject is what to debug.
type Subject struct {
	// Stages run in turn. There is at least one, and all share one Layout.
	Stages []Stage
	// Values gives the globals that do not start at zero.
	Values map[*typed.Symbol]types.Datum
	// Heap, if set, is what their pointers lead to. The debugger works on a copy.
	Heap *heap.Heap
	// Text gives the strings in Values and on the Heap.
	Text func(cell int64) string
}

// Config connects the debugger to a front end.
type Config struct {
	Input     *textio.Input // commands, and between them what the program reads
	Output    *textio.Output
	Sheet     style.Sheet
	MaxMemory int64
	// Interactive says that a person is typing, who is told where to find help.
	Interactive bool
	// Quiet leaves Output to the program and to "print": stops and remarks are not shown.
	Quiet bool
	// Recover shows a mistake or a runtime error, or says that it ends the debugging.
	Recover func(error) bool
	// Show takes the tables, such as that of the frames.
	Show func(result.Result) error
	// Limit gives the context for one command, which a time-out or Ctrl-C cancels.
	Limit func(context.Context) (context.Context, context.CancelFunc)
}

// A Debugger is a program that has been stopped, and takes commands.
type Debugger struct {
	Subject
	Config
	machine  *pmachine.Machine
	stageOf  map[*pcode.Program]int
	failure  *diag.Diagnostic // the runtime error that it has stopped at
	selected int              // the frame that "print" looks at, counted from the current one
	last     string           // the command that Enter repeats

	breakpoints []breakpoint
	watches     []watch
	extents     map[watchedPart]extent
	changes
}

var errQuit = errors.New("quit")

// Run takes commands up to "quit" or the end of the input.
func Run(ctx context.Context, subject Subject, config Config) error {
	d, err := Start(ctx, subject, config)
	if err != nil {
		return err
	}
	for {
		switch err := d.takeCommand(ctx); {
		case err == nil:
		case err == io.EOF || err == errQuit:
			return nil
		case diag.From(err) == nil || ctx.Err() != nil || !d.Recover(err):
			return err
		}
	}
}

func (d *Debugger) takeCommand(ctx context.Context) error {
	line, err := d.Input.Ask(ctx, "debug> ")
	if d.Interactive && err == textio.ErrInterrupted {
		return d.remark(`Ctrl-D or "quit" leaves the debugger`)
	} else if err != nil {
		return err
	}
	return d.Do(ctx, line)
}

// Do runs one command. A blank line repeats the last.
func (d *Debugger) Do(ctx context.Context, line string) error {
	if strings.TrimSpace(line) != "" {
		d.last = line
	}
	return d.do(ctx, &source.Text{Name: d.Input.Lines.Name, FirstLine: d.Input.Lines.Number() - 1, Content: d.last})
}

// Start returns a debugger that stands at the first statement.
func Start(ctx context.Context, subject Subject, config Config) (*Debugger, error) {
	d := &Debugger{Subject: subject, Config: config, stageOf: map[*pcode.Program]int{}, extents: map[watchedPart]extent{}}
	for i, stage := range d.Stages {
		d.stageOf[stage.Program] = i
	}
	if err := d.load(ctx); err != nil {
		return d, err
	}
	if d.Interactive {
		if err := d.remark(`try "step", "back", "print EXPR" or "frames"; "help" lists all, "quit" leaves`); err != nil {
			return d, err
		}
	}
	return d, d.showStop("", false)
}

// restart keeps the breakpoints, and the watches but for those on the heap. The program reads its input anew.
func restart(c *call) error {
	c.watches = slices.DeleteFunc(c.watches, func(w watch) bool { return w.size > 0 })
	if err := c.load(c.ctx); err != nil {
		return err
	}
	return c.showStop("", false)
}

// load makes a fresh machine, and brings it to the first statement.
func (d *Debugger) load(ctx context.Context) error {
	d.failure, d.selected, d.changes = nil, 0, changes{}
	options := pmachine.Options{Input: d.Input, Output: d.Output, MaxMemory: d.MaxMemory, Text: d.Text}
	if d.Heap != nil {
		options.Heap = d.Heap.Clone()
	}
	for _, value := range d.Values {
		options.Text = value.Text
	}
	d.machine = pmachine.New(options)
	d.machine.Load(d.Stages[0].Program)
	for variable, value := range d.Values {
		if err := d.machine.Preset(variable, value.Cells); err != nil {
			return err
		}
	}
	if !d.atStatement() {
		if err := d.runStages(ctx, d.atStatement); err != nil {
			return err
		}
	}
	d.machine.OnChange, d.machine.OnNote = d.noteChange, d.note
	return nil
}

func (d *Debugger) stage() int { return d.stageOf[d.machine.Program] }

func (d *Debugger) isListing() bool { return d.machine.Program.IsListing() }

func (d *Debugger) site() pcode.Site { return d.machine.Program.Sites[d.machine.P] }

func (d *Debugger) atStatement() bool { return isStop(d.machine.Program, d.machine.P) }

// isStop reports whether a statement starts at address. The end of a routine
// counts as one, and that of the main program does not. In a listing every
// instruction does.
func isStop(program *pcode.Program, address int) bool {
	site := &program.Sites[address]
	if routine := site.Block.Routine; routine != nil && routine.Class == typed.TObject { // it has no source to show
		return false
	}
	return site.Begins && (address != program.Main.End-1 || program.IsListing())
}

// runStages goes on, from one stage into the next, until pause says so.
func (d *Debugger) runStages(ctx context.Context, pause func() bool) error {
	for {
		err := d.machine.Run(ctx, pause)
		next := d.stage() + 1
		if err != nil || !d.machine.Halted || next == len(d.Stages) {
			return err
		}
		d.machine.Load(d.Stages[next].Program)
	}
}

func (d *Debugger) println(text string) error {
	_, err := io.WriteString(d.Output, text+"\n")
	return err
}

func (d *Debugger) remark(text string) error {
	if d.Quiet {
		return nil
	}
	return d.println(d.Sheet.Paint(style.Faint, source.Escape(text)))
}
