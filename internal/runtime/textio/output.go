// Package textio is a running program's input and output: words to values, and
// values to lines. Both machines use it, so they read and print alike.
package textio

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

const maxWidth = 100_000

// A WriteError says that output could not be written. No run can go on after one.
type WriteError struct{ Err error }

func (e *WriteError) Error() string {
	return "cannot write the output: " + source.Reason(e.Err).Error()
}
func (e *WriteError) Unwrap() error { return e.Err }

// An Output is a buffered writer that knows what stands on its current line.
type Output struct {
	// Pascal makes "write" leave the line open.
	Pascal bool
	// Eager flushes after every write, for a person who is watching.
	Eager bool
	// Context, if set, is that of what is printing, for a writer that must not outwait it.
	Context context.Context

	w          *bufio.Writer
	raw        io.Writer // under w
	held       bool
	open       bool   // the line has text
	afterValue bool   // and that ends in a value that is no string
	line       string // its text, if Eager and it is short
	ending     bool   // it has been ended, but may yet be the question to an input
}

// NewOutput returns an output to w.
func NewOutput(w io.Writer) *Output { return &Output{raw: w, w: bufio.NewWriterSize(w, 32<<10)} }

// Write adds text that is not the program's, such as a table, on a line of its own.
func (o *Output) Write(p []byte) (int, error) {
	if o.held {
		n, err := o.raw.Write(p)
		if err != nil {
			err = &WriteError{err}
		}
		return n, err
	}
	if err := o.CloseLine(); err != nil {
		return 0, err
	}
	n, err := o.w.Write(p)
	return n, o.finish(err)
}

// Hold keeps back what the program prints, as far as the buffer goes, while it
// is on. What Write adds meanwhile comes first, so a trace cuts no line in pieces.
func (o *Output) Hold(on bool) error {
	if on {
		if err := cmp.Or(o.CloseLine(), o.Flush()); err != nil {
			return err
		}
	}
	o.held = on
	return o.finish(nil)
}

// Flush writes out what is buffered.
func (o *Output) Flush() error {
	if err := o.w.Flush(); err != nil {
		return &WriteError{err}
	}
	return nil
}

func (o *Output) finish(err error) error {
	if err != nil || o.Eager && !o.held {
		return o.Flush() // a bufio.Writer keeps its first error
	}
	return nil
}

func (o *Output) put(text string, value bool) error {
	if o.ending {
		o.Answered()
		_ = o.w.WriteByte('\n') // an error stays, and is reported below
	}
	if o.Eager {
		const longest = 400
		o.line, o.ending = source.Shorten(o.line+text, longest), false
		if end := strings.LastIndexByte(text, '\n'); end >= 0 {
			o.line = source.Shorten(text[end+1:], longest)
		}
	}
	if text != "" {
		o.open = text[len(text)-1] != '\n'
	}
	o.afterValue = value
	_, err := o.w.WriteString(text)
	return o.finish(err)
}

// Value prints an item that has no width.
func (o *Output) Value(ctx context.Context, d types.Datum) error {
	if d.Type == types.String {
		return o.put(d.Scalar().Text, false)
	}
	if o.afterValue {
		_ = o.put(" ", true) // an error stays, and the next put reports it
	}
	if d.Type.Scalar() {
		return o.put(d.Type.Format(d.Scalar()), true)
	}
	return o.pieces(ctx, d.Pieces())
}

func (o *Output) pieces(ctx context.Context, pieces iter.Seq[string]) error {
	_ = o.put("", true)         // an error stays, and the last put reports it
	o.open, o.line = true, "\t" // no question
	for piece := range pieces {
		if _, err := o.w.WriteString(piece); err != nil {
			break
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return o.put("", true)
}

// Line prints a value on a line of its own.
func (o *Output) Line(ctx context.Context, d types.Datum) error {
	if err := o.CloseLine(); err != nil {
		return err
	}
	if err := o.Value(ctx, d); err != nil {
		return err
	}
	return o.EndStatement(false)
}

// Followed is Line for an expression entry, which shows the blocks that its pointers lead to.
func (o *Output) Followed(ctx context.Context, d types.Datum) error {
	if !d.Type.Holds(types.PointerKind) {
		return o.Line(ctx, d)
	}
	if err := cmp.Or(o.CloseLine(), o.pieces(ctx, d.Followed())); err != nil {
		return err
	}
	return o.EndStatement(false)
}

// Padded prints a scalar flush right in width columns.
func (o *Output) Padded(d types.Datum, width int64) error {
	return o.pad(d.Type.Format(d.Scalar()), width, d.Type != types.String)
}

// Fixed prints a real with a number of decimals, flush right in width columns.
func (o *Output) Fixed(x float64, width, decimals int64) error {
	switch {
	case decimals < 0 || decimals > maxWidth:
		return fmt.Errorf("the number of decimals is %d, outside 0..%d", decimals, maxWidth)
	case math.IsInf(x, 0) || math.IsNaN(x):
		return o.pad(types.Real.Format(types.Value{Real: x}), width, true)
	}
	return o.pad(strconv.FormatFloat(x, 'f', int(decimals), 64), width, true)
}

func (o *Output) pad(text string, width int64, value bool) error {
	if width > maxWidth {
		return fmt.Errorf("the width %d is past the limit of %d", width, maxWidth)
	}
	blanks := max(0, int(max(0, width))-utf8.RuneCountInString(text))
	return o.put(strings.Repeat(" ", blanks)+text, value)
}

// EndStatement ends the line after a statement's items. Soft is set for "write".
func (o *Output) EndStatement(soft bool) error {
	if soft && o.Pascal {
		return nil
	}
	if o.ending {
		return o.put("\n", false)
	}
	// A person who is asked 'Enter n: ' answers on that line.
	if o.ending = soft && !o.afterValue && o.line != "" && strings.ContainsAny(o.line[len(o.line)-1:], " :?>="); o.ending {
		return nil
	}
	return o.put("\n", false)
}

// Question returns the text on the open line, if it can serve as a prompt.
func (o *Output) Question() string {
	if !o.open || o.line != source.Escape(o.line) {
		return ""
	}
	return o.line
}

// Answered notes that a person's input has ended the open line.
func (o *Output) Answered() { o.open, o.afterValue, o.ending, o.line = false, false, false, "" }

// CloseLine ends the line if it has text.
func (o *Output) CloseLine() error {
	if o.ending = false; !o.open {
		o.afterValue = false
		return nil
	}
	return o.put("\n", false)
}
