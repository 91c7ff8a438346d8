package lab

import (
	"cmp"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/answer"
	"pl0i/internal/lab/class"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
)

func addAnswerFlag(flags *pflag.FlagSet) *string {
	return flags.String("answer", "", "mark your own result, which is in `FILE`")
}

func markSets(c *Call, s *sets.Sets, families []sets.Family, path string, asJSON bool) error {
	return mark(c, path, asJSON, func(text *source.Text) (*answer.Marks, error) { return answer.MarkSets(s, families, text) })
}

func markTable(c *Call, t *class.Table, path string, asJSON bool) error {
	return mark(c, path, asJSON, func(text *source.Text) (*answer.Marks, error) { return answer.MarkTable(t, text) })
}

func mark(c *Call, path string, asJSON bool, judge func(*source.Text) (*answer.Marks, error)) error {
	text, err := c.read(path)
	if err != nil {
		return err
	}
	marks, err := judge(text)
	if err != nil {
		return err
	} else if asJSON {
		return c.answer(marks, marks.OK)
	}
	page := c.blankPage(nil)
	page.Doubts(c.takeNotes())
	page.List("Wrong:", mapped(marks.Wrong, answer.Mistake.String))
	if page.List("Missing:", mapped(marks.Missing, answer.Mistake.String)); marks.OK {
		page.Say(style.Strong, "All is right: %d of %d %s.", marks.Right, marks.Total, marks.Things)
		return page.Err()
	}
	page.Say(style.Error, "Right: %d of %d %s.", marks.Right, marks.Total, marks.Things)
	return cmp.Or(page.Err(), ErrNegative)
}
