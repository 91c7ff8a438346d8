package meta

import (
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/source"
	"pl0i/internal/style"
	"pl0i/lexer"
)

func editingCommands() []command {
	return []command{
		{
			name: "edit", usage: "[NAME]", takes: aName, run: edit, summary: "change it in your editor",
			detail: "Opens the last entry, or the declaration of NAME, in $VISUAL or $EDITOR, and runs what you save as one transaction. " +
				"A version with an error is kept for the next :edit.",
			example: "procedure hello; ! 'helo';\n:edit hello",
		},
		{
			name: "history", usage: "[N]", takes: aName, run: showHistory, summary: "all that was typed",
			detail:  "Lists what was entered, right or wrong, or the last N entries. At a terminal it includes earlier sessions.",
			example: "6 * 7\n:history",
		},
	}
}

// A draft is edited text that failed, and the name that it was opened by.
type draft struct{ name, text string }

func edit(c *call) error {
	opened, err := c.toEdit()
	if err != nil {
		return err
	}
	edited, err := c.Edit(c.ctx, opened.text)
	if err != nil {
		return c.errorAt(c.name, "%v", err).WithHint("nothing was run; $VISUAL or $EDITOR names the editor").Err()
	}
	if c.draft = (draft{}); edited == opened.text { // running "var x" again would lose its value
		return c.confirm("nothing changed, so nothing was run")
	}
	const name = "<edit>"
	c.loading = append(c.loading, name)
	err = c.Load(c.ctx, &source.Text{Name: name, FirstLine: 1, Content: edited})
	if c.loading = c.loading[:len(c.loading)-1]; err != nil {
		c.draft = draft{opened.name, edited}
		_ = c.confirm("none of it has happened; :edit opens this version again") // err matters more
		return err
	}
	return c.confirm("ran the edited text")
}

func (c *call) toEdit() (draft, error) {
	name := c.arguments()
	if c.draft.text != "" && (name == "" || strings.EqualFold(name, c.draft.name)) {
		return c.draft, nil
	}
	symbols, err := c.symbols()
	text := ""
	for _, symbol := range symbols {
		text += c.Session.Declaration(symbol) + "\n"
	}
	if name == "" && c.last != nil {
		if text = strings.TrimRight(c.last.Text(), "\n") + "\n"; c.last.Continues != lexer.NoWord {
			text = c.last.Continues.String() + " " + text
		}
	}
	return draft{name, text}, err
}

func showHistory(c *call) error {
	entries, first := c.Typed.Entries(), 0
	if c.arguments() != "" {
		n, err := strconv.Atoi(c.arguments())
		if err != nil || n < 1 {
			return c.usageError(c.rest, "N must be a whole number above zero")
		}
		first = max(0, len(entries)-n)
	}
	digits := len(strconv.Itoa(len(entries)))
	for i := first; i < len(entries); i++ {
		number := strconv.Itoa(i + 1)
		for line := range strings.SplitSeq(entries[i], "\n") {
			if err := c.println(c.Sheet.Paint(style.Faint, fmt.Sprintf("%*s", digits, number)) + "  " + source.Escape(line)); err != nil {
				return err
			}
			number = ""
		}
	}
	return nil
}
