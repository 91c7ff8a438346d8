package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/testing/clitest"
)

// TestMain moves to the module's root, which the manual, the examples and the cases are under.
func TestMain(m *testing.M) {
	if err := os.Chdir("../.."); err != nil {
		panic(err)
	}
	clitest.Main(m)
}

// A binaryCase is one case of testdata/cases, whose README gives the format.
type binaryCase struct {
	name  string
	marks map[byte][]string
	files map[string]string
}

func TestCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/cases/*.cases")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		for _, c := range readCases(t, path) {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".cases")+"/"+c.name, func(t *testing.T) {
				t.Parallel()
				c.run(t)
			})
		}
	}
}

func readCases(t *testing.T, path string) []binaryCase {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	var cases []binaryCase
	file := ""
	for line := range strings.SplitSeq(string(content), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		if name, ok := strings.CutPrefix(line, "== "); ok {
			cases = append(cases, binaryCase{name, map[byte][]string{}, map[string]string{}})
			continue
		}
		c, text := cases[len(cases)-1], line[min(2, len(line)):]
		switch mark := line[0]; mark {
		case '@':
			file, c.files[text] = text, ""
		case '|':
			c.files[file] += text + "\n"
		default:
			require.Contains(t, "$<>~-!e?", string(mark), "%s: unknown mark in %q", path, line)
			c.marks[mark] = append(c.marks[mark], text)
		}
	}
	return cases
}

func (c binaryCase) lines(mark byte) string {
	if len(c.marks[mark]) == 0 {
		return ""
	}
	return strings.Join(c.marks[mark], "\n") + "\n"
}

var (
	headline       = regexp.MustCompile(`(?m)^\S.*:\d+:\d+: \w+ error:`)
	blanksAndRules = regexp.MustCompile(`[\s|\x{2500}-\x{257f}]+`)
)

func squeeze(text string) string { return blanksAndRules.ReplaceAllString(text, " ") }

func (c binaryCase) run(t *testing.T) {
	sandbox := clitest.New(t)
	for name, content := range c.files {
		sandbox.Write(name, content)
	}
	var got clitest.Result
	if script := c.lines('$'); script != "" {
		got = sandbox.Shell(c.lines('<'), script)
	} else {
		got = sandbox.Run(c.lines('<'))
	}

	assert.NotContains(t, got.Err, "goroutine ", "it crashed")
	if len(c.marks['>']) > 0 || len(c.marks['~']) == 0 {
		assert.Equal(t, c.lines('>'), got.Out)
	}
	assertInOrder(t, got.Out, c.marks['~'], squeeze)
	for _, piece := range c.marks['-'] {
		assert.NotContains(t, squeeze(got.Out), squeeze(piece))
	}
	assertInOrder(t, got.Err, c.marks['!'], strings.ToLower)
	status := "1"
	if len(c.marks['!']) == 0 {
		status = "0"
		assert.Empty(t, got.Err)
	}
	for _, count := range c.marks['e'] {
		assert.Equal(t, count, strconv.Itoa(len(headline.FindAllString(got.Err, -1))), "the number of errors in:\n%s", got.Err)
	}
	for _, given := range c.marks['?'] {
		status = given
	}
	assert.Equal(t, status, strconv.Itoa(got.Status), "the exit status")
}

func assertInOrder(t *testing.T, text string, pieces []string, normal func(string) string) {
	t.Helper()
	rest := normal(text)
	for _, piece := range pieces {
		var found bool
		if _, rest, found = strings.Cut(rest, normal(piece)); !found {
			t.Errorf("%q is missing, or out of order, in:\n%s", piece, text)
			return
		}
	}
}
