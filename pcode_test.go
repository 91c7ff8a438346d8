package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/clitest"
)

// notForThePMachine finds metacommands, and cases that are about time or size.
var notForThePMachine = regexp.MustCompile(`(?mi)^\s*(:[a-z?]|help|quit|exit)|timeout|max-memory|kill|head|00000`)

// assertEnginesAgree compares all that a user sees, except for a runtime error's hint.
func assertEnginesAgree(t *testing.T, text, input string) {
	sandbox := clitest.New(t)
	sandbox.Write("p.pl0", text)
	want, got := sandbox.Run(input, "p.pl0"), sandbox.Run(input, "--engine", "pcode", "p.pl0")
	assert.Equal(t, want.Out, got.Out)
	assert.Equal(t, want.Status, got.Status)
	assert.Equal(t, regexp.MustCompile(`(?m)^ *= (every path needs|declare it again, with).*\n`).ReplaceAllString(want.Err, ""), got.Err)
}

func TestEnginesAgreeOnTheCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/cases/*.cases")
	require.NoError(t, err)
	compared := 0
	for _, path := range paths {
		for _, c := range readCases(t, path) {
			programs := map[string]string{} // to their input
			if c.lines('$') == "" {
				programs[c.lines('<')] = "3 4\n5\n"
			}
			for name, text := range c.files {
				if strings.HasSuffix(name, ".pl0") {
					programs[text] = c.lines('<')
				}
			}
			for text, input := range programs {
				if notForThePMachine.MatchString(text + c.lines('$')) {
					continue
				}
				compared++
				t.Run(c.name, func(t *testing.T) {
					t.Parallel()
					assertEnginesAgree(t, text, input)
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
			assertEnginesAgree(t, string(text), "12 18\n5\n")
		})
	}
}
