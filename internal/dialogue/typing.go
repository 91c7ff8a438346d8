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
	for first := lines.Number() - strings.Count(c.open, "\n"); ; {
		line, err := lines.Peek(ctx, 0)
		if err != nil {
			return nil, err
		}
		if c.rewritten {
			first, c.rewritten = lines.Number(), false
		}
		if c.open != "" && !c.keys.pasted && meta.IsAside(line) {
			if err := c.answerAside(ctx, line); err != nil {
				return nil, err
			}
			continue
		}
		entry, err := c.parse(ctx, first, options)
		if err != nil {
			return nil, err
		}
		mistake := c.mistake(entry)
		if mistake != nil && c.open != "" && !c.keys.pasted && !parser.IsCommand(line) && c.blamesLastLine(mistake) {
			c.refuse(ctx, entry, line, mistake, options)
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
		c.promptForMore(ctx, options)
	}
}

// answerAside runs a metacommand and leaves the entry open, unless it is ":quit".
func (c *Conversation) answerAside(ctx context.Context, line string) error {
	err := c.shell.Do(ctx, script.Reader{Lines: c.keys.lines}, line)
	if err == script.ErrQuit {
		c.host.Remember(strings.TrimRight(c.open, "\n"))
		return err
	} else if err != nil {
		c.host.Report(err)
	}
	return nil
}

// promptForMore asks for the next line of the open entry.
func (c *Conversation) promptForMore(ctx context.Context, options parser.Options) {
	c.promptForSource(morePrompt)
	if c.keys.waiting() > 0 {
		return
	}
	c.keys.request.Remark = whatIsOpen(ctx, c.open, options)
	if options.Start == 0 && !c.joining {
		c.keys.request.Earlier, c.keys.request.EarlierPrompt = c.open, firstPrompt
	}
}

// whatIsOpen asks the parser what it would blame if the entry ended here.
func whatIsOpen(ctx context.Context, open string, options parser.Options) string {
	entry, err := parser.Entry(ctx, (&source.Text{Content: open}).Lines(), options)
	if err != nil || len(entry.Errors) == 0 {
		return ""
	}
	d := entry.Errors[0]
	switch blamed := entry.Source.Excerpt(d.Span, 20); {
	case d.Kind == diag.Lexical:
		return "inside a comment"
	case blamed == "":
		return "the entry goes on"
	case awaitsOperand(open) && d.Span.End == entry.Span.End:
		return "after " + source.Quote(blamed)
	default:
		return "inside " + source.Quote(blamed)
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

func (c *Conversation) refuse(ctx context.Context, entry *ast.Entry, line string, mistake *diag.Diagnostic, options parser.Options) {
	typing := options
	if typing.Typing = true; options.Start == 0 { // a view has its own rules for names
		mistake = diag.From(c.shell.Session.Advise(ctx, entry, typing, mistake.Err()))[0]
	}
	c.host.Report(mistake.Err())
	c.promptForMore(ctx, options)
	c.keys.request.Refused = line
	if c.offerFix(mistake); c.fix == nil || c.fix.open == c.open {
		c.host.Remember(line)
	}
	if c.fix == nil {
		c.say("only this line was dropped; type it again, or Up brings it back")
	}
}

// A fix is an entry as it would be with its mistake corrected.
type fix struct {
	open string // its earlier lines
	line string // to offer
}

// offerFix has the next prompt offer the fix for d, if it has one.
func (c *Conversation) offerFix(d *diag.Diagnostic) {
	if len(d.Fix) == 0 || c.guide != nil {
		return
	}
	earlier := slices.DeleteFunc(slices.Clone(d.Fix), func(e diag.Edit) bool { return e.Span.Start >= len(c.open) })
	if slices.ContainsFunc(earlier, func(e diag.Edit) bool { return e.Span.End >= len(c.open) }) || c.joining && len(earlier) > 0 {
		return
	}
	open := diag.Apply(c.open, earlier)
	c.fix = &fix{open, strings.TrimRight(diag.Apply(d.Source.Content, d.Fix)[len(open):], "\n")}
	if len(earlier) == 1 && earlier[0].Span.Start == earlier[0].Span.End {
		c.say(fmt.Sprintf("press Enter to add the %q and go on", strings.TrimSpace(earlier[0].Text)))
	} else {
		c.say("Enter takes the fix, an arrow edits it, typing replaces it")
	}
}
