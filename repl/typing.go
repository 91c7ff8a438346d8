package repl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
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
		if t.open != "" && !t.keys.pasted && meta.IsAside(line) {
			t.answerAside(ctx, line)
			continue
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

// answerAside runs a metacommand and leaves the entry open.
func (t *terminal) answerAside(ctx context.Context, line string) {
	if err := t.shell.Do(ctx, meta.Reader{Lines: t.keys.lines}, line); err != nil {
		t.report(err)
	}
}

// parse reads the open entry and as many as it needs of the lines that have
// come, so a paste goes as a pipe would and a typed line is judged at once.
func (t *terminal) parse(ctx context.Context, first int, options parser.Options) (*ast.Entry, error) {
	kept := slices.Collect(strings.Lines(t.open))
	options.Typing = true
	for {
		lines := t.reread(first, kept)
		entry, err := parser.Entry(ctx, lines, options)
		taken := lines.Number() - first - len(kept)
		if err != nil || !entry.Unfinished || taken == t.keys.waiting() {
			t.keys.skip(taken)
			return entry, err
		}
		options.Typing = false // a metacommand has cut it short, which is a mistake
	}
}

// reread gives the kept lines and then those that have come, without taking them.
func (t *terminal) reread(first int, kept []string) *source.Lines {
	n := -1
	return source.NewLines(stdinName, first, func(ctx context.Context) (string, error) {
		n++
		if n < len(kept) {
			return strings.TrimSuffix(kept[n], "\n"), nil
		}
		return t.keys.peek(ctx, n-len(kept))
	})
}

// mistake returns the first one in what has been typed of an entry.
func (t *terminal) mistake(entry *ast.Entry) *diag.Diagnostic {
	mistakes := entry.Errors
	if entry.Unfinished || t.open != "" { // any other is about to be checked anyway
		mistakes = t.shell.Vet(entry)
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
