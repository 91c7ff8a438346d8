package meta

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
	"pl0i/internal/typed/builtin"
	"pl0i/lexer"
)

var update = flag.Bool("update", false, "rewrite docs/metacommands.md")

func TestMain(m *testing.M) { clitest.Main(m) }

func TestHelpFitsOneScreenAndNamesEveryCommand(t *testing.T) {
	screen := clitest.New(t).Run(":help\n").Out
	rows := strings.Split(strings.TrimSuffix(screen, "\n"), "\n")
	assert.LessOrEqual(t, len(rows), 22, "the prompts before and after it need a row each")
	for _, row := range rows {
		assert.LessOrEqual(t, utf8.RuneCountInString(row), 80, row)
		assert.Equal(t, strings.Count(row, "["), strings.Count(row, "]"), row)
	}
	for name := range commandNames {
		assert.Contains(t, strings.Fields(screen), name)
	}
}

func TestEveryWordHasHelpWithAnExample(t *testing.T) {
	names := slices.Concat(slices.Collect(commandNames), builtin.Names(), []string{":=", "?", "!", "=", "{"})
	for _, keyword := range lexer.Words() {
		names = append(names, keyword.String())
	}
	for _, name := range names {
		var p page
		p.explain(t.Context(), strings.ToLower(name))
		assert.Regexp(t, `^\S.*\n(.*\n)*  \S.*\n  For example:\n    \S`, p.String(), name)
	}
}

func TestTheExamplesOfTopicsPrintWhatTheySay(t *testing.T) {
	box := clitest.New(t)
	for _, topic := range topics() {
		assert.Equal(t, clitest.Result{Out: topic.output + "\n"}, box.Run(topic.example+"\n"), topic.names)
	}
}

func TestTheExamplesOfCommandsWork(t *testing.T) {
	for _, c := range commands() {
		box := clitest.New(t)
		box.Env = append(box.Env, "EDITOR=true")
		result := box.Run(c.example + "\n")
		assert.Contains(t, c.example, ":"+c.name)
		assert.Empty(t, result.Err, c.name)
		assert.Zero(t, result.Status, c.name)
		if c.shown == "" {
			assert.Contains(t, strings.Join(strings.Fields(c.transcript(t.Context(), 0)), " "), lastWords(result.Out), c.name)
		}
	}
}

func lastWords(text string) string {
	words := strings.Fields(text)
	return strings.Join(words[max(0, len(words)-3):], " ")
}

const manualOpening = `# Metacommands

A line that starts with a colon is a metacommand. A prefix means the first
command in this table that has it, so ` + "`:q`, `:h`, `:v`, `:s` and `:t`" + ` are short
for quit, help, vars, save and trace. A command that takes an ENTRY takes the
last one if it is left out. Confirmations show only at a terminal.

`

func manual() string {
	var out strings.Builder
	out.WriteString("<!-- Made from the table that :help reads. Rewrite it with: make docs -->\n\n")
	out.WriteString(manualOpening + "| Command | Does |\n|---|---|\n")
	for _, c := range commands() {
		fmt.Fprintf(&out, "| [`:%s`](#%[1]s) | %s |\n", c.name, strings.ReplaceAll(c.summary, "|", `\|`))
	}
	for _, c := range commands() {
		fmt.Fprintf(&out, "\n## :%s\n\n`%s`\n\n%s\n\n```screen\n%s\n```\n", c.name, c.synopsis(), c.detail, c.transcript(context.Background(), 0))
	}
	return out.String()
}

func TestTheManualSaysWhatHelpSays(t *testing.T) {
	const path = "../docs/metacommands.md"
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(manual()), 0o644))
	}
	page, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, manual(), string(page), "make docs rewrites it")
}
