package dialogue

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/script"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/meta"
	"pl0i/parser"
)

// entry reads lines until they make an entry. After each typed line it parses
// and checks all of them again, and one that brings a mistake is refused alone.
// Any other mistake stays in the entry, for whoever runs it to report.
func (c *Conversation) entry(ctx context.Context, lines *source.Lines, options parser.Options) (*ast.Entry, error) {
	defer func() { c.open = "" }()
	for first := lines.Number(); ; {
		line, err := lines.Peek(ctx, 0)
		if err != nil {
			return nil, err
		}
		if c.open != "" && !c.keys.pasted && meta.IsAside(line) {
			c.answerAside(ctx, line)
			continue
		}
		entry, err := c.parse(ctx, first, options)
		if err != nil {
			return nil, err
		}
		mistake := c.mistake(entry)
		if mistake != nil && c.open != "" && !c.keys.pasted && !parser.IsCommand(line) && c.blamesLastLine(mistake) {
			c.refuse(line, mistake)
			continue
		}
		for _, warning := range entry.Warnings {
			if warning.Span.Start >= len(c.open) {
				c.host.Report(warning.Err())
			}
		}
		if mistake != nil || !entry.Unfinished {
			if c.open != "" || !c.keys.pasted {
				c.host.Remember(entry.Source.Content)
			}
			c.current, c.dropped = entry, mistake != nil && c.open != ""
			return entry, nil
		}
		c.open = entry.Source.Content + "\n"
		c.promptForSource(morePrompt)
	}
}

// answerAside runs a metacommand and leaves the entry open.
func (c *Conversation) answerAside(ctx context.Context, line string) {
	if err := c.shell.Do(ctx, script.Reader{Lines: c.keys.lines}, line); err != nil {
		c.host.Report(err)
	}
}

// parse reads the open entry and as many as it needs of the lines that have
// come, so a paste goes as a pipe would and a typed line is judged at once.
func (c *Conversation) parse(ctx context.Context, first int, options parser.Options) (*ast.Entry, error) {
	kept := slices.Collect(strings.Lines(c.open))
	options.Typing = true
	for {
		lines := c.reread(first, kept)
		entry, err := parser.Entry(ctx, lines, options)
		taken := lines.Number() - first - len(kept)
		if err != nil || !entry.Unfinished || taken == c.keys.waiting() {
			c.keys.skip(taken)
			return entry, err
		}
		options.Typing = false // a metacommand has cut it short, which is a mistake
	}
}

// reread gives the kept lines and then those that have come, without taking them.
func (c *Conversation) reread(first int, kept []string) *source.Lines {
	n := -1
	return source.NewLines(InputName, first, func(ctx context.Context) (string, error) {
		n++
		if n < len(kept) {
			return strings.TrimSuffix(kept[n], "\n"), nil
		}
		return c.keys.peek(ctx, n-len(kept))
	})
}

// mistake returns the first one in what has been typed of an entry.
func (c *Conversation) mistake(entry *ast.Entry) *diag.Diagnostic {
	mistakes := entry.Errors
	if entry.Unfinished || c.open != "" { // any other is about to be checked anyway
		mistakes = c.shell.Vet(entry)
	}
	if len(mistakes) == 0 {
		return nil
	}
	return mistakes[0]
}

// blamesLastLine reports whether another last line could mend the mistake.
func (c *Conversation) blamesLastLine(d *diag.Diagnostic) bool {
	return d.Span.End > len(c.open) || d.Kind == diag.Syntax || d.Kind == diag.Type && awaitsOperand(c.open)
}

func (c *Conversation) refuse(line string, mistake *diag.Diagnostic) {
	c.host.Report(mistake.Err())
	c.promptForSource(morePrompt)
	if mistake.Insert != "" && mistake.Span.End <= len(c.open) {
		text := strings.TrimLeft(line, " \t")
		indent := line[:len(line)-len(text)]
		c.keys.request.Text = indent + mistake.Insert + " " + text
		c.say(fmt.Sprintf("press Enter to add the %q and go on", mistake.Insert))
		return
	}
	c.host.Remember(line)
	c.say("only this line was dropped; type it again, or Up brings it back")
}
