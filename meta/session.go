package meta

import (
	"errors"
	"iter"
	"os"
	"slices"
	"strings"

	"pl0i/history"
	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/script"
	"pl0i/internal/text/source"
)

func save(c *call) error {
	path, err := c.path()
	if err != nil {
		return err
	}
	records := script.Separated(c.Session.Accepted())
	if c.has("--state") {
		records = c.Session.State()
	}
	count, err := c.saveSession(path, records)
	if err != nil {
		d := c.errorAt(c.rest, "cannot save to %s: %v", path, source.Reason(err))
		if errors.Is(err, history.ErrNotSession) {
			d.Hint = "choose another name, or add --force to overwrite it"
		}
		return d.Err()
	}
	if c.has("--state") {
		return c.confirm("saved the state to %s", path)
	}
	return c.confirm("saved %s to %s", source.Count(count, "entry", "entries"), path)
}

func (c *call) saveSession(path string, records iter.Seq[history.Record]) (count int, err error) {
	if c.WriteFile == nil {
		return history.Save(path, c.has("--force"), records)
	}
	var content strings.Builder
	if count, err = history.WriteSession(&content, records); err == nil {
		err = c.WriteFile(path, content.String())
	}
	return count, err
}

func load(c *call) error {
	path, err := c.path()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(c.loading, func(outer string) bool { return outer == path || sameFile(outer, path) }) {
		return c.errorAt(c.rest, "%s loads itself", path).Err()
	}
	text, err := c.read(c.ctx, path)
	if err == nil {
		c.loading = append(c.loading, path)
		err = c.Load(c.ctx, text)
		c.loading = c.loading[:len(c.loading)-1]
	}
	if unreadable, ok := errors.AsType[*source.ReadError](err); ok {
		return c.errorAt(c.rest, "%v", unreadable).Err()
	}
	if err != nil {
		return err
	}
	return c.confirm("loaded %s", path)
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func undo(c *call) error {
	text, err := c.Session.Undo()
	if err != nil {
		return c.errorAt(c.name, "%v", err).Err()
	}
	return c.confirm("took back %s", source.Shorten(strings.Join(strings.Fields(source.Shorten(text, 200)), " "), 60))
}

func drop(c *call) error {
	names := c.rest
	symbols, err := c.symbols()
	if err != nil {
		return err
	}
	if len(symbols) == 0 {
		return c.usageError(c.name, "a name is missing")
	}
	if err := c.Session.Drop(symbols); err != nil {
		return c.errorAt(names, "%v", err).WithHint("drop both at once, or declare the other again without it").Err()
	}
	return c.confirm("dropped %s", c.text.Slice(names))
}

func reset(c *call) error {
	if err := c.Session.Reset(); err != nil {
		return err
	}
	return c.confirm("the session is empty; :undo brings it back")
}

func lessonCommands() []command {
	return []command{{
		name: "demo", usage: "[NAME]", takes: aFile, options: lesson.Names(), run: demo, summary: "list the lessons, or play one",
		detail: "Lists the lessons, or plays one in this session. NAME may be a file: a script whose comments are the narration. " +
			"Enter runs the entry on offer, anything else that you type runs too, and Ctrl-C ends the lesson.",
		example: ":demo",
	}}
}

func demo(c *call) error {
	if c.arguments() == "" {
		if err := lesson.List(c.ctx, c.Output, c.Sheet); err != nil {
			return err
		}
		return c.confirm(":demo NAME plays one")
	}
	name, err := c.path()
	if err != nil {
		return err
	}
	if c.Play == nil || len(c.loading) > 0 {
		return c.errorAt(c.name, "a lesson cannot begin inside a loaded file or another lesson").Err()
	}
	l, err := lesson.FindWith(c.ctx, name, c.read)
	if err != nil {
		return c.errorAt(c.rest, "%v", err).Err()
	}
	return c.Play(c.ctx, l)
}
