// Package trace takes the events of a traced run and shows them: a statement
// as it happens, and an expression as a table of the two stacks.
package trace

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/engine"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

const (
	// DefaultLimit is how many rows of one entry are shown.
	DefaultLimit = 1000

	deepestIndent = 10 // calls

	// In characters.
	longestStatement = 70
	longestCondition = 50
	marginWidth      = 7
	narrowestText    = 20
)

// A Tracer shows one run.
type Tracer struct {
	// Show takes each table of the two stacks. New has it printed with the rest.
	Show func(result.Result) error
	// Hold, if set, keeps back what the program prints, and lets it go again. So
	// the tables of a print statement do not cut its line in pieces.
	Hold func(bool) error

	w     io.Writer
	sheet style.Sheet
	limit int
	rows  int
	cut   bool // the limit has been reached, and that has been said

	text       *source.Text // of the entry
	roots      []root       // in the order written
	everywhere bool
	previous   engine.EventKind
	open       []*expression // that are being evaluated, one at most in each call
	waiting    *engine.Event // a lone statement's row, which comes after its tables
	holding    bool
}

// New returns a tracer that shows at most limit rows.
func New(w io.Writer, sheet style.Sheet, limit int) *Tracer {
	return &Tracer{w: w, sheet: sheet, limit: limit, Show: func(r result.Result) error { return r.Write(w, sheet) }}
}

// Observe is an engine.Observer.
func (t *Tracer) Observe(e engine.Event) (enough bool, err error) {
	switch {
	case e.Kind != engine.Computed:
		err = cmp.Or(t.followStacks(e), t.happened(e))
	case t.previous != engine.Allocated: // a new object has the span of its constructor's call, which is still to run
		err = t.computed(e)
	}
	t.previous = e.Kind
	return t.cut && (t.everywhere || len(t.open) == 0), err
}

func (t *Tracer) happened(e engine.Event) error {
	switch e.Kind {
	case engine.Evaluated:
		if t.holding {
			return nil
		}
		return t.release()
	case engine.Showing:
		if t.begin(t.rootIn(e.Source, e.Span), e.Depth); t.current() != nil {
			t.current().lone = true
		}
		return nil
	case engine.Began:
		t.noteStatement(e)
		if r := t.rootIn(e.Source, e.Span); r != nil && !t.cut {
			return t.beginStatement(e, r)
		}
	}
	if err := t.release(); err != nil {
		return err
	}
	return t.showEvent(e)
}

// beginStatement starts one whose first table is for r.
func (t *Tracer) beginStatement(e engine.Event, r *root) error {
	err := t.release()
	if t.everywhere {
		err = cmp.Or(err, t.showEvent(e))
	} else {
		t.waiting = &e
	}
	if t.begin(r, e.Depth); r.printed && t.Hold != nil {
		t.holding = true
		err = cmp.Or(err, t.Hold(true))
	}
	return err
}

// release shows the row that waits, and then what the program has printed meanwhile.
func (t *Tracer) release() (err error) {
	if e := t.waiting; e != nil {
		t.waiting = nil
		err = t.showEvent(*e)
	}
	if t.holding {
		t.holding = false
		err = cmp.Or(err, t.Hold(false))
	}
	return err
}

// Finish shows the expressions that failed, as far as they got.
func (t *Tracer) Finish() (err error) {
	for _, x := range slices.Backward(t.open) {
		if len(x.values) > 0 || x.callee != "" || x.lone {
			err = cmp.Or(err, t.showExpression(x, true))
		}
	}
	t.open = nil
	return cmp.Or(err, t.release())
}

func (t *Tracer) showEvent(e engine.Event) error {
	if t.cut {
		return nil
	}
	if t.rows++; t.rows > t.limit {
		return t.sayCut()
	}
	number, role := "", style.Hint
	if e.Kind == engine.Began {
		line, _ := e.Source.Line(e.Span.Start)
		number, role = strconv.Itoa(line), style.Plain
	}
	lines := []string{source.Escape(wordEvent(e))}
	indent := indentation(e)
	if t.sheet.Width > 0 {
		lines = result.Wrap(lines[0], max(narrowestText, t.sheet.Width-marginWidth-len(indent)))
	}
	for _, line := range lines {
		margin := fmt.Sprintf("%4s │%s", number, indent)
		if _, err := fmt.Fprintln(t.w, t.sheet.Paint(style.Faint, margin), t.sheet.Paint(role, line)); err != nil {
			return err
		}
		number = ""
	}
	return nil
}

func wordEvent(e engine.Event) string {
	switch e.Kind {
	case engine.Began:
		return e.Source.Excerpt(e.Span, longestStatement)
	case engine.Stored:
		return e.Name + ": " + e.Old + " -> " + e.Value
	case engine.Tested:
		return e.Source.Excerpt(e.Span, longestCondition) + " is " + e.Value
	case engine.Allocated:
		return "new " + e.Value + ": " + e.Name
	case engine.Freed:
		return "free " + e.Value + ": " + e.Name
	case engine.Posted:
		return fmt.Sprintf("post %s for time %d", withArguments(e), e.Time)
	case engine.Dispatched:
		return fmt.Sprintf("event at time %d, %d more waiting", e.Time, e.Waiting)
	case engine.Called:
		return wordCall(e)
	}
	if e.Value == "" {
		return "← return from " + e.Name
	}
	return "← return " + e.Value + " from " + e.Name
}

func wordCall(e engine.Event) string {
	text := "→ call " + withArguments(e)
	if e.Chosen != "" {
		text += ", chosen as " + e.Chosen
	}
	if e.Class != "" {
		text += fmt.Sprintf(", by slot %d of %s", e.Slot, e.Class)
	}
	return text
}

func withArguments(e engine.Event) string {
	if e.Value == "" {
		return e.Name
	}
	return e.Name + "(" + e.Value + ")"
}

// indentation follows the depth of calls, and sets what a statement does under it.
func indentation(e engine.Event) string {
	indent := strings.Repeat("  ", min(e.Depth, deepestIndent))
	if e.Depth > deepestIndent {
		indent += fmt.Sprintf(" [%d]", e.Depth) // the blanks have stopped showing it
	}
	switch e.Kind {
	case engine.Stored, engine.Tested, engine.Allocated, engine.Freed, engine.Posted:
		indent += "  "
	}
	return indent
}

func (t *Tracer) sayCut() error {
	t.cut = true
	_, err := fmt.Fprintln(t.w, t.sheet.Paint(style.Faint,
		fmt.Sprintf(`… the trace stops after %s, and the entry runs on; ":trace limit N" shows more`, source.Count(t.limit, "row", "rows"))))
	return err
}
