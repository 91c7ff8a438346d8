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

var fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

// TestManual runs the transcripts of each page in order, in one folder that
// holds a copy of examples/. A fenced block counts if it
//
//   - has "file=NAME" after its fence: it is written to that file;
//   - starts with "pl0> ": its prompted lines are piped to a new pl0i;
//   - starts with "$ ": each such line is run by bash.
//
// The other lines are the output and errors, exactly, except that a line of
// "⋮" stands for any lines. A block fenced as "screen" is a picture of a terminal.
func TestManual(t *testing.T) {
	for _, page := range manualPages(t) {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(page)
			require.NoError(t, err)
			sandbox := clitest.New(t)
			require.NoError(t, os.CopyFS(filepath.Join(sandbox.Dir, "examples"), os.DirFS("examples")))
			for _, block := range fencedBlock.FindAllStringSubmatch(string(content), -1) {
				_, file, isFile := strings.Cut(block[1], "file=")
				switch body := block[2]; {
				case isFile:
					sandbox.Write(file, body)
				case block[1] == "screen":
				case strings.HasPrefix(body, "pl0> "):
					checkConversation(t, sandbox, body)
				case strings.HasPrefix(body, "$ "):
					for step := range strings.SplitSeq(body[2:], "\n$ ") {
						command, want, _ := strings.Cut(step, "\n")
						assertTranscript(t, command, want, sandbox.Shell("", "exec 2>&1\n"+command).Out)
					}
				}
			}
		})
	}
}

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob("docs/*.md")
	require.NoError(t, err)
	return append(pages, "README.md")
}

func checkConversation(t *testing.T, sandbox *clitest.Sandbox, transcript string) {
	var input, want strings.Builder
	for line := range strings.Lines(transcript) {
		if strings.HasPrefix(line, "pl0> ") || strings.HasPrefix(line, "...> ") {
			input.WriteString(line[len("pl0> "):])
		} else {
			want.WriteString(line)
		}
	}
	assertTranscript(t, input.String(), want.String(), sandbox.Shell(input.String(), "pl0i 2>&1").Out)
}

func assertTranscript(t *testing.T, input, want, got string) {
	t.Helper()
	want, got = strings.TrimRight(want, "\n")+"\n", strings.TrimRight(got, "\n")+"\n"
	pattern := regexp.MustCompile(`(?m)^ *⋮\n`).ReplaceAllLiteralString(regexp.QuoteMeta(want), `(?:.*\n)*`)
	if !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
		assert.Equal(t, want, got, "the output of:\n%s", input)
	}
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for _, page := range manualPages(t) {
		content, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, target := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(string(content), ""), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), target[1]))
			assert.NoError(t, err, "a link in %s", page)
		}
	}
}
