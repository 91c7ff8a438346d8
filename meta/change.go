package meta

import (
	"strings"

	"pl0i/internal/text/source"
)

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
