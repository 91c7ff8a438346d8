package repl

import (
	"errors"
	"fmt"

	"github.com/rivo/uniseg"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

// An echo is the last answer to a prompt, as it stands on the screen.
type echo struct {
	prompt, text string
	writes       int // to the screen, up to then
}

// report shows a mistake. If its line is the last thing on the screen, the
// carets go right under it and the line is not quoted again.
func (t *terminal) report(err error) {
	_ = t.console.Output.Flush() // the next prompt reports the error
	if list := diag.From(err); len(list) == 1 && t.standsAbove(list[0]) {
		t.console.screen.aside(t.console.stderr, list[0].RenderUnder(t.console.errSheet, len(t.echo.prompt)))
	} else {
		t.console.Report(err)
	}
}

// standsAbove reports whether the line of d fills the one row above the cursor.
func (t *terminal) standsAbove(d *diag.Diagnostic) bool {
	_, line := d.Source.Line(d.Span.Start)
	typedLast := d.Source.Name == stdinName && line.End == len(d.Source.Content) && d.Source.Slice(line) == t.echo.text
	fits := uniseg.StringWidth(source.Escape(t.echo.prompt+t.echo.text)) < t.console.errSheet.Width
	return typedLast && fits && t.echo.writes == t.console.screen.writes && t.console.editor != nil
}

// explainFailure shows why a turn failed, and what has become of its entry.
func (t *terminal) explainFailure(err error) {
	t.report(err)
	switch {
	case errors.Is(err, errInterrupted):
		t.say("the entry was taken back: no variable has changed")
	case t.dropped:
		t.say("the whole entry was dropped; Up brings it back")
	}
}

// say adds a quiet remark for the person.
func (t *terminal) say(text string) { t.console.printWrapped(style.Faint, text) }

func (c *Console) printWrapped(role style.Role, text string) {
	for _, line := range result.Wrap(source.Escape(text), c.Sheet.TextWidth()) {
		c.println(c.Sheet.Paint(role, line))
	}
}

func (c *Console) println(line string) {
	_, _ = fmt.Fprintln(c.Output, line) // the next prompt reports a failure
}

// noteComparison follows "x = 5", which many mean as an assignment.
func (t *terminal) noteComparison() {
	if t.current == nil || len(t.current.Items) != 1 || t.current.Span.Start > 0 || len(t.current.Warnings) > 0 || t.keys.pasted {
		return
	}
	show, ok := t.current.Items[0].(*ast.Show)
	if !ok {
		return
	}
	if x, ok := show.Value.(*ast.Binary); ok && t.current.Source.Slice(x.OpSpan) == "=" {
		switch x.Left.(type) {
		case *ast.Name, *ast.Index, *ast.Field:
			t.say(`"=" compares; ":=" assigns`)
		}
	}
}
