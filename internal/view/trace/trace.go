// Package trace takes the events of a traced run and shows them: a statement
// as it happens, and an expression as a table of the two stacks.
package trace

import (
	"fmt"
	"io"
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

	w     io.Writer
	sheet style.Sheet
	limit int
	rows  int
	cut   bool // the limit has been reached, and that has been said

	expression *expression // the one being evaluated
}

// New returns a tracer that shows at most limit rows.
func New(w io.Writer, sheet style.Sheet, limit int) *Tracer {
	return &Tracer{w: w, sheet: sheet, limit: limit, Show: func(r result.Result) error { return r.Write(w, sheet) }}
}

// Observe is an engine.Observer.
func (t *Tracer) Observe(e engine.Event) (enough bool, err error) {
	if t.expression == nil && (e.Kind == engine.Computed || e.Kind == engine.Evaluated) {
		return t.cut, nil
	}
	switch e.Kind {
	case engine.Showing:
		t.expression = &expression{text: e.Source, steps: e.Steps, values: map[source.Span]string{}}
	case engine.Computed:
		t.expression.values[e.Span] = e.Value
	case engine.Evaluated:
		err = t.showExpression(false)
	default:
		if t.expression != nil {
			t.expression.follow(e)
		}
		err = t.showEvent(e)
	}
	return t.cut && t.expression == nil, err
}

// Finish shows an expression that failed, as far as it got.
func (t *Tracer) Finish() error {
	if t.expression == nil {
		return nil
	}
	return t.showExpression(true)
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
