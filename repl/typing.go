package repl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"pl0i/internal/ast"
	"pl0i/internal/check"
	"pl0i/internal/diag"
	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/internal/table"
	"pl0i/internal/typed"
	"pl0i/parser"
)

// entry reads lines until they make an entry. After each typed line it parses
// and checks all of them again, and one that brings a mistake is refused alone.
// Any other mistake stays in the entry, for whoever runs it to report.
func (t *terminal) entry(ctx context.Context, lines *source.Lines, options parser.Options) (*ast.Entry, error) {
	defer func() { t.open = "" }()
	for first := lines.Number(); ; {
		line, err := lines.Peek(ctx, 0)
		if err != nil {
			return nil, err
		}
		entry, err := t.parse(ctx, first, options)
		if err != nil {
			return nil, err
		}
		mistake := t.mistake(entry)
		if mistake != nil && t.open != "" && !t.keys.pasted && !parser.IsCommand(line) && t.blamesLastLine(mistake) {
			t.refuse(line, mistake)
			continue
		}
		for _, warning := range entry.Warnings {
			if warning.Span.Start >= len(t.open) {
				t.report(warning.Err())
			}
		}
		if mistake != nil || !entry.Unfinished {
			if t.open != "" || !t.keys.pasted {
				t.remember(entry.Source.Content)
			}
			t.current, t.dropped = entry, mistake != nil && t.open != ""
			return entry, nil
		}
		t.open = entry.Source.Content + "\n"
		t.promptForSource(morePrompt)
	}
}

// parse reads the open entry and as many as it needs of the lines that have
// come, so a paste goes as a pipe would and a typed line is judged at once.
func (t *terminal) parse(ctx context.Context, first int, options parser.Options) (*ast.Entry, error) {
	kept := slices.Collect(strings.Lines(t.open))
	for options.Typing = true; ; options.Typing = false {
		n := 0
		lines := source.NewLines(stdinName, first, func(ctx context.Context) (string, error) {
			if n++; n <= len(kept) {
				return strings.TrimSuffix(kept[n-1], "\n"), nil
			}
			return t.keys.peek(ctx, n-len(kept)-1)
		})
		entry, err := parser.Entry(ctx, lines, options)
		taken := lines.Number() - first - len(kept)
		if err != nil || !entry.Unfinished || taken == t.keys.waiting() { // else a metacommand has cut it short
			t.keys.skip(taken)
			return entry, err
		}
	}
}

// mistake returns the first one in an entry that goes over several turns at the prompt.
func (t *terminal) mistake(entry *ast.Entry) *diag.Diagnostic {
	mistakes := entry.Errors
	// A metacommand may have its own rules for names, so only the syntax of its entry is judged.
	if (entry.Unfinished || t.open != "") && entry.Span.Start == 0 {
		mistakes = diag.From(t.shell.Session.Preview(entry, check.Options{}, func(*typed.Entry) error { return nil }))
	}
	if len(mistakes) == 0 {
		return nil
	}
	return mistakes[0]
}

// blamesLastLine reports whether another last line could mend the mistake.
func (t *terminal) blamesLastLine(d *diag.Diagnostic) bool {
	return d.Span.End > len(t.open) || d.Kind == diag.Syntax || d.Kind == diag.Type && awaitsOperand(t.open)
}

func (t *terminal) refuse(line string, mistake *diag.Diagnostic) {
	t.report(mistake.Err())
	t.promptForSource(morePrompt)
	if mistake.Insert != "" && mistake.Span.End <= len(t.open) {
		text := strings.TrimLeft(line, " \t")
		indent := line[:len(line)-len(text)]
		t.keys.request.Text = indent + mistake.Insert + " " + text
		t.say(fmt.Sprintf("press Enter to add the %q and go on", mistake.Insert))
		return
	}
	t.remember(line)
	t.say("only this line was dropped; type it again, or Up brings it back")
}

// An echo is the last answer to a prompt, as it stands on the screen.
type echo struct {
	prompt, text string
	writes       int // to the screen, up to then
}

// report shows a mistake. If its line is the last thing on the screen, the
// carets go right under it and the line is not quoted again.
func (t *terminal) report(err error) {
	list := diag.From(err)
	if len(list) != 1 {
		t.console.Report(err)
		return
	}
	_ = t.console.Output.Flush() // the next prompt reports the error
	sheet := t.console.errSheet
	lines := strings.Split(strings.TrimSuffix(list.Render(sheet), "\n"), "\n")
	if carets := t.carets(list[0]); carets != "" {
		lines = slices.Concat([]string{carets}, headline(list[0], sheet), lines[3:])
	} else {
		lines = slices.Concat(headline(list[0], sheet), lines[1:])
	}
	t.console.screen.aside(t.console.stderr, strings.Join(lines, "\n")+"\n")
	if t.dropped {
		t.say("the whole entry was dropped; Up brings it back")
	}
	t.dropped = false
}

// headline is a diagnostic's first line, broken between words on a narrow screen.
func headline(d *diag.Diagnostic, sheet style.Sheet) []string {
	whole, _, _ := strings.Cut(d.Render(sheet), "\n")
	if sheet.Width == 0 || uniseg.StringWidth(d.String()) <= sheet.Width {
		return []string{whole}
	}
	bare := *d
	bare.Message = ""
	label, _, _ := strings.Cut(bare.Render(sheet), "\n")
	lines := []string{strings.TrimSuffix(label, " ")}
	for _, line := range table.Wrap(source.Escape(d.Message), sheet.Width-2) {
		lines = append(lines, "  "+sheet.Paint(style.Strong, line))
	}
	return lines
}

func (t *terminal) carets(d *diag.Diagnostic) string {
	_, line := d.Source.Line(d.Span.Start)
	shown := t.echo.prompt + t.echo.text
	width := func(text string) int { return uniseg.StringWidth(source.Escape(text)) }
	if d.Source.Name != stdinName || line.End != len(d.Source.Content) || d.Source.Slice(line) != t.echo.text ||
		t.echo.writes != t.console.screen.writes || t.console.editor == nil || width(shown) >= t.console.errSheet.Width {
		return ""
	}
	role := style.Error
	if d.Warning {
		role = style.Warning
	}
	before := width(t.echo.prompt + d.Source.Slice(source.Span{Start: line.Start, End: d.Span.Start}))
	return strings.Repeat(" ", before) + t.console.errSheet.Paint(role, strings.Repeat("^", max(1, width(d.Source.Slice(d.Span)))))
}
