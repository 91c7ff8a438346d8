package meta

import "pl0i/internal/dialogue/lesson"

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
	l, err := lesson.Find(c.ctx, name, c.Encoding)
	if err != nil {
		return c.errorAt(c.rest, "%v", err).Err()
	}
	return c.Play(c.ctx, l)
}
