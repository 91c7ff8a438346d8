package lab

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// ErrNoGrammar is the answer of a Current that is empty.
var ErrNoGrammar = errors.New("there is no grammar yet")

const maxVersions = 100

// A Current is the grammar that a conversation builds, with its earlier
// versions. It is kept as text, so it can be in any command's notation.
type Current struct{ versions []version }

type version struct {
	text     *source.Text // nil after Clear
	notation grammar.Options
}

func (c *Current) now() version {
	if len(c.versions) == 0 {
		return version{}
	}
	return c.versions[len(c.versions)-1]
}

func (c *Current) push(v version) {
	if c.versions = append(c.versions, v); len(c.versions) > maxVersions+1 {
		c.versions = c.versions[1:]
	}
}

func typedText(content string) *source.Text {
	return &source.Text{Name: "<grammar>", FirstLine: 1, Content: content}
}

// Text returns the grammar as a file would hold it, or nil if there is none.
func (c *Current) Text() *source.Text { return c.now().text }

// Supply makes call work on the current grammar.
func (c *Current) Supply(call *Call) error {
	if c.Text() == nil {
		return ErrNoGrammar
	}
	call.File, call.Notation, call.Replace = c.Text(), c.now().notation, func(text *source.Text, notation grammar.Options) {
		c.push(version{text, notation})
	}
	return nil
}

func (c *Current) replace(g *grammar.Grammar, notation grammar.Options) {
	c.push(version{typedText(g.Format(notation)), notation})
}

// Load makes the call's file the current grammar, unless it has a mistake.
// A file in a command's own notation is judged when that command reads it.
func (c *Current) Load(call *Call) error {
	if _, owned := Owner(call.File); !owned {
		if _, err := call.Grammar(); err != nil {
			return err
		}
	}
	c.push(version{call.File, call.Notation})
	return nil
}

// Clear leaves no grammar.
func (c *Current) Clear() { c.push(version{}) }

// Undo takes back the last change.
func (c *Current) Undo() error {
	if len(c.versions) == 0 {
		return errors.New("there is no change of the grammar to take back")
	}
	c.versions = c.versions[:len(c.versions)-1]
	return nil
}

// IsRule reports whether what follows ":grammar" is a rule rather than a command.
func (c *Current) IsRule(text string) bool {
	return grammar.StartsRule(text, c.now().notation)
}

// Add adds the alternatives that span holds, but for those that are there
// already. A mistake is pinned into line.
func (c *Current) Add(line *source.Text, span source.Span) error {
	before := ""
	if old := c.Text(); old != nil {
		if err := c.checkEditable(); err != nil {
			return err
		}
		before = strings.TrimRight(old.Content, "\n") + "\n"
		// A line can only be added to rules that are written as lines.
		if g, err := grammar.Read(old, c.now().notation); err == nil && g.Notation != grammar.Rules {
			before = g.Format(c.now().notation)
		}
	}
	next := version{typedText(before + line.Slice(span) + "\n"), c.now().notation}
	g, err := grammar.Read(next.text, next.notation)
	if faults := diag.From(err); faults != nil {
		moved := func(offset int) int { return span.Start + max(offset-len(before), 0) }
		fault := faults[0]
		fault.Source, fault.Span, fault.Notes = line, source.Span{Start: moved(fault.Span.Start), End: moved(fault.Span.End)}, nil
		return fault.Err()
	}
	seen := map[string]bool{}
	kept := slices.DeleteFunc(slices.Clone(g.Rules), func(rule *grammar.Rule) bool {
		repeated := seen[g.Show(rule)] && rule.Span.Start >= len(before)
		seen[g.Show(rule)] = true
		return repeated
	})
	if len(kept) < len(g.Rules) {
		c.replace(g.With(kept), c.now().notation)
	} else {
		c.push(next)
	}
	return nil
}

func (c *Current) checkEditable() error {
	if owner, owned := Owner(c.Text()); owned {
		return fmt.Errorf("%s is in the notation of %q, so it is changed in its file", c.Text().Name, owner.Name)
	}
	return nil
}

// Drop removes rules, each named by its number or by its left side.
func (c *Current) Drop(names []string) error {
	var call Call
	if err := c.Supply(&call); err != nil {
		return err
	}
	if err := c.checkEditable(); err != nil {
		return err
	}
	g, err := call.Grammar()
	if err != nil {
		return err
	}
	kept := slices.Clone(g.Rules)
	for _, name := range names {
		named := func(rule *grammar.Rule) bool { return name == strconv.Itoa(rule.Number) || name == g.Label(rule.Left) }
		if !slices.ContainsFunc(g.Rules, named) {
			return fmt.Errorf("%s is neither the number nor the left side of a rule", source.Quote(name))
		}
		kept = slices.DeleteFunc(kept, named)
	}
	if len(kept) == 0 {
		c.Clear()
		return nil
	}
	// The start symbol stays so while it has a rule.
	if first := slices.IndexFunc(kept, func(rule *grammar.Rule) bool { return rule.Left == g.Start }); first > 0 {
		kept = slices.Concat(kept[first:first+1], kept[:first], kept[first+1:])
	}
	c.replace(g.With(kept), c.now().notation)
	return nil
}

// Show prints the call's grammar with its rules numbered, or as it is written
// if it is in a command's own notation.
func (c *Call) Show() error {
	if _, owned := Owner(c.File); owned {
		for line := range strings.Lines(c.File.Content) {
			if _, err := fmt.Fprintln(c.Output, source.Escape(strings.TrimSuffix(line, "\n"))); err != nil {
				return err
			}
		}
		return nil
	}
	g, err := c.Grammar()
	if err != nil {
		return err
	}
	return c.page(g).Err()
}
