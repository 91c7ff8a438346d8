package meta

import (
	"fmt"
	"strconv"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/style"
	"pl0i/lexer"
)

func editingCommands() []command {
	return []command{
		{
			name: "edit", usage: "[NAME]", takes: aName, run: edit, summary: "change it in your editor",
			detail: "Opens the last entry, or the declaration of NAME, in $VISUAL or $EDITOR, and runs what you save as one transaction. " +
				"A version with an error is kept for the next :edit, until it runs or you empty it.",
			example: "procedure hello; ! 'helo';\n:edit hello",
			shown:   "pl0> procedure hello; ! 'helo';\npl0> :edit hello\nran the edited text",
		},
		{
			name: "history", minor: true, usage: "[N]", takes: aNumber, effect: answers, run: showHistory, summary: "all that was typed",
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
	retried := opened == c.draft
	c.draft = draft{}
	if edited == opened.text && !retried || strings.TrimSpace(edited) == "" { // running "var x" again would lose its value
		return c.confirm("nothing was changed, so nothing was run")
	}
	const name = "<edit>"
	c.loading = append(c.loading, name)
	err = c.Load(c.ctx, &source.Text{Name: name, FirstLine: 1, Content: edited})
	c.loading = c.loading[:len(c.loading)-1]
	if err == nil {
		return c.confirm("ran the edited text")
	}
	c.draft = draft{opened.name, edited}
	if mistakes := diag.From(err); mistakes != nil {
		mistakes[len(mistakes)-1].WithNote(`none of it has happened; ":edit" opens this version again`, nil, source.Span{})
	}
	return err
}

func (c *call) toEdit() (draft, error) {
	name := c.arguments()
	switch {
	case c.draft.text != "" && (name == "" || strings.EqualFold(name, c.draft.name)):
		return c.draft, nil
	case c.namesFile(): // a copy, as nothing but ":save" writes a file
		text, err := c.file()
		if err != nil {
			return draft{}, err
		}
		return draft{name, text.Content}, nil
	case name == "" && c.last == nil:
		return draft{}, nil
	case name == "":
		text := strings.TrimRight(c.last.Text(), "\n") + "\n"
		if section := c.last.Continues; section != lexer.NoWord {
			text = section.String() + " " + text
		}
		return draft{text: text}, nil
	}
	symbols, err := c.symbols()
	var text strings.Builder
	for _, symbol := range symbols {
		text.WriteString(c.Session.Declaration(symbol) + "\n")
	}
	return draft{name, text.String()}, err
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
