package program

import (
	"context"
	"errors"
	"io"
	"strings"
	"unicode"

	"pl0i/internal/pcode"
	"pl0i/internal/pcode/pmachine"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/source"
)

// An Input gives the same lines to every run, and takes each from its source only once, when it is first needed.
type Input struct {
	read  func(context.Context) (string, error)
	lines []string
	ended bool
}

// NewInput returns an input with the lines that read gives, until io.EOF.
func NewInput(read func(context.Context) (string, error)) *Input { return &Input{read: read} }

// InputOf returns an input that holds text.
func InputOf(text string) *Input { return NewInput((&source.Text{Content: text}).Lines().Next) }

// RanOut reports whether a run asked for more lines than there are.
func (in *Input) RanOut() bool { return in.ended }

func (in *Input) fromStart() *textio.Input {
	next := 0
	return &textio.Input{Lines: source.NewLines("<input>", 1, func(ctx context.Context) (string, error) {
		if next == len(in.lines) {
			if in.ended {
				return "", io.EOF
			}
			line, err := in.read(ctx)
			if err != nil {
				in.ended = err == io.EOF
				return "", err
			}
			in.lines = append(in.lines, line)
		}
		next++
		return in.lines[next-1], nil
	})}
}

// A Watch says which values of a run count.
type Watch struct {
	Stores bool // those that it stores, and not those that it prints
	// NoZeros passes over stores of 0, for a compiler that clears its variables.
	NoZeros   bool
	MaxMemory int64
}

// A Value is a word that a run printed or stored, and the line that did it.
type Value struct {
	Text string
	Line int
}

// ErrEndless is the error of a run that has used up its steps.
var ErrEndless = errors.New("it does not end")

// A Run is code on the P-machine, which goes on only as its values are asked for.
type Run struct {
	// Steps counts the instructions so far, and Limit bounds them.
	Steps, Limit int
	// Err is how it ended, once Next has given false.
	Err error

	machine *pmachine.Machine
	watch   Watch
	before  func(*pmachine.Machine) // sees the machine before each step but the first
	ready   []Value
	word    strings.Builder // that the next blank will end
	line    int             // in which word began
	ended   bool
}

// Start returns a run of code that may take limit steps.
func Start(code *pcode.Program, input *Input, watch Watch, limit int) *Run {
	r := &Run{Limit: limit, watch: watch}
	output := textio.NewOutput(collector{r})
	output.Eager, output.Pascal = true, code.Pascal
	r.machine = pmachine.New(pmachine.Options{Input: input.fromStart(), Output: output, Stores: watch.Stores, MaxMemory: watch.MaxMemory})
	r.machine.Load(code)
	return r
}

// Line returns the line of the instruction that the run has come to.
func (r *Run) Line() int {
	site := r.machine.Program.Sites[r.machine.P]
	line, _ := site.Block.Source.Line(site.Span.Start)
	return line
}

// A collector cuts a run's output into words.
type collector struct{ *Run }

func (c collector) Write(p []byte) (int, error) {
	for _, r := range string(p) {
		if unicode.IsSpace(r) {
			c.endWord()
			continue
		}
		if c.word.Len() == 0 {
			c.line = c.Line()
		}
		c.word.WriteRune(r)
	}
	return len(p), nil
}

func (r *Run) endWord() {
	if text := r.word.String(); text != "" && (text != "0" || !r.watch.NoZeros) {
		r.ready = append(r.ready, Value{text, r.line})
	}
	r.word.Reset()
}

// Next runs up to the next value.
func (r *Run) Next(ctx context.Context) (Value, bool) {
	for len(r.ready) == 0 && !r.ended {
		r.Err = r.machine.Run(ctx, func() bool {
			if r.Steps++; r.before != nil {
				r.before(r.machine)
			}
			return len(r.ready) > 0 || r.Steps >= r.Limit
		})
		if r.Err == nil && !r.machine.Halted && r.Steps >= r.Limit {
			r.Err = ErrEndless
		}
		if r.ended = r.Err != nil || r.machine.Halted; r.ended {
			r.endWord()
		}
	}
	if len(r.ready) == 0 {
		return Value{}, false
	}
	value := r.ready[0]
	r.ready = r.ready[1:]
	return value, true
}

// Take returns the next values, at most so many.
func (r *Run) Take(ctx context.Context, most int) (values []Value) {
	for len(values) < most {
		value, more := r.Next(ctx)
		if !more {
			break
		}
		values = append(values, value)
	}
	return values
}
