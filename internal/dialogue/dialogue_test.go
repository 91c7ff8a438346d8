package dialogue_test

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/history"
	"pl0i/internal/dialogue"
	"pl0i/internal/runtime/textio"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/result"
	"pl0i/meta"
)

// A typist is a host with no terminal: it has its lines ready, and keeps all it is given.
type typist struct {
	lines   []string
	prompts []string
	errors  []error
	journal []history.Change
}

func (h *typist) ReadLine(_ context.Context, request dialogue.Request) (string, error) {
	if len(h.lines) == 0 {
		return "", io.EOF
	}
	line := h.lines[0]
	h.lines, h.prompts = h.lines[1:], append(h.prompts, request.Prompt)
	return line, nil
}

func (h *typist) Report(err error)           { h.errors = append(h.errors, err) }
func (h *typist) Remember(string)            {}
func (h *typist) Keep(change history.Change) { h.journal = append(h.journal, change) }

func newShell(out io.Writer) *meta.Shell {
	input, output := &textio.Input{}, textio.NewOutput(out)
	return &meta.Shell{Session: eval.Attach(input, output, 0), Input: input, Output: output, Interruptible: context.WithCancel}
}

func talk(t *testing.T, shell *meta.Shell, lines ...string) *typist {
	host := &typist{lines: lines}
	require.NoError(t, dialogue.New(shell, dialogue.NewPrompter(shell.Input, nil, host.Report), host).Talk(t.Context()))
	require.NoError(t, shell.Output.Flush())
	return host
}

func TestAWrongLineIsRefusedAloneAndTheJournalRestoresTheRest(t *testing.T) {
	var out strings.Builder
	host := talk(t, newShell(&out), "var x", "begin", "? y;", "? x;", "x := x * 2 end", "21", "x")
	assert.Equal(t, []string{"pl0> ", "pl0> ", "...> ", "...> ", "...> ", "x? ", "pl0> "}, host.prompts)
	require.Len(t, host.errors, 1)
	assert.Equal(t, diag.Undeclared, diag.From(host.errors[0])[0].Code)
	assert.True(t, strings.HasSuffix(out.String(), "\n42\n"), out.String())

	resumed := newShell(io.Discard)
	_, err := dialogue.Replay(t.Context(), resumed, host.journal)
	require.NoError(t, err)
	x, _ := resumed.Session.Variable("x")
	assert.Equal(t, "42", x.String())
}

func TestResultsComeAsValuesThatPointIntoTheSource(t *testing.T) {
	const place = `"line":2,"column":COLUMN,"endLine":2`
	for command, column := range map[string]string{
		":tokens x * 7": "9", ":tree x * 7": "7", ":postfix x * 7": "10", ":quads x * 7": "8", ":pcode x * 7": "8", ":trace x * 7": "8",
	} {
		shell, shown := newShell(io.Discard), result.List{}
		shell.Show = func(r result.Result) error {
			shown = append(shown, r)
			return nil
		}
		talk(t, shell, "var x", command)
		encoded, err := json.Marshal(shown)
		require.NoError(t, err)
		assert.Contains(t, string(encoded), strings.Replace(place, "COLUMN", column, 1), command)
	}
}
