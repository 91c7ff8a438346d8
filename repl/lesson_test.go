package repl_test

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/dialogue/lesson"
	"pl0i/internal/testing/clitest"
	"pl0i/internal/text/source"
)

func TestMain(m *testing.M) { clitest.Main(m) }

func TestBuiltInLessonsPlayWithOnlyTheirIntendedMistakes(t *testing.T) {
	intended := map[string][]string{ // the kinds, in order
		"tour":     {"name", "runtime"},
		"grammars": {"syntax"},
		"errors":   {"lexical", "syntax", "syntax", "syntax", "name", "type", "type", "runtime", "runtime", "command", "syntax"},
		"scopes":   {"runtime"},
		"objects":  {"runtime"},
	}
	headline := regexp.MustCompile(`(?m)^\S+:\d+:\d+: (\w+) error:`)
	for _, name := range lesson.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			played := clitest.New(t).Run("", "demo", name)
			assert.Equal(t, 0, played.Status)
			assert.Empty(t, played.Err)

			var mistakes []string
			for _, match := range headline.FindAllStringSubmatch(played.Out, -1) {
				mistakes = append(mistakes, match[1])
			}
			assert.Equal(t, intended[name], mistakes, played.Out)

			l, err := lesson.Find(t.Context(), name, source.Encoding{})
			require.NoError(t, err)
			rest := played.Out
			for _, step := range l.Steps {
				for line := range strings.Lines(step.Entry) {
					var shown bool
					_, rest, shown = strings.Cut(rest, " "+line)
					require.True(t, shown, "the lesson never comes to %q", line)
				}
			}
		})
	}
}

// After Enter the screen must hold the entry, its answer, the next narration and the next entry.
func TestEveryStepOfALessonFitsASmallScreen(t *testing.T) {
	const columns, rows = 80, 24
	for _, name := range lesson.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lines := strings.Split(clitest.New(t).Run("", "demo", name).Out, "\n")
			height, entry := 0, ""
			for i, line := range lines {
				height += 1 + max(0, utf8.RuneCountInString(line)-1)/columns
				if strings.HasPrefix(line, "pl0> ") || strings.HasPrefix(line, "debug> ") || i == len(lines)-1 {
					for next := i + 1; next < len(lines) && strings.HasPrefix(lines[next], "...> "); next++ {
						height++
					}
					assert.LessOrEqual(t, height, rows, entry)
					height, entry = 1, line
				}
			}
		})
	}
}
