package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

// aboutTime finds the cases whose output depends on how fast they run, or that need a limit to end.
var aboutTime = regexp.MustCompile(`:time|timeout|max-memory|kill|head|00000`)

// assertEnginesAgree compares all that a user sees.
func assertEnginesAgree(t *testing.T, text, input string) {
	run := func(engine string) clitest.Result {
		sandbox := clitest.New(t)
		if text == "" {
			return sandbox.Run(input, "--engine", engine, "--vars")
		}
		sandbox.Write("p.pl0", text)
		return sandbox.Run(input, "--engine", engine, "--vars", "p.pl0")
	}
	assert.Equal(t, run("register"), run("pcode"))
}

func TestEnginesAgreeOnTheCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/cases/*.cases")
	require.NoError(t, err)
	compared := 0
	for _, path := range paths {
		for _, c := range readCases(t, path) {
			var programs []string
			if c.lines('$') == "" {
				programs = []string{""} // the input is the conversation
			}
			for name, text := range c.files {
				if strings.HasSuffix(name, ".pl0") {
					programs = append(programs, text)
				}
			}
			for _, text := range programs {
				if aboutTime.MatchString(text + c.lines('$') + c.lines('<')) {
					continue
				}
				compared++
				t.Run(c.name, func(t *testing.T) {
					t.Parallel()
					assertEnginesAgree(t, text, c.lines('<'))
				})
			}
		}
	}
	assert.Greater(t, compared, 30)
}

func TestEnginesAgreeOnTheExamples(t *testing.T) {
	paths, err := filepath.Glob("examples/*.pl0")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			input, _ := os.ReadFile("testdata/examples/" + strings.TrimSuffix(filepath.Base(path), ".pl0") + ".in") // most have none
			assertEnginesAgree(t, string(text), string(input))
		})
	}
}
