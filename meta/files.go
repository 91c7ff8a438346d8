package meta

import (
	"errors"
	"os"
	"slices"

	"pl0i/history"
	"pl0i/internal/text/source"
)

func save(c *call) error {
	path, err := c.path()
	if err != nil {
		return err
	}
	records := c.Session.Accepted()
	if c.has("--state") {
		records = c.Session.State()
	}
	count, err := history.Save(path, c.has("--force"), records)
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

func load(c *call) error {
	path, err := c.path()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(c.loading, func(outer string) bool { return sameFile(outer, path) }) {
		return c.errorAt(c.rest, "%s loads itself", path).Err()
	}
	text, err := source.ReadFile(c.ctx, path, c.Encoding)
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
