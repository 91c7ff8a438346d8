// Package trace takes the events of a traced run and shows them: a statement
// as it happens, and an expression as a table of the two stacks.
package trace

import (
	"fmt"
	"io"
	"strings"

	"pl0i/internal/engine"
	"pl0i/internal/source"
	"pl0i/internal/style"
)

const (
	// DefaultLimit is how many rows of one entry are shown.
	DefaultLimit = 1000

	deepestIndent = 10
)

// A Tracer shows one run.
type Tracer struct {
	w     io.Writer
	sheet style.Sheet
	limit int
	rows  int
	cut   bool // the limit has been reached, and that has been said

	expression *expression // the one being evaluated
}

// New returns a tracer that shows at most limit rows.
func New(w io.Writer, sheet style.Sheet, limit int) *Tracer {
	return &Tracer{w: w, sheet: sheet, limit: limit}
}

// Observe is an engine.Observer.
func (t *Tracer) Observe(e engine.Event) (enough bool, err error) {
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
	number, role, indent, text := "", style.Hint, e.Depth+1, ""
	switch e.Kind {
	case engine.Began:
		line, _ := e.Source.Line(e.Span.Start)
		number, role, indent, text = fmt.Sprint(line), style.Plain, e.Depth, e.Source.Excerpt(e.Span, 70)
	case engine.Stored:
		text = e.Name + ": " + e.Old + " -> " + e.Value
	case engine.Tested:
		text = e.Source.Excerpt(e.Span, 50) + " is " + e.Value
	case engine.Called:
		if indent, text = e.Depth, "call "+e.Name; e.Value != "" {
			text += "(" + e.Value + ")"
		}
	case engine.Returned:
		indent, text = e.Depth, strings.Replace("return "+e.Value+" from "+e.Name, "  from", " from", 1)
	}
	margin := fmt.Sprintf("%4s │", number) + strings.Repeat("  ", min(indent, deepestIndent+indent-e.Depth))
	if e.Depth > deepestIndent {
		margin += fmt.Sprintf(" [%d]", e.Depth) // the indentation has stopped showing it
	}
	_, err := fmt.Fprintf(t.w, "%s %s\n", t.sheet.Paint(style.Faint, margin), t.sheet.Paint(role, source.Escape(text)))
	return err
}

func (t *Tracer) sayCut() error {
	t.cut = true
	_, err := fmt.Fprintln(t.w, t.sheet.Paint(style.Faint,
		fmt.Sprintf(`… the trace stops after %s, and the entry runs on; ":trace limit N" shows more`, source.Count(t.limit, "row", "rows"))))
	return err
}
