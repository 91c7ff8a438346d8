package history

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/text/source"
)

func saveTexts(path string, force bool, texts ...string) error {
	var records []Record
	for _, text := range texts {
		records = append(records, Record{Text: text})
	}
	_, err := Save(path, force, slices.Values(records))
	return err
}

func TestFailedSaveKeepsTheOldFileAndLeavesNoOther(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.pl0")
	require.NoError(t, saveTexts(path, false, "var x"))
	require.ErrorContains(t, saveTexts(path, false, "var y", strings.Repeat(" ", source.MaxSize)), "64 MiB")

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "{ pl0i session 1 }\nvar x\n", string(content))
	files, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, files, 1)
}

func TestForcedSaveFollowsALinkAndKeepsPermissions(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "notes"), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.WriteFile(target, []byte("mine"), 0o600))
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	require.ErrorIs(t, saveTexts(link, false, "var x"), ErrNotSession)
	require.NoError(t, saveTexts(link, true, "var x"))

	content, err := os.ReadFile(target)
	require.NoError(t, err)
	assert.Contains(t, string(content), "var x")
	info, err := os.Stat(target)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestCommentInAProgramDoesNotPassForItsEndMarker(t *testing.T) {
	saved := Record{Kind: Program, Text: "var x;\n" + programEnds + "\nx := 1.\n"}.savedText() + "\n! x\n"
	lines := (&source.Text{FirstLine: 1, Content: saved}).Lines()
	program, err := ReadProgram(t.Context(), lines)
	require.NoError(t, err)
	assert.Contains(t, program.Content, "x := 1.")
	next, err := lines.Next(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "! x", next)
}
